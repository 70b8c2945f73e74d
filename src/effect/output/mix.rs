//! What is heard of each signal: the engine switch, Difference, Invert, Width, Mix, Output and Bypass.

use crate::effect::parameters::{Engine, Settings};
use crate::effect::smoothing::{Fade, Smoothed};
use crate::simd::{Block, padded, within};
use std::f32::consts::FRAC_PI_2;

/// How much of each signal is heard.
pub(crate) struct Gains {
    /// The untouched input, and the dry signal, which Through Zero may have delayed.
    pub input: f32,
    pub dry: f32,
    pub fad: f32,
    pub fir: f32,
}

impl Gains {
    /// Once everything has settled at these settings.
    pub fn at(settings: &Settings) -> Self {
        Levels::at(settings).gains()
    }
}

/// The controls at one sample. A switch runs from 0 to 1 as it fades.
struct Levels {
    bypass: f32,
    to_fir: f32,
    difference: f32,
    invert: f32,
    dry: f32,
    wet: f32,
    output: f32,
}

impl Levels {
    fn at(settings: &Settings) -> Self {
        let mix = settings.mix_percent / 100.0;
        let [dry, wet] = [1.0 - mix, mix].map(|part| match settings.keep_dry {
            true => (2.0 * part).min(1.0),
            // Both as sines, since the cosine of a rounded π/2 is not quite zero.
            false => (FRAC_PI_2 * part).sin(),
        });
        Self {
            bypass: settings.bypass.into(),
            to_fir: (settings.engine == Engine::Fir).into(),
            difference: settings.difference.into(),
            invert: settings.invert.into(),
            dry,
            wet,
            // A host's 0 dB has been through a 32-bit fraction, and must still be exactly one.
            output: match settings.output_db {
                db if db.abs() < 1e-4 => 1.0,
                db => 10f32.powf(db / 20.0),
            },
        }
    }

    #[inline(always)]
    fn gains(&self) -> Gains {
        let output = self.output * (1.0 - self.bypass);
        let wet_output = output * (1.0 - 2.0 * self.invert);
        let wet = self.wet * (1.0 - self.difference);
        Gains {
            input: self.bypass,
            dry: self.dry * (1.0 - self.difference) * output,
            // The engines are correlated, so it is their gains that sum to one, not their powers.
            fad: (wet * (1.0 - self.to_fir) + self.difference) * wet_output,
            fir: (wet * self.to_fir - self.difference) * wet_output,
        }
    }
}

pub(crate) struct Mix {
    pub bypass: Fade,
    /// From 0 for FAD to 1 for FIR.
    engine: Fade,
    difference: Fade,
    invert: Fade,
    width: Smoothed,
    dry: Smoothed,
    wet: Smoothed,
    output: Smoothed,
    /// All of those but the width, as one gain for each signal. A gain of zero or one is exact, so
    /// where only the input is heard it passes bit for bit.
    dry_gain: Block<f32>,
    fad_gain: Block<f32>,
    fir_gain: Block<f32>,
}

impl Mix {
    pub fn new(sample_rate_hz: f64) -> Self {
        let (fade, smoothed) = (
            || Fade::new(sample_rate_hz),
            || Smoothed::new(sample_rate_hz),
        );
        Self {
            bypass: fade(),
            engine: fade(),
            difference: fade(),
            invert: fade(),
            width: smoothed(),
            dry: smoothed(),
            wet: smoothed(),
            output: smoothed(),
            dry_gain: Block::default(),
            fad_gain: Block::default(),
            fir_gain: Block::default(),
        }
    }

    pub fn set(&mut self, settings: &Settings) {
        let levels = Levels::at(settings);
        self.bypass.set(levels.bypass);
        self.engine.set(levels.to_fir);
        self.difference.set(levels.difference);
        self.invert.set(levels.invert);
        self.dry.set(levels.dry);
        self.wet.set(levels.wet);
        self.output.set(levels.output);
        self.width.set(settings.width_percent / 100.0);
    }

    pub fn finish(&mut self) {
        let (fades, knobs) = self.tracks();
        fades.into_iter().for_each(Fade::finish);
        knobs.into_iter().for_each(Smoothed::finish);
    }

    #[inline(always)]
    pub fn fill(&mut self, len: usize) -> bool {
        let (fades, knobs) = self.tracks();
        let mut changed = false;
        fades.into_iter().for_each(|fade| changed |= fade.fill(len));
        knobs.into_iter().for_each(|knob| changed |= knob.fill(len));
        if changed {
            self.combine_gains();
        }
        changed
    }

    #[inline(always)]
    fn tracks(&mut self) -> ([&mut Fade; 4], [&mut Smoothed; 4]) {
        (
            [
                &mut self.bypass,
                &mut self.engine,
                &mut self.difference,
                &mut self.invert,
            ],
            [
                &mut self.width,
                &mut self.dry,
                &mut self.wet,
                &mut self.output,
            ],
        )
    }

    fn combine_gains(&mut self) {
        for n in 0..self.dry_gain.len() {
            let levels = Levels {
                bypass: self.bypass.values[n],
                to_fir: self.engine.values[n],
                difference: self.difference.values[n],
                invert: self.invert.values[n],
                dry: self.dry.values[n],
                wet: self.wet.values[n],
                output: self.output.values[n],
            };
            Gains {
                dry: self.dry_gain[n],
                fad: self.fad_gain[n],
                fir: self.fir_gain[n],
                ..
            } = levels.gains();
        }
    }

    /// Whether an engine may have a gain in this block.
    #[inline(always)]
    pub fn hears(&self, engine: Engine) -> bool {
        let other = f32::from(engine == Engine::Fad);
        !(self.engine.is_steady_at(other) && self.difference.is_steady_at(0.0))
    }

    /// Adds what is heard of one voice's two engines to `wet`.
    #[inline(always)]
    pub fn add_voice(
        &self,
        [fad, fir]: &[Block<f32>; 2],
        level: &Block<f32>,
        wet: &mut Block<f32>,
        len: usize,
    ) {
        let engines = [
            (Engine::Fad, fad, &self.fad_gain),
            (Engine::Fir, fir, &self.fir_gain),
        ];
        for (engine, played, gain) in engines {
            if self.hears(engine) {
                for n in 0..padded(len) {
                    wet[n] += played[n] * gain[n] * level[n];
                }
            }
        }
    }

    /// Scales the side signal of a wet stereo pair.
    #[inline(always)]
    pub fn widen(&self, left: &mut Block<f32>, right: &mut Block<f32>, len: usize) {
        if self.width.is_steady_at(1.0) {
            return;
        }
        for n in 0..padded(len) {
            let more_side = 0.5 * (left[n] - right[n]) * (self.width.values[n] - 1.0);
            left[n] += more_side;
            right[n] -= more_side;
        }
    }

    /// Writes one channel's output.
    #[inline(always)]
    pub fn sum(&self, input: &Block<f32>, dry: &Block<f32>, wet: &Block<f32>, out: &mut [f32]) {
        for (n, out) in (0..input.len()).zip(out) {
            let heard = dry[n] * self.dry_gain[n] + wet[n] + input[n] * self.bypass.values[n];
            *out = within(heard, f32::MIN_POSITIVE, f32::MAX);
        }
    }
}
