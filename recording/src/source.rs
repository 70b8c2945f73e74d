//! Audio, a piece at a time.

use anyhow::{Context, Result, ensure};
use std::{error, fmt};

/// Why the decoders here passed a file up. It may well be sound.
#[derive(Debug)]
pub struct Undecodable(pub(crate) String);

impl fmt::Display for Undecodable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl error::Error for Undecodable {}

/// Consecutive frames, one list of samples a channel.
pub type Piece = Vec<Vec<f32>>;

/// Mono or stereo audio.
pub struct Source {
    pub sample_rate_hz: u32,
    pub channels: usize,
    /// The length, if the file gives it. It may be an estimate.
    pub frames: Option<u64>,
    pub pieces: Box<dyn Iterator<Item = Result<Piece>>>,
}

impl Source {
    /// Refuses what is not mono or stereo, or has no audio.
    pub fn checked(mut self) -> Result<Self> {
        check_channels(self.channels)?;
        let first = self.pieces.next().context("it holds no audio")?;
        self.pieces = Box::new([first].into_iter().chain(self.pieces));
        Ok(self)
    }
}

pub fn check_channels(channels: usize) -> Result<()> {
    ensure!(
        matches!(channels, 1 | 2),
        "it has {channels} channels, and Fadline takes mono or stereo"
    );
    Ok(())
}
