//! The interpolators that a line chooses from, by length and quality.

use super::avx512::whole_rows;
use super::band::Band;
use super::convolve::{cubic, quadratic, tabulated};
use super::farrow::AnyFarrow;
use super::lookup::Table;
use super::quality::{Quality, QualityFade};
use super::sizes::{MAX_HALF, STANDARD_HALF};
use super::tables::{Forms, SHORT_STANDARD, SHORT_WIDE, TABLES};
use crate::simd::{LANES, MOST_LANES, groups, groups_mut};
use fearless_simd::prelude::*;

/// An interpolator that looks at some cells behind a position, and at as many or fewer ahead of it.
#[derive(Clone, Copy)]
pub(crate) struct Kernel {
    behind: u8,
    ahead: u8,
    band: Band,
    weights: Weights,
}

/// Clean's weights, by their number.
#[derive(Clone, Copy)]
enum Weights {
    Cubic,
    Of8(&'static Table<8>),
    Of16(&'static Forms<16, 8>),
    Of24(&'static Forms<24, 12>),
    Of32(&'static Forms<32, 16>),
    Lopsided16(&'static Table<16>),
    Lopsided24(&'static Table<24>),
}

impl Kernel {
    /// The longest symmetric kernel that `band` needs whose half-length is at most `limit`, or else
    /// the shortest.
    pub fn within(limit: usize, band: Band) -> Self {
        Self::symmetric(limit, band, false)
    }

    /// The symmetric kernel of the same length that leaves no far images, or else the band's usual
    /// one. The longest never leaves any.
    pub fn fitted(self, is_fitted: bool) -> Self {
        Self::symmetric(self.ahead(), self.band, is_fitted)
    }

    fn symmetric(limit: usize, band: Band, is_fitted: bool) -> Self {
        let is_fitted = is_fitted || band == Band::Narrow;
        let (half, weights) = match limit.min(band.half()) {
            MAX_HALF.. => (MAX_HALF, Weights::Of32(&TABLES.fitted_32)),
            STANDARD_HALF.. => (STANDARD_HALF, Weights::Of24(TABLES.of_24(is_fitted))),
            8.. => (8, Weights::Of16(TABLES.of_16(is_fitted))),
            4.. => (4, Weights::Of8(&TABLES.lagrange_8)),
            _ => (2, Weights::Cubic),
        };
        Self::new([half; 2], band, weights)
    }

    /// The kernels for short delays, which look at most 8, 4 and 3 samples ahead.
    pub fn short(band: Band) -> [Self; 3] {
        let tables = match band {
            Band::Wide => &*SHORT_WIDE,
            Band::Standard => &*SHORT_STANDARD,
            // At these rates the same delay has twice the samples, and the same tone half the slope.
            Band::Narrow => return [8, 4, 3].map(|limit| Self::within(limit, band)),
        };
        [
            Self::new([24 - 8, 8], band, Weights::Lopsided24(&tables.ahead_8)),
            Self::new([16 - 4, 4], band, Weights::Lopsided16(&tables.ahead_4)),
            Self::new([16 - 3, 3], band, Weights::Lopsided16(&tables.ahead_3)),
        ]
    }

    fn new([behind, ahead]: [usize; 2], band: Band, weights: Weights) -> Self {
        debug_assert!(ahead <= behind && behind <= MAX_HALF);
        Self {
            behind: behind as u8,
            ahead: ahead as u8,
            band,
            weights,
        }
    }

    #[inline(always)]
    pub fn behind(self) -> usize {
        self.behind.into()
    }

    #[inline(always)]
    pub fn ahead(self) -> usize {
        self.ahead.into()
    }

    /// How far a symmetric kernel looks to either side.
    #[inline(always)]
    pub fn half(self) -> usize {
        debug_assert_eq!(self.behind, self.ahead);
        self.ahead()
    }

    /// Clean's kernel as polynomials, if it is long and symmetric.
    #[inline(always)]
    pub fn farrow(self) -> Option<AnyFarrow> {
        match self.weights {
            Weights::Of16(forms) => Some(AnyFarrow::Of16(&forms.farrow)),
            Weights::Of24(forms) => Some(AnyFarrow::Of24(&forms.farrow)),
            Weights::Of32(forms) => Some(AnyFarrow::Of32(&forms.farrow)),
            _ => None,
        }
    }

    /// For each of `len` biased positions p, gives the signal in `cells` at p + `behind` − 1. So the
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
            len,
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
            self.apply(
                simd,
                Quality::Classic,
                cells,
                &[*positions],
                &mut classic,
                LANES,
            );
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
        self.apply(simd, Quality::Clean, cells, positions, out, len);
    }

    #[inline(always)]
    fn apply<S: Simd>(
        self,
        simd: S,
        quality: Quality,
        cells: &[f32],
        positions: &[[f64; LANES]],
        out: &mut [[f32; LANES]],
        len: usize,
    ) {
        if quality == Quality::Classic {
            return quadratic(simd, &cells[self.behind() - 2..], positions, out);
        }
        match self.weights {
            Weights::Cubic => cubic(simd, cells, positions, out),
            Weights::Of8(table) => tabulated(simd, table, cells, positions, out, len),
            Weights::Of16(Forms { table, .. }) if S::f32s::LEN == MOST_LANES => {
                whole_rows(simd, table, cells, positions, out)
            }
            Weights::Of32(Forms { table, .. }) if S::f32s::LEN == MOST_LANES => {
                whole_rows(simd, table, cells, positions, out)
            }
            Weights::Of16(Forms { table, .. }) | Weights::Lopsided16(table) => {
                tabulated(simd, table, cells, positions, out, len)
            }
            Weights::Of24(Forms { table, .. }) | Weights::Lopsided24(table) => {
                tabulated(simd, table, cells, positions, out, len)
            }
            Weights::Of32(Forms { table, .. }) => {
                tabulated(simd, table, cells, positions, out, len)
            }
        }
    }
}
