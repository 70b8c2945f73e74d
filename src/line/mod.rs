//! The paper's building blocks: delay lines whose delay may change at every sample.
//!
//! | line | what it is | a change of delay is |
//! |---|---|---|
//! | [`FadLine`] | the paper's line: one ring, one fractional pointer | a change of tape speed |
//! | [`GearedFadLine`] | the same, over any range of delays | a change of tape speed |
//! | [`FirLine`] | the classic line: a write pointer and a read pointer | a moving listener |
//!
//! Each is driven through [`DelayLine`]. To see how a FAD line works, read [`plain`] first.

mod band;
pub(crate) mod block;
mod circle;
mod convolve;
mod crossings;
mod delay_line;
mod fad;
mod farrow;
mod fir;
mod fit;
mod follow;
pub mod frame;
mod geared;
mod kernel;
mod leap;
pub(crate) mod limits;
mod marks;
mod phrase;
pub mod plain;
mod pointer;
mod quality;
mod reel;
mod ring;
mod seams;
mod short_lap;
pub(crate) mod simd;
mod stretch;
pub mod string;
mod tables;
mod tap;

pub use delay_line::{DelayLine, MIN_DELAY_SAMPLES, SizeError};
pub use fad::FadLine;
pub use fir::FirLine;
pub use geared::GearedFadLine;
// For the demo and the standalone app. It is no part of the API.
#[doc(hidden)]
pub use phrase::phrase;
pub use quality::Quality;

pub(crate) use {delay_line::Runs, tables::halfway_weights, tap::Tap};
