//! The paper's line with gears: a tape, and the head that reads it a whole lap later.

use super::gears::{MAX_RATIO, Reach};
use super::read_head::ReadHead;
use super::tape::Tape;
use crate::line::delay_line::{Runs, impl_delay_line};
use crate::line::error::{MIN_DELAY_SAMPLES, SizeError};
use crate::line::fad::Scratch;
use crate::line::kernel::{Band, Quality};
use crate::line::place::Place;
use crate::line::spec::LineSpec;
use crate::simd::{Block, Path, boxed, hold};
use fearless_simd::Simd;
use fearless_simd_macros::simd;

/// A FAD line for any delay from 4 samples up, at a bounded cost a sample.
///
/// Between gear shifts it is a [`FadLine`](crate::line::FadLine): exactly so in Classic, while in Clean it
/// reads with 16 taps and not 24, and a lap of under 40 samples is read from the input itself.
/// Across shifts the same law holds: the output is the input of the time when the pointer last
/// passed the same place. The delay follows the one asked for at up to an octave in 64 samples.
///
/// ```
/// use fadline::line::{DelayLine, GearedFadLine, LineSpec, Quality};
///
/// let mut line = GearedFadLine::from_spec(LineSpec {
///     sample_rate_hz: 48_000.0,
///     longest_delay_samples: 1000.0,
///     quality: Quality::Clean,
/// })?;
/// let mut samples = vec![0.25; 4800];
/// let sweep: Vec<f64> = (0..4800).map(|n| 5.0 + 0.2 * n as f64).collect();
/// line.process(&mut samples, &sweep);
/// assert!((samples[4799] - 0.25).abs() < 1e-5);
/// # Ok::<(), fadline::line::SizeError>(())
/// ```
pub struct GearedFadLine {
    pub(crate) tape: Tape,
    head: ReadHead,
    /// The tape and all of its heads share it.
    pub(crate) scratch: Box<Scratch>,
    longest_delay: f64,
    path: Path,
}

impl GearedFadLine {
    /// An empty line.
    pub fn from_spec(spec: LineSpec) -> Result<Self, SizeError> {
        Self::with_reach(spec, Reach::ANY)
    }

    pub(crate) fn with_reach(spec: LineSpec, reach: Reach) -> Result<Self, SizeError> {
        let band = Band::at(spec.sample_rate_hz)?;
        Self::in_band(spec.longest_delay_samples, reach, spec.quality, Some(band))
    }

    /// Prefer [`from_spec`](Self::from_spec). The number here is a length, from 4 to 2²³. This line
    /// knows no sample rate, so Clean has the kernels for 48 kHz, and an upward shift aliases.
    pub fn new(longest_delay_samples: f64, quality: Quality) -> Result<Self, SizeError> {
        Self::in_band(longest_delay_samples, Reach::ANY, quality, None)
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
        reach: Reach,
        quality: Quality,
        band: Option<Band>,
    ) -> Result<Self, SizeError> {
        SizeError::check_longest_delay(longest_delay)?;
        let tape = Tape::new(longest_delay, reach, quality, band);
        Ok(Self {
            head: ReadHead::at_pointer(&tape),
            tape,
            scratch: boxed(Scratch::default),
            longest_delay,
            path: Path::chosen()?,
        })
    }

    fn fade_to(&mut self, quality: Quality) {
        self.tape.fade.set(quality);
    }

    fn empty(&mut self) {
        self.tape.empty();
    }
}

impl Runs for GearedFadLine {
    #[inline(always)]
    fn condition(&self, delays: &mut [f64]) {
        for delay in delays.iter_mut() {
            *delay = hold(*delay, MIN_DELAY_SAMPLES, self.longest_delay);
        }
        let mut last = match self.tape.engaged {
            Some(_) => self.tape.pointer.delay_samples(),
            None => delays[0],
        };
        let too_fast = |a: f64, b: f64| (a > b * MAX_RATIO) | (b > a * MAX_RATIO);
        let pairs = delays.iter().zip(&delays[1..]);
        if pairs.fold(too_fast(last, delays[0]), |any, (&a, &b)| {
            any | too_fast(a, b)
        }) {
            for delay in delays {
                last = hold(*delay, last * (1.0 / MAX_RATIO), last * MAX_RATIO);
                *delay = last;
            }
        }
    }

    #[simd]
    fn plan<S: Simd>(&mut self, simd: S, delays: &Block<f64>, len: usize) {
        self.tape.plan(simd, delays, len);
        self.head.plan(simd, &self.tape, Place::WholeLap);
        // Then nor does any other head, since those read what is younger still.
        if self.head.needs_no_ring() {
            self.tape.put_off_writing();
        }
    }

    #[inline(always)]
    fn run_len(&mut self) -> usize {
        let most = self.tape.begin_run();
        self.head.run_len(&self.tape, 0, most)
    }

    #[inline(always)]
    fn read<S: Simd>(&mut self, simd: S, out: &mut [f32], len: usize) {
        (self.head).read(simd, &self.tape, &mut self.scratch, out, len);
    }

    #[inline(always)]
    fn write<S: Simd>(&mut self, simd: S, input: &[f32], len: usize) {
        self.tape.write(simd, &mut self.scratch, input, len);
    }
}

impl_delay_line!(GearedFadLine);
