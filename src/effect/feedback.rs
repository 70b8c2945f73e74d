//! The way back from a line's output to its input: a DC blocker, the gain and a limiter.

use super::smooth::Smoothed;
use crate::line::block::{Block, LANES, SILENCE, flush, groups, groups_mut};
use fearless_simd::{f32x8, prelude::*};
use std::f64::consts::TAU;

/// Low enough to leave the bass of a long echo alone.
pub(super) const DC_CORNER_HZ: f64 = 5.0;
/// How far the limiter lets the signal go beyond full scale: just short of +6 dBFS in all.
const HEADROOM: f32 = 0.995;

/// What every loop shares.
pub(super) struct Feedback {
    pub gain: Smoothed,
    /// The blocker subtracts a one-pole low-pass. These are its pole to the powers 1 to 8.
    poles: [f32; LANES],
    /// Makes the blocker's gain exactly one at the Nyquist frequency, and so less elsewhere.
    make_up: f32,
}

impl Feedback {
    pub fn new(sample_rate_hz: f64) -> Self {
        // Rounded first, so that all the powers belong to one pole.
        let pole = f64::from((-TAU * DC_CORNER_HZ / sample_rate_hz).exp() as f32);
        Self {
            gain: Smoothed::new(sample_rate_hz),
            poles: std::array::from_fn(|n| pole.powi(n as i32 + 1) as f32),
            make_up: ((1.0 + pole) / (2.0 * pole)) as f32,
        }
    }
}

/// One line's loop.
#[derive(Clone, Copy, Default)]
pub(super) struct Loop {
    dc: f32,
}

impl Loop {
    /// Gives the line's input for `len` samples: `dry` from `offset` on, plus what comes back of
    /// `wet` from there on.
    #[inline(always)]
    #[allow(clippy::too_many_arguments)]
    pub fn close<S: Simd>(
        &mut self,
        simd: S,
        feedback: &Feedback,
        dry: &Block<f32>,
        wet: &Block<f32>,
        input: &mut Block<f32>,
        offset: usize,
        len: usize,
    ) {
        let [pole, pole_2, _, pole_4, .., pole_8] = feedback.poles;
        let poles = f32x8::load_array(simd, feedback.poles);
        let mut carry = f32x8::splat(simd, self.dc);
        let mut dc = carry;
        let gains = groups(&feedback.gain.values[offset..], len);
        let signals = groups(&dry[offset..], len)
            .iter()
            .zip(groups(&wet[offset..], len));
        for ((input, gain), (dry, wet)) in groups_mut(&mut **input, len)
            .iter_mut()
            .zip(gains)
            .zip(signals)
        {
            let wet = f32x8::load_array_ref(simd, wet);
            // The recursion over eight samples, as three doublings and the carry from before.
            let sum = wet * (1.0 - pole);
            let sum = sum.shift_elements_right::<1>(0.0).mul_add(pole, sum);
            let sum = sum.shift_elements_right::<2>(0.0).mul_add(pole_2, sum);
            let sum = sum.shift_elements_right::<4>(0.0).mul_add(pole_4, sum);
            dc = poles.mul_add(carry, sum);
            carry = carry.mul_add(pole_8, sum[LANES - 1]);

            let back = (wet - dc) * (f32x8::load_array_ref(simd, gain) * feedback.make_up);
            flush(simd, limit(back) + f32x8::load_array_ref(simd, dry)).store_array(input);
        }
        let last = dc.to_array()[(len - 1) % LANES];
        self.dc = if last.abs() < 0.01 * SILENCE {
            0.0
        } else {
            last
        };
    }
}

/// Exactly linear up to full scale. Beyond, it bends towards its ceiling with no step in slope or
/// curvature.
#[inline(always)]
fn limit<S: Simd>(x: f32x8<S>) -> f32x8<S> {
    let over = x.abs().simd_gt(1.0);
    if over.all_false() {
        return x;
    }
    let excess = x.abs() - 1.0;
    let bent = excess
        / (excess * excess)
            .mul_add(1.0 / (HEADROOM * HEADROOM), 1.0)
            .sqrt();
    over.select((bent + 1.0).copysign(x), x)
}
