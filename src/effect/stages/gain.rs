//! Feedback itself.

use super::{BackStage, Complex, Frequency, Run, Stage};
use crate::effect::Settings;
use crate::effect::smooth::Smoothed;
use crate::line::block::Block;
use fearless_simd::{f32x8, prelude::*};

/// Rounding and ripple let a Clean line gain up to this much on a pass.
pub const RIPPLE: f64 = 0.000_35;
/// Short of full feedback the gain stops here, so that a loop decays even with that ripple.
const MOST_DECAYING_GAIN: f32 = 0.999;

/// The gain round the loop, from −1 to 1.
pub fn loop_gain(settings: &Settings) -> f32 {
    match settings.feedback_percent / 100.0 {
        gain @ (-1.0 | 1.0) => gain,
        gain => gain.clamp(-MOST_DECAYING_GAIN, MOST_DECAYING_GAIN),
    }
}

pub struct Gain(Smoothed);

impl Gain {
    #[inline(always)]
    pub fn values(&self) -> &Block<f32> {
        &self.0.values
    }

    /// Whether it is out of circuit throughout this block.
    #[inline(always)]
    pub fn is_idle(&self) -> bool {
        self.0.is_steady_at(0.0)
    }
}

impl Stage for Gain {
    type Memory = ();

    fn new(sample_rate_hz: f64) -> Self {
        Self(Smoothed::new(sample_rate_hz))
    }

    fn response(settings: &Settings, _at: Frequency) -> Complex {
        f64::from(loop_gain(settings)).into()
    }

    /// A negative gain flips the signal but does not delay it, so Tuning has nothing to correct.
    fn phase_radians(_settings: &Settings, _at: Frequency) -> f64 {
        0.0
    }

    fn set(&mut self, settings: &Settings) {
        self.0.set(loop_gain(settings));
    }

    fn finish(&mut self) {
        self.0.finish();
    }

    #[inline(always)]
    fn fill(&mut self, len: usize) -> bool {
        self.0.fill(len)
    }
}

impl BackStage for Gain {
    type Running<'a, S: Simd> = &'a [[f32; 8]];

    #[inline(always)]
    fn begin<'a, S: Simd>(&'a self, _simd: S, (): (), run: &Run) -> Self::Running<'a, S> {
        run.of(&self.0.values)
    }

    #[inline(always)]
    fn step<S: Simd>(
        &self,
        gains: &mut Self::Running<'_, S>,
        group: usize,
        x: f32x8<S>,
    ) -> f32x8<S> {
        x * f32x8::load_array_ref(x.simd, &gains[group])
    }

    #[inline(always)]
    fn end<S: Simd>(&self, _gains: Self::Running<'_, S>, _len: usize) {}
}
