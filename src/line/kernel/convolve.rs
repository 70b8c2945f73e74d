//! The kernels' arithmetic, eight positions at a time.

use super::lookup::{PHASE_BITS, Table, fractions, rows, window};
use super::sizes::FRACTION_BITS;
use crate::simd::LANES;
use fearless_simd::{f32x4, f32x8, prelude::*};
use fearless_simd_macros::simd;

/// The paper's interpolator, its equation (1), centred on the nearest cell so that d is in ±0.5.
#[simd]
pub(crate) fn quadratic<S: Simd>(
    simd: S,
    cells: &[f32],
    positions: &[[f64; LANES]],
    out: &mut [[f32; LANES]],
) {
    for (positions, out) in positions.iter().zip(out) {
        let [a, b, c, e] = four_taps(simd, cells, positions);
        let fraction = fractions(simd, positions, FRACTION_BITS);
        let late = fraction.simd_ge(0.5);
        let d = late.select(fraction - 1.0, fraction);
        let (older, centre, newer) = (late.select(b, a), late.select(c, b), late.select(e, c));
        // h₀·newer + h₁·centre + h₂·older, with h₀ = d(1+d)/2, h₁ = 1−d², h₂ = −d(1−d)/2.
        let slope = (newer - older) * 0.5;
        let bend = (newer + older).mul_sub(0.5, centre);
        bend.mul_add(d, slope).mul_add(d, centre).store_array(out);
    }
}

/// Lagrange's cubic: Clean's kernel where a delay of a few samples has room for no more.
#[simd]
pub(crate) fn cubic<S: Simd>(
    simd: S,
    cells: &[f32],
    positions: &[[f64; LANES]],
    out: &mut [[f32; LANES]],
) {
    for (positions, out) in positions.iter().zip(out) {
        let [a, b, c, e] = four_taps(simd, cells, positions);
        let d = fractions(simd, positions, FRACTION_BITS);
        let second = (a + c).mul_sub(0.5, b);
        let third = (b - c).mul_add(0.5, (e - a) * (1.0 / 6.0));
        let first = (c - a).mul_sub(0.5, third);
        (third.mul_add(d, second).mul_add(d, first).mul_add(d, b)).store_array(out);
    }
}

/// Applies the two rows of `table` on either side of each position, and draws a line between the
/// two results. Only the first `len` positions matter.
#[simd]
pub(crate) fn tabulated<S: Simd, const TAPS: usize>(
    simd: S,
    table: &Table<TAPS>,
    cells: &[f32],
    positions: &[[f64; LANES]],
    out: &mut [[f32; LANES]],
    len: usize,
) {
    // A short delay makes short runs, so it pays to skip the last half of a group if that is not wanted.
    let is_halved = (1..=LANES / 2).contains(&(len % LANES));
    let (out, last) = out.split_at_mut(out.len().saturating_sub(is_halved.into()));
    if let ([last], Some(positions)) = (last, positions.last()) {
        let [p0, p1, p2, p3, ..] = *positions;
        let products = four_products(simd, table, cells, [p0, p1, p2, p3]);
        join_rows(simd, positions, [products; 2]).store_array(last);
    }
    for (positions, out) in positions.iter().zip(out) {
        let [p0, p1, p2, p3, p4, p5, p6, p7] = *positions;
        let first = four_products(simd, table, cells, [p0, p1, p2, p3]);
        let second = four_products(simd, table, cells, [p4, p5, p6, p7]);
        join_rows(simd, positions, [first, second]).store_array(out);
    }
}

/// The values at a group's positions, from the [`four_products`] of each half.
#[inline(always)]
fn join_rows<S: Simd>(
    simd: S,
    positions: &[f64; LANES],
    [[early_a, late_a], [early_b, late_b]]: [[f32x8<S>; 2]; 2],
) -> f32x8<S> {
    let early = add_halves(simd, early_a, early_b);
    let late = add_halves(simd, late_a, late_b);
    let between = fractions(simd, positions, FRACTION_BITS - PHASE_BITS);
    (late - early).mul_add(between, early)
}

/// For the early and the late row: lanes i and i + 4 add up to the dot product at position i.
#[inline(always)]
fn four_products<S: Simd, const TAPS: usize>(
    simd: S,
    table: &Table<TAPS>,
    cells: &[f32],
    positions: [f64; 4],
) -> [f32x8<S>; 2] {
    let [a, b] = [
        products(simd, table, cells, positions[0]),
        products(simd, table, cells, positions[1]),
    ];
    let first = [add_pairs(simd, a[0], b[0]), add_pairs(simd, a[1], b[1])];
    let [c, d] = [
        products(simd, table, cells, positions[2]),
        products(simd, table, cells, positions[3]),
    ];
    let second = [add_pairs(simd, c[0], d[0]), add_pairs(simd, c[1], d[1])];
    [
        add_again(simd, first[0], second[0]),
        add_again(simd, first[1], second[1]),
    ]
}

/// For the early and the late row: lanes that add up to its dot product with the window.
#[inline(always)]
fn products<S: Simd, const TAPS: usize>(
    simd: S,
    table: &Table<TAPS>,
    cells: &[f32],
    position: f64,
) -> [f32x8<S>; 2] {
    let [window, early_row, late_row] = rows(table, cells, position);
    let x = f32x8::from_slice(simd, &window[..LANES]);
    let mut early = x * f32x8::from_slice(simd, &early_row[..LANES]);
    let mut late = x * f32x8::from_slice(simd, &late_row[..LANES]);
    for group in 1..TAPS / LANES {
        let taps = group * LANES..(group + 1) * LANES;
        let x = f32x8::from_slice(simd, &window[taps.clone()]);
        early = x.mul_add(f32x8::from_slice(simd, &early_row[taps.clone()]), early);
        late = x.mul_add(f32x8::from_slice(simd, &late_row[taps]), late);
    }
    [early, late]
}

/// Picks lanes of `$a` and `$b` alike in both halves, which is one cheap instruction everywhere.
macro_rules! shuffle {
    ($simd:expr, $($v:ident[$i:literal]),+) => {
        f32x8::load_array($simd, [$($v[$i],)+ $($v[$i + 4],)+])
    };
}

/// Vector t holds tap t of each position's window.
#[inline(always)]
fn four_taps<S: Simd>(simd: S, cells: &[f32], positions: &[f64; LANES]) -> [f32x8<S>; 4] {
    let mut rows = [f32x8::splat(simd, 0.0); 4];
    for (lane, row) in rows.iter_mut().enumerate() {
        let low = f32x4::load_array_ref(simd, window(cells, positions[lane]));
        *row = low.combine(f32x4::load_array_ref(
            simd,
            window(cells, positions[lane + 4]),
        ));
    }
    let [a, b, c, d] = rows;
    let ab_old = shuffle!(simd, a[0], b[0], a[1], b[1]);
    let ab_new = shuffle!(simd, a[2], b[2], a[3], b[3]);
    let cd_old = shuffle!(simd, c[0], d[0], c[1], d[1]);
    let cd_new = shuffle!(simd, c[2], d[2], c[3], d[3]);
    [
        shuffle!(simd, ab_old[0], ab_old[1], cd_old[0], cd_old[1]),
        shuffle!(simd, ab_old[2], ab_old[3], cd_old[2], cd_old[3]),
        shuffle!(simd, ab_new[0], ab_new[1], cd_new[0], cd_new[1]),
        shuffle!(simd, ab_new[2], ab_new[3], cd_new[2], cd_new[3]),
    ]
}

/// For each of a pair: lane i is the sum of all the lanes of the one at i.
#[inline(always)]
pub(super) fn totals<S: Simd>(simd: S, pairs: [[f32x8<S>; 2]; LANES]) -> [f32x8<S>; 2] {
    let mut totals = pairs[0];
    for (k, total) in totals.iter_mut().enumerate() {
        let [a, b, c, d, e, f, g, h] = &pairs;
        let first = add_again(
            simd,
            add_pairs(simd, a[k], b[k]),
            add_pairs(simd, c[k], d[k]),
        );
        let second = add_again(
            simd,
            add_pairs(simd, e[k], f[k]),
            add_pairs(simd, g[k], h[k]),
        );
        *total = add_halves(simd, first, second);
    }
    totals
}

/// In each half: a sum of two lanes of `a`, one of `b`, and the other of each. The lanes are not
/// neighbours, or the compiler would choose x86's horizontal add, which is slower than its parts.
#[inline(always)]
fn add_pairs<S: Simd>(simd: S, a: f32x8<S>, b: f32x8<S>) -> f32x8<S> {
    shuffle!(simd, a[0], b[0], a[1], b[1]) + shuffle!(simd, a[2], b[2], a[3], b[3])
}

/// Ends what [`add_pairs`] began: in each half, the totals of its four vectors.
#[inline(always)]
fn add_again<S: Simd>(simd: S, ab: f32x8<S>, cd: f32x8<S>) -> f32x8<S> {
    shuffle!(simd, ab[0], ab[1], cd[0], cd[1]) + shuffle!(simd, ab[2], ab[3], cd[2], cd[3])
}

/// The sum of `a`'s halves, then the sum of `b`'s.
#[inline(always)]
fn add_halves<S: Simd>(_simd: S, a: f32x8<S>, b: f32x8<S>) -> f32x8<S> {
    let ((a_low, a_high), (b_low, b_high)) = (a.split(), b.split());
    a_low.combine(b_low) + a_high.combine(b_high)
}
