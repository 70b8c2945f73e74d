//! How long the effect sounds after its input ends.

use super::feedback::{DC_CORNER_HZ, RIPPLE};
use super::tone::Cut;
use std::f64::consts::{LN_10, SQRT_2, TAU};

/// The tail ends 120 dB down. This is that decay in nepers.
const DECAY: f64 = 6.0 * LN_10;

/// The tail as a number of passes round the loop, and the time that the filters ring on top.
#[derive(Clone, Copy, Default)]
pub(super) struct Tail {
    passes: f64,
    ring_seconds: f64,
}

impl Tail {
    /// `feedback` is the loop's gain, from −1 to 1.
    pub fn new(feedback: f64, low_cut: &Cut, high_cut: &Cut) -> Self {
        // The nepers lost on each pass: endless with no feedback, and none at full feedback.
        let loss = (-feedback.abs().ln() - RIPPLE).max(0.0);
        let passes = 1.0 + DECAY / loss;
        // A high-pass filter holds back what lies near its corner, where it also adds loss. In a
        // loop the slowest decay is then half the DC blocker's corner, and √loss of the Low Cut's.
        let dc_seconds = if feedback == 0.0 {
            0.0
        } else {
            DECAY / (0.5 * TAU * DC_CORNER_HZ)
        };
        let low_cut_seconds = (low_cut.corner_radians())
            .map_or(0.0, |corner| DECAY / (corner * loss.min(0.5).sqrt()));
        // A low-pass filter rings once, and adds its group delay, 1.71/corner at most, to each pass.
        let high_cut_seconds = (high_cut.corner_radians())
            .map_or(0.0, |corner| (SQRT_2 * DECAY + 1.71 * passes) / corner);
        Self {
            passes,
            ring_seconds: dc_seconds + low_cut_seconds + high_cut_seconds,
        }
    }

    pub fn seconds(&self, delay_seconds: f64) -> f64 {
        self.passes * delay_seconds + self.ring_seconds
    }
}
