//! One channel: its voices, summed to a wet signal, and its dry signal.

use super::MAX_VOICES;
use super::controls::Controls;
use super::voice::{Voice, VoiceSignals};
use crate::line::block::{Block, SILENCE, padded, within};
use crate::line::{DelayLine, FirLine, Quality, Runs, SizeError};
use fearless_simd::Simd;

/// A sample beyond +40 dBFS is taken for a fault upstream, like a NaN, and is silenced.
const LOUDEST: f32 = 100.0;

pub(super) struct Channel {
    pub voices: Vec<Voice>,
    /// Delays the dry signal for Through Zero. It is always written, so that it is ready.
    dry_line: FirLine,
    /// The input with its faults and subnormal numbers silenced, and otherwise untouched.
    pub input: Block<f32>,
    pub dry: Block<f32>,
    pub wet: Block<f32>,
}

impl Channel {
    pub fn new(longest_delay_samples: f64) -> Result<Self, SizeError> {
        let voices = (0..MAX_VOICES).map(|_| Voice::new(longest_delay_samples));
        Ok(Self {
            voices: voices.collect::<Result<_, _>>()?,
            dry_line: FirLine::new(longest_delay_samples, Quality::Clean)?,
            input: Block::default(),
            dry: Block::default(),
            wet: Block::default(),
        })
    }

    pub fn set_quality(&mut self, quality: Quality) {
        self.voices
            .iter_mut()
            .for_each(|voice| voice.set_quality(quality));
        self.dry_line.set_quality(quality);
    }

    /// Empties a voice, and with the first one the dry line.
    pub fn reset_voice(&mut self, voice: usize) {
        self.voices[voice].reset();
        if voice == 0 {
            self.dry_line.reset();
        }
    }

    /// Begins a block.
    #[inline(always)]
    pub fn take_input(&mut self, samples: &[f32]) {
        for (input, &sample) in self.input.iter_mut().zip(samples) {
            *input = within(sample, f32::MIN_POSITIVE, LOUDEST);
        }
        self.wet[..padded(samples.len())].fill(0.0);
    }

    /// Plays one voice, and adds it to the wet signal.
    #[inline(always)]
    pub fn add_voice<S: Simd>(
        &mut self,
        simd: S,
        voice: usize,
        controls: &Controls,
        delays: &Block<f64>,
        signals: &mut VoiceSignals,
        len: usize,
    ) {
        let levels = &controls.voices[voice];
        self.gated_input(&levels.input.values, &mut signals.dry, len);
        self.voices[voice].process(simd, controls, delays, signals, len);
        let [fad, fir] = &signals.wet;
        for n in 0..padded(len) {
            // The engines are correlated, so it is their gains that sum to one, not their powers.
            let to_fir = controls.engine.values[n];
            let heard = fad[n] * (1.0 - to_fir) + fir[n] * to_fir;
            let difference = controls.difference.values[n];
            let heard = heard * (1.0 - difference) + (fad[n] - fir[n]) * difference;
            self.wet[n] += heard * levels.output.values[n];
        }
    }

    /// Makes the dry signal. `centre` is the delay for Through Zero, unless that is wholly off.
    #[inline(always)]
    pub fn make_dry<S: Simd>(
        &mut self,
        simd: S,
        controls: &Controls,
        centre: Option<&Block<f64>>,
        scratch: &mut Block<f32>,
        len: usize,
    ) {
        self.gated_input(&controls.voices[0].input.values, scratch, len);
        let Some(delays) = centre else {
            self.dry_line.write(simd, &**scratch, len);
            self.dry[..padded(len)].copy_from_slice(&self.input[..padded(len)]);
            return;
        };
        self.dry_line
            .play(simd, delays, scratch, &mut self.dry, len);
        for n in 0..padded(len) {
            let delayed = controls.through_zero.values[n];
            self.dry[n] = self.input[n] * (1.0 - delayed) + self.dry[n] * delayed;
        }
    }

    #[inline(always)]
    fn gated_input(&self, gate: &Block<f32>, out: &mut Block<f32>, len: usize) {
        for n in 0..padded(len) {
            out[n] = within(self.input[n], SILENCE, LOUDEST) * gate[n];
        }
    }
}
