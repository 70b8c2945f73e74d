//! How long the effect sounds after its input ends.

use super::parameters::{HIGH_CUT, LOW_CUT, Settings};
use super::runaway::FADE_SECONDS;
use super::stages::{DC_CORNER_HZ, RIPPLE, loop_gain, pole_radians};
use super::transport::{Transport, sweep_ends_ms};
use crate::line::MIN_DELAY_SAMPLES;
use std::f64::consts::{LN_10, SQRT_2, TAU};

/// The tail ends 120 dB down. This is that decay in nepers.
const DECAY: f64 = 6.0 * LN_10;
/// Controls that have just been turned down go on acting for this long.
const SETTLE_SECONDS: f64 = 0.07;

/// Where Delay and Depth have got to on their way to the settings. After a reset they are nowhere.
#[derive(Clone, Copy, Default)]
pub(crate) struct Underway {
    pub delay_ms: f64,
    /// From 0 to 1.
    pub depth: f64,
}

/// It needs no running effect, so a host can be told at any time.
pub(crate) struct Tail {
    sample_rate_hz: f64,
    /// The longest that a pass round the loop can take.
    pass_seconds: f64,
    /// Passes round the loop, and what its filters add to the time that those take.
    repeats: f64,
    loop_filter_seconds: f64,
    /// How long the filters ring after the last pass.
    ring_seconds: f64,
}

impl Tail {
    /// `settings` must be within their ranges.
    pub fn new(
        settings: &Settings,
        transport: &Transport,
        underway: Underway,
        sample_rate_hz: f64,
    ) -> Self {
        let delay_ms = underway.delay_ms.max(transport.delay_ms(settings));
        let depth = underway
            .depth
            .max(f64::from(settings.depth_percent) / 100.0);
        let delay_samples = sweep_ends_ms(delay_ms, depth)[1] / 1000.0 * sample_rate_hz;
        let feedback = f64::from(loop_gain(settings));
        // The nepers lost on each pass: endless with no feedback, and none at full feedback.
        let loss = (-feedback.abs().ln() - RIPPLE).max(0.0);
        let repeats = DECAY / loss;
        let [low, high] = [
            (LOW_CUT, settings.low_cut_hz),
            (HIGH_CUT, settings.high_cut_hz),
        ]
        .map(|(cut, hz)| (!cut.is_off_at(hz)).then(|| pole_radians(hz, sample_rate_hz)));
        // A high-pass filter holds back what lies near its corner, where it also adds loss. In a
        // loop the slowest decay is then half the DC blocker's corner, and √loss of the Low Cut's.
        let dc_seconds = DECAY / (0.5 * TAU * DC_CORNER_HZ);
        let low_seconds = low.map_or(0.0, |pole| DECAY / (pole * loss.min(0.5).sqrt()));
        // A low-pass filter adds its group delay, 1.71/corner at most, to each pass.
        let high_seconds = high.map_or(0.0, |pole| (SQRT_2 * DECAY + 1.71 * repeats) / pole);
        let ring = |pole: Option<f64>| pole.map_or(0.0, |pole| SQRT_2 * DECAY / pole);
        Self {
            sample_rate_hz,
            // One sample more leaves room for dither.
            pass_seconds: (delay_samples.max(MIN_DELAY_SAMPLES) + 1.0) / sample_rate_hz,
            repeats,
            loop_filter_seconds: if feedback == 0.0 {
                0.0
            } else {
                dc_seconds + low_seconds + high_seconds
            },
            ring_seconds: ring(low) + ring(high),
        }
    }

    /// When what is fed back has died away.
    pub fn feedback_seconds(&self) -> f64 {
        SETTLE_SECONDS + self.repeats * self.pass_seconds + self.loop_filter_seconds
    }

    /// When the output has, even if the loop had to be faded out.
    pub fn seconds(&self) -> f64 {
        // The kernels ring for a few dozen samples more.
        let ring_seconds = self.ring_seconds + 32.0 / self.sample_rate_hz;
        self.feedback_seconds() + FADE_SECONDS + self.pass_seconds + ring_seconds
    }
}
