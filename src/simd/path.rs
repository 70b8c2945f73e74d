//! Chooses the instruction set at run time, so that one build suits every processor.
//!
//! The DSP is written once, generic over [`fearless_simd::Simd`]. That crate's own dispatch would
//! compile it for SSE4.2 as well, which would cost build time and be one more path to test.

use fearless_simd as fs;
use std::ffi::OsStr;
use std::{env, fmt};

/// Names a path to use in place of the fastest.
const VARIABLE: &str = "FADLINE_SIMD";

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
    #[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
    Wasm(fs::WasmSimd128),
    /// No SIMD: the reference that tests hold the others to, and the path on any other processor.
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
            #[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
            fs::Level::baseline().as_wasm_simd128().map(Self::Wasm),
            Some(Self::Plain(fs::Fallback::new())),
        ]
        .into_iter()
        .flatten()
    }

    pub fn name(self) -> &'static str {
        match self {
            #[cfg(target_arch = "x86_64")]
            Self::Avx512(_) => "avx512",
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(_) => "avx2",
            #[cfg(target_arch = "x86_64")]
            Self::Sse2(_) => "sse2",
            #[cfg(target_arch = "aarch64")]
            Self::Neon(_) => "neon",
            #[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
            Self::Wasm(_) => "simd128",
            Self::Plain(_) => "plain",
        }
    }

    /// The one that `FADLINE_SIMD` names, or else the fastest. It may allocate.
    pub fn chosen() -> Result<Self, UnknownPath> {
        Self::named(&env::var_os(VARIABLE).unwrap_or_default())
    }

    fn named(name: &OsStr) -> Result<Self, UnknownPath> {
        let is_it = |path: &Self| name.is_empty() || name.eq_ignore_ascii_case(path.name());
        Self::available().find(is_it).ok_or(UnknownPath)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct UnknownPath;

impl fmt::Display for UnknownPath {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names = Vec::from_iter(Path::available().map(Path::name)).join(", ");
        write!(
            f,
            "on this processor {VARIABLE} must be unset, or one of {names}"
        )
    }
}

/// Evaluates `$work` with `$simd` as the token of `$path`'s instruction set.
macro_rules! dispatch {
    ($path:expr, $simd:ident => $work:expr) => {{
        use fearless_simd::Simd as _;
        match $path {
            #[cfg(target_arch = "x86_64")]
            $crate::simd::Path::Avx512($simd) => $simd.vectorize(
                #[inline(always)]
                || $work,
            ),
            #[cfg(target_arch = "x86_64")]
            $crate::simd::Path::Avx2($simd) => $simd.vectorize(
                #[inline(always)]
                || $work,
            ),
            #[cfg(target_arch = "x86_64")]
            $crate::simd::Path::Sse2($simd) => $simd.vectorize(
                #[inline(always)]
                || $work,
            ),
            #[cfg(target_arch = "aarch64")]
            $crate::simd::Path::Neon($simd) => $simd.vectorize(
                #[inline(always)]
                || $work,
            ),
            #[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
            $crate::simd::Path::Wasm($simd) => $simd.vectorize(
                #[inline(always)]
                || $work,
            ),
            $crate::simd::Path::Plain($simd) => $simd.vectorize(
                #[inline(always)]
                || $work,
            ),
        }
    }};
}
pub(crate) use dispatch;

/// Keeps a `#[simd]` function that is seldom needed out of its caller, whose every call would
/// otherwise pay for its stack and registers.
#[inline(never)]
pub fn seldom(work: impl FnOnce()) {
    work();
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_gives_that_path_and_none_the_fastest() {
        let named = |name: &str| Path::named(name.as_ref()).map(Path::name);
        for name in Path::available().map(Path::name) {
            assert_eq!(named(&name.to_uppercase()), Ok(name));
        }
        assert_eq!(named("").ok(), Path::available().next().map(Path::name));
        assert!(named("mmx").unwrap_err().to_string().ends_with("plain"));
    }
}
