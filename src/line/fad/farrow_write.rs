//! A ring's Clean write. All the cells that one step crosses share a window, and so one polynomial.

use super::crossings::Crossings;
use crate::line::kernel::{Farrow, MAX_CROSSED, Piece};
use crate::simd::{MOST_LANES, store};
use fearless_simd::prelude::*;
use fearless_simd_macros::simd;

/// Lists the input at the crossings. The first step's window starts `inputs`.
#[simd]
pub(super) fn write_crossings<S: Simd, const HALF: usize>(
    simd: S,
    farrow: &Farrow<HALF>,
    crossings: &Crossings,
    inputs: &[f32],
    values: &mut [f32],
) {
    let values = &mut values[..MAX_CROSSED + MOST_LANES];
    // The filters run two vectors ahead, so that the rest need not wait for them.
    let mut behind: [Option<Steps<S>>; 2] = [None, None];
    let count = crossings.steps.div_ceil(S::f32s::LEN);
    for n in 0..count + 2 {
        let slot = &mut behind[n % 2];
        if let Some(steps) = slot {
            steps.write(values);
        }
        if n < count {
            *slot = Some(Steps::new(
                simd,
                farrow,
                crossings,
                inputs,
                n * S::f32s::LEN,
            ));
        }
    }
}

/// A vector of steps.
struct Steps<S: Simd> {
    piece: Piece<S::f32s>,
    /// Where each step's first cell goes.
    starts: S::i32s,
    first_time: S::f32s,
    cell_time: S::f32s,
}

impl<S: Simd> Steps<S> {
    #[inline(always)]
    fn new<const HALF: usize>(
        simd: S,
        farrow: &Farrow<HALF>,
        crossings: &Crossings,
        inputs: &[f32],
        step: usize,
    ) -> Self {
        let [numbers, first_time, cell_time] = crossings.firsts(simd, step);
        let lanes = S::f32s::from_fn(simd, |lane| lane as f32);
        let is_step = lanes.simd_lt((crossings.steps - step) as i32 as f32);
        // The lanes beyond the last step store where nothing is read.
        let spare = S::f32s::splat(simd, (MAX_CROSSED - 1) as f32);
        Self {
            starts: is_step.select(numbers, spare).to_int(),
            first_time,
            cell_time,
            piece: farrow.between(simd, inputs, step),
        }
    }

    #[inline(always)]
    fn write(&self, values: &mut [f32]) {
        let first = self.piece.at(self.first_time);
        if self.cell_time.simd_gt(0.501).all_true() {
            let (early, late) = first.interleave(self.cell(1.0));
            self.scatter::<2>([early, late], values);
        } else {
            let (a, b) = first.interleave(self.cell(2.0));
            let (c, d) = self.cell(1.0).interleave(self.cell(3.0));
            let ((e, f), (g, h)) = (a.interleave(c), b.interleave(d));
            self.scatter::<4>([e, f, g, h], values);
        }
    }

    /// The input at each step's crossing of this number.
    #[inline(always)]
    fn cell(&self, number: f32) -> S::f32s {
        (self.piece).at(self.cell_time.mul_add(number, self.first_time))
    }

    /// Stores `CELLS` values for each step.
    #[inline(always)]
    fn scatter<const CELLS: usize>(&self, vectors: [S::f32s; CELLS], values: &mut [f32]) {
        let mut listed = [0.0; 4 * MOST_LANES];
        for (n, vector) in vectors.into_iter().enumerate() {
            store(vector, &mut listed, n * S::f32s::LEN);
        }
        let listed = listed.as_chunks::<CELLS>().0;
        for (&start, cells) in self.starts.as_slice().iter().zip(listed) {
            values[start as usize % MAX_CROSSED..][..CELLS].copy_from_slice(cells);
        }
    }
}
