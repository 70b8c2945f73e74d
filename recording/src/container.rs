//! What a file is, and whether all of it is there.
//!
//! A decoder's failure does not show that a file is cut off, and ffmpeg plays most cut files without
//! a word. So the evidence is taken from the lengths that the file itself states.

use crate::bytes::Bytes;
use crate::chunks::{Layout, Order, is_placeholder};
use crate::source::Source;
use crate::wav::Wav;
use crate::{apple, codecs};
use anyhow::{Result, ensure};
use file_format::{FileFormat, Kind};
use std::io::{Read, Seek};

/// Enough for every signature of an audio file.
const HEAD_BYTES: u64 = 2048;

pub struct Container {
    format: FileFormat,
    /// For the audio formats that `format` does not know, or knows only as a family.
    own_name: Option<&'static str>,
    /// The length in bytes, less any ID3 tag at the start.
    pub(crate) untagged_len: u64,
    wav: Option<Wav>,
    /// The file, with its header mended if symphonia needs that.
    bytes: Bytes,
}

impl Container {
    /// Fails if the file is empty or cut off.
    pub fn of(file: impl Read + Seek + Send + 'static, was_piped: bool) -> Result<Self> {
        let bytes = Bytes::new(file)?;
        ensure!(bytes.len > 0, "the file is empty");
        let head = bytes.at_most(0, HEAD_BYTES)?;
        let has = |place: usize, text: &[u8]| head.get(place..place + text.len()) == Some(text);
        let (mut own_name, mut wav, mut mended, mut tag_len) = (None, None, None, 0);
        match head.first_chunk().unwrap_or(&[0; 4]) {
            b"RIFF" | b"RF64" | b"BW64" | b"RIFX" if has(8, b"WAVE") => {
                let layout = if has(0, b"RIFX") {
                    Layout::IFF
                } else {
                    Layout::RIFF
                };
                (own_name, wav) = (Some("WAV"), Wav::of(&bytes, layout, was_piped)?);
            }
            b"riff" if has(24, b"wave") => {
                (own_name, wav) = (Some("Wave64"), Wav::of(&bytes, Layout::WAVE64, was_piped)?);
            }
            b"FORM" if has(8, b"AIF") => mended = apple::mend_aiff(&bytes)?,
            b"caff" => {
                own_name = Some("Core Audio Format (CAF)");
                mended = apple::mend_caf(&bytes)?;
            }
            b"TTA1" => own_name = Some("True Audio (TTA)"),
            b"NIST" => own_name = Some("NIST SPHERE"),
            b".SoX" => own_name = Some("SoX's own"),
            [0x64, 0xa3, 1..=4, 0] => own_name = Some("IRCAM"),
            b".snd" => check_au(&bytes)?,
            b"OggS" => check_ogg(&bytes)?,
            b"fLaC" => check_flac_header(&bytes)?,
            b"\x1a\x45\xdf\xa3" => {
                own_name = Some("Matroska or WebM");
                check_matroska(&bytes)?;
            }
            [b'I', b'D', b'3', 2..=4] => {
                let digits = bytes.at(6, 4)?;
                tag_len = 10 + (digits.iter()).fold(0, |len, &digit| len << 7 | u64::from(digit));
                bytes.must_reach(tag_len)?;
            }
            _ if has(4, b"ftyp") => check_mp4(&bytes)?,
            _ => {}
        }
        Ok(Self {
            format: match bytes.at_most(tag_len, HEAD_BYTES)? {
                head if head.is_empty() => FileFormat::Id3v2,
                head => FileFormat::from_bytes(head),
            },
            own_name,
            untagged_len: bytes.len - tag_len,
            wav,
            bytes: mended.unwrap_or(bytes),
        })
    }

    /// This, or any piece after it, may fail as [`Undecodable`](crate::Undecodable).
    pub fn decode(&self) -> Result<Source> {
        match &self.wav {
            Some(wav) => wav.decode(&self.bytes),
            None => codecs::decode_file(self.bytes.clone(), self),
        }?
        .checked()
    }

    pub fn is_known(&self) -> bool {
        self.own_name.is_some() || self.format != FileFormat::ArbitraryBinaryData
    }

    pub fn may_hold_audio(&self) -> bool {
        use FileFormat::*;
        self.own_name.is_some()
            || matches!(self.format.kind(), Kind::Audio | Kind::Video)
            || matches!(
                self.format,
                AdvancedSystemsFormat | Mpeg4Part14 | OggMultiplexedMedia | Realmedia
            )
    }

    /// A clause that names the format.
    pub fn describe(&self) -> String {
        let (name, short_name) = (self.format.name(), self.format.short_name());
        match (self.own_name, short_name) {
            _ if !self.is_known() => "it is in no format that Fadline knows".into(),
            (Some(name), _) => format!("its format is {name}"),
            (_, Some(short)) if !name.contains(short) => format!("its format is {name} ({short})"),
            _ => format!("its format is {name}"),
        }
    }
}

fn check_au(bytes: &Bytes) -> Result<()> {
    let header = bytes.at(0, 24)?;
    let [start, len] = [4, 8].map(|place| Order::Big.number(&header[place..place + 4]));
    bytes.must_reach(start + if is_placeholder(len) { 0 } else { len })
}

/// Each page has a table of lengths. Not every program marks its last page, so that mark is no test.
fn check_ogg(bytes: &Bytes) -> Result<()> {
    let mut place = 0;
    while bytes.at_most(place, 4)? == b"OggS" {
        let count = bytes.at(place + 26, 1)?[0].into();
        let lengths = bytes.at(place + 27, count)?;
        place += 27 + count + lengths.into_iter().map(u64::from).sum::<u64>();
    }
    bytes.must_reach(place)
}

/// The audio after these blocks has no length in bytes. `codecs` counts its frames.
fn check_flac_header(bytes: &Bytes) -> Result<()> {
    let mut place = 4;
    loop {
        let block = bytes.at(place, 4)?;
        place += 4 + Order::Big.number(&block[1..]);
        let is_last = block[0] >= 0x80;
        if is_last {
            return bytes.must_reach(place);
        }
    }
}

/// The file is a header and a segment. Each has a name of four bytes, and then a length whose
/// leading zeros tell how many more bytes it takes. A length of all ones is unknown.
fn check_matroska(bytes: &Bytes) -> Result<()> {
    let mut place = 0;
    while matches!(
        &bytes.at_most(place, 4)?[..],
        b"\x1a\x45\xdf\xa3" | b"\x18\x53\x80\x67"
    ) {
        let width = u64::from(bytes.at(place + 4, 1)?[0].leading_zeros().min(7)) + 1;
        let ones = (1 << (7 * width)) - 1;
        let len = Order::Big.number(&bytes.at(place + 4, width)?) & ones;
        if len == ones {
            break;
        }
        place += 4 + width + len;
    }
    bytes.must_reach(place)
}

/// The file is a row of boxes, each a length and a name. Phones put data of their own after them,
/// so only the usual names count.
fn check_mp4(bytes: &Bytes) -> Result<()> {
    const NAMES: [&[u8]; 10] = [
        b"ftyp", b"moov", b"mdat", b"moof", b"free", b"skip", b"wide", b"uuid", b"meta", b"sidx",
    ];
    let mut place = 0;
    while place < bytes.len && NAMES.contains(&&bytes.at_most(place + 4, 4)?[..]) {
        let len = match Order::Big.number(&bytes.at(place, 4)?) {
            0 => break, // It runs to the end of the file.
            1 => Order::Big.number(&bytes.at(place + 8, 8)?).max(16),
            len => len,
        };
        place = place.saturating_add(len);
    }
    bytes.must_reach(place)
}
