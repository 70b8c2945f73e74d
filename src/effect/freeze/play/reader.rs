//! Plays a lane of the reel at any speed.

use crate::effect::freeze::reel::{FAD, Lane};
use crate::line::kernel::anti_alias::{
    self, Cells, MOST_TAPS, ONSET_SPEEDS, Reads, TOP_SPEED, Table,
};
use crate::line::kernel::{Kernel, MAX_HALF, POSITION_BIAS, Quality, QualityFade};
use crate::simd::{BLOCK, Block, MOST_LANES, hold};
use fearless_simd::prelude::*;
use fearless_simd_macros::simd;
use std::ops::Range;

/// A loop this short is heard as a note, beside which any alias stands out. So Clean gives it the
/// stretched kernel at every speed. That covers 20 ms under the default sweep.
const GRAIN_SECONDS: f64 = 0.0245;
/// From so many cells a sample, the next level is read. At half as many, all that the stretched
/// kernel passes lies where that level is flat.
const MOST_CELLS_A_SAMPLE: f64 = 3.0;
const WINDOW: usize = 4 * MOST_TAPS;

pub(crate) struct Reader {
    /// For the caller to fill: where each sample is, and how far it is from the last, in turns.
    pub turns: Block<f64>,
    pub steps: Block<f64>,
    table: &'static Table,
    positions: Block<f64>,
    window: Block<f32, { WINDOW + 2 * MOST_LANES }>,
}

impl Default for Reader {
    fn default() -> Self {
        Self {
            turns: Block::default(),
            steps: Block::default(),
            table: Table::shared(),
            positions: Block::default(),
            window: Block::default(),
        }
    }
}

impl Reader {
    #[simd]
    pub fn read<S: Simd>(
        &mut self,
        simd: S,
        lane: &Lane,
        fade: QualityFade,
        out: &mut Block<f32>,
        len: usize,
    ) {
        let (table, cells) = (lane.table, lane.cells() as f64);
        let samples_a_cell = table.samples / table.cells as f64;
        let pass_cells = lane
            .cut
            .map_or(lane.pass.len * cells, |cut| cut.cells[0] as f64);
        let is_grain = pass_cells * samples_a_cell <= GRAIN_SECONDS * lane.reel.take.sample_rate_hz;
        let [_, fastest] = extremes(simd, &self.steps[..len]);
        if fade.is_at(Quality::Classic)
            || !is_grain && fastest * cells * samples_a_cell <= ONSET_SPEEDS[0]
        {
            return self.read_plainly(simd, lane, fade, &mut **out, len);
        }

        let (len, mut reads) = (len.min(BLOCK), Reads::default());
        let least_share = f32::from(is_grain);
        for n in 0..len {
            let speed = self.steps[n] * cells * samples_a_cell;
            reads.shares[n] = anti_alias::rise(speed, ONSET_SPEEDS).max(least_share);
        }
        reads.prepare(
            fade,
            &mut **out,
            len,
            #[inline(always)]
            |out| self.read_plainly(simd, lane, fade, out, len),
        );
        let mut done = 0;
        while done < len {
            let (level, count) = level_for(simd, lane, &self.steps[done..len]);
            let level_cells = (lane.cells() >> level) as f64;
            let origin = (self.turns[done] * level_cells).floor();
            let most = if level == 0 {
                TOP_SPEED / samples_a_cell
            } else {
                f64::MAX
            };
            for n in done..len.min(done + count) {
                let stretch = hold(self.steps[n] * level_cells, 1.0, most) as f32;
                reads.put(n, self.turns[n] * level_cells - origin, stretch);
            }
            let (mut source, room) = (Level(lane, level, origin as i64), &mut *self.window);
            reads.play(
                simd,
                self.table,
                &mut source,
                room,
                &mut **out,
                done..done + count,
            );
            done += count;
        }
    }

    /// Copies into the window what the first of these samples need, with `half` cells on either side.
    /// Returns how many that serves. `positions` are then where each one's cells start.
    #[inline(always)]
    fn fetch<S: Simd>(
        &mut self,
        simd: S,
        lane: &Lane,
        half: usize,
        samples: Range<usize>,
    ) -> usize {
        let (cells, turns) = (lane.cells() as f64, &self.turns[samples]);
        let mut count = turns.len();
        let [least, most] = loop {
            let [least, most] = extremes(simd, &turns[..count]).map(|turns| turns * cells);
            match most - least <= (WINDOW - 2 * half - 2) as f64 {
                true => break [least, most],
                false => count /= 2,
            }
        };
        let first = least.floor();
        for (position, turns) in self.positions.iter_mut().zip(&turns[..count]) {
            *position = turns * cells - first + POSITION_BIAS;
        }
        let window = &mut self.window[..(most - first) as usize + 2 * half + 1];
        lane.copy(0, first as i64 + 1 - half as i64, window);
        count
    }

    /// With the kernel that the line itself would use.
    #[inline(always)]
    fn read_plainly<S: Simd>(
        &mut self,
        simd: S,
        lane: &Lane,
        fade: QualityFade,
        out: &mut [f32],
        len: usize,
    ) {
        let band = lane.reel.take.band;
        let kernel = match lane.engine {
            FAD => Kernel::within(band.oversampled_half(), band),
            _ => Kernel::within(MAX_HALF, band),
        };
        let mut done = 0;
        while done < len {
            let count = self.fetch(simd, lane, kernel.half(), done..len);
            let (window, positions, out) = (&*self.window, &*self.positions, &mut out[done..]);
            kernel.interpolate(simd, fade, window, positions, out, count, |n| {
                (done + n) as f32
            });
            done += count;
        }
    }
}

/// The level to read at the first of these steps, and for how many it stays that.
#[inline(always)]
fn level_for<S: Simd>(simd: S, lane: &Lane, steps: &[f64]) -> (usize, usize) {
    let level_at = |step: f64| {
        let is_dense =
            |&level: &usize| step * (lane.cells() >> level) as f64 >= MOST_CELLS_A_SAMPLE;
        (0..lane.table.levels).take_while(is_dense).count()
    };
    let (level, [least, most]) = (level_at(steps[0]), extremes(simd, steps).map(level_at));
    match least == most {
        true => (level, steps.len()),
        false => (
            level,
            (steps.iter().take_while(|&&step| level_at(step) == level)).count(),
        ),
    }
}

/// One level of a lane, counted from some cell.
struct Level<'a>(&'a Lane<'a>, usize, i64);

impl Cells for Level<'_> {
    /// Never, since a lane takes its mean off each cell.
    fn unbroken(&self, _first: i64, _len: usize) -> Option<&[f32]> {
        None
    }

    #[inline(always)]
    fn copy<S: Simd>(&mut self, _simd: S, first: i64, out: &mut [f32], len: usize) {
        let Self(lane, level, origin) = *self;
        lane.copy(level, origin + first, &mut out[..len]);
    }
}

/// The least and the greatest.
#[inline(always)]
fn extremes<S: Simd>(simd: S, values: &[f64]) -> [f64; 2] {
    let vectors = values.chunks_exact(S::f64s::LEN);
    let (rest, mut ends) = (vectors.remainder(), [S::f64s::splat(simd, values[0]); 2]);
    for vector in vectors {
        let vector = S::f64s::from_slice(simd, vector);
        ends = [ends[0].min(vector), ends[1].max(vector)];
    }
    let ends = [ends[0].reduce_min(), ends[1].reduce_max()];
    (rest.iter()).fold(ends, |[least, most], &value| {
        [least.min(value), most.max(value)]
    })
}
