//! Which kernels a sample rate needs.

use super::sizes::{MAX_HALF, STANDARD_HALF};
use crate::line::error::SizeError;

/// How much of a line's bandwidth is audible. The more of it, the longer the kernels must be.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum Band {
    /// Up to 0.41 of the sample rate: 18 kHz at 44.1 kHz.
    Wide,
    /// Up to 0.375: 18 kHz at 48 kHz. It also serves a line that knows no sample rate.
    #[default]
    Standard,
    /// Up to 0.23: 20 kHz at 88.2 kHz.
    Narrow,
}

impl Band {
    pub fn at(sample_rate_hz: f64) -> Result<Self, SizeError> {
        SizeError::check_sample_rate(sample_rate_hz)?;
        Ok(match sample_rate_hz {
            ..48_000.0 => Self::Wide,
            88_200.0.. => Self::Narrow,
            _ => Self::Standard,
        })
    }

    /// The half-length of the kernel that interpolates the input.
    pub fn half(self) -> usize {
        match self {
            Self::Wide => MAX_HALF,
            Self::Standard => STANDARD_HALF,
            Self::Narrow => 8,
        }
    }

    /// The same for a geared line's rings. With I ≥ 1.2 they hold their signal oversampled, so 16
    /// taps can read what 24 write. That leaves about 10 dB more spurs than the 24-tap read of a
    /// `FadLine`: docs/paper.md has both.
    pub fn oversampled_half(self) -> usize {
        match self {
            Self::Wide => STANDARD_HALF,
            Self::Standard | Self::Narrow => 8,
        }
    }
}
