//! Exactly linear up to full scale. Beyond, it bends towards its ceiling with no step in slope or
//! curvature.

use fearless_simd::prelude::*;

/// How far it lets the signal go beyond full scale: just short of +6 dBFS in all.
const HEADROOM: f32 = 0.995;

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
