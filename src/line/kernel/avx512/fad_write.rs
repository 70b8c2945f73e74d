//! A FAD ring's Clean write with polynomials: all the cells that one step crosses share a window.

use super::farrow::{Farrow, Piece};
use crate::line::kernel::sizes::MAX_CROSSED;
use crate::simd::{MOST_LANES, store};
use fearless_simd::prelude::*;
use fearless_simd_macros::simd;

/// A pointer's steps across a ring's cells.
pub(crate) trait Stepping {
    /// For a vector of steps: how many cells each crosses, how far into it the first is crossed,
    /// and the time from one cell to the next.
    fn at<S: Simd>(&self, simd: S, step: usize) -> [S::f64s; 3];
}

/// Lists the input at the crossings of `len` steps. The first step's window starts `inputs`.
#[simd]
pub(crate) fn write_crossings<S: Simd, const HALF: usize>(
    simd: S,
    farrow: &Farrow<HALF>,
    crossings: &impl Stepping,
    len: usize,
    inputs: &[f32],
    values: &mut [f32],
) {
    let (values, mut count) = (&mut values[..MAX_CROSSED + MOST_LANES], 0);
    // The filters run a vector ahead, so that the rest need not wait for them.
    let mut ahead = farrow.between(simd, inputs, 0);
    for step in (0..len).step_by(S::f32s::LEN) {
        let (early, late) = (
            crossings.at(simd, step),
            crossings.at(simd, step + S::f64s::LEN),
        );
        let steps = Steps::<S> {
            piece: ahead,
            counts: early[0].narrow(late[0]),
            first_time: early[1].narrow(late[1]),
            cell_time: early[2].narrow(late[2]),
        };
        if step + S::f32s::LEN < len {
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
