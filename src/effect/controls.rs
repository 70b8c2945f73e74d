//! The settings that act on the signal, as a smooth value for every sample.

use super::MAX_VOICES;
use super::choices::Engine;
use super::dither::Dither;
use super::feedback::Feedback;
use super::settings::{Range, Settings};
use super::smooth::{Fade, Smoothed};
use super::tone::Cut;
use std::f32::consts::FRAC_PI_2;

/// How one voice comes and goes.
pub(super) struct VoiceLevels {
    /// Opens the line's input when the voice joins, so that no edge goes into the line.
    pub input: Fade,
    pub output: Smoothed,
}

pub(super) struct Controls {
    pub dither: Dither,
    pub feedback: Feedback,
    pub low_cut: Cut,
    pub high_cut: Cut,
    pub voices: [VoiceLevels; MAX_VOICES],
    /// From 0 for FAD to 1 for FIR.
    pub engine: Fade,
    pub difference: Fade,
    pub through_zero: Fade,
    pub invert: Fade,
    pub bypass: Fade,
    pub width: Smoothed,
    pub dry: Smoothed,
    pub wet: Smoothed,
    pub output: Smoothed,
}

impl Controls {
    pub fn new(sample_rate_hz: f64) -> Self {
        let (fade, smoothed) = (
            || Fade::new(sample_rate_hz),
            || Smoothed::new(sample_rate_hz),
        );
        Self {
            dither: Dither::new(sample_rate_hz),
            feedback: Feedback::new(sample_rate_hz),
            low_cut: Cut::new(sample_rate_hz, Range::LOW_CUT_HZ.low),
            high_cut: Cut::new(sample_rate_hz, Range::HIGH_CUT_HZ.high),
            voices: std::array::from_fn(|_| VoiceLevels {
                input: fade(),
                output: smoothed(),
            }),
            engine: fade(),
            difference: fade(),
            through_zero: fade(),
            invert: fade(),
            bypass: fade(),
            width: smoothed(),
            dry: smoothed(),
            wet: smoothed(),
            output: smoothed(),
        }
    }

    pub fn set(&mut self, settings: &Settings) {
        self.dither.amount.switch(settings.dither);
        self.feedback.gain.set(settings.feedback_percent / 100.0);
        self.low_cut.set(settings.low_cut_hz);
        self.high_cut.set(settings.high_cut_hz);
        let count = settings.voices.count();
        for (index, voice) in self.voices.iter_mut().enumerate() {
            voice.input.switch(true);
            voice.output.set(if index < count {
                (count as f32).sqrt().recip()
            } else {
                0.0
            });
        }
        self.engine.switch(settings.engine == Engine::Fir);
        self.difference.switch(settings.difference);
        self.through_zero.switch(settings.through_zero);
        self.invert.switch(settings.invert);
        self.bypass.switch(settings.bypass);
        self.width.set(settings.width_percent / 100.0);
        // Both as sines, since the cosine of a rounded π/2 is not quite zero.
        let mix = settings.mix_percent / 100.0;
        self.dry.set((FRAC_PI_2 * (1.0 - mix)).sin());
        self.wet.set((FRAC_PI_2 * mix).sin());
        // A host's 0 dB has been through a 32-bit fraction, and must still be a gain of exactly one.
        let output_db = if settings.output_db.abs() < 1e-4 {
            0.0
        } else {
            settings.output_db
        };
        self.output.set(10f32.powf(output_db / 20.0));
    }

    /// Puts everything at its target.
    pub fn finish(&mut self) {
        self.dither.restart();
        self.low_cut.finish();
        self.high_cut.finish();
        self.each_track(Fade::finish, Smoothed::finish);
    }

    /// Works out the next `len` values of everything.
    #[inline(always)]
    pub fn fill(&mut self, len: usize) {
        self.dither.fill(len);
        self.low_cut.fill(len);
        self.high_cut.fill(len);
        self.each_track(|fade| fade.fill(len), |smoothed| smoothed.fill(len));
    }

    #[inline(always)]
    fn each_track(&mut self, fade: impl Fn(&mut Fade), smoothed: impl Fn(&mut Smoothed)) {
        for voice in &mut self.voices {
            fade(&mut voice.input);
            smoothed(&mut voice.output);
        }
        fade(&mut self.engine);
        fade(&mut self.difference);
        fade(&mut self.through_zero);
        fade(&mut self.invert);
        fade(&mut self.bypass);
        smoothed(&mut self.feedback.gain);
        smoothed(&mut self.width);
        smoothed(&mut self.dry);
        smoothed(&mut self.wet);
        smoothed(&mut self.output);
    }
}
