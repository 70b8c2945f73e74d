//! Short stretches of samples, laid out for SIMD.
//!
//! Loops here work on whole vectors and have no scalar remainder. So a loop over `len` samples reads
//! and writes up to fifteen more. Every buffer has room for that, and the extra values mean nothing.

use fearless_simd::prelude::*;
use std::ops::{Deref, DerefMut};

/// Samples in the vector that most loops use.
pub const LANES: usize = 8;

/// Samples in the widest vector that any processor has.
pub const MOST_LANES: usize = 16;

/// The most samples worked on at once: enough to spread the bookkeeping, and few enough for the
/// working set to stay in cache.
pub const BLOCK: usize = 256;

/// A cache-aligned array, by default of one block and its overrun.
#[derive(Clone, Debug)]
#[repr(align(64))]
pub struct Block<T, const N: usize = { BLOCK + MOST_LANES }>([T; N]);

impl<T: Copy + Default, const N: usize> Default for Block<T, N> {
    fn default() -> Self {
        Self([T::default(); N])
    }
}

impl<T, const N: usize> Deref for Block<T, N> {
    type Target = [T; N];

    #[inline(always)]
    fn deref(&self) -> &[T; N] {
        &self.0
    }
}

impl<T, const N: usize> DerefMut for Block<T, N> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [T; N] {
        &mut self.0
    }
}

impl Block<f64> {
    /// Repeats the last of `len` delays through the overrun, as the lines expect.
    #[inline(always)]
    pub fn pad(&mut self, len: usize) {
        let last = self[len - 1];
        self[len..len + LANES].fill(last);
    }
}

/// `len`, which is at most a block, rounded up to whole vectors.
#[inline(always)]
pub const fn padded(len: usize) -> usize {
    // The bound lets the compiler drop the index checks in loops over a block.
    let len = if len < BLOCK { len } else { BLOCK };
    (len + LANES - 1) & !(LANES - 1)
}

/// The groups of `N` that cover the first `len` values.
#[inline(always)]
pub fn groups<T, const N: usize>(values: &[T], len: usize) -> &[[T; N]] {
    &values.as_chunks().0[..len.div_ceil(N)]
}

/// The groups of `N` that cover the first `len` values.
#[inline(always)]
pub fn groups_mut<T, const N: usize>(values: &mut [T], len: usize) -> &mut [[T; N]] {
    &mut values.as_chunks_mut().0[..len.div_ceil(N)]
}

/// The vector at `index`, of whatever width the processor has.
#[inline(always)]
pub fn load<S: Simd, V: SimdBase<S>>(simd: S, values: &[V::Element], index: usize) -> V {
    V::from_slice(simd, &values[index..][..V::LEN])
}

#[inline(always)]
pub fn store<S: Simd, V: SimdBase<S>>(vector: V, values: &mut [V::Element], index: usize) {
    vector.store_slice(&mut values[index..][..V::LEN]);
}

/// Where each vector of a block's first `len` values starts.
#[inline(always)]
pub fn starts<S: Simd, V: SimdBase<S>>(len: usize) -> impl Iterator<Item = usize> {
    // The bound lets the compiler drop the index checks.
    (0..len.min(BLOCK).div_ceil(V::LEN)).map(|group| group * V::LEN)
}
