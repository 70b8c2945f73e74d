//! Low Cut and High Cut: second-order Butterworth filters in the trapezoidal state-variable form,
//! which stays quiet while its corner moves.

use super::parameter::Parameter;
use super::smooth::{Fade, Smoothed};
use crate::line::block::Block;
use crate::line::limits::flush;
use fearless_simd::{f32x4, prelude::*};
use fearless_simd_macros::simd;
use std::f32::consts::SQRT_2;
use std::f64::consts::PI;

/// A filter's controls, which every line shares.
pub(super) struct Cut {
    /// Fades the filter into the circuit.
    amount: Fade,
    /// tan(π × corner / sample rate).
    gain: Smoothed,
    /// The step from one state to the next, at each sample.
    coefficients: [Block<f32>; 3],

    sample_rate_hz: f64,
    corner_hz: f32,
    parameter: &'static Parameter,
}

impl Cut {
    /// The filter whose corner `parameter` sets.
    pub fn new(sample_rate_hz: f64, parameter: &'static Parameter) -> Self {
        Self {
            amount: Fade::new(sample_rate_hz),
            gain: Smoothed::new(sample_rate_hz),
            coefficients: Default::default(),

            sample_rate_hz,
            corner_hz: 0.0,
            parameter,
        }
    }

    pub fn set(&mut self, corner_hz: f32) {
        if std::mem::replace(&mut self.corner_hz, corner_hz) != corner_hz {
            self.amount.switch(!self.parameter.is_off_at(corner_hz));
            self.gain
                .set((PI * cycles_per_sample(corner_hz, self.sample_rate_hz)).tan() as f32);
        }
    }

    pub fn finish(&mut self) {
        self.amount.finish();
        self.gain.finish();
    }

    #[inline(always)]
    pub fn fill(&mut self, len: usize) -> bool {
        let retuned = self.gain.fill(len);
        if retuned {
            let [keep, cross, feed] = &mut self.coefficients;
            for (n, &g) in self.gain.values.iter().enumerate() {
                let scale = 2.0 / (1.0 + g * (g + SQRT_2));
                (keep[n], cross[n], feed[n]) = (scale - 1.0, g * scale, g * g * scale);
            }
        }
        self.amount.fill(len) | retuned
    }
}

/// The corner in radians a second of an analogue filter that rings as long as ours. A digital
/// filter rings as long near the Nyquist frequency as it does near DC.
pub(super) fn pole_radians(corner_hz: f32, sample_rate_hz: f64) -> f64 {
    (2.0 * PI * cycles_per_sample(corner_hz, sample_rate_hz)).sin() * sample_rate_hz
}

fn cycles_per_sample(corner_hz: f32, sample_rate_hz: f64) -> f64 {
    (f64::from(corner_hz) / sample_rate_hz).min(0.48)
}

/// One filter's state for a pair of lines, FAD's in lane 0 and FIR's in lane 1.
#[derive(Clone, Copy, Default)]
pub(super) struct CutState<const HIGH_PASS: bool> {
    band: [f32; 4],
    low: [f32; 4],
}

impl<const HIGH_PASS: bool> CutState<HIGH_PASS> {
    /// Filters the samples in `range` of both signals.
    #[inline(always)]
    pub fn process<S: Simd>(
        &mut self,
        simd: S,
        cut: &Cut,
        signals: &mut [Block<f32>; 2],
        range: std::ops::Range<usize>,
    ) {
        if cut.amount.is_steady_at(0.0) {
            *self = Self::default();
        } else {
            self.filter(simd, cut, signals, range);
        }
    }

    #[simd]
    fn filter<S: Simd>(
        &mut self,
        simd: S,
        cut: &Cut,
        signals: &mut [Block<f32>; 2],
        range: std::ops::Range<usize>,
    ) {
        let zero = f32x4::splat(simd, 0.0);
        let mut band = f32x4::load_array(simd, self.band);
        let mut low = f32x4::load_array(simd, self.low);
        let ([fad, fir], [keep, cross, feed]) = (signals, &cut.coefficients);
        for n in range {
            let amount = cut.amount.values[n];
            if amount == 0.0 {
                (band, low) = (zero, zero);
                continue;
            }
            let x = f32x4::load_array(simd, [fad[n], fir[n], 0.0, 0.0]);
            let error = x - low;
            let next_band = error.mul_add(cross[n], band * keep[n]);
            let next_low = error.mul_add(feed[n], band.mul_add(cross[n], low));
            // The outputs are the means of the states before and after.
            let low_pass = (low + next_low) * 0.5;
            let change = match HIGH_PASS {
                true => (band + next_band).mul_sub(-0.5 * SQRT_2, low_pass),
                false => low_pass - x,
            };
            let y = change.mul_add(amount, x);
            (fad[n], fir[n]) = (y[0], y[1]);
            (band, low) = (next_band, next_low);
        }
        // Cutting one state alone would disturb the filter, so they end together.
        let alive = flush(simd, band.abs() + low.abs()).simd_gt(0.0);
        self.band = alive.select(band, zero).to_array();
        self.low = alive.select(low, zero).to_array();
    }
}
