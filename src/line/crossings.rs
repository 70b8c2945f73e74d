//! When the pointer crossed each cell of a ring, and what the input was then.
//!
//! A step of the pointer crosses up to three cells, or four by rounding. To avoid a branch, every
//! step lists as many crossings as it could have, and those that it does not have are then dropped.

use super::block::{BLOCK, Block, MOST_LANES, load, store};
use super::farrow::{Farrow, Piece};
use super::kernel::POSITION_BIAS;
use super::pointer::Pointer;
use fearless_simd::{f64x4, prelude::*};
use fearless_simd_macros::simd;

/// The most cells that one run can cross, rounded up to a power of two.
pub(super) const MAX_CROSSED: usize = 4 * BLOCK;
/// A whole number with this added has its value in the lowest bits.
const INTEGER_BIAS: f64 = (1u64 << 52) as f64;
/// A block, and the few steps that a ring may have to catch up on.
const MOST_STEPS: usize = BLOCK + 7;
const STEPS: usize = BLOCK + MOST_LANES;

#[derive(Clone, Default)]
pub(super) struct Crossings {
    steps: usize,
    /// For each step: how many cells it crosses, how far into it the first is crossed, and the time
    /// from one cell to the next.
    counts: Block<f64, STEPS>,
    first_time: Block<f64, STEPS>,
    cell_time: Block<f64, STEPS>,
}

impl Crossings {
    /// Takes the `steps` after slot `from`, on a ring of `cells`, and counts the cells crossed.
    #[inline(always)]
    pub fn find<S: Simd>(
        &mut self,
        simd: S,
        pointer: &Pointer,
        cells: usize,
        from: usize,
        steps: usize,
    ) -> usize {
        self.steps = steps.min(MOST_STEPS);
        let len = self.steps.next_multiple_of(S::f64s::LEN);
        let (turns, delays) = (
            &pointer.turns[from..][..=len],
            &pointer.delays[from + 1..][..len],
        );
        let size = cells as f64;
        for at in (0..len / S::f64s::LEN).map(|group| group * S::f64s::LEN) {
            let position = load::<S, S::f64s>(simd, turns, at) * size;
            let cell = position.floor();
            let count = (load::<S, S::f64s>(simd, turns, at + 1) * size).floor() - cell;
            let per_cell = load::<S, S::f64s>(simd, delays, at) * (1.0 / size);
            store(
                count.simd_lt(0.0).select(count + size, count),
                &mut *self.counts,
                at,
            );
            store(
                (cell - position + 1.0) * per_cell,
                &mut *self.first_time,
                at,
            );
            store(per_cell, &mut *self.cell_time, at);
        }
        let [first, last] = [0, self.steps].map(|step| (turns[step] * size) as i32 as usize);
        if last < first {
            last + cells - first
        } else {
            last - first
        }
    }

    /// Lists the crossings as positions for a kernel, whose window for the first step starts at
    /// `first_window`.
    #[inline(always)]
    pub fn list<S: Simd>(&self, simd: S, first_window: usize, positions: &mut [f64]) {
        let lanes = f64x4::load_array(simd, [0.0, 1.0, 2.0, 3.0]);
        let mut window = f64x4::splat(simd, POSITION_BIAS + first_window as f64);
        let mut count = 0;
        for step in 0..self.steps.min(MOST_STEPS) {
            let times = lanes.mul_add(self.cell_time[step], self.first_time[step]) + window;
            store(times, positions, count % MAX_CROSSED);
            count += (self.counts[step] + INTEGER_BIAS).to_bits() as usize % 8;
            window += 1.0;
        }
    }

    /// Lists the input at each crossing. `inputs` begins with the first step's window.
    #[simd]
    pub fn interpolate<S: Simd, const HALF: usize>(
        &self,
        simd: S,
        farrow: &Farrow<HALF>,
        inputs: &[f32],
        values: &mut [f32],
    ) {
        let (steps, width) = (self.steps.min(MOST_STEPS), S::f32s::LEN);
        let (values, mut count) = (&mut values[..MAX_CROSSED + MOST_LANES], 0);
        // The filters run a vector ahead, so that the rest need not wait for them.
        let mut ahead = farrow.between(simd, inputs, 0);
        for at in (0..steps.div_ceil(width)).map(|group| group * width) {
            let piece = ahead;
            if at + width < steps {
                ahead = farrow.between(simd, inputs, at + width);
            }
            let steps = Steps::<S> {
                piece,
                counts: narrowed(simd, &self.counts, at),
                first_time: narrowed(simd, &self.first_time, at),
                cell_time: narrowed(simd, &self.cell_time, at),
            };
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

#[inline(always)]
fn narrowed<S: Simd>(simd: S, values: &Block<f64, STEPS>, at: usize) -> S::f32s {
    load::<S, S::f64s>(simd, &**values, at).narrow(load(simd, &**values, at + S::f64s::LEN))
}
