//! The settings that act on the signal, as a smooth value for every sample.

use super::MAX_VOICES;
use super::dither::Dither;
use super::mix::Mix;
use super::parameters::Settings;
use super::smooth::{Fade, Smoothed};
use super::stages::{Stage, Stages};

/// How one voice comes and goes.
pub(super) struct VoiceLevels {
    /// Opens the line's input when the voice joins, so that no edge goes into the line.
    pub input: Fade,
    pub output: Smoothed,
}

pub(super) struct Controls {
    pub dither: Dither,
    pub stages: Stages,
    pub voices: [VoiceLevels; MAX_VOICES],
    pub through_zero: Fade,
    pub mix: Mix,
    /// Whether anything may still be moving. Otherwise a block need not visit each control.
    moving: bool,
}

impl Controls {
    pub fn new(sample_rate_hz: f64) -> Self {
        Self {
            dither: Dither::new(sample_rate_hz),
            stages: Stages::new(sample_rate_hz),
            voices: std::array::from_fn(|_| VoiceLevels {
                input: Fade::new(sample_rate_hz),
                output: Smoothed::new(sample_rate_hz),
            }),
            through_zero: Fade::new(sample_rate_hz),
            mix: Mix::new(sample_rate_hz),
            moving: true,
        }
    }

    pub fn set(&mut self, settings: &Settings) {
        self.dither.amount.switch(settings.dither);
        self.stages.set(settings);
        let count = settings.voices.count();
        for (index, voice) in self.voices.iter_mut().enumerate() {
            voice.input.switch(true);
            voice.output.set(if index < count {
                settings.voices.level()
            } else {
                0.0
            });
        }
        self.through_zero.switch(settings.through_zero);
        self.mix.set(settings);
        self.moving = true;
    }

    /// Puts everything at its target.
    pub fn finish(&mut self) {
        self.dither.restart();
        self.stages.finish();
        for voice in &mut self.voices {
            voice.input.finish();
            voice.output.finish();
        }
        self.through_zero.finish();
        self.mix.finish();
    }

    /// Works out the next `len` values of everything.
    #[inline(always)]
    pub fn fill(&mut self, len: usize) {
        self.dither.fill(len);
        if !self.moving {
            return;
        }
        self.moving = self.stages.fill(len);
        for voice in &mut self.voices {
            self.moving |= voice.input.fill(len) | voice.output.fill(len);
        }
        self.moving |= self.through_zero.fill(len) | self.mix.fill(len);
    }
}
