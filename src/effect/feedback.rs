//! The way back from a line's output to its input: a DC blocker, the gain and a limiter.

use super::smooth::Smoothed;
use super::{Quality, Settings};
use crate::line::block::{Block, LANES, groups, groups_mut};
use crate::line::limits::flush;
use fearless_simd::{f32x8, prelude::*};
use std::f64::consts::TAU;

/// Low enough to leave the bass of a long echo alone.
pub(crate) const DC_CORNER_HZ: f64 = 5.0;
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
    /// The blocker subtracts a one-pole low-pass. These are its pole to the powers 1, 2, 4 and 8,
    /// and one less the pole.
    poles: [f32; 4],
    leak: f32,
    /// Makes the blocker's gain exactly one at the Nyquist frequency, and so less elsewhere.
    make_up: f32,
}

impl Feedback {
    pub fn new(sample_rate_hz: f64) -> Self {
        // Rounded as its eighth power, on which the gain at DC hangs.
        let pole = f64::from((-8.0 * TAU * DC_CORNER_HZ / sample_rate_hz).exp() as f32).powf(0.125);
        Self {
            gain: Smoothed::new(sample_rate_hz),
            damping: Smoothed::new(sample_rate_hz),
            poles: [1, 2, 4, 8].map(|n| pole.powi(n) as f32),
            leak: (1.0 - pole) as f32,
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

    /// Takes the blocker's low-pass on by eight samples. Its stages are the input, sums of two and
    /// of four samples of that, and the output.
    ///
    /// Each output is the one eight samples before, plus a weighted sum of the input since. So every
    /// sample gets the same arithmetic wherever a run starts. At full feedback even a difference in
    /// rounding would add up, and make the sound depend on the block size.
    #[inline(always)]
    fn low_pass<S: Simd>(&self, [x, two, four, y]: [f32x8<S>; 4], next: f32x8<S>) -> [f32x8<S>; 4] {
        let [pole, pole_2, pole_4, pole_8] = self.poles;
        let next_two = x.slide::<7>(next).mul_add(pole, next);
        let next_four = two.slide::<6>(next_two).mul_add(pole_2, next_two);
        let eight = four.slide::<4>(next_four).mul_add(pole_4, next_four);
        [
            next,
            next_two,
            next_four,
            y.mul_add(pole_8, eight * self.leak),
        ]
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
    /// The last eight samples of the wet signal, and of the DC found in it.
    wet: [f32; LANES],
    dc: [f32; LANES],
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
        let mut now = feedback.low_pass(
            [f32x8::splat(simd, 0.0); 4],
            f32x8::load_array(simd, self.wet),
        );
        now[3] = f32x8::load_array(simd, self.dc);
        let mut before = now;

        let damped = FAD && !feedback.damping.is_steady_at(0.0);
        let (dry, wet) = (groups(&dry[offset..], len), groups(&wet[offset..], len));
        let gain = groups(&gain[offset..], len);
        for (group, input) in groups_mut(&mut **input, len).iter_mut().enumerate() {
            (before, now) = (
                now,
                feedback.low_pass(now, f32x8::load_array_ref(simd, &wet[group])),
            );
            let [wet, .., dc] = now;
            let mut back = wet - dc;
            if damped {
                let damping = &feedback.damping.values[offset + group * LANES..][..LANES];
                back = (before[0].slide::<7>(wet) - wet)
                    .mul_add(f32x8::from_slice(simd, damping), back);
            }
            let back = back * (f32x8::load_array_ref(simd, &gain[group]) * feedback.make_up);
            flush(simd, limit(back) + f32x8::load_array_ref(simd, &dry[group])).store_array(input);
        }
        self.wet = last_eight(before[0], now[0], len).to_array();
        // Far below silence, since this cut alone does fall where a run ends.
        let dc = last_eight(before[3], now[3], len);
        self.dc = dc
            .abs()
            .simd_gt(1e-20)
            .select(dc, f32x8::splat(simd, 0.0))
            .to_array();
    }
}

/// The last eight of `len` samples, which end somewhere in `now`.
#[inline(always)]
fn last_eight<S: Simd>(before: f32x8<S>, now: f32x8<S>, len: usize) -> f32x8<S> {
    match len % LANES {
        0 => now,
        1 => before.slide::<1>(now),
        2 => before.slide::<2>(now),
        3 => before.slide::<3>(now),
        4 => before.slide::<4>(now),
        5 => before.slide::<5>(now),
        6 => before.slide::<6>(now),
        _ => before.slide::<7>(now),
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
