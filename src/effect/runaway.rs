//! Ends a loop that should have died away and has not.
//!
//! A deep, fast sweep can pump energy into a loop, as a child pumps a swing, and keep it going at
//! 90 % feedback. So once the input has been silent for as long as the feedback needs to fall by
//! 120 dB, the loop is faded out. An ordinary tail is inaudible by then, and the next sound closes
//! the loop again at once.

use crate::line::block::Block;
use crate::line::limits::{SILENCE, s_curve};

pub(super) const FADE_SECONDS: f64 = 0.02;

pub(super) struct RunawayGuard {
    sample_rate_hz: f64,
    /// Samples since the last sound or change of settings, and how many the loop is allowed.
    quiet_samples: f64,
    allowed_samples: f64,
    is_acting: bool,
    gains: Block<f32>,
}

impl RunawayGuard {
    pub fn new(sample_rate_hz: f64) -> Self {
        Self {
            sample_rate_hz,
            quiet_samples: 0.0,
            allowed_samples: 0.0,
            is_acting: false,
            gains: Block::default(),
        }
    }

    /// Gives the loop `seconds`, from now and from each later sound.
    pub fn allow(&mut self, seconds: f64) {
        (self.quiet_samples, self.allowed_samples) = (0.0, seconds * self.sample_rate_hz);
    }

    /// The loop's gains for the block last guarded, unless they are left as they were.
    #[inline(always)]
    pub fn gains(&self) -> Option<&Block<f32>> {
        self.is_acting.then_some(&self.gains)
    }

    /// Guards the loop's `gains` for the next `len` samples of one channel's `input`.
    #[inline(always)]
    pub fn guard(&mut self, input: &Block<f32>, gains: &Block<f32>, len: usize) {
        let input = &input[..len];
        let sounds = |sample: &f32| sample.abs() >= SILENCE;
        let (before, fade_samples) = (self.quiet_samples, FADE_SECONDS * self.sample_rate_hz);
        // Sound is found at the first look, and silence in one pass with no branch.
        let silent =
            !sounds(&input[len - 1]) && !input.iter().fold(false, |any, x| any | sounds(x));
        self.quiet_samples = match silent {
            true => before + len as f64,
            false => input.iter().rev().position(sounds).unwrap_or(0) as f64,
        };

        self.is_acting = before + len as f64 > self.allowed_samples;
        if !self.is_acting {
            return;
        }
        if silent && before >= self.allowed_samples + fade_samples {
            self.gains.fill(0.0);
        } else {
            let mut quiet = before;
            for ((guarded, gain), sample) in self.gains.iter_mut().zip(gains.iter()).zip(input) {
                quiet = if sounds(sample) { 0.0 } else { quiet + 1.0 };
                *guarded =
                    gain * (1.0 - s_curve((quiet - self.allowed_samples) / fade_samples)) as f32;
            }
        }
    }
}
