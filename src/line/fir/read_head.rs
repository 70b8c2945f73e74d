//! A read head of a FIR line. It holds no sound, so a second head is a second call.

use super::fast_read::read_fast;
use super::write_head::WriteHead;
use crate::line::error::MIN_DELAY_SAMPLES;
use crate::line::kernel::anti_alias::{self, ONSET_DELAYS_SAMPLES};
use crate::line::kernel::avx512::Places;
use crate::line::kernel::{
    AnyFarrow, Kernel, MAX_HALF, POSITION_BIAS, Quality, QualityFade, Survey, with_farrow,
};
use crate::line::place::Place;
use crate::simd::{BLOCK, Block, LANES, groups, groups_mut, hold, load, seldom, starts, store};
use fearless_simd::prelude::*;
use fearless_simd_macros::simd;

/// Up to this change of delay in a sample, Clean reads with polynomials. Beyond it the windows no
/// longer follow one another, and the table costs less. It is also where stretching begins.
const GENTLE_SLOPE: f64 = anti_alias::ONSET_SPEEDS[0] - 1.0;

/// The delay of a head at a share of the line's.
#[inline(always)]
pub(crate) fn delay_at(share: f64, delay_samples: f64) -> f64 {
    hold(share * delay_samples, MIN_DELAY_SAMPLES, delay_samples)
}

/// Reads behind a [`WriteHead`], run by run.
#[derive(Clone, Default)]
pub(crate) struct ReadHead {
    /// Whether it reads with Clean's ordinary kernel, from its table, whatever the quality and the speed.
    is_lossless: bool,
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
    may_stretch: bool,
}

impl ReadHead {
    /// A head that loses as little as can be, for copying a line into itself.
    pub fn lossless() -> Self {
        Self {
            is_lossless: true,
            ..Self::default()
        }
    }

    /// Drops the plan, for a block in which this head does not read. `last_delay` is the delay at
    /// the end of that block, if it is known.
    #[inline(always)]
    pub fn idle(&mut self, last_delay: Option<f64>) {
        (self.planned, self.last_delay) = (0..0, last_delay);
    }

    /// Takes the line's delays for the next `len` samples, and its own place.
    #[inline(always)]
    pub fn plan<S: Simd>(
        &mut self,
        simd: S,
        writer: &WriteHead,
        delays: &Block<f64>,
        place: Place,
        len: usize,
    ) {
        let Place::Shares(shares) = place else {
            return self.plan_delays(simd, writer, Some(delays), len);
        };
        for n in 0..len.min(BLOCK) {
            self.delays[n] = delay_at(shares[n], delays[n]);
        }
        self.delays.pad(len);
        self.plan_delays(simd, writer, None, len);
    }

    /// With no `delays`, its own have been filled in.
    #[simd]
    fn plan_delays<S: Simd>(
        &mut self,
        simd: S,
        writer: &WriteHead,
        delays: Option<&Block<f64>>,
        len: usize,
    ) {
        let cells = writer.buffer.len() as f64;
        let start = writer.next as f64 - (MAX_HALF - 1) as f64;
        let oldest = start - (writer.history + MAX_HALF + 1) as f64;
        let mut now = S::f64s::from_fn(simd, |lane| lane as f64) + start;
        let mut shortest = S::f64s::splat(simd, f64::INFINITY);
        let mut longest = S::f64s::splat(simd, 0.0);
        let first = delays.unwrap_or(&self.delays)[0];
        let first_slope = (self.last_delay.unwrap_or(first) - first).abs();
        let mut steepest = S::f64s::splat(simd, first_slope);
        for at in starts::<S, S::f64s>(len) {
            let delays = delays.unwrap_or(&self.delays);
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
        if self.farrow::<S>(writer, writer.ladder.top()).is_some() {
            (self.places).plan(simd, &self.positions, writer.buffer.len(), len);
        }
        self.shortest_planned = shortest.reduce_min();
        self.survey = (writer.ladder).survey(self.shortest_planned, longest.reduce_max());
        self.planned = 0..len;
        self.is_steep = steepest.reduce_max() > GENTLE_SLOPE;
        self.may_stretch =
            writer.stretched.is_some() && self.is_steep && !self.keeps_to_tables(writer);
    }

    /// Whether it uses neither polynomials nor the stretched kernel.
    #[inline(always)]
    fn keeps_to_tables(&self, writer: &WriteHead) -> bool {
        self.is_lossless || writer.fade.is_at(Quality::Classic)
    }

    /// A kernel's polynomials, if it reads with those.
    #[inline(always)]
    fn farrow<S: Simd>(&self, writer: &WriteHead, kernel: Kernel) -> Option<AnyFarrow> {
        (kernel.farrow()).filter(|_| Places::pay::<S>() && !self.keeps_to_tables(writer))
    }

    #[inline(always)]
    pub fn is_planned(&self) -> bool {
        !self.planned.is_empty()
    }

    /// The most samples that can be read before any is written, with no limit if there is no plan.
    /// `unsettled` is how many of the latest samples may yet be amended.
    #[inline(always)]
    pub fn run_len(&self, writer: &WriteHead, unsettled: usize) -> usize {
        if !self.is_planned() {
            return usize::MAX;
        }
        let delays = &self.delays[self.planned.clone()];
        let mut len = writer.ladder.run_len(self.survey, delays);
        if self.may_stretch {
            len = len.min(anti_alias::longest_run(self.shortest_planned));
        }
        if unsettled > 0 {
            let settled = (self.shortest_planned as usize).saturating_sub(MAX_HALF + unsettled);
            len = len.min(settled.max(1));
        }
        len
    }

    #[inline(always)]
    pub fn read<S: Simd>(&self, simd: S, writer: &WriteHead, out: &mut [f32], len: usize) {
        let read_plainly = |out: &mut [f32]| self.read_plainly(simd, writer, out, len);
        let delays = &self.delays[self.planned.start..][..len];
        let has_room = |any: bool, &delay: &f64| any | (delay > ONSET_DELAYS_SAMPLES[0]);
        let may_stretch = self.may_stretch && delays.iter().fold(false, has_room);
        let Some(table) = writer.stretched.filter(|_| may_stretch) else {
            return read_plainly(out);
        };
        let delays = (self.last_delay.unwrap_or(delays[0]), delays);
        seldom(|| read_fast(simd, table, writer, delays, out, read_plainly));
    }

    #[simd]
    fn read_plainly<S: Simd>(&self, simd: S, writer: &WriteHead, out: &mut [f32], len: usize) {
        let kernel = writer
            .ladder
            .kernel(self.survey, self.delays[self.planned.start]);
        let cells = &writer.buffer.cells()[MAX_HALF - kernel.behind()..];
        let positions = &self.positions[self.planned.start..];
        let fade = self.fade(writer);
        let due = |n: usize| n as f32;
        let is_gentle = |n: usize| self.fall(n).abs() <= GENTLE_SLOPE;
        let farrow = self.farrow::<S>(writer, kernel);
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
    }

    #[inline(always)]
    fn fade(&self, writer: &WriteHead) -> QualityFade {
        match self.is_lossless {
            true => QualityFade::new(Quality::Clean),
            false => writer.fade,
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

    /// Moves on by `len` samples, as the write head has.
    #[inline(always)]
    pub fn advance(&mut self, len: usize) {
        if self.is_planned() {
            self.planned.start += len;
            self.last_delay = Some(self.delays[self.planned.start - 1]);
        }
    }
}
