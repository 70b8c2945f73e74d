//! Decoding alone, with no plugin.
//!
//! The fixtures named `small-*` hold `tones(8000)`. Each was made by ffmpeg 5.1 with
//! `-f lavfi -i "aevalsrc=0.5*sin(2*PI*440*t)|0.25*sin(2*PI*1000*t):s=8000" -af atrim=0:0.25`
//! and the encoder in its name.

use anyhow::Result;
use fadline_lab::demo::{Source, input};
use fadline_measure::level::{db, rms};
use std::fs;
use std::path::Path;

pub const NO_FFMPEG: &str = "a program that is not installed";

#[derive(Debug, PartialEq)]
pub struct Decoded {
    pub channels: Vec<Vec<f32>>,
    pub rate_hz: u32,
}

/// The audio in a file, or the message that refuses it.
pub fn decode(path: &Path, ffmpeg: &str) -> Result<Decoded, String> {
    let gather = |source: Source| {
        let mut channels = vec![Vec::new(); source.channels];
        for piece in source.pieces {
            channels
                .iter_mut()
                .zip(piece?)
                .for_each(|(all, more)| all.extend(more));
        }
        Ok(Decoded {
            channels,
            rate_hz: source.sample_rate_hz,
        })
    };
    input::read(path, Path::new(ffmpeg), gather).map_err(|error| format!("{error:#}"))
}

/// [`decode`] for a file with these bytes, whose name tells nothing.
pub fn decode_bytes(bytes: &[u8], ffmpeg: &str) -> Result<Decoded, String> {
    let (_folder, file) = crate::folder_with("-take: 1");
    fs::write(&file, bytes).unwrap();
    decode(&file, ffmpeg)
}

pub fn fixture_bytes(name: &str) -> Vec<u8> {
    fs::read(crate::fixture(name)).unwrap()
}

impl Decoded {
    /// The channels' summed rms distance from the tones, in dBFS, if those start at frame `start`.
    pub fn error_db(&self, start: usize) -> f64 {
        let tones = crate::tones(self.rate_hz);
        assert_eq!(self.channels.len(), tones.len());
        let error = |(found, tone): (&Vec<f32>, &Vec<f32>)| {
            let errors = found[start..start + tone.len()]
                .iter()
                .zip(tone)
                .map(|(a, b)| a - b);
            rms(&errors.collect::<Vec<_>>())
        };
        db(self.channels.iter().zip(&tones).map(error).sum())
    }
}
