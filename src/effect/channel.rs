//! One channel: its voices, summed to a wet signal, and its dry signal.

use super::MAX_VOICES;
use super::controls::Controls;
use super::runaway::RunawayGuard;
use super::smooth::Fade;
use super::voice::{Voice, VoiceSignals};
use crate::line::block::{Block, padded};
use crate::line::limits::within;
use crate::line::{DelayLine, FirLine, Quality, Runs, SizeError};
use fearless_simd::Simd;

/// A sample beyond +40 dBFS is taken for a fault upstream, like a NaN, and is silenced.
const LOUDEST: f32 = 100.0;

pub(super) struct Channel {
    pub voices: Vec<Voice>,
    /// Delays the dry signal for Through Zero. It is always written, so that it is ready.
    dry_line: FirLine,
    pub runaway: RunawayGuard,
    /// The input with its faults and subnormal numbers silenced, and otherwise untouched.
    pub input: Block<f32>,
    gated: Block<f32>,
    dry: Block<f32>,
    pub wet: Block<f32>,
}

impl Channel {
    pub fn new(sample_rate_hz: f64, longest_delay_samples: f64) -> Result<Self, SizeError> {
        let voices = (0..MAX_VOICES).map(|_| Voice::new(longest_delay_samples));
        Ok(Self {
            voices: voices.collect::<Result<_, _>>()?,
            dry_line: FirLine::new(longest_delay_samples, Quality::Clean)?,
            runaway: RunawayGuard::new(sample_rate_hz),
            input: Block::default(),
            gated: Block::default(),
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
    }

    /// Plays a voice on each delay curve, and sums them to the wet signal.
    #[inline(always)]
    pub fn play_voices<'a, S: Simd>(
        &mut self,
        simd: S,
        controls: &Controls,
        curves: impl Iterator<Item = &'a mut Block<f64>>,
        signals: &mut VoiceSignals,
        len: usize,
    ) {
        let gain = self
            .runaway
            .guard(&self.input, &controls.feedback.gain.values, len);
        self.wet[..padded(len)].fill(0.0);
        for ((voice, levels), delays) in self.voices.iter_mut().zip(&controls.voices).zip(curves) {
            controls.dither.add_to(&mut delays[..len]);
            delays.pad(len);
            let input = gated(&self.input, &levels.input, &mut self.gated, len);
            voice.process(simd, controls, delays, [input, gain], signals, len);
            (controls.mix).add_voice(&signals.wet, &levels.output.values, &mut self.wet, len);
        }
    }

    /// Ends a block. `centre` is the delay for Through Zero, unless that is wholly off.
    #[inline(always)]
    pub fn give_output<S: Simd>(
        &mut self,
        simd: S,
        controls: &Controls,
        centre: Option<&Block<f64>>,
        out: &mut [f32],
    ) {
        let len = out.len();
        let input = gated(&self.input, &controls.voices[0].input, &mut self.gated, len);
        let dry = if let Some(delays) = centre {
            self.dry_line.play(simd, delays, input, &mut self.dry, len);
            for n in 0..padded(len) {
                let delayed = controls.through_zero.values[n];
                self.dry[n] = self.input[n] * (1.0 - delayed) + self.dry[n] * delayed;
            }
            &self.dry
        } else {
            self.dry_line.write(simd, &**input, len);
            &self.input
        };
        controls.mix.sum(&self.input, dry, &self.wet, out);
    }
}

/// `input` as it passes `gate`.
#[inline(always)]
fn gated<'a>(
    input: &'a Block<f32>,
    gate: &Fade,
    space: &'a mut Block<f32>,
    len: usize,
) -> &'a Block<f32> {
    if gate.is_steady_at(1.0) {
        return input;
    }
    for n in 0..padded(len) {
        space[n] = input[n] * gate.values[n];
    }
    space
}
