//! Decoding with symphonia. Whatever it fails at is [`Undecodable`], since it says "malformed" of
//! sound files too.

use crate::bytes::Bytes;
use crate::container::Container;
use crate::source::{Piece, check_channels};
use crate::{Source, Undecodable};
use anyhow::{Result, anyhow, bail, ensure};
use std::io::{self, Read};
use std::panic::{AssertUnwindSafe, catch_unwind};
use symphonia::core::codecs::audio::well_known::*;
use symphonia::core::codecs::audio::{AudioDecoder, AudioDecoderOptions};
use symphonia::core::errors::Error;
use symphonia::core::formats::probe::{Hint, Probe, ProbeOptions};
use symphonia::core::formats::well_known::*;
use symphonia::core::formats::{FormatReader, TrackType};
use symphonia::core::io::{MediaSource, MediaSourceStream, ReadOnlySource};
use symphonia::core::units::Duration;

/// The signatures that symphonia knows end within so many bytes.
const SIGNATURE_BYTES: u32 = 8;

/// Symphonia can search for the start of the audio, which an MP3 with junk in front needs. But it
/// also finds the WAV header inside a WavPack file, and MP3 frames in raw samples. So it searches
/// only files of no known format, and what it finds must make up at least half of the file.
pub fn decode_file(file: Bytes, container: &Container) -> Result<Source> {
    if container.is_known() {
        return decode(Box::new(file), SIGNATURE_BYTES, 0);
    }
    let depth = ProbeOptions::default().max_probe_depth;
    decode(Box::new(file), depth, container.untagged_len / 2)
}

pub fn decode_stream(stream: impl Read + Send + Sync + 'static) -> Result<Source> {
    let depth = ProbeOptions::default().max_probe_depth;
    decode(Box::new(ReadOnlySource::new(stream)), depth, 0)
}

fn decode(media: Box<dyn MediaSource>, max_probe_depth: u32, least_bytes: u64) -> Result<Source> {
    let mut probe = Probe::new_with_options(&ProbeOptions {
        max_probe_depth,
        ..Default::default()
    });
    symphonia::default::register_enabled_formats(&mut probe);
    let stream = MediaSourceStream::new(media, Default::default());
    let reader = guarded(|| {
        (probe.probe(&Hint::new(), stream, Default::default(), Default::default())).map_err(explain)
    })?;
    let format = reader.format_info().format;
    let is_mpeg = [FORMAT_ID_MP1, FORMAT_ID_MP2, FORMAT_ID_MP3].contains(&format);
    let is_bare = is_mpeg || [FORMAT_ID_ADTS, FORMAT_ID_FLAC].contains(&format);
    ensure!(
        is_bare || least_bytes == 0,
        undecodable("it has a foreign header")
    );

    let track = reader.default_track(TrackType::Audio);
    let frames = track.and_then(|track| track.num_frames);
    // `container` has checked the other formats. Only an MP3 with an encoder's tag, which also
    // gives its delay, states its length.
    let has_tag = format == FORMAT_ID_MP3 && track.is_some_and(|track| track.delay.is_some());
    let padding = track.and_then(|track| track.padding).unwrap_or(0);
    let (track_id, decoder) = guarded(|| decoder_for(&*reader))?;
    let mut decoding = Decoding {
        reader,
        decoder,
        track_id,
        shape: None,
        promised_frames: frames.filter(|_| has_tag || format == FORMAT_ID_FLAC),
        padded_frames: frames
            .filter(|_| has_tag)
            .map(|frames| frames + u64::from(padding)),
        decoded_frames: 0,
        missing_bytes: least_bytes,
        is_mpeg,
    };
    // The decoder knows the rate and the channels better than a container does.
    let first = guarded(|| decoding.next_piece())?;
    let (sample_rate_hz, channels) = decoding.shape.ok_or(undecodable("it finds no audio"))?;
    let rest = std::iter::from_fn(move || guarded(|| decoding.next_piece()).transpose());
    Ok(Source {
        sample_rate_hz,
        channels,
        frames: frames.filter(|&frames| frames > 0),
        pieces: Box::new(first.map(Ok).into_iter().chain(rest)),
    })
}

/// The audio track's number, and its decoder.
fn decoder_for(reader: &dyn FormatReader) -> Result<(u32, Box<dyn AudioDecoder>)> {
    let is_silent_film =
        (reader.tracks().iter()).all(|track| track.track_type() == Some(TrackType::Video));
    ensure!(
        reader.tracks().is_empty() || !is_silent_film,
        "it holds no audio"
    );
    let (id, format) = (reader.default_track(TrackType::Audio))
        .and_then(|track| Some((track.id, track.codec_params.as_ref()?.audio()?)))
        .ok_or(undecodable("its encoding is a rare one"))?;
    if let Some(channels) = format.channels.as_ref().filter(|set| set.count() > 2) {
        check_channels(channels.count())?;
    }
    let mut format = format.clone();
    if matches!(format.codec, CODEC_ID_PCM_ALAW | CODEC_ID_PCM_MULAW) {
        // The CAF reader gives the bits before decoding, and the decoder expects those after.
        (format.bits_per_sample, format.bits_per_coded_sample) = (None, None);
    }
    let codecs = symphonia::default::get_codecs();
    let decoder = codecs.make_audio_decoder(&format, &AudioDecoderOptions::default());
    let decoder = decoder.map_err(|error| match format.codec {
        CODEC_ID_OPUS => undecodable("its encoding is Opus"),
        CODEC_ID_AC3 | CODEC_ID_EAC3 => undecodable("its encoding is AC-3"),
        CODEC_ID_AAC => undecodable("its encoding is AAC, but not plain AAC-LC"),
        _ => explain(error),
    })?;
    Ok((id, decoder))
}

struct Decoding {
    reader: Box<dyn FormatReader>,
    decoder: Box<dyn AudioDecoder>,
    track_id: u32,
    /// The sample rate and the number of channels, from the first piece on.
    shape: Option<(u32, usize)>,
    promised_frames: Option<u64>,
    /// Where the padding of an MP3 with a tag ends.
    padded_frames: Option<u64>,
    decoded_frames: u64,
    /// How much more must be read before the audio counts as the file's own.
    missing_bytes: u64,
    is_mpeg: bool,
}

impl Decoding {
    fn next_piece(&mut self) -> Result<Option<Piece>> {
        let mut failures = Vec::new();
        loop {
            let mut packet = match self.reader.next_packet() {
                Ok(Some(packet)) if packet.track_id == self.track_id => packet,
                Ok(Some(_)) => continue,
                // One Ogg stream follows another.
                Err(Error::ResetRequired) => {
                    (self.track_id, self.decoder) = decoder_for(&*self.reader)?;
                    continue;
                }
                Err(error) if !is_early_end(&error) => return Err(explain(error)),
                _ => return self.check_end().map(|()| None),
            };
            // Symphonia takes all that follows an MP3's stated end for padding, even a second MP3.
            if (self.padded_frames).is_some_and(|end| packet.pts.get() >= end as i64) {
                packet.trim_end = Duration::ZERO;
            }
            self.missing_bytes = self.missing_bytes.saturating_sub(packet.data.len() as u64);
            let audio = match self.decoder.decode(&packet) {
                // Tags and cover art hold bytes that look like MPEG frames. Real frames come in rows
                // that start alike.
                Err(Error::DecodeError(_)) if self.is_mpeg && !ends_in_row(&failures) => {
                    failures.push(packet.data.first_chunk().copied());
                    continue;
                }
                other => other.map_err(explain)?,
            };
            if audio.frames() == 0 {
                continue;
            }
            let shape = (audio.spec().rate(), audio.spec().channels().count());
            let is_steady = *self.shape.get_or_insert(shape) == shape;
            ensure!(
                is_steady,
                undecodable("its rate or its channels change on the way")
            );
            let mut piece = Piece::new();
            audio.copy_to_vecs_planar(&mut piece);
            self.decoded_frames += audio.frames() as u64;
            return Ok(Some(piece));
        }
    }

    fn check_end(&self) -> Result<()> {
        if let Some(promised) = self.promised_frames.filter(|&n| n > self.decoded_frames) {
            let percent = 100 * self.decoded_frames / promised;
            bail!(
                "it is cut off or damaged: it holds {percent} % of the audio that its header promises"
            );
        }
        ensure!(
            self.missing_bytes == 0,
            undecodable("most of it is not audio")
        );
        Ok(())
    }
}

fn ends_in_row(starts: &[Option<[u8; 2]>]) -> bool {
    matches!(starts, [.., a, b, c] if a == b && b == c)
}

/// Some odd files make symphonia panic, and another decoder should get its turn at those too.
fn guarded<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|_| Err(undecodable("its decoder failed")))
}

fn is_early_end(error: &Error) -> bool {
    matches!(error, Error::IoError(error) if error.kind() == io::ErrorKind::UnexpectedEof)
}

fn undecodable(reason: &str) -> anyhow::Error {
    anyhow!(Undecodable(reason.into()))
}

/// Symphonia's own words are left out, since they blame the file.
fn explain(error: Error) -> anyhow::Error {
    match error {
        Error::Unsupported(_) => undecodable("it has no decoder for this kind"),
        _ => undecodable("its decoder cannot follow this file"),
    }
}
