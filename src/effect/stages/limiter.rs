//! Exactly linear up to full scale. Beyond, it bends towards its ceiling with no step in slope or
//! curvature.

use super::{BackStage, Complex, Frequency, Run, Stage};
use crate::effect::Settings;
use fearless_simd::{f32x8, prelude::*};

/// How far it lets the signal go beyond full scale: just short of +6 dBFS in all.
const HEADROOM: f32 = 0.995;

pub struct Limiter;

impl Stage for Limiter {
    type Memory = ();

    fn new(_sample_rate_hz: f64) -> Self {
        Self
    }

    fn response(_settings: &Settings, _at: Frequency) -> Complex {
        Complex::ONE
    }
}

impl BackStage for Limiter {
    type Running<'a, S: Simd> = ();

    #[inline(always)]
    fn begin<S: Simd>(&self, _simd: S, (): (), _run: &Run) {}

    #[inline(always)]
    fn step<S: Simd>(&self, (): &mut (), _group: usize, x: f32x8<S>) -> f32x8<S> {
        limit(x)
    }

    #[inline(always)]
    fn end<S: Simd>(&self, (): (), _len: usize) {}
}

#[inline(always)]
pub fn limit<S: Simd, V: SimdFloat<S, Element = f32>>(x: V) -> V {
    let over = x.abs().simd_gt(1.0);
    if over.all_false() {
        return x;
    }
    let excess = x.abs() - 1.0;
    let squeeze = (excess * excess).mul_add(1.0 / (HEADROOM * HEADROOM), 1.0);
    over.select((excess / squeeze.sqrt() + 1.0).copysign(x), x)
}
