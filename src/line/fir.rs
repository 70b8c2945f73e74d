//! The classic line, which the paper calls FIR after its interpolator.

use super::block::{BLOCK, Block, groups, groups_mut};
use super::circle::Circle;
use super::delay_line::{MIN_DELAY_SAMPLES, Runs, SizeError, impl_delay_line};
use super::kernel::{Kernel, MAX_HALF, MAX_TAPS, POSITION_BIAS};
use super::limits::hold;
use super::quality::{Quality, QualityFade};
use fearless_simd::{f64x4, prelude::*};
use fearless_simd_macros::simd;

/// Each kernel's half-length, and the shortest delay that uses it. A kernel must not reach past the
/// write pointer. At a whole delay all kernels agree, so a change there leaves no step.
const KERNELS: [(usize, f64); 4] = [(MAX_HALF, 18.0), (8, 12.0), (4, 6.0), (2, 0.0)];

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
    kernels: [Kernel; 4],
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
}

impl FirLine {
    /// An empty line for delays up to `longest_delay_samples`, which is from 4 to 2²³.
    pub fn new(longest_delay_samples: f64, quality: Quality) -> Result<Self, SizeError> {
        SizeError::check_longest_delay(longest_delay_samples)?;
        Ok(Self {
            circle: Circle::new(longest_delay_samples as usize + 2 * MAX_TAPS + BLOCK),
            kernels: KERNELS.map(|(half, _)| Kernel::within(half)),
            fade: QualityFade::new(quality),
            longest_delay: longest_delay_samples,
            head: 0,
            history: 0,
            delays: Block::default(),
            positions: Block::default(),
            shortest_planned: 0.0,
            planned: 0..0,
        })
    }

    /// Erases all but the latest `samples`, at a cost that does not depend on how much that is.
    pub(super) fn erase_older_than(&mut self, samples: usize) {
        if samples < self.history {
            self.history = samples;
            (self.circle).silence_before(self.circle.wrap(self.head + self.circle.len() - samples));
        }
    }

    fn empty(&mut self) {
        self.erase_older_than(0);
    }

    #[inline(always)]
    fn kernel_index(delay_samples: f64) -> usize {
        KERNELS
            .iter()
            .filter(|(_, shortest)| delay_samples < *shortest)
            .count()
    }

    /// The input of `age` samples ago, from 1 up, or silence if the line does not hold it.
    pub(crate) fn sample_at(&self, age: usize) -> f32 {
        if age > self.history {
            return 0.0;
        }
        self.circle.cells()[self.circle.wrap(self.head + self.circle.len() - age)]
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
        let plan = groups_mut(&mut *self.positions, len).iter_mut();
        let plan = plan.zip(groups_mut(&mut *self.delays, len));
        for ((position, kept), delay) in plan.zip(groups::<_, 4>(&**delays, len)) {
            let delay = f64x4::load_array_ref(simd, delay);
            delay.store_array(kept);
            shortest = shortest.min(delay);
            let p = (now - delay).max(oldest);
            let p = p.simd_ge(cells).select(p - cells, p);
            let p = p.simd_lt(0.0).select(p + cells, p);
            (p + POSITION_BIAS).store_array(position);
            now += 4.0;
        }
        self.shortest_planned = shortest.reduce_min();
        self.planned = 0..len;
    }

    #[inline(always)]
    fn run_len(&mut self) -> usize {
        // Sample n of a run needs the input up to n − delay + half, which must precede the run.
        if self.shortest_planned >= KERNELS[0].1 {
            return self
                .planned
                .len()
                .min(self.shortest_planned as usize - MAX_HALF);
        }
        let delays = &self.delays[self.planned.clone()];
        let kernel = Self::kernel_index(delays[0]);
        let (half, shortest) = KERNELS[kernel];
        let longest = kernel
            .checked_sub(1)
            .map_or(f64::INFINITY, |longer| KERNELS[longer].1);
        let fits = |&(n, delay): &(usize, &f64)| {
            (shortest..longest).contains(delay) && *delay > (n + half) as f64
        };
        delays.iter().enumerate().take_while(fits).count()
    }

    #[simd]
    fn read<S: Simd>(&mut self, simd: S, out: &mut [f32], len: usize) {
        let kernel = self.kernels[Self::kernel_index(self.delays[self.planned.start])];
        let cells = &self.circle.cells()[MAX_HALF - kernel.half()..];
        let positions = &self.positions[self.planned.start..];
        kernel.interpolate(simd, self.fade, cells, positions, out, len, |n| n as f32);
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
        self.planned.start = self.planned.end.min(self.planned.start + len);
        self.fade.advance(len);
    }
}

impl_delay_line!(FirLine);
