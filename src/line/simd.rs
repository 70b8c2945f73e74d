//! Chooses the instruction set at run time, so that one build suits every processor.
//!
//! The DSP is written once, generic over [`fearless_simd::Simd`]. That crate's own dispatch would
//! compile it for SSE4.2 as well, which would cost build time and be one more path to test.

use fearless_simd::{self as fs, prelude::*};

#[derive(Clone, Copy, Debug)]
pub enum Path {
    #[cfg(target_arch = "x86_64")]
    Avx512(fs::Avx512),
    /// With FMA.
    #[cfg(target_arch = "x86_64")]
    Avx2(fs::Avx2),
    #[cfg(target_arch = "x86_64")]
    Sse2(fs::Sse2),
    #[cfg(target_arch = "aarch64")]
    Neon(fs::Neon),
    /// No SIMD: the reference that tests hold the others to, and the path on any other processor.
    #[cfg(any(test, not(any(target_arch = "x86_64", target_arch = "aarch64"))))]
    Plain(fs::Fallback),
}

impl Path {
    /// Every path that this processor can run, the fastest first.
    pub fn available() -> impl Iterator<Item = Self> {
        [
            #[cfg(target_arch = "x86_64")]
            fs::Level::new().as_avx512().map(Self::Avx512),
            #[cfg(target_arch = "x86_64")]
            fs::Level::new().as_avx2().map(Self::Avx2),
            #[cfg(target_arch = "x86_64")]
            fs::Level::baseline().as_sse2().map(Self::Sse2),
            #[cfg(target_arch = "aarch64")]
            fs::Level::baseline().as_neon().map(Self::Neon),
            #[cfg(any(test, not(any(target_arch = "x86_64", target_arch = "aarch64"))))]
            Some(Self::Plain(fs::Fallback::new())),
        ]
        .into_iter()
        .flatten()
    }

    pub fn fastest() -> Self {
        let first = Self::available().next();
        first.expect("the last path is part of the target's baseline")
    }
}

/// Evaluates `$work` with `$simd` as the token of `$path`'s instruction set.
macro_rules! dispatch {
    ($path:expr, $simd:ident => $work:expr) => {{
        use fearless_simd::Simd as _;
        match $path {
            #[cfg(target_arch = "x86_64")]
            Path::Avx512($simd) => $simd.vectorize(
                #[inline(always)]
                || $work,
            ),
            #[cfg(target_arch = "x86_64")]
            Path::Avx2($simd) => $simd.vectorize(
                #[inline(always)]
                || $work,
            ),
            #[cfg(target_arch = "x86_64")]
            Path::Sse2($simd) => $simd.vectorize(
                #[inline(always)]
                || $work,
            ),
            #[cfg(target_arch = "aarch64")]
            Path::Neon($simd) => $simd.vectorize(
                #[inline(always)]
                || $work,
            ),
            #[cfg(any(test, not(any(target_arch = "x86_64", target_arch = "aarch64"))))]
            Path::Plain($simd) => $simd.vectorize(
                #[inline(always)]
                || $work,
            ),
        }
    }};
}
pub(crate) use dispatch;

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

/// Keeps a `#[simd]` function that is seldom needed out of its caller, whose every call would
/// otherwise pay for its stack and registers.
#[inline(never)]
pub fn seldom(work: impl FnOnce()) {
    work();
}
