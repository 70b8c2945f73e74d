//! The settings that act on the signal, as a smooth value for every sample.

use super::dither::Dither;
use super::follower::Duck;
use super::mix::Mix;
use super::parameters::Settings;
use super::routing::Routing;
use super::smooth::{Fade, Smoothed};
use super::stages::{Brake, Drive, Stage, Stages};
use super::{Engine, MAX_VOICES, Transport};

/// How one voice comes and goes.
pub(super) struct VoiceLevels {
    /// Opens the line's input when the voice joins, so that no edge goes into the line.
    pub input: Fade,
    pub output: Smoothed,
}

pub(super) struct Controls {
    pub dither: Dither,
    pub routing: Routing,
    pub stages: Stages,
    pub brake: Brake,
    pub drive: Drive,
    pub freeze: bool,
    pub voices: [VoiceLevels; MAX_VOICES],
    pub through_zero: Fade,
    pub duck: Duck,
    pub mix: Mix,
    /// Whether anything may still be moving. Otherwise a block need not visit each control.
    pub moving: bool,
}

impl Controls {
    pub fn new(sample_rate_hz: f64) -> Self {
        Self {
            dither: Dither::new(sample_rate_hz),
            routing: Routing::new(sample_rate_hz),
            stages: Stages::new(sample_rate_hz),
            brake: Brake::new(sample_rate_hz),
            drive: Drive::new(sample_rate_hz),
            freeze: false,
            voices: std::array::from_fn(|_| VoiceLevels {
                input: Fade::new(sample_rate_hz),
                output: Smoothed::new(sample_rate_hz),
            }),
            through_zero: Fade::new(sample_rate_hz),
            duck: Duck(Smoothed::new(sample_rate_hz)),
            mix: Mix::new(sample_rate_hz),
            moving: true,
        }
    }

    pub fn set(&mut self, settings: &Settings, transport: &Transport) {
        self.dither.amount.switch(settings.dither);
        self.routing.set(settings);
        self.stages.set(settings);
        self.brake.set(settings, transport);
        self.drive.set(settings);
        self.freeze = settings.freeze;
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
        self.duck.set(settings);
        self.mix.set(settings);
        self.moving = true;
    }

    /// Puts everything at its target.
    pub fn finish(&mut self) {
        self.dither.restart();
        self.routing.finish();
        self.stages.finish();
        self.brake.finish();
        self.drive.finish();
        for voice in &mut self.voices {
            voice.input.finish();
            voice.output.finish();
        }
        self.through_zero.finish();
        self.duck.0.finish();
        self.mix.finish();
    }

    /// Whether what an engine reads in this block reaches anything: the output, the loop, or a
    /// filter that would remember it. If not, its line need only be written.
    #[inline(always)]
    pub fn needs(&self, engine: Engine) -> bool {
        self.mix.hears(engine) || self.stages.are_in_circuit()
    }

    /// Works out the next `len` values of everything.
    #[inline(always)]
    pub fn fill(&mut self, len: usize) {
        self.dither.fill(len);
        if !self.moving {
            return;
        }
        self.moving = self.routing.fill(len)
            | self.stages.fill(len)
            | self.brake.fill(len)
            | self.drive.fill(len);
        for voice in &mut self.voices {
            self.moving |= voice.input.fill(len) | voice.output.fill(len);
        }
        self.moving |= self.through_zero.fill(len) | self.duck.0.fill(len) | self.mix.fill(len);
    }
}
