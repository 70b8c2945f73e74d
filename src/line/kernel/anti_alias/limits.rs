//! When the stretched kernel acts, and how far it reaches.

use crate::simd::{MOST_LANES, hold, s_curve};

/// The kernel's half-length in samples of the output.
pub(crate) const HALF_SAMPLES: usize = 16;

/// Between these speeds the stretched kernel takes over: above any chorus, and below a semitone.
pub(crate) const ONSET_SPEEDS: [f64; 2] = [1.05, 1.058];
/// It stretches no further than for this speed, just over two octaves, which bounds the work.
pub(crate) const TOP_SPEED: f64 = 4.1;
/// Between these delays it takes over too. Below them it would reach what is not yet written.
pub(crate) const ONSET_DELAYS_SAMPLES: [f64; 2] = [128.0, 192.0];
/// A run that takes no more than this share of the delay leaves it room.
const RUN_SHARE: f64 = 0.25;
const _: () = {
    let reach = HALF_SAMPLES as f64 * TOP_SPEED + MOST_LANES as f64;
    assert!(reach <= (1.0 - RUN_SHARE) * ONSET_DELAYS_SAMPLES[0]);
};

/// The most cells to a sample: the top speed on the densest ring, which has I below 5.8.
pub(crate) const MOST_STRETCH: f64 = 24.0;
pub(crate) const MOST_TAPS: usize = 2 * HALF_SAMPLES * MOST_STRETCH as usize;

/// The longest run in a plan that may use it.
#[inline(always)]
pub(crate) fn longest_run(shortest_delay_samples: f64) -> usize {
    let len = (RUN_SHARE * hold(shortest_delay_samples, ONSET_DELAYS_SAMPLES[0], 1e6)) as usize;
    len - len % MOST_LANES
}

/// The stretched kernel's share of a Clean read, from 0 to 1. The rest is the ordinary kernel's.
#[inline(always)]
pub(crate) fn share(speed: f64, delay_samples: f64) -> f32 {
    rise(speed, ONSET_SPEEDS) * rise(delay_samples, ONSET_DELAYS_SAMPLES)
}

/// Rises smoothly from 0 to 1 as `x` goes from one bound to the other.
#[inline(always)]
pub(crate) fn rise(x: f64, [from, to]: [f64; 2]) -> f32 {
    s_curve((x - from) * (1.0 / (to - from))) as f32
}
