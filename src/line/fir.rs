//! The classic line, which the paper calls FIR after its interpolator.

use super::band::Band;
use super::block::Block;
use super::delay_line::{MIN_DELAY_SAMPLES, Runs, SizeError, impl_delay_line};
use super::limits::hold;
use super::quality::Quality;
use super::reel::Reel;
use super::tap::Tap;
use fearless_simd::Simd;

/// A circular buffer with two pointers: one writes a sample at a time, and the other reads between
/// samples at the delay behind it. A change of delay shifts the pitch at once, as a moving listener
/// hears it.
///
/// ```
/// use fadline::line::{DelayLine, FirLine, Quality};
///
/// let mut line = FirLine::new(1000.0, Quality::Clean)?;
/// let mut samples: Vec<f32> = (0..300).map(|n| (0.5 * n as f32).sin()).collect();
/// line.process(&mut samples, &[100.25]);
/// assert!((samples[250] - (0.5f32 * 149.75).sin()).abs() < 1e-4);
/// # Ok::<(), fadline::line::SizeError>(())
/// ```
#[derive(Clone)]
pub struct FirLine {
    pub(crate) reel: Reel,
    pub(crate) tap: Tap,
    longest_delay: f64,
}

impl FirLine {
    /// An empty line for delays up to `longest_delay_samples`, which is from 4 to 2²³.
    pub fn new(longest_delay_samples: f64, quality: Quality) -> Result<Self, SizeError> {
        Self::in_band(longest_delay_samples, quality, None)
    }

    /// As [`new`](Self::new), for audio at a sample rate from 1 kHz to 768 kHz. Clean then has the
    /// kernel that this rate needs, and filters out what an upward shift would fold back.
    pub fn at_sample_rate(
        longest_delay_samples: f64,
        quality: Quality,
        sample_rate_hz: f64,
    ) -> Result<Self, SizeError> {
        Self::in_band(
            longest_delay_samples,
            quality,
            Some(Band::at(sample_rate_hz)?),
        )
    }

    fn in_band(
        longest_delay: f64,
        quality: Quality,
        band: Option<Band>,
    ) -> Result<Self, SizeError> {
        SizeError::check_longest_delay(longest_delay)?;
        Ok(Self {
            reel: Reel::new(longest_delay, quality, band),
            tap: Tap::default(),
            longest_delay,
        })
    }

    fn empty(&mut self) {
        self.reel.erase_older_than(0);
        self.tap.idle(None);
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
        if self.reel.history == 0 {
            self.reel.fade.finish();
        }
        self.tap.plan(simd, &self.reel, delays, len);
    }

    #[inline(always)]
    fn run_len(&mut self) -> usize {
        self.tap.run_len(&self.reel, 0)
    }

    #[inline(always)]
    fn read<S: Simd>(&mut self, simd: S, out: &mut [f32], len: usize) {
        self.tap.read(simd, &self.reel, out, len);
    }

    /// Unlike a FAD line, this may also be written with no plan, while its tap is idle.
    #[inline(always)]
    fn write<S: Simd>(&mut self, _simd: S, input: &[f32], len: usize) {
        self.reel.write(&input[..len]);
        self.tap.advance(len);
    }
}

impl_delay_line!(FirLine, reel.fade);
