//! A FIR line's Clean read, while its delay moves gently.

use super::block::{BLOCK, load, starts, store};
use super::farrow::Farrow;
use super::kernel::{CELL_BITS, FRACTION_BITS};
use fearless_simd::prelude::*;
use fearless_simd_macros::simd;

/// Reads a circle of `size` cells at biased positions that mostly move on by one cell a sample.
/// Each slip from that, within a vector, costs one more pass over it.
#[simd]
pub(super) fn follow<S: Simd, const HALF: usize>(
    simd: S,
    farrow: &Farrow<HALF>,
    cells: &[f32],
    size: usize,
    positions: &[f64],
    out: &mut [f32],
    len: usize,
) {
    let (width, lanes) = (S::f32s::LEN, S::u32s::from_fn(simd, |lane| lane as u32));
    let (mut fractions, mut firsts) = ([0.0; BLOCK], [0; BLOCK]);
    for at in starts::<S, S::f32s>(len) {
        let early = load::<S, S::f64s>(simd, positions, at).to_bits();
        let late = load::<S, S::f64s>(simd, positions, at + width / 2).to_bits();
        let fixed: S::u32s = early.narrow(late) & ((1 << FRACTION_BITS) - 1);
        store(
            fixed.to_float::<S::f32s>() * (1.0 / (1 << FRACTION_BITS) as f32),
            &mut fractions,
            at,
        );
        let windows: S::u32s = (early >> FRACTION_BITS).narrow(late >> FRACTION_BITS);
        // Where the first lane's window would start, were each lane in step with it.
        store(
            (windows & ((1 << CELL_BITS) - 1)) + size as u32 - lanes,
            &mut firsts,
            at,
        );
    }
    let start = |first: u32| first as usize - if first as usize >= size { size } else { 0 };
    // The filters run a vector ahead, so that the rest need not wait for them.
    let mut ahead = farrow.between(simd, cells, start(firsts[0]));
    for at in starts::<S, S::f32s>(len) {
        let piece = ahead;
        if at + width < len.min(BLOCK) {
            ahead = farrow.between(simd, cells, start(firsts[at + width]));
        }
        let (own, fractions): (S::u32s, S::f32s) =
            (load(simd, &firsts, at), load(simd, &fractions, at));
        let mut values = piece.at(fractions);
        let mut missing =
            u64::MAX >> (64 - width.min(len - at)) & !own.simd_eq(firsts[at]).to_bitmask();
        while missing != 0 {
            let first = firsts[at + missing.trailing_zeros() as usize % width];
            let in_step = own.simd_eq(first);
            values = in_step.select(
                farrow.between(simd, cells, start(first)).at(fractions),
                values,
            );
            missing &= !in_step.to_bitmask();
        }
        store(values, out, at);
    }
}
