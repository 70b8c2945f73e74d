//! The classic line, which the paper calls FIR after its interpolator.

use super::read_head::ReadHead;
use super::write_head::WriteHead;
use crate::line::delay_line::{Runs, impl_delay_line};
use crate::line::error::{MIN_DELAY_SAMPLES, SizeError};
use crate::line::kernel::{Band, Quality};
use crate::line::place::Place;
use crate::line::spec::LineSpec;
use crate::simd::{Block, Path, hold};
use fearless_simd::Simd;

/// A circular buffer with two pointers: one writes a sample at a time, and the other reads between
/// samples at the delay behind it. A change of delay shifts the pitch at once, as a moving listener
/// hears it.
///
/// ```
/// use fadline::line::{DelayLine, FirLine, LineSpec, Quality};
///
/// let mut line = FirLine::from_spec(LineSpec {
///     sample_rate_hz: 48_000.0,
///     longest_delay_samples: 1000.0,
///     quality: Quality::Clean,
/// })?;
/// let mut samples: Vec<f32> = (0..300).map(|n| (0.5 * n as f32).sin()).collect();
/// line.process(&mut samples, &[100.25]);
/// assert!((samples[250] - (0.5f32 * 149.75).sin()).abs() < 1e-4);
/// # Ok::<(), fadline::line::SizeError>(())
/// ```
#[derive(Clone)]
pub struct FirLine {
    pub(crate) writer: WriteHead,
    pub(crate) head: ReadHead,
    longest_delay: f64,
    path: Path,
}

impl FirLine {
    /// An empty line.
    pub fn from_spec(spec: LineSpec) -> Result<Self, SizeError> {
        let band = Band::at(spec.sample_rate_hz)?;
        Self::in_band(spec.longest_delay_samples, spec.quality, Some(band))
    }

    /// Prefer [`from_spec`](Self::from_spec). The number here is a length, from 4 to 2²³. This line
    /// knows no sample rate, so Clean has the kernels for 48 kHz, and an upward shift aliases.
    pub fn new(longest_delay_samples: f64, quality: Quality) -> Result<Self, SizeError> {
        Self::in_band(longest_delay_samples, quality, None)
    }

    /// The same as [`from_spec`](Self::from_spec), which names its numbers.
    pub fn at_sample_rate(
        longest_delay_samples: f64,
        quality: Quality,
        sample_rate_hz: f64,
    ) -> Result<Self, SizeError> {
        Self::from_spec(LineSpec {
            sample_rate_hz,
            longest_delay_samples,
            quality,
        })
    }

    fn in_band(
        longest_delay: f64,
        quality: Quality,
        band: Option<Band>,
    ) -> Result<Self, SizeError> {
        SizeError::check_longest_delay(longest_delay)?;
        Ok(Self {
            writer: WriteHead::new(longest_delay, quality, band),
            head: ReadHead::default(),
            longest_delay,
            path: Path::chosen()?,
        })
    }

    fn fade_to(&mut self, quality: Quality) {
        self.writer.set_quality(quality);
    }

    fn empty(&mut self) {
        self.writer.empty();
        self.head.idle(None);
    }
}

impl Runs for FirLine {
    #[inline(always)]
    fn condition(&self, delays: &mut [f64]) {
        for delay in delays {
            *delay = hold(*delay, MIN_DELAY_SAMPLES, self.longest_delay);
        }
    }

    #[inline(always)]
    fn plan<S: Simd>(&mut self, simd: S, delays: &Block<f64>, len: usize) {
        self.head
            .plan(simd, &self.writer, delays, Place::WholeLap, len);
    }

    #[inline(always)]
    fn run_len(&mut self) -> usize {
        self.head.run_len(&self.writer, 0)
    }

    #[inline(always)]
    fn read<S: Simd>(&mut self, simd: S, out: &mut [f32], len: usize) {
        self.head.read(simd, &self.writer, out, len);
    }

    /// Unlike a FAD line, this may also be written with no plan, while its head is idle.
    #[inline(always)]
    fn write<S: Simd>(&mut self, _simd: S, input: &[f32], len: usize) {
        self.writer.write(&input[..len]);
        self.head.advance(len);
    }
}

impl_delay_line!(FirLine);
