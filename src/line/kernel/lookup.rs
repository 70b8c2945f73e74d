//! From a position to its window of cells, its fraction, and its rows in a table.

use super::sizes::{CELL_BITS, FRACTION_BITS};
use crate::simd::LANES;
use fearless_simd::{f32x8, f64x4, prelude::*, u32x8};

/// Rows from one sample to the next. A straight line between two rows is right to −110 dB at three
/// quarters of the Nyquist frequency.
pub(super) const PHASES: usize = 256;
pub(super) const PHASE_BITS: u32 = PHASES.ilog2();

/// Row `p` interpolates `p / PHASES` of the way from the last tap behind the position to the next.
#[repr(align(64))]
pub(crate) struct Table<const TAPS: usize>(pub [[f32; TAPS]; PHASES + 1]);

impl<const TAPS: usize> Table<TAPS> {
    /// The weights that it gives so far from one sample to the next, which is less than 1.
    pub fn weights(&self, fraction: f64) -> [f32; TAPS] {
        let row = fraction * PHASES as f64;
        let [early, late] = [0, 1].map(|next| &self.0[row as usize + next]);
        std::array::from_fn(|tap| early[tap] + row.fract() as f32 * (late[tap] - early[tap]))
    }
}

/// The window at a position, and the rows on either side of it.
#[inline(always)]
pub(super) fn rows<'a, const TAPS: usize>(
    table: &'a Table<TAPS>,
    cells: &'a [f32],
    position: f64,
) -> [&'a [f32; TAPS]; 3] {
    let phase = (position.to_bits() >> (FRACTION_BITS - PHASE_BITS)) as usize % PHASES;
    [
        window(cells, position),
        &table.0[phase],
        &table.0[phase + 1],
    ]
}

#[inline(always)]
pub(super) fn window<const TAPS: usize>(cells: &[f32], position: f64) -> &[f32; TAPS] {
    let start = window_start(position);
    (cells
        .get(start..start + TAPS)
        .and_then(<[f32]>::first_chunk))
    .unwrap_or_else(|| silence())
}

/// The whole part of a position.
#[inline(always)]
fn window_start(position: f64) -> usize {
    (position.to_bits() >> FRACTION_BITS) as usize % (1 << CELL_BITS)
}

/// The window for a position outside the cells. As a call, it makes that check a branch. Without
/// one, the compiler works out all eight addresses first and runs out of registers.
#[cold]
#[inline(never)]
fn silence<const TAPS: usize>() -> &'static [f32; TAPS] {
    std::hint::black_box(const { &[0.0; TAPS] })
}

/// The lowest `bits` of each position, as a number from 0 to 1.
#[inline(always)]
pub(super) fn fractions<S: Simd>(simd: S, positions: &[f64; LANES], bits: u32) -> f32x8<S> {
    let low = f64x4::from_slice(simd, &positions[..4]).to_bits();
    let high = f64x4::from_slice(simd, &positions[4..]).to_bits();
    let fixed: u32x8<S> = low.narrow(high) & ((1 << bits) - 1);
    fixed.cast_signed().to_float::<f32x8<S>>() * (1.0 / (1 << bits) as f32)
}
