//! A FIR line's read pointer.

use super::block::{Block, groups, groups_mut};
use super::kernel::{MAX_HALF, POSITION_BIAS};
use super::quality::{Quality, QualityFade};
use super::reel::Reel;
use super::stretch::{self, TOP_SPEED};
use fearless_simd::{f64x4, prelude::*};
use fearless_simd_macros::simd;

/// The most samples that the stretched kernel reaches on each side.
const LONGEST_REACH: usize = (stretch::HALF_SAMPLES as f64 * TOP_SPEED) as usize + 4;
/// Far beyond the top speed the stretched kernel could only thin a chirp that folds anyway. So
/// between these speeds it lets go, and the chirp at a jump keeps its level.
const RELEASE_SPEEDS: [f64; 2] = [4.5, 6.0];

/// Reads a [`Reel`] run by run, as [`Runs`](super::Runs) describes.
#[derive(Clone, Default)]
pub struct Tap {
    /// Whether it reads with Clean's ordinary kernel, whatever the quality and the speed.
    is_copier: bool,
    /// The plan: its delays, where the longest kernel's window starts for each, the shortest of
    /// them, and the part not yet played.
    delays: Block<f64>,
    positions: Block<f64>,
    shortest_planned: f64,
    planned: std::ops::Range<usize>,
    /// The delay at the last sample played, unless that is unknown.
    last_delay: Option<f64>,
    /// Whether the plan may need the stretched kernel.
    may_leap: bool,
}

impl Tap {
    /// One for copying, which loses as little as can be.
    pub fn copier() -> Self {
        Self {
            is_copier: true,
            ..Self::default()
        }
    }

    /// Drops the plan, in a block that it does not read. That ended at `last_delay`.
    #[inline(always)]
    pub fn idle(&mut self, last_delay: Option<f64>) {
        (self.planned, self.last_delay) = (0..0, last_delay);
    }

    #[simd]
    pub fn plan<S: Simd>(&mut self, simd: S, reel: &Reel, delays: &Block<f64>, len: usize) {
        let cells = reel.circle.len() as f64;
        let start = reel.head as f64 - (MAX_HALF - 1) as f64;
        let oldest = start - (reel.history + MAX_HALF + 1) as f64;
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
        self.may_leap = reel.stretches
            && 1.0 + steepest.reduce_max() > stretch::ONSET_SPEEDS[0]
            && !(self.is_copier || reel.fade.is_at(Quality::Classic));
    }

    #[inline(always)]
    pub fn is_planned(&self) -> bool {
        !self.planned.is_empty()
    }

    /// `unsettled` is how many of the latest samples may yet be amended. With no plan there is no
    /// limit.
    #[inline(always)]
    pub fn run_len(&self, reel: &Reel, unsettled: usize) -> usize {
        if !self.is_planned() {
            return usize::MAX;
        }
        let delays = &self.delays[self.planned.clone()];
        let mut len = reel.ladder.run_len(delays, self.shortest_planned);
        if self.may_leap {
            len = len.min(stretch::LONGEST_RUN);
        }
        if unsettled > 0 {
            let settled = (self.shortest_planned as usize).saturating_sub(MAX_HALF + unsettled);
            len = len.min(settled.max(1));
        }
        len
    }

    #[simd]
    pub fn read<S: Simd>(&self, simd: S, reel: &Reel, out: &mut [f32], len: usize) {
        let kernel = reel.ladder.kernel(self.delays[self.planned.start]);
        let cells = &reel.circle.cells()[MAX_HALF - kernel.half()..];
        let positions = &self.positions[self.planned.start..];
        let fade = match self.is_copier {
            true => QualityFade::new(Quality::Clean),
            false => reel.fade,
        };
        kernel.interpolate(simd, fade, cells, positions, out, len, |n| n as f32);
        if self.may_leap {
            self.read_leap(simd, reel, &mut out[..len]);
        }
    }

    /// Moves on by `len` samples, as the reel has.
    #[inline(always)]
    pub fn advance(&mut self, len: usize) {
        if let Some(&delay) = self.delays[self.planned.clone()].get(len - 1) {
            self.last_delay = Some(delay);
            self.planned.start += len;
        }
    }

    /// Puts the stretched kernel's share of the next samples in place of as much of `out`.
    #[simd]
    fn read_leap<S: Simd>(&self, simd: S, reel: &Reel, out: &mut [f32]) {
        let delays = &self.delays[self.planned.clone()];
        let mut last = self.last_delay.unwrap_or(delays[0]);
        let mut window = [0.0; 2 * LONGEST_REACH];
        for (n, (out, &delay)) in out.iter_mut().zip(delays).enumerate() {
            // A delay that grows faster than time passes plays backwards, and can fold too.
            let speed = (1.0 + (std::mem::replace(&mut last, delay) - delay)).abs();
            let held = 1.0 - stretch::rise(speed, RELEASE_SPEEDS);
            let share = stretch::share(speed, delay) * held * reel.fade.clean_share(n);
            if share == 0.0 {
                continue;
            }
            let stretch = speed.min(TOP_SPEED);
            let half = stretch::half_cells(stretch);
            let window = &mut window[..2 * half];
            let oldest_age = delay.ceil() as usize + half - 1 - n;
            reel.circle.load(reel.index_of(oldest_age), window);
            window[..oldest_age.saturating_sub(reel.history).min(2 * half)].fill(0.0);
            let value = stretch::interpolate(simd, window, delay.ceil() - delay, stretch);
            *out = value * share + *out * (1.0 - share);
        }
    }
}
