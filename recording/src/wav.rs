//! WAV in all its forms. Symphonia reads only the little-endian one with true 32-bit lengths, and
//! not RF64, RIFX, Wave64, samples of 20 bits or what SoX writes to a pipe.

use crate::bytes::Bytes;
use crate::chunks::{Layout, Order, is_placeholder};
use crate::pcm::{Encoding, Pcm};
use crate::{Source, Undecodable, codecs};
use anyhow::{Result, bail};
use std::io::{Cursor, Read};
use std::ops::Range;

const INTEGER: u64 = 1;
const FLOAT: u64 = 3;
const MPEG: u64 = 0x50;
const MP3: u64 = 0x55;
const EXTENSIBLE: u64 = 0xfffe;

pub struct Wav {
    order: Order,
    /// The body of the format chunk.
    format: Vec<u8>,
    /// Where the audio lies in the file.
    data: Range<u64>,
}

impl Wav {
    /// Fails if the file is cut off, and gives nothing if it cannot follow the header.
    pub fn of(bytes: &Bytes, layout: Layout, was_piped: bool) -> Result<Option<Self>> {
        let (name, mut whole) = layout.chunk_at(bytes, 0)?;
        let (Some(format), Some(mut data)) =
            (layout.find(bytes, b"fmt ")?, layout.find(bytes, b"data")?)
        else {
            return Ok(None);
        };
        if name.ends_with(b"64")
            && let Some(lengths) = layout.find(bytes, b"ds64")?
        {
            whole.len = layout.order.number(&bytes.at(lengths.start, 8)?);
            data.len = layout.order.number(&bytes.at(lengths.start + 8, 8)?);
        }
        let stated_end = data.start.saturating_add(data.len);
        let is_complete = whole.start.saturating_add(whole.len) == bytes.len;
        // In a complete file, a length of 0 is true if another chunk follows.
        let next = layout.chunk_at(bytes, data.start);
        let is_followed = next.is_ok_and(|(name, next)| {
            name[0].is_ascii_alphabetic() && next.len <= bytes.len - next.start
        });
        let is_stated = is_complete && (data.len > 0 || is_followed);
        let data = if is_placeholder(data.len) && !is_stated {
            bytes.piped_audio(data.start)?
        } else if is_complete || was_piped {
            // The length in a pipe can be the writer's guess.
            data.start..stated_end.min(bytes.len)
        } else {
            data.start..stated_end
        };
        bytes.must_reach(data.end)?;
        let wav = Self {
            order: layout.order,
            format: bytes.at(format.start, format.len.min(1024) & !1)?,
            data,
        };
        Ok((format.len >= 16).then_some(wav))
    }

    pub fn decode(&self, file: &Bytes) -> Result<Source> {
        let field = |place: usize, len: usize| {
            (self.format.get(place..place + len)).map_or(0, |bytes| self.order.number(bytes))
        };
        let tag = match field(0, 2) {
            // Big-endian programs disagree on which half holds it. The other is 0.
            EXTENSIBLE => field(24, 2) | field(26, 2),
            tag => tag,
        };
        let len = self.data.end - self.data.start;
        let data = file.part_behind(&[], self.data.clone());

        // A sample fills the top of its share of the frame, however many bits it has.
        let channels = field(2, 2) as usize;
        let width = (field(12, 2) as usize).checked_div(channels).unwrap_or(0);
        let encoding = match (tag, width.max(field(14, 2).div_ceil(8) as usize)) {
            (INTEGER, 1) => Encoding::Unsigned8,
            (INTEGER, width @ 2..=8) => Encoding::Signed(width),
            (FLOAT, 4) => Encoding::Float32,
            (FLOAT, 8) => Encoding::Float64,
            (MPEG | MP3, _) => return codecs::decode_stream(data),
            _ => {
                return codecs::decode_stream(self.plain_header(len).chain(data)).or_else(
                    |error| {
                        error.downcast::<Undecodable>()?;
                        bail!(Undecodable(format!("its encoding is {}", name_of(tag))))
                    },
                );
            }
        };
        let pcm = Pcm {
            encoding,
            order: self.order,
            channels,
            sample_rate_hz: field(4, 4) as u32,
        };
        Ok(pcm.source(data, Some(len)))
    }

    /// The header of an ordinary WAV file with this format and `len` bytes of audio.
    fn plain_header(&self, len: u64) -> Cursor<Vec<u8>> {
        let mut format = self.format.clone();
        if self.order == Order::Big {
            // Every field has 16 bits, but for the two rates.
            format.chunks_mut(2).for_each(<[u8]>::reverse);
            format[4..12]
                .chunks_mut(4)
                .for_each(|rate| rate.rotate_left(2));
        }
        // Symphonia insists on the field that gives the length of the rest.
        format.resize(format.len().max(18), 0);
        let length = |len: u64| u32::try_from(len).unwrap_or(u32::MAX).to_le_bytes();
        let parts: [&[u8]; 5] = [
            b"RIFF\xff\xff\xff\xffWAVEfmt ",
            &length(format.len() as u64),
            &format,
            b"data",
            &length(len),
        ];
        Cursor::new(parts.concat())
    }
}

fn name_of(tag: u64) -> String {
    match tag {
        0x02 | 0x11 | 0x20 | 0x45 | 0x64 => "a rare kind of ADPCM".into(),
        0x31 => "GSM".into(),
        0x2000 => "AC-3".into(),
        _ => format!("number {tag:#06x}"),
    }
}
