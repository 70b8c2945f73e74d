//! The limits of every line, and the error for going beyond them.

use crate::simd::UnknownPath;
use std::fmt;

/// The shortest delay of any line, in samples: the room that the shortest kernels need.
pub const MIN_DELAY_SAMPLES: f64 = 4.0;

/// The largest size of any line, which keeps positions within the kernels' 24 bits of cell.
pub(crate) const MAX_SIZE: f64 = (1 << 23) as f64;

/// Something was asked for with an impossible size or rate, or while `FADLINE_SIMD` names
/// no path that this processor has.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SizeError(Cause);

#[derive(Clone, Copy, Debug, PartialEq)]
enum Cause {
    Range {
        what: &'static str,
        asked: f64,
        least: f64,
        most: f64,
    },
    Path(UnknownPath),
}

#[doc(hidden)]
impl From<UnknownPath> for SizeError {
    fn from(error: UnknownPath) -> Self {
        Self(Cause::Path(error))
    }
}

impl SizeError {
    /// Passes if `asked`, the value of `what`, lies from `least` to `most`.
    pub(crate) fn check(what: &'static str, asked: f64, least: f64, most: f64) -> Result<(), Self> {
        if (least..=most).contains(&asked) {
            return Ok(());
        }
        Err(Self(Cause::Range {
            what,
            asked,
            least,
            most,
        }))
    }

    pub(crate) fn check_sample_rate(hz: f64) -> Result<(), Self> {
        Self::check("the sample rate in hertz", hz, 1e3, 768e3)
    }

    pub(crate) fn check_longest_delay(samples: f64) -> Result<(), Self> {
        Self::check(
            "the longest delay in samples",
            samples,
            MIN_DELAY_SAMPLES,
            MAX_SIZE,
        )
    }
}

impl fmt::Display for SizeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Cause::Range {
                what,
                asked,
                least,
                most,
            } => {
                write!(f, "{what} must be from {least} to {most}, not {asked}")
            }
            Cause::Path(error) => error.fmt(f),
        }
    }
}

impl std::error::Error for SizeError {}
