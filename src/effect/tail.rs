//! How long the effect sounds after its input ends.

use super::feedback::{DC_CORNER_HZ, RIPPLE};
use super::runaway::FADE_SECONDS;
use super::tone::Cut;
use std::f64::consts::{LN_10, SQRT_2, TAU};

/// The tail ends 120 dB down. This is that decay in nepers.
const DECAY: f64 = 6.0 * LN_10;
/// Controls that have just been turned down go on acting for this long.
const SETTLE_SECONDS: f64 = 0.07;

#[derive(Clone, Copy, Default)]
pub(super) struct Tail {
    /// Passes round the loop, and what its filters add to the time that those take.
    repeats: f64,
    loop_filter_seconds: f64,
    /// How long the filters ring after the last pass.
    ring_seconds: f64,
}

impl Tail {
    /// `feedback` is the loop's gain, from −1 to 1.
    pub fn new(feedback: f64, low_cut: &Cut, high_cut: &Cut) -> Self {
        // The nepers lost on each pass: endless with no feedback, and none at full feedback.
        let loss = (-feedback.abs().ln() - RIPPLE).max(0.0);
        let repeats = DECAY / loss;
        let [low, high] = [low_cut, high_cut].map(Cut::pole_radians);
        // A high-pass filter holds back what lies near its corner, where it also adds loss. In a
        // loop the slowest decay is then half the DC blocker's corner, and √loss of the Low Cut's.
        let dc_seconds = DECAY / (0.5 * TAU * DC_CORNER_HZ);
        let low_seconds = low.map_or(0.0, |pole| DECAY / (pole * loss.min(0.5).sqrt()));
        // A low-pass filter adds its group delay, 1.71/corner at most, to each pass.
        let high_seconds = high.map_or(0.0, |pole| (SQRT_2 * DECAY + 1.71 * repeats) / pole);
        let ring = |pole: Option<f64>| pole.map_or(0.0, |pole| SQRT_2 * DECAY / pole);
        Self {
            repeats,
            loop_filter_seconds: if feedback == 0.0 {
                0.0
            } else {
                dc_seconds + low_seconds + high_seconds
            },
            ring_seconds: ring(low) + ring(high),
        }
    }

    /// When what is fed back has died away, if one pass takes `pass_seconds`.
    pub fn feedback_seconds(&self, pass_seconds: f64) -> f64 {
        SETTLE_SECONDS + self.repeats * pass_seconds + self.loop_filter_seconds
    }

    /// When the output has, even if the loop had to be faded out.
    pub fn seconds(&self, pass_seconds: f64) -> f64 {
        self.feedback_seconds(pass_seconds) + FADE_SECONDS + pass_seconds + self.ring_seconds
    }
}
