//! What a line is built from.

use super::kernel::Quality;

/// What a [`GearedFadLine`](super::GearedFadLine) or a [`FirLine`](super::FirLine) is built from.
/// Such a line has the cleanness that the README gives.
///
/// ```
/// use fadline::line::{FirLine, GearedFadLine, LineSpec, Quality};
///
/// let spec = LineSpec {
///     sample_rate_hz: 44_100.0,
///     longest_delay_samples: 88_200.0,
///     quality: Quality::Clean,
/// };
/// let lines = (GearedFadLine::from_spec(spec)?, FirLine::from_spec(spec)?);
/// # Ok::<(), fadline::line::SizeError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct LineSpec {
    /// From 1 kHz to 768 kHz. Clean has the kernels that this rate needs, and filters out what an
    /// upward shift would fold back.
    pub sample_rate_hz: f64,
    /// From 4 to 2²³.
    pub longest_delay_samples: f64,
    /// The interpolator to start with.
    pub quality: Quality,
}
