//! A FIR line's Clean read with polynomials, for positions that mostly move on by one cell a sample.

use crate::line::kernel::farrow::Farrow;
use crate::line::kernel::sizes::{CELL_BITS, FRACTION_BITS};
use crate::simd::{Block, MOST_LANES, load, starts, store};
use fearless_simd::prelude::*;
use fearless_simd_macros::simd;
use std::ops::Range;

/// A block's positions on a circle, each split into its window and its fraction.
#[derive(Clone, Default)]
pub(crate) struct Places {
    /// Where the window starts, plus the circle's length, so that taking a lane's number off it
    /// cannot go below zero.
    windows: Block<u32>,
    fractions: Block<f32>,
    buffer_len: usize,
}

impl Places {
    /// Whether a kernel's polynomials are quicker than its table, for one value a window.
    #[inline(always)]
    pub fn pay<S: Simd>() -> bool {
        S::f32s::LEN == MOST_LANES
    }

    /// Splits `positions`, which have `POSITION_BIAS` added.
    #[inline(always)]
    pub fn plan<S: Simd>(
        &mut self,
        simd: S,
        positions: &Block<f64>,
        buffer_len: usize,
        len: usize,
    ) {
        self.buffer_len = buffer_len;
        for at in starts::<S, S::f32s>(len) {
            let early = load::<S, S::f64s>(simd, &**positions, at).to_bits();
            let late = load::<S, S::f64s>(simd, &**positions, at + S::f64s::LEN).to_bits();
            let fixed: S::u32s = early.narrow(late) & ((1 << FRACTION_BITS) - 1);
            let fractions = fixed.to_float::<S::f32s>() * (1.0 / (1 << FRACTION_BITS) as f32);
            store(fractions, &mut *self.fractions, at);
            let windows: S::u32s = (early >> FRACTION_BITS).narrow(late >> FRACTION_BITS);
            store(
                (windows & ((1 << CELL_BITS) - 1)) + buffer_len as u32,
                &mut *self.windows,
                at,
            );
        }
    }

    /// Reads a run. Where a window does not start one cell after the one before, its vector is
    /// filtered once more, for the lanes that are out of step.
    #[simd]
    pub fn read<S: Simd, const HALF: usize>(
        &self,
        simd: S,
        farrow: &Farrow<HALF>,
        cells: &[f32],
        run: Range<usize>,
        out: &mut [f32],
    ) {
        let (windows, fractions) = (&self.windows[run.start..], &self.fractions[run.start..]);
        let (len, width) = (run.end - run.start, S::f32s::LEN);
        let lanes = S::u32s::from_fn(simd, |lane| lane as u32);
        let wrapped = |first: u32| {
            (first as usize)
                .checked_sub(self.buffer_len)
                .unwrap_or(first as usize)
        };
        // The filters run a vector ahead, so that the rest need not wait for them.
        let mut ahead = farrow.between(simd, cells, wrapped(windows[0]));
        for at in starts::<S, S::f32s>(len) {
            let piece = ahead;
            if at + width < len {
                ahead = farrow.between(simd, cells, wrapped(windows[at + width]));
            }
            // Where the first lane's window would start, were it in step with each of the others.
            let firsts = load::<S, S::u32s>(simd, windows, at) - lanes;
            let fractions: S::f32s = load(simd, fractions, at);
            let mut values = piece.at(fractions);
            let wanted = u64::MAX >> (64 - width.min(len - at));
            let mut missing = wanted & !firsts.simd_eq(windows[at]).to_bitmask();
            while missing != 0 {
                let lane = missing.trailing_zeros();
                let first = windows[at + lane as usize] - lane;
                let (in_step, piece) = (
                    firsts.simd_eq(first),
                    farrow.between(simd, cells, wrapped(first)),
                );
                values = in_step.select(piece.at(fractions), values);
                missing &= !in_step.to_bitmask();
            }
            store(values, out, at);
        }
    }
}
