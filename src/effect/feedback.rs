//! The way back from a line's output to its input: a DC blocker, the gain and a limiter.

use super::smooth::Smoothed;
use super::{Quality, Settings};
use crate::line::block::{Block, LANES, groups, groups_mut};
use crate::line::limits::{SILENCE, flush};
use fearless_simd::{f32x8, f64x8, prelude::*};
use std::f64::consts::TAU;

/// Low enough to leave the bass of a long echo alone.
pub(super) const DC_CORNER_HZ: f64 = 5.0;
/// How far the limiter lets the signal go beyond full scale: just short of +6 dBFS in all.
const HEADROOM: f32 = 0.995;

/// Rounding and ripple let a Clean line gain up to this much on a pass.
pub(super) const RIPPLE: f64 = 0.000_35;
/// Short of full feedback the gain stops here, so that a loop decays even with that ripple.
const MOST_DECAYING_GAIN: f32 = 0.999;

/// The paper's line is not passive. At a whole delay with I near 2, writing and then reading through
/// the quadratic gains up to 0.82 dB a lap near the Nyquist frequency, so a loop would whistle from
/// 91 % feedback up. From `DAMPING_FROM` on, Classic FAD's loop therefore mixes in the previous
/// sample, by up to `MOST_DAMPING`. That takes 1.3 dB off the very top.
const DAMPING_FROM: f32 = 0.85;
const MOST_DAMPING: f32 = 0.07;

/// What every loop shares.
pub(super) struct Feedback {
    pub gain: Smoothed,
    damping: Smoothed,
    /// The blocker subtracts a one-pole low-pass. These are its pole to the powers 1 to 8.
    poles: [f64; LANES],
    /// Makes the blocker's gain exactly one at the Nyquist frequency, and so less elsewhere.
    make_up: f32,
}

impl Feedback {
    pub fn new(sample_rate_hz: f64) -> Self {
        let pole = (-TAU * DC_CORNER_HZ / sample_rate_hz).exp();
        Self {
            gain: Smoothed::new(sample_rate_hz),
            damping: Smoothed::new(sample_rate_hz),
            poles: std::array::from_fn(|n| pole.powi(n as i32 + 1)),
            make_up: ((1.0 + pole) / (2.0 * pole)) as f32,
        }
    }

    pub fn set(&mut self, settings: &Settings) {
        let gain = loop_gain(settings);
        self.gain.set(gain);
        let excess = (gain.abs() - DAMPING_FROM).max(0.0) / (1.0 - DAMPING_FROM);
        self.damping.set(match settings.quality {
            Quality::Classic => MOST_DAMPING * excess,
            Quality::Clean => 0.0,
        });
    }

    pub fn finish(&mut self) {
        self.gain.finish();
        self.damping.finish();
    }

    #[inline(always)]
    pub fn fill(&mut self, len: usize) -> bool {
        self.gain.fill(len) | self.damping.fill(len)
    }
}

/// The gain round the loop, from −1 to 1.
pub(super) fn loop_gain(settings: &Settings) -> f32 {
    match settings.feedback_percent / 100.0 {
        gain @ (-1.0 | 1.0) => gain,
        gain => gain.clamp(-MOST_DECAYING_GAIN, MOST_DECAYING_GAIN),
    }
}

/// One line's loop.
#[derive(Clone, Copy, Default)]
pub(super) struct Loop<const FAD: bool> {
    /// In `f32` its rounding would depend on where runs start, and at full feedback that adds up.
    dc: f64,
    last_wet: f32,
}

impl<const FAD: bool> Loop<FAD> {
    /// Gives the line's input for `len` samples: `dry` from `offset` on, plus `gain` of what comes
    /// back of `wet` from there on.
    #[inline(always)]
    #[allow(clippy::too_many_arguments)]
    pub fn close<S: Simd>(
        &mut self,
        simd: S,
        feedback: &Feedback,
        [dry, gain]: [&Block<f32>; 2],
        wet: &Block<f32>,
        input: &mut Block<f32>,
        offset: usize,
        len: usize,
    ) {
        let [pole, pole_2, _, pole_4, .., pole_8] = feedback.poles;
        let poles = f64x8::load_array(simd, feedback.poles);
        let mut carry = f64x8::splat(simd, self.dc);
        let mut dc = carry;
        let damped = FAD && !feedback.damping.is_steady_at(0.0);
        let mut before = f32x8::splat(simd, self.last_wet);
        self.last_wet = wet[offset + len - 1];
        let (dry, wet) = (groups(&dry[offset..], len), groups(&wet[offset..], len));
        let gain = groups(&gain[offset..], len);
        for (group, input) in groups_mut(&mut **input, len).iter_mut().enumerate() {
            let mut wet = f32x8::load_array_ref(simd, &wet[group]);
            if damped {
                let damping = &feedback.damping.values[offset + group * LANES..][..LANES];
                let previous = std::mem::replace(&mut before, wet).slide::<7>(wet);
                wet = (previous - wet).mul_add(f32x8::from_slice(simd, damping), wet);
            }
            // The recursion over eight samples, as three doublings and the carry from before.
            let (low, high) = wet.widen();
            let sum = low.combine(high) * (1.0 - pole);
            let sum = sum.shift_elements_right::<1>(0.0).mul_add(pole, sum);
            let sum = sum.shift_elements_right::<2>(0.0).mul_add(pole_2, sum);
            let sum = sum.shift_elements_right::<4>(0.0).mul_add(pole_4, sum);
            dc = poles.mul_add(carry, sum);
            carry = carry.mul_add(pole_8, sum[LANES - 1]);

            let (low, high) = dc.split();
            let back = (wet - low.narrow(high))
                * (f32x8::load_array_ref(simd, &gain[group]) * feedback.make_up);
            flush(simd, limit(back) + f32x8::load_array_ref(simd, &dry[group])).store_array(input);
        }
        let last = dc.to_array()[(len - 1) % LANES];
        self.dc = if last.abs() < 0.01 * f64::from(SILENCE) {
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
