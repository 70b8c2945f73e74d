//! The audio that the demo plays, a piece at a time.

use anyhow::{Context, Result, ensure};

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
    /// The built-in phrase.
    pub fn phrase() -> Self {
        let sample_rate_hz = 48_000;
        let samples = fadline::line::phrase(sample_rate_hz.into());
        Self {
            sample_rate_hz,
            channels: 1,
            frames: Some(samples.len() as u64),
            pieces: Box::new([Ok(vec![samples])].into_iter()),
        }
    }

    /// Refuses what is not mono or stereo, or has no audio.
    pub(super) fn checked(mut self) -> Result<Self> {
        check_channels(self.channels)?;
        let first = self.pieces.next().context("it holds no audio")?;
        self.pieces = Box::new([first].into_iter().chain(self.pieces));
        Ok(self)
    }
}

pub(super) fn check_channels(channels: usize) -> Result<()> {
    ensure!(
        matches!(channels, 1 | 2),
        "it has {channels} channels, and Fadline takes mono or stereo"
    );
    Ok(())
}
