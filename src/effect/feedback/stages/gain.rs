//! Feedback itself: the one loop that always runs.

use super::limiter::limit;
use crate::effect::parameters::Settings;
use crate::simd::{Block, flush, load, starts, store};
use fearless_simd::prelude::*;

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

pub fn is_at_full_feedback(settings: &Settings) -> bool {
    loop_gain(settings).abs() == 1.0
}

/// Works out `len` samples of a line's input: `dry`, plus what comes `back` times its `gains`.
#[inline(always)]
pub fn feed_back<S: Simd>(
    simd: S,
    [dry, back, gains]: [&[f32]; 3],
    input: &mut Block<f32>,
    len: usize,
) {
    for at in starts::<S, S::f32s>(len) {
        let back = load::<S, S::f32s>(simd, back, at) * load::<S, S::f32s>(simd, gains, at);
        let sum = limit(back) + load::<S, S::f32s>(simd, dry, at);
        store(flush(simd, sum), &mut **input, at);
    }
}
