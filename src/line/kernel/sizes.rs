//! The kernels' lengths, and the form in which they take a position.

use crate::simd::BLOCK;

pub(crate) const MAX_HALF: usize = 16;
pub(crate) const MAX_TAPS: usize = 2 * MAX_HALF;
/// The kernel of a line that knows no sample rate.
pub(crate) const STANDARD_HALF: usize = 12;
pub(crate) const STANDARD_TAPS: usize = 2 * STANDARD_HALF;

/// Kernels take each position with this added. The sum's bits then hold the position in fixed
/// point, 24 bits of cell and 28 of fraction, so no float is ever converted to an integer.
pub(crate) const POSITION_BIAS: f64 = (1 << CELL_BITS) as f64;
pub(crate) const CELL_BITS: u32 = 24;
pub(crate) const FRACTION_BITS: u32 = 52 - CELL_BITS;

/// The most cells that one run can cross, rounded up to a power of two.
pub(crate) const MAX_CROSSED: usize = 4 * BLOCK;
