//! The follower, which tells Envelope and Duck how loud the input is.

use crate::simd::{Block, load, padded, polynomial, starts, store};
use fearless_simd::prelude::*;
use std::f32::consts::LN_10;

const RISE_SECONDS: f64 = 0.005;
const FALL_SECONDS: f64 = 0.2;
/// Loudness runs from 0 at −48 dBFS to 1 at −12 dBFS. This is halfway, and the span in nepers.
const MIDDLE: f32 = 0.031_622_78;
const SPAN: f32 = 36.0 / 20.0 * LN_10;
/// The peak falls no lower than −72 dBFS, so that in silence the follower comes to a stop.
const FLOOR: f32 = 0.000_25;

/// How long after the loudest input, +40 dBFS, the loudness is back at 0.
pub(crate) const LONGEST_FALL_SECONDS: f64 = FALL_SECONDS * 88.0 / 20.0 * LN_10 as f64;

pub(crate) struct Follower {
    /// From 0 to 1, at each sample.
    pub loudness: Block<f32>,
    /// The peak, which falls slowly, and the level, which follows it quickly. With a single filter
    /// for both, a steady tone would read too low, and its ripple would have corners.
    peak: f32,
    level: f32,
    /// What each keeps of itself in one sample.
    peak_keeps: f32,
    level_keeps: f32,
}

impl Follower {
    pub fn new(sample_rate_hz: f64) -> Self {
        let keeps = |seconds: f64| (-1.0 / (seconds * sample_rate_hz)).exp() as f32;
        Self {
            loudness: Block::default(),
            peak: FLOOR,
            level: FLOOR,
            peak_keeps: keeps(FALL_SECONDS),
            level_keeps: keeps(RISE_SECONDS),
        }
    }

    pub fn reset(&mut self) {
        (self.peak, self.level) = (FLOOR, FLOOR);
    }

    /// Whether more silence would change nothing.
    pub fn is_still(&self) -> bool {
        self.peak == FLOOR && self.level_after(self.level, FLOOR) == self.level
    }

    #[inline(always)]
    fn level_after(&self, level: f32, peak: f32) -> f32 {
        level * self.level_keeps + peak * (1.0 - self.level_keeps)
    }

    #[inline(always)]
    pub fn follow_silence<S: Simd>(&mut self, simd: S, len: usize) {
        match self.is_still() {
            true => self.loudness[..len].fill(0.0),
            false => self.follow(simd, [&Block::default(); 2], len),
        }
    }

    #[inline(always)]
    pub fn follow<S: Simd>(&mut self, simd: S, [left, right]: [&Block<f32>; 2], len: usize) {
        let greater = |a: f32, b: f32| if a > b { a } else { b };
        for n in 0..padded(len) {
            self.loudness[n] = greater(greater(left[n].abs(), right[n].abs()), FLOOR);
        }
        let (mut peak, mut level) = (self.peak, self.level);
        for n in 0..len {
            peak = greater(peak * self.peak_keeps, self.loudness[n]);
            level = self.level_after(level, peak);
            self.loudness[n] = level;
        }
        (self.peak, self.level) = (peak, level);
        for at in starts::<S, S::f32s>(len) {
            let level: S::f32s = load(simd, &*self.loudness, at);
            let nepers = ln::<S>((level * (1.0 / MIDDLE)).max(0.1).min(10.0));
            store(
                nepers.mul_add(1.0 / SPAN, 0.5).max(0.0).min(1.0),
                &mut *self.loudness,
                at,
            );
        }
    }
}

/// ln x for x from 0.1 to 10: four times that of x's fourth root, by the series of artanh.
#[inline(always)]
fn ln<S: Simd>(x: S::f32s) -> S::f32s {
    let root = x.sqrt().sqrt();
    let s = (root - 1.0) / (root + 1.0);
    polynomial(&[8.0, 8.0 / 3.0, 8.0 / 5.0, 8.0 / 7.0, 8.0 / 9.0], s * s) * s
}
