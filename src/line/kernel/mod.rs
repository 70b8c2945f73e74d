//! Interpolation: the signal between two samples.
//!
//! | to see how kernels are | read |
//! |---|---|
//! | chosen | `quality`, `band` for a sample rate, `ladder` for a short delay |
//! | designed | `tables`, `least_squares`, `lopsided` for a short delay |
//! | applied | `interpolator`, `lookup` and `convolve` as tables, `farrow` as polynomials, and `avx512` for that processor alone |
//! | stretched, so that a fast read does not alias | `anti_alias` |

pub(crate) mod anti_alias;
pub(crate) mod avx512;
mod band;
mod convolve;
mod farrow;
mod interpolator;
mod ladder;
mod least_squares;
mod lookup;
mod lopsided;
mod quality;
mod sizes;
mod tables;

pub use quality::Quality;

pub(crate) use {
    band::Band,
    farrow::{AnyFarrow, Farrow, Piece, with_farrow},
    interpolator::Kernel,
    ladder::{Ladder, Survey},
    quality::QualityFade,
    sizes::{MAX_CROSSED, MAX_HALF, MAX_TAPS, POSITION_BIAS, STANDARD_HALF, STANDARD_TAPS},
    tables::{TABLES, halfway_weights, kaiser},
};
