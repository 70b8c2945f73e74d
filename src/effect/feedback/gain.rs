//! Feedback itself: the one loop that always runs.

use crate::effect::parameters::Settings;
use crate::simd::{BLOCK, Block, flush, load, starts, store};
use fearless_simd::prelude::*;

/// Rounding and ripple let a Clean line gain up to this much on a pass.
pub const RIPPLE: f64 = 0.000_35;
/// Short of full feedback the gain stops here, so that a loop decays even with that ripple.
const MOST_DECAYING_GAIN: f32 = 0.999;
/// How far the limiter lets the signal go beyond full scale: just short of +6 dBFS in all.
const HEADROOM: f32 = 0.995;

/// The gain round the loop, from −1 to 1.
pub fn loop_gain(settings: &Settings) -> f32 {
    match settings.feedback_percent / 100.0 {
        gain @ (-1.0 | 1.0) => gain,
        gain => gain.clamp(-MOST_DECAYING_GAIN, MOST_DECAYING_GAIN),
    }
}

pub fn is_at_full_feedback(settings: &Settings) -> bool {
    loop_gain(settings).abs() == 1.0
}

/// Works out `len` samples of a line's input: `dry`, plus what comes `back` times its `gains`, and
/// through the limiter if it is `LIMITED`. Returns whether that may have acted.
#[inline(always)]
pub fn feed_back<S: Simd, const LIMITED: bool>(
    simd: S,
    [dry, back, gains]: [&[f32]; 3],
    input: &mut Block<f32>,
    len: usize,
) -> bool {
    let whole = len.min(BLOCK).next_multiple_of(S::f32s::LEN);
    let [dry, back, gains] = [&dry[..whole], &back[..whole], &gains[..whole]];
    let mut peak = S::f32s::splat(simd, 0.0);
    for at in starts::<S, S::f32s>(len) {
        let back = load::<S, S::f32s>(simd, back, at) * load::<S, S::f32s>(simd, gains, at);
        peak = back.abs().max(peak);
        let sum = back + load::<S, S::f32s>(simd, dry, at);
        store(flush(simd, sum), &mut **input, at);
    }
    let has_limited = LIMITED && peak.simd_gt(1.0).any_true();
    if has_limited {
        for at in starts::<S, S::f32s>(len) {
            let back = load::<S, S::f32s>(simd, back, at) * load::<S, S::f32s>(simd, gains, at);
            let sum = limit(back) + load::<S, S::f32s>(simd, dry, at);
            store(flush(simd, sum), &mut **input, at);
        }
    }
    has_limited
}

/// The same for both engines, when nothing comes back.
#[inline(always)]
pub fn pass_dry<S: Simd>(simd: S, dry: &[f32], [fad, fir]: [&mut Block<f32>; 2], len: usize) {
    for at in starts::<S, S::f32s>(len) {
        let input = flush(simd, load::<S, S::f32s>(simd, dry, at));
        store(input, &mut **fad, at);
        store(input, &mut **fir, at);
    }
}

/// Exactly linear up to full scale. Beyond, it bends towards its ceiling with no step in slope or
/// curvature.
#[inline(always)]
fn limit<S: Simd, V: SimdFloat<S, Element = f32>>(x: V) -> V {
    // It has no `select`: for AVX-512, Rust 1.95 may fold one and a `copysign` into a wrong instruction.
    let excess = (x.abs() - 1.0).max(0.0);
    let squeeze = (excess * excess).mul_add(1.0 / (HEADROOM * HEADROOM), 1.0);
    (excess / squeeze.sqrt() + x.abs().min(1.0)).copysign(x)
}
