//! The filter that keeps a tap from folding: a sinc under a Kaiser window, over 75 dB down from half
//! the rate at which the tap reads.

use crate::line::kernel::kaiser;
use crate::simd::{load, store};
use fearless_simd::prelude::*;
use std::f64::consts::TAU;

pub const HALF: usize = 32;
const SUMS: usize = 4;
const BETA: f64 = 7.6;
/// In cycles a sample: from its corner to its stop band, and its highest corner. Above that, the tap's
/// own kernel would leave images.
const TRANSITION: f64 = 0.04;
const HIGHEST_CORNER: f64 = 0.405;

/// The window, over the distance from the middle.
pub fn envelope() -> [f64; HALF] {
    std::array::from_fn(|n| {
        kaiser(BETA, (n + 1) as f64 / HALF as f64) / kaiser(BETA, 0.0) / (n + 1) as f64
    })
}

pub struct LowPass {
    corner: f64,
    /// From the middle outwards.
    weights: [f32; HALF + 1],
}

impl Default for LowPass {
    fn default() -> Self {
        Self {
            corner: 0.0,
            weights: [0.0; HALF + 1],
        }
    }
}

impl LowPass {
    /// Returns whether the filter has changed.
    #[inline(always)]
    pub fn tune(&mut self, speed: f64, envelope: &[f64; HALF]) -> bool {
        let corner = (0.5 / speed - TRANSITION).min(HIGHEST_CORNER);
        if std::mem::replace(&mut self.corner, corner) == corner {
            return false;
        }
        let (sine, cosine) = (TAU * corner).sin_cos();
        let (mut weights, mut sines) = ([TAU * corner; HALF + 1], [0.0, sine]);
        for (weight, envelope) in weights[1..].iter_mut().zip(envelope) {
            *weight = sines[1] * envelope;
            sines = [sines[1], 2.0 * cosine * sines[1] - sines[0]];
        }
        let gain = 2.0 * weights.iter().sum::<f64>() - weights[0];
        self.weights = weights.map(|weight| (weight / gain) as f32);
        true
    }

    /// Filters `len` samples from `HALF` into the input on. Both slices need room for an overrun.
    #[inline(always)]
    pub fn apply<S: Simd>(&self, simd: S, input: &[f32], out: &mut [f32], len: usize) {
        for at in (0..len).step_by(S::f32s::LEN) {
            let input = &input[at..][..2 * HALF + S::f32s::LEN];
            let cells = |at: usize| load::<S, S::f32s>(simd, input, at);
            // Several sums, so that none waits for another.
            let mut sums = [S::f32s::splat(simd, 0.0); SUMS];
            sums[0] = cells(HALF) * self.weights[0];
            for nearest in (0..HALF / SUMS).map(|group| 1 + group * SUMS) {
                for (away, sum) in (nearest..).zip(&mut sums) {
                    let pair = cells(HALF - away) + cells(HALF + away);
                    *sum = pair.mul_add(self.weights[away], *sum);
                }
            }
            store((sums[0] + sums[1]) + (sums[2] + sums[3]), out, at);
        }
    }
}
