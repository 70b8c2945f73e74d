//! The classic line, which the paper calls FIR after its interpolator.

use super::band::{Band, Ladder};
use super::block::{BLOCK, Block, groups, groups_mut};
use super::circle::Circle;
use super::delay_line::{MIN_DELAY_SAMPLES, Runs, SizeError, impl_delay_line};
use super::kernel::{MAX_HALF, MAX_TAPS, POSITION_BIAS};
use super::limits::hold;
use super::quality::{Quality, QualityFade};
use super::stretch::{self, TOP_SPEED};
use fearless_simd::{f64x4, prelude::*};
use fearless_simd_macros::simd;

/// The most samples that the stretched kernel reaches on each side.
const LONGEST_REACH: usize = (stretch::HALF_SAMPLES as f64 * TOP_SPEED) as usize + 4;
/// Far beyond the top speed the stretched kernel could only thin a chirp that folds anyway. So
/// between these speeds it lets go, and the chirp at a jump keeps its level.
const RELEASE_SPEEDS: [f64; 2] = [4.5, 6.0];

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
    circle: Circle,
    ladder: Ladder,
    /// Whether a fast read gets the stretched kernel.
    stretches: bool,
    fade: QualityFade,
    longest_delay: f64,
    /// The write pointer: where the next sample goes.
    head: usize,
    /// How many samples back the buffer holds anything of use. A window of silence lies behind
    /// those, and the read pointer goes no further, so the rest never has to be cleared.
    history: usize,
    /// The plan: its delays, where the longest kernel's window starts for each, the shortest of
    /// them, and the part not yet played.
    delays: Block<f64>,
    positions: Block<f64>,
    shortest_planned: f64,
    planned: std::ops::Range<usize>,
    /// The delay at the last sample played, unless that was not read.
    last_delay: Option<f64>,
    /// Whether the plan may need the stretched kernel.
    may_leap: bool,
}

impl FirLine {
    /// An empty line for delays up to `longest_delay_samples`, which is from 4 to 2²³.
    pub fn new(longest_delay_samples: f64, quality: Quality) -> Result<Self, SizeError> {
        Self::in_band(longest_delay_samples, quality, Band::Standard, false)
    }

    /// As [`new`](Self::new), for audio at a sample rate from 1 kHz to 768 kHz. Clean then has the
    /// kernel that this rate needs, and filters out what an upward shift would fold back.
    pub fn at_sample_rate(
        longest_delay_samples: f64,
        quality: Quality,
        sample_rate_hz: f64,
    ) -> Result<Self, SizeError> {
        SizeError::check_sample_rate(sample_rate_hz)?;
        Self::in_band(
            longest_delay_samples,
            quality,
            Band::at(sample_rate_hz),
            true,
        )
    }

    fn in_band(
        longest_delay_samples: f64,
        quality: Quality,
        band: Band,
        stretches: bool,
    ) -> Result<Self, SizeError> {
        SizeError::check_longest_delay(longest_delay_samples)?;
        Ok(Self {
            circle: Circle::new(longest_delay_samples as usize + 2 * MAX_TAPS + BLOCK),
            ladder: Ladder::new(band),
            stretches,
            fade: QualityFade::new(quality),
            longest_delay: longest_delay_samples,
            head: 0,
            history: 0,
            delays: Block::default(),
            positions: Block::default(),
            shortest_planned: 0.0,
            planned: 0..0,
            last_delay: None,
            may_leap: false,
        })
    }

    /// Erases all but the latest `samples`, at a cost that does not depend on how much that is.
    pub(super) fn erase_older_than(&mut self, samples: usize) {
        if samples < self.history {
            self.history = samples;
            self.circle.silence_before(self.index_of(samples));
        }
    }

    fn empty(&mut self) {
        self.erase_older_than(0);
        (self.planned, self.last_delay) = (0..0, None);
    }

    /// Puts the stretched kernel's share of the next samples in place of as much of `out`.
    #[simd]
    fn read_leap<S: Simd>(&self, simd: S, out: &mut [f32]) {
        let delays = &self.delays[self.planned.clone()];
        let mut last = self.last_delay.unwrap_or(delays[0]);
        let mut window = [0.0; 2 * LONGEST_REACH];
        for (n, (out, &delay)) in out.iter_mut().zip(delays).enumerate() {
            // A delay that grows faster than time passes plays backwards, and can fold too.
            let speed = (1.0 + (std::mem::replace(&mut last, delay) - delay)).abs();
            let held = 1.0 - stretch::rise(speed, RELEASE_SPEEDS);
            let share = stretch::share(speed, delay) * held * self.fade.clean_share(n);
            if share == 0.0 {
                continue;
            }
            let stretch = speed.min(TOP_SPEED);
            let half = stretch::half_cells(stretch);
            let window = &mut window[..2 * half];
            let oldest_age = delay.ceil() as usize + half - 1 - n;
            self.circle.load(self.index_of(oldest_age), window);
            window[..oldest_age.saturating_sub(self.history).min(2 * half)].fill(0.0);
            let value = stretch::interpolate(simd, window, delay.ceil() - delay, stretch);
            *out = value * share + *out * (1.0 - share);
        }
    }

    /// Where the input of `age` samples ago is.
    #[inline(always)]
    fn index_of(&self, age: usize) -> usize {
        self.circle.wrap(self.head + self.circle.len() - age)
    }

    /// The input of `age` samples ago, from 1 up, or silence if the line does not hold it.
    pub(crate) fn sample_at(&self, age: usize) -> f32 {
        if age > self.history {
            return 0.0;
        }
        self.circle.cells()[self.index_of(age)]
    }
}

impl Runs for FirLine {
    #[inline(always)]
    fn condition(&self, delays: &mut [f64]) {
        for delay in delays {
            *delay = hold(*delay, MIN_DELAY_SAMPLES, self.longest_delay);
        }
    }

    #[simd]
    fn plan<S: Simd>(&mut self, simd: S, delays: &Block<f64>, len: usize) {
        if self.history == 0 {
            self.fade.finish();
        }
        let cells = self.circle.len() as f64;
        let start = self.head as f64 - (MAX_HALF - 1) as f64;
        let oldest = start - (self.history + MAX_HALF + 1) as f64;
        let mut now = f64x4::load_array(simd, [0.0, 1.0, 2.0, 3.0]) + start;
        let mut shortest = f64x4::splat(simd, f64::INFINITY);
        let mut before = f64x4::splat(simd, self.last_delay.unwrap_or(delays[0]));
        let mut steepest = f64x4::splat(simd, 0.0);
        let plan = groups_mut(&mut *self.positions, len).iter_mut();
        let plan = plan.zip(groups_mut(&mut *self.delays, len));
        for ((position, kept), delay) in plan.zip(groups::<_, 4>(&**delays, len)) {
            let delay = f64x4::load_array_ref(simd, delay);
            delay.store_array(kept);
            shortest = shortest.min(delay);
            steepest = steepest.max((before.slide::<3>(delay) - delay).abs());
            before = delay;
            let p = (now - delay).max(oldest);
            let p = p.simd_ge(cells).select(p - cells, p);
            let p = p.simd_lt(0.0).select(p + cells, p);
            (p + POSITION_BIAS).store_array(position);
            now += 4.0;
        }
        self.shortest_planned = shortest.reduce_min();
        self.planned = 0..len;
        self.may_leap = self.stretches
            && 1.0 + steepest.reduce_max() > stretch::ONSET_SPEEDS[0]
            && !self.fade.is_at(Quality::Classic);
    }

    #[inline(always)]
    fn run_len(&mut self) -> usize {
        let delays = &self.delays[self.planned.clone()];
        let len = self.ladder.run_len(delays, self.shortest_planned);
        match self.may_leap {
            true => len.min(stretch::LONGEST_RUN),
            false => len,
        }
    }

    #[simd]
    fn read<S: Simd>(&mut self, simd: S, out: &mut [f32], len: usize) {
        let kernel = self.ladder.kernel(self.delays[self.planned.start]);
        let cells = &self.circle.cells()[MAX_HALF - kernel.half()..];
        let positions = &self.positions[self.planned.start..];
        kernel.interpolate(simd, self.fade, cells, positions, out, len, |n| n as f32);
        if self.may_leap {
            self.read_leap(simd, &mut out[..len]);
        }
    }

    /// Unlike a FAD line, this may also be given a whole block with no plan, if nothing is read.
    #[inline(always)]
    fn write<S: Simd>(&mut self, _simd: S, input: &[f32], len: usize) {
        if self.history == 0 {
            self.fade.finish();
        }
        self.circle.store(self.head, &input[..len]);
        self.head = self.circle.wrap(self.head + len);
        self.history = (self.history + len).min(self.circle.len() - MAX_TAPS - 2);
        self.last_delay = self.delays[self.planned.clone()].get(len - 1).copied();
        self.planned.start = self.planned.end.min(self.planned.start + len);
        self.fade.advance(len);
    }
}

impl_delay_line!(FirLine);
