//! A FIR line's read pointer.

use super::band::Survey;
use super::block::{Block, LANES, MOST_LANES, groups, groups_mut, load, starts, store};
use super::farrow::with_farrow;
use super::follow::Places;
use super::kernel::{MAX_HALF, POSITION_BIAS};
use super::quality::{Quality, QualityFade};
use super::reel::Reel;
use super::simd::seldom;
use super::stretch::{self, TOP_SPEED};
use fearless_simd::prelude::*;
use fearless_simd_macros::simd;

/// The most samples that the stretched kernel reaches on each side.
const LONGEST_REACH: usize = (stretch::HALF_SAMPLES as f64 * TOP_SPEED) as usize + MOST_LANES / 2;
/// Far beyond the top speed the stretched kernel could only thin a chirp that folds anyway. So
/// between these speeds it lets go, and the chirp at a jump keeps its level.
const RELEASE_SPEEDS: [f64; 2] = [4.5, 6.0];

/// Up to this change of delay in a sample, Clean reads with polynomials. Beyond it the windows no
/// longer follow one another, and the table costs less. It is also where stretching begins.
const GENTLE_SLOPE: f64 = stretch::ONSET_SPEEDS[0] - 1.0;

/// Reads a [`Reel`] run by run, as [`Runs`](super::Runs) describes.
#[derive(Clone, Default)]
pub struct Tap {
    /// Whether it reads with Clean's ordinary kernel, whatever the quality and the speed.
    is_copier: bool,
    /// The plan: its delays, where the longest kernel's window starts for each, the shortest of
    /// them, and the part not yet played.
    delays: Block<f64>,
    positions: Block<f64>,
    places: Places,
    shortest_planned: f64,
    survey: Survey,
    planned: std::ops::Range<usize>,
    /// The delay at the last sample played, unless that is unknown.
    last_delay: Option<f64>,
    /// Whether the plan has any slope that is not gentle, and whether it may need the stretched kernel.
    is_steep: bool,
    may_leap: bool,
}

impl Tap {
    /// A tap for Freeze to copy the lap with, which loses as little as can be.
    pub fn copier() -> Self {
        Self {
            is_copier: true,
            ..Self::default()
        }
    }

    /// Drops the plan, for a block in which this tap does not read. `last_delay` is the delay at
    /// the end of that block, if it is known.
    #[inline(always)]
    pub fn idle(&mut self, last_delay: Option<f64>) {
        (self.planned, self.last_delay) = (0..0, last_delay);
    }

    #[simd]
    pub fn plan<S: Simd>(&mut self, simd: S, reel: &Reel, delays: &Block<f64>, len: usize) {
        let cells = reel.circle.len() as f64;
        let start = reel.head as f64 - (MAX_HALF - 1) as f64;
        let oldest = start - (reel.history + MAX_HALF + 1) as f64;
        let mut now = S::f64s::from_fn(simd, |lane| lane as f64) + start;
        let mut shortest = S::f64s::splat(simd, f64::INFINITY);
        let mut longest = S::f64s::splat(simd, 0.0);
        let first_slope = (self.last_delay.unwrap_or(delays[0]) - delays[0]).abs();
        let mut steepest = S::f64s::splat(simd, first_slope);
        for at in starts::<S, S::f64s>(len) {
            let [delay, next]: [S::f64s; 2] =
                [load(simd, &**delays, at), load(simd, &**delays, at + 1)];
            store(delay, &mut *self.delays, at);
            (shortest, longest) = (shortest.min(delay), longest.max(delay));
            steepest = steepest.max((next - delay).abs());
            let p = (now - delay).max(oldest);
            let p = p.simd_ge(cells).select(p - cells, p);
            let p = p.simd_lt(0.0).select(p + cells, p);
            store(p + POSITION_BIAS, &mut *self.positions, at);
            now += S::f64s::LEN as f64;
        }
        if reel.ladder.top().farrow::<S>().is_some() && !self.fade(reel).is_at(Quality::Classic) {
            (self.places).plan(simd, &self.positions, reel.circle.len(), len);
        }
        self.shortest_planned = shortest.reduce_min();
        self.survey = (reel.ladder).survey(self.shortest_planned, longest.reduce_max());
        self.planned = 0..len;
        self.is_steep = steepest.reduce_max() > GENTLE_SLOPE;
        self.may_leap = reel.stretches
            && self.is_steep
            && !(self.is_copier || reel.fade.is_at(Quality::Classic));
    }

    #[inline(always)]
    pub fn is_planned(&self) -> bool {
        !self.planned.is_empty()
    }

    /// The most samples that can be read before any is written, with no limit if there is no plan.
    /// `unsettled` is how many of the latest samples may yet be amended.
    #[inline(always)]
    pub fn run_len(&self, reel: &Reel, unsettled: usize) -> usize {
        if !self.is_planned() {
            return usize::MAX;
        }
        let delays = &self.delays[self.planned.clone()];
        let mut len = reel.ladder.run_len(self.survey, delays);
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
        let kernel = reel
            .ladder
            .kernel(self.survey, self.delays[self.planned.start]);
        let cells = &reel.circle.cells()[MAX_HALF - kernel.half()..];
        let positions = &self.positions[self.planned.start..];
        let fade = self.fade(reel);
        let due = |n: usize| n as f32;
        let is_gentle = |n: usize| self.fall(n).abs() <= GENTLE_SLOPE;
        // A shorter kernel means short runs too, which would waste most of a vector.
        let suits = kernel.half() == reel.ladder.top().half() && !fade.is_at(Quality::Classic);
        let farrow = kernel.farrow::<S>().filter(|_| suits);
        match farrow.filter(|_| !self.is_steep || (0..len).any(is_gentle)) {
            None => kernel.interpolate(simd, fade, cells, positions, out, len, due),
            Some(farrow) => {
                let run = self.planned.start..self.planned.start + len;
                with_farrow!(farrow, farrow => self.places.read(simd, farrow, cells, run, out));
                // Table and polynomials differ a little. Each sample's own slope chooses between
                // them, so that the sound does not depend on where the run is cut.
                for at in (0..len).step_by(LANES).filter(|_| self.is_steep) {
                    let mut tabulated = [0.0; LANES];
                    kernel.interpolate_clean(simd, cells, &positions[at..], &mut tabulated, LANES);
                    for n in (at..len.min(at + LANES)).filter(|&n| !is_gentle(n)) {
                        out[n] = tabulated[n - at];
                    }
                }
                if fade.settled().is_none() {
                    let (positions, out) = (groups(positions, len), groups_mut(out, len));
                    kernel.blend_classic(simd, fade, cells, positions, out, due);
                }
            }
        }
        if self.may_leap {
            seldom(|| self.read_leap(simd, reel, &mut out[..len]));
        }
    }

    #[inline(always)]
    fn fade(&self, reel: &Reel) -> QualityFade {
        match self.is_copier {
            true => QualityFade::new(Quality::Clean),
            false => reel.fade,
        }
    }

    /// How far the delay falls on the way to the run's `n`th sample.
    #[inline(always)]
    fn fall(&self, n: usize) -> f64 {
        let delay = self.delays[self.planned.start + n];
        let before = match n {
            0 => self.last_delay.unwrap_or(delay),
            _ => self.delays[self.planned.start + n - 1],
        };
        before - delay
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
        let mut window = [0.0; 2 * LONGEST_REACH];
        for (n, (out, &delay)) in out.iter_mut().zip(delays).enumerate() {
            // A delay that grows faster than time passes plays backwards, and can fold too.
            let speed = (1.0 + self.fall(n)).abs();
            let held = 1.0 - stretch::rise(speed, RELEASE_SPEEDS);
            let share = stretch::share(speed, delay) * held * reel.fade.clean_share(n);
            if share == 0.0 {
                continue;
            }
            let stretch = speed.min(TOP_SPEED);
            let half = stretch::half_cells(stretch);
            let window = &mut window[..2 * half];
            let oldest_age = delay.ceil() as usize + half - 1 - n;
            let (start, forgotten) = (
                reel.index_of(oldest_age),
                oldest_age.saturating_sub(reel.history),
            );
            let window = match reel.circle.unbroken(start, 2 * half) {
                Some(window) if forgotten == 0 => window,
                _ => {
                    reel.circle.load(start, window);
                    window[..forgotten.min(2 * half)].fill(0.0);
                    window
                }
            };
            let value = stretch::interpolate(simd, window, delay.ceil() - delay, stretch);
            *out = value * share + *out * (1.0 - share);
        }
    }
}
