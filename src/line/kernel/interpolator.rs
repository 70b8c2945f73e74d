//! The interpolators that a line chooses from, by length and quality.

use super::avx512::AnyFarrow;
use super::band::Band;
use super::convolve::{cubic, quadratic, tabulated};
use super::quality::{Quality, QualityFade};
use super::sizes::{MAX_HALF, STANDARD_HALF};
use super::tables::{TABLES, Tables};
use crate::simd::{LANES, MOST_LANES, groups, groups_mut};
use fearless_simd::prelude::*;

/// An interpolator that looks at `half` cells on each side of a position.
#[derive(Clone, Copy)]
pub(crate) struct Kernel {
    half: usize,
    /// Whether it is the kind that leaves no far images. The longest always is.
    is_fitted: bool,
    band: Band,
    tables: &'static Tables,
}

impl Kernel {
    /// The longest kernel that `band` needs whose half-length is at most `limit`, or else the
    /// shortest.
    pub fn within(limit: usize, band: Band) -> Self {
        let fits = |&half: &usize| half <= limit.min(band.half());
        let half = [MAX_HALF, STANDARD_HALF, 8, 4].into_iter().find(fits);
        Self {
            half: half.unwrap_or(2),
            is_fitted: band == Band::Narrow,
            band,
            tables: &TABLES,
        }
    }

    /// The kernel of the same length that leaves no far images, or else the band's usual one.
    pub fn fitted(self, is_fitted: bool) -> Self {
        Self {
            is_fitted: is_fitted || self.band == Band::Narrow,
            ..self
        }
    }

    #[inline(always)]
    pub fn half(self) -> usize {
        self.half
    }

    /// Clean's kernel as polynomials, where those are quicker: for a long kernel and the widest vectors.
    #[inline(always)]
    pub fn farrow<S: Simd>(self) -> Option<AnyFarrow> {
        match self.half {
            _ if S::f32s::LEN < MOST_LANES => None,
            8 => Some(AnyFarrow::Of16(&self.tables.of_16(self.is_fitted).farrow)),
            STANDARD_HALF => Some(AnyFarrow::Of24(&self.tables.of_24(self.is_fitted).farrow)),
            MAX_HALF => Some(AnyFarrow::Of32(&self.tables.fitted_32.farrow)),
            _ => None,
        }
    }

    /// For each of `len` biased positions p, gives the signal in `cells` at p + `half` − 1. So the
    /// whole part of p is where the window starts. A position outside `cells` gives a meaningless
    /// value, and no panic.
    ///
    /// During a fade, `due` tells how many samples from now each output falls due.
    #[inline(always)]
    #[allow(clippy::too_many_arguments)]
    pub fn interpolate<S: Simd>(
        self,
        simd: S,
        fade: QualityFade,
        cells: &[f32],
        positions: &[f64],
        out: &mut [f32],
        len: usize,
        due: impl Fn(usize) -> f32,
    ) {
        let (positions, out) = (groups(positions, len), groups_mut(out, len));
        let quality = fade.settled();
        self.apply(
            simd,
            quality.unwrap_or(Quality::Clean),
            cells,
            positions,
            out,
        );
        if quality.is_none() {
            self.blend_classic(simd, fade, cells, positions, out, due);
        }
    }

    /// Puts Classic's share of a fade in place of as much of `out`, which holds Clean's values.
    #[inline(always)]
    pub fn blend_classic<S: Simd>(
        self,
        simd: S,
        fade: QualityFade,
        cells: &[f32],
        positions: &[[f64; LANES]],
        out: &mut [[f32; LANES]],
        due: impl Fn(usize) -> f32,
    ) {
        for (group, (positions, out)) in positions.iter().zip(out).enumerate() {
            let mut classic = [[0.0; LANES]];
            self.apply(simd, Quality::Classic, cells, &[*positions], &mut classic);
            for (lane, (out, classic)) in out.iter_mut().zip(classic[0]).enumerate() {
                *out += (classic - *out) * fade.classic_share(due(group * LANES + lane));
            }
        }
    }

    /// [`interpolate`](Self::interpolate) for a read that only Clean has.
    #[inline(always)]
    pub fn interpolate_clean<S: Simd>(
        self,
        simd: S,
        cells: &[f32],
        positions: &[f64],
        out: &mut [f32],
        len: usize,
    ) {
        let (positions, out) = (groups(positions, len), groups_mut(out, len));
        self.apply(simd, Quality::Clean, cells, positions, out);
    }

    #[inline(always)]
    fn apply<S: Simd>(
        self,
        simd: S,
        quality: Quality,
        cells: &[f32],
        positions: &[[f64; LANES]],
        out: &mut [[f32; LANES]],
    ) {
        match (quality, self.half) {
            (Quality::Classic, half) => quadratic(simd, &cells[half - 2..], positions, out),
            (_, 2) => cubic(simd, cells, positions, out),
            (_, 4) => tabulated(simd, &self.tables.lagrange_8, cells, positions, out),
            (_, 8) => tabulated(
                simd,
                &self.tables.of_16(self.is_fitted).table,
                cells,
                positions,
                out,
            ),
            (_, STANDARD_HALF) => tabulated(
                simd,
                &self.tables.of_24(self.is_fitted).table,
                cells,
                positions,
                out,
            ),
            _ => tabulated(simd, &self.tables.fitted_32.table, cells, positions, out),
        }
    }
}
