//! A table's kernel whose taps fill one or two whole vectors. It suits long runs.

use crate::line::kernel::lookup::{PHASE_BITS, Table, fractions, rows};
use crate::line::kernel::sizes::FRACTION_BITS;
use crate::simd::{LANES, MOST_LANES, load};
use fearless_simd::{f32x16, prelude::*};
use fearless_simd_macros::simd;

/// As `tabulated`, but the line is drawn between the rows themselves.
#[simd]
pub(crate) fn whole_rows<S: Simd, const TAPS: usize>(
    simd: S,
    table: &Table<TAPS>,
    cells: &[f32],
    positions: &[[f64; LANES]],
    out: &mut [[f32; LANES]],
) {
    // Each group's last sums wait for the next, so that nothing has to wait for them.
    let mut behind: Option<([f32x16<S>; 2], &mut [f32; LANES])> = None;
    for (positions, out) in positions.iter().zip(out) {
        // From memory, each is spread across a vector at no cost.
        let between = fractions(simd, positions, FRACTION_BITS - PHASE_BITS).to_array();
        let between = std::hint::black_box(&between);
        let mut products = [f32x16::splat(simd, 0.0); LANES];
        for lane in 0..LANES {
            let [window, early, late] = rows(table, cells, positions[lane]);
            for at in (0..TAPS).step_by(MOST_LANES) {
                let (early, late): (f32x16<S>, f32x16<S>) =
                    (load(simd, early, at), load(simd, late, at));
                let weights = (late - early).mul_add(between[lane], early);
                let cells: f32x16<S> = load(simd, window, at);
                products[lane] = match at {
                    0 => weights * cells,
                    _ => weights.mul_add(cells, products[lane]),
                };
            }
        }
        let [a, b, c, d, e, f, g, h] = products;
        let sums = [
            halve(halve(a, b), halve(c, d)),
            halve(halve(e, f), halve(g, h)),
        ];
        if let Some((sums, out)) = behind.replace((sums, out)) {
            finish_sums(sums, out);
        }
    }
    if let Some((sums, out)) = behind {
        finish_sums(sums, out);
    }
}

#[inline(always)]
fn finish_sums<S: Simd>([a, b]: [f32x16<S>; 2], out: &mut [f32; LANES]) {
    let pairs = halve(a, b);
    halve(pairs, pairs).split().0.store_array(out);
}

/// The sums of neighbouring lanes: `a`'s, and then `b`'s.
#[inline(always)]
fn halve<S: Simd>(a: f32x16<S>, b: f32x16<S>) -> f32x16<S> {
    a.unzip_low(b) + a.unzip_high(b)
}
