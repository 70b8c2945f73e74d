//! The audio that the demo plays, a piece at a time.

use anyhow::{Context, Result, anyhow, bail, ensure};
use std::fs::File;
use std::io;
use std::path::Path;
use symphonia::core::codecs::audio::well_known::CODEC_ID_MP3;
use symphonia::core::codecs::audio::{AudioDecoder, AudioDecoderOptions};
use symphonia::core::errors::Error;
use symphonia::core::formats::probe::Hint;
use symphonia::core::formats::{FormatReader, TrackType};
use symphonia::core::io::MediaSourceStream;

/// Consecutive frames, one list of samples a channel.
pub type Piece = Vec<Vec<f32>>;

/// Mono or stereo audio.
pub struct Source {
    pub sample_rate_hz: u32,
    pub channels: usize,
    /// The length, if the file gives it. That of an MP3 may be an estimate.
    pub frames: Option<u64>,
    pub pieces: Box<dyn Iterator<Item = Result<Piece>>>,
}

impl Source {
    /// The built-in phrase.
    pub fn phrase() -> Self {
        let sample_rate_hz = 48_000;
        let samples = crate::paper::phrase(sample_rate_hz.into());
        Self {
            sample_rate_hz,
            channels: 1,
            frames: Some(samples.len() as u64),
            pieces: Box::new([Ok(vec![samples])].into_iter()),
        }
    }

    /// Opens a file of a kind told by its content, whatever its name.
    pub fn open(path: &Path) -> Result<Self> {
        ensure!(!path.is_dir(), "it is a folder, not an audio file");
        let file = File::open(path).map_err(|error| match error.kind() {
            io::ErrorKind::NotFound => anyhow!("there is no such file"),
            _ => error.into(),
        })?;
        let metadata = file.metadata()?;
        ensure!(
            !metadata.is_file() || metadata.len() > 0,
            "the file is empty"
        );
        let stream = MediaSourceStream::new(Box::new(file), Default::default());
        let reader = symphonia::default::get_probe()
            .probe(&Hint::new(), stream, Default::default(), Default::default())
            .map_err(explain)?;

        let track = (reader.default_track(TrackType::Audio)).context("it holds no audio")?;
        let format = (track.codec_params.as_ref().and_then(|codec| codec.audio()))
            .context("it does not say how its audio is encoded")?;
        let channels = format.channels.as_ref().map_or(0, |set| set.count());
        ensure!(
            matches!(channels, 1 | 2),
            "it has {channels} channels, and Fadline takes mono or stereo"
        );
        let sample_rate_hz = format.sample_rate.context("it has no sample rate")?;
        let decoder = symphonia::default::get_codecs()
            .make_audio_decoder(format, &AudioDecoderOptions::default())
            .map_err(explain)?;
        let frames = track.num_frames;
        // Only an MP3 with an encoder's tag, which also gives its delay, states its length.
        let is_estimate = format.codec == CODEC_ID_MP3 && track.delay.is_none();
        let mut decoding = Decoding {
            promised_frames: frames.filter(|_| !is_estimate),
            decoded_frames: 0,
            sample_rate_hz,
            reader,
            decoder,
        };
        Ok(Self {
            sample_rate_hz,
            channels,
            frames,
            pieces: Box::new(std::iter::from_fn(move || {
                decoding.next_piece().transpose()
            })),
        })
    }
}

struct Decoding {
    reader: Box<dyn FormatReader>,
    decoder: Box<dyn AudioDecoder>,
    sample_rate_hz: u32,
    promised_frames: Option<u64>,
    decoded_frames: u64,
}

impl Decoding {
    fn next_piece(&mut self) -> Result<Option<Piece>> {
        let seconds = |frames: u64| frames as f64 / f64::from(self.sample_rate_hz);
        let so_far = seconds(self.decoded_frames);
        let packet = match self.reader.next_packet() {
            Err(error) if is_early_end(&error) => None,
            other => other.map_err(explain)?,
        };
        let Some(packet) = packet else {
            if let Some(promised) = self.promised_frames.filter(|&n| n > self.decoded_frames) {
                let promised = seconds(promised);
                bail!(
                    "it is cut off or damaged: it holds {so_far:.3} s of the {promised:.3} s that its header promises"
                );
            }
            ensure!(self.decoded_frames > 0, "it holds no audio");
            return Ok(None);
        };
        let audio = (self.decoder.decode(&packet).map_err(explain))
            .with_context(|| format!("at {so_far:.3} s"))?;
        let mut piece = Piece::new();
        audio.copy_to_vecs_planar(&mut piece);
        self.decoded_frames += audio.frames() as u64;
        Ok(Some(piece))
    }
}

fn is_early_end(error: &Error) -> bool {
    matches!(error, Error::IoError(error) if error.kind() == io::ErrorKind::UnexpectedEof)
}

fn explain(error: Error) -> anyhow::Error {
    match error {
        _ if is_early_end(&error) => anyhow!("it is cut off"),
        Error::Unsupported(detail) => {
            anyhow!("it is not an uncompressed WAV or AIFF, a FLAC or an MP3 file ({detail})")
        }
        Error::DecodeError(detail) => anyhow!("it is damaged ({detail})"),
        other => other.into(),
    }
}
