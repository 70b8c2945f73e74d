//! A delay curve: points at the control rate, joined by a cubic B-spline.
//!
//! Straight lines between the points would leave sidebands 76 dB below an 18 kHz tone. The spline
//! has no corner in its slope either, and it never leaves the range of its points nor moves faster
//! than they do, so limits need only be put on the points.

use crate::simd::{Block, hold, load, padded, starts, store};
use fearless_simd::prelude::*;

/// The spline at the start of a segment is centred this many points behind the newest.
pub(crate) const LEAD: f64 = 2.0;

/// The most samples between points: 1500 points a second at 48 kHz.
pub(crate) const MAX_STEP: usize = 32;

/// The samples between points.
pub(crate) fn grid_step(sample_rate_hz: f64) -> usize {
    ((sample_rate_hz / 1000.0) as usize).clamp(1, MAX_STEP)
}

#[derive(Clone, Default)]
pub(crate) struct Curve {
    /// The delay in samples at each sample of the block.
    pub delays: Block<f64>,
    points: [f64; 4],
}

impl Curve {
    /// Forgets the past, and begins the segment that these points lead to.
    pub fn start(&mut self, points: [f64; 4], ratios: [f64; 2]) {
        self.points = [points[0]; 4];
        points
            .into_iter()
            .for_each(|point| self.push(point, ratios));
    }

    /// Goes on from where `other` is.
    pub fn join(&mut self, other: &Self) {
        self.points = other.points;
    }

    #[inline(always)]
    pub fn is_level(&self) -> bool {
        self.points == [self.points[0]; 4]
    }

    pub fn runs_with(&self, other: &Self) -> bool {
        self.points == other.points
    }

    /// Begins the next segment. The new point is held between the two `ratios` of the one before.
    #[inline(always)]
    pub fn push(&mut self, point: f64, ratios: [f64; 2]) {
        let [_, a, b, c] = self.points;
        let d = hold(point, c * ratios[0], c * ratios[1]);
        self.points = [a, b, c, d];
    }

    /// The present segment as a cubic in t, which runs from 0 to 1. The constant term is first.
    #[inline(always)]
    fn cubic(&self) -> [f64; 4] {
        let [a, b, c, d] = self.points;
        let bend = (a - b) + (c - b);
        [
            b + bend * (1.0 / 6.0),
            0.5 * (c - a),
            0.5 * bend,
            (d - a) * (1.0 / 6.0) + 0.5 * (b - c),
        ]
    }

    /// Writes `len` delays from `offset` on, at the times `t`.
    #[inline(always)]
    pub fn render<S: Simd>(&mut self, simd: S, t: &[f64], offset: usize, len: usize) {
        let ([c0, c1, c2, c3], delays) = (self.cubic(), &mut self.delays[offset..][..padded(len)]);
        let t = &t[..padded(len)];
        for at in starts::<S, S::f64s>(len) {
            let t: S::f64s = load(simd, t, at);
            store(t.mul_add(c3, c2).mul_add(t, c1).mul_add(t, c0), delays, at);
        }
    }

    /// The delay at `t`, and its change over one segment.
    pub fn delay_and_slope(&self, t: f64) -> (f64, f64) {
        let [c0, c1, c2, c3] = self.cubic();
        (
            ((c3 * t + c2) * t + c1) * t + c0,
            (3.0 * c3 * t + 2.0 * c2) * t + c1,
        )
    }
}
