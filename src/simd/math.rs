//! Small functions: bounds, flushing to zero, a polynomial and an S-curve.

use fearless_simd::prelude::*;

/// Signals are cut to zero below −200 dBFS. That ends every tail in exact zeros, and keeps the
/// arithmetic far from subnormal numbers, which are slow on many processors.
pub const SILENCE: f32 = 1e-10;

/// Zero in place of what lies below [`SILENCE`].
#[inline(always)]
pub fn flush<S: Simd, V: SimdFloat<S, Element = f32>>(simd: S, x: V) -> V {
    x.abs().simd_ge(SILENCE).select(x, V::splat(simd, 0.0))
}

/// The sample if its magnitude is from `least` to `most`, and otherwise zero, as for a NaN.
#[inline(always)]
pub fn within(sample: f32, least: f32, most: f32) -> f32 {
    let magnitude = sample.abs();
    if (magnitude >= least) & (magnitude <= most) {
        sample
    } else {
        0.0
    }
}

/// `value` held from `least` to `most`, with a NaN at `least`. Unlike `clamp`, it is two instructions.
#[inline(always)]
pub fn hold(value: f64, least: f64, most: f64) -> f64 {
    let value = if value > least { value } else { least };
    if value < most { value } else { most }
}

/// A sample as a line takes it. The upper bound leaves a kernel's sum room to stay finite.
#[inline(always)]
pub fn usable(sample: f32) -> f32 {
    within(sample, SILENCE, 1e30)
}

/// Rises from 0 to 1 as `x` does, and is level at both ends and beyond them.
#[inline(always)]
pub fn s_curve(x: f64) -> f64 {
    let x = hold(x, 0.0, 1.0);
    x * x * (3.0 - 2.0 * x)
}

/// Evaluates a polynomial whose constant term comes first.
#[inline(always)]
pub fn polynomial<S: Simd, V: SimdFloat<S, Element = f32>, const N: usize>(
    terms: &[f32; N],
    x: V,
) -> V {
    let mut sum = V::splat(x.token(), terms[N - 1]);
    for k in (0..N - 1).rev() {
        sum = sum.mul_add(x, terms[k]);
    }
    sum
}
