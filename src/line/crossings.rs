//! When the pointer crossed each cell of a ring, and what the input was then.
//!
//! A step of the pointer crosses up to three cells, or four by rounding. To avoid a branch, every
//! step lists as many crossings as it could have, and those that it does not have are then dropped.

use super::block::{BLOCK, MOST_LANES, load, store};
use super::farrow::{Farrow, Piece};
use super::kernel::POSITION_BIAS;
use super::pointer::Pointer;
use fearless_simd::{f64x4, prelude::*};
use fearless_simd_macros::simd;

/// The most cells that one run can cross, rounded up to a power of two.
pub(super) const MAX_CROSSED: usize = 4 * BLOCK;
/// A whole number with this added has its value in the lowest bits.
const INTEGER_BIAS: f64 = (1u64 << 52) as f64;

/// Some steps of the pointer on one ring.
#[derive(Clone, Copy)]
pub(super) struct Crossings<'a> {
    /// Where each step starts, and its delay. Both go on for a vector beyond the last.
    turns: &'a [f64],
    delays: &'a [f64],
    steps: usize,
    cells: usize,
}

impl<'a> Crossings<'a> {
    /// The `steps` after slot `from`, on a ring of `cells`.
    #[inline(always)]
    pub fn new(pointer: &'a Pointer, cells: usize, from: usize, steps: usize) -> Self {
        Self {
            turns: &pointer.turns[from..],
            delays: &pointer.delays[from + 1..],
            steps,
            cells,
        }
    }

    /// How many cells are crossed.
    #[inline(always)]
    pub fn count(&self) -> usize {
        let cell = |step: usize| (self.turns[step] * self.cells as f64) as i32 as usize;
        let (first, last) = (cell(0), cell(self.steps));
        last + if last < first { self.cells } else { 0 } - first
    }

    /// For a vector of steps: how many cells each crosses, how far into it the first is crossed,
    /// and the time from one cell to the next.
    #[inline(always)]
    fn at<S: Simd>(&self, simd: S, step: usize) -> [S::f64s; 3] {
        let size = self.cells as f64;
        let position = load::<S, S::f64s>(simd, self.turns, step) * size;
        let cell = position.floor();
        let count = (load::<S, S::f64s>(simd, self.turns, step + 1) * size).floor() - cell;
        let cell_time = load::<S, S::f64s>(simd, self.delays, step) * (1.0 / size);
        let count = count.simd_lt(0.0).select(count + size, count);
        [count, (cell - position + 1.0) * cell_time, cell_time]
    }

    /// Lists the crossings as positions for a kernel, whose window for the first step starts at
    /// `first_window`.
    #[inline(always)]
    pub fn list<S: Simd>(&self, simd: S, first_window: usize, positions: &mut [f64]) {
        let lanes = f64x4::load_array(simd, [0.0, 1.0, 2.0, 3.0]);
        let mut windows =
            S::f64s::from_fn(simd, |lane| (first_window + lane) as f64) + POSITION_BIAS;
        let (positions, mut listed) = (&mut positions[..MAX_CROSSED + 4], 0);
        for step in (0..self.steps).step_by(S::f64s::LEN) {
            let [counts, first_times, cell_times] = self.at(simd, step);
            let (counts, first_times) = ((counts + INTEGER_BIAS).to_bits(), first_times + windows);
            for lane in 0..S::f64s::LEN {
                store(
                    lanes.mul_add(cell_times[lane], first_times[lane]),
                    positions,
                    listed % MAX_CROSSED,
                );
                listed += counts[lane] as usize % 8;
            }
            windows += S::f64s::LEN as f64;
        }
    }

    /// Lists the input at the crossings. The first step's window starts `inputs`.
    #[simd]
    pub fn interpolate<S: Simd, const HALF: usize>(
        self,
        simd: S,
        farrow: &Farrow<HALF>,
        inputs: &[f32],
        values: &mut [f32],
    ) {
        let (values, mut count) = (&mut values[..MAX_CROSSED + MOST_LANES], 0);
        // The filters run a vector ahead, so that the rest need not wait for them.
        let mut ahead = farrow.between(simd, inputs, 0);
        for step in (0..self.steps).step_by(S::f32s::LEN) {
            let (early, late) = (self.at(simd, step), self.at(simd, step + S::f64s::LEN));
            let steps = Steps::<S> {
                piece: ahead,
                counts: early[0].narrow(late[0]),
                first_time: early[1].narrow(late[1]),
                cell_time: early[2].narrow(late[2]),
            };
            if step + S::f32s::LEN < self.steps {
                ahead = farrow.between(simd, inputs, step + S::f32s::LEN);
            }
            if steps.cell_time.simd_gt(0.501).all_true() {
                keep::<S>(
                    steps.cell(0.0).interleave(steps.cell(1.0)),
                    values,
                    &mut count,
                );
            } else {
                let (a, b) = steps.cell(0.0).interleave(steps.cell(2.0));
                let (c, d) = steps.cell(1.0).interleave(steps.cell(3.0));
                keep::<S>(a.interleave(c), values, &mut count);
                keep::<S>(b.interleave(d), values, &mut count);
            }
        }
    }
}

/// A vector of steps.
struct Steps<S: Simd> {
    piece: Piece<S::f32s>,
    counts: S::f32s,
    first_time: S::f32s,
    cell_time: S::f32s,
}

impl<S: Simd> Steps<S> {
    /// The input at each step's crossing of this number, or a NaN where it has none.
    #[inline(always)]
    fn cell(&self, number: f32) -> S::f32s {
        let value = self
            .piece
            .at(self.cell_time.mul_add(number, self.first_time));
        (self.counts.simd_gt(number)).select(value, S::f32s::splat(value.token(), f32::NAN))
    }
}

/// Appends all but the NaNs to `values`, which holds `count` so far.
#[inline(always)]
fn keep<S: Simd>((early, late): (S::f32s, S::f32s), values: &mut [f32], count: &mut usize) {
    for listed in [early, late] {
        let is_crossed = listed.simd_eq(listed);
        store(listed.compress(is_crossed), values, *count % MAX_CROSSED);
        *count += is_crossed.to_bitmask().count_ones() as usize;
    }
}
