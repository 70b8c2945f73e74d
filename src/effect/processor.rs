//! The effect's life cycle, and the order of work within a block.

use super::MAX_CHANNELS;
use super::channel::Channel;
use super::controls::Controls;
use super::feedback::loop_gain;
use super::settings::{Range, Settings};
use super::sweep::Sweep;
use super::tail::Tail;
use super::transport::Transport;
use super::voice::VoiceSignals;
use crate::line::block::BLOCK;
use crate::line::simd::{Path, dispatch};
use crate::line::{MIN_DELAY_SAMPLES, SizeError};
use fearless_simd::Simd;
use fearless_simd_macros::simd;

/// Chorus, flanger, vibrato and echo on a FAD line and a FIR line at once.
///
/// Only [`new`](Self::new) allocates. Nothing else allocates, locks or panics, and the sound does
/// not depend on how the input is cut into blocks.
///
/// ```
/// use fadline::effect::{Effect, Settings, Transport};
///
/// let mut effect = Effect::new(48_000.0, 1)?;
/// let mut settings = Settings::default();
/// (settings.delay_ms, settings.depth_percent, settings.mix_percent) = (10.0, 0.0, 100.0);
///
/// let mut samples: Vec<f32> = (0..1000).map(|n| (0.1 * n as f32).sin()).collect();
/// effect.process(&mut [&mut samples], &settings, &Transport::default());
/// assert!((samples[580] - 10f32.sin()).abs() < 1e-4); // Sample 100, 480 samples later.
/// # Ok::<(), fadline::line::SizeError>(())
/// ```
pub struct Effect {
    sample_rate_hz: f64,
    path: Path,
    pub(super) channels: Vec<Channel>,
    pub(super) sweep: Box<Sweep>,
    controls: Box<Controls>,
    signals: Box<VoiceSignals>,
    tail: Tail,
    channels_played: usize,
    /// The settings and the tempo in force. There are none after a reset.
    applied: Option<(Settings, Option<f64>)>,
    #[cfg(feature = "plugin")]
    pub(super) journey: super::probe::Journey,
}

impl Effect {
    /// An effect for one or two channels, at a sample rate from 1 kHz to 768 kHz.
    pub fn new(sample_rate_hz: f64, channels: usize) -> Result<Self, SizeError> {
        SizeError::check("the sample rate in hertz", sample_rate_hz, 1e3, 768e3)?;
        SizeError::check(
            "the number of channels",
            channels as f64,
            1.0,
            MAX_CHANNELS as f64,
        )?;
        // One sample more leaves room for dither.
        let longest_delay = f64::from(Range::DELAY_MS.high) / 1000.0 * sample_rate_hz + 1.0;
        Ok(Self {
            sample_rate_hz,
            path: Path::fastest(),
            channels: (0..channels)
                .map(|_| Channel::new(sample_rate_hz, longest_delay))
                .collect::<Result<_, _>>()?,
            sweep: Box::new(Sweep::new(sample_rate_hz, channels)),
            controls: Box::new(Controls::new(sample_rate_hz)),
            signals: Box::default(),
            tail: Tail::default(),
            channels_played: channels,
            applied: None,
            #[cfg(feature = "plugin")]
            journey: super::probe::Journey::new(longest_delay),
        })
    }

    /// The sample rate that the effect was made for.
    pub fn sample_rate_hz(&self) -> f64 {
        self.sample_rate_hz
    }

    /// Empties the lines and restarts the LFO. The next settings take effect at once, with no
    /// smoothing. The cost is small and fixed, since no buffer has to be cleared.
    pub fn reset(&mut self) {
        self.applied = None;
    }

    /// Processes a block of any length in place. `settings` hold from its first sample.
    ///
    /// Channels beyond those that the effect was made for, and samples beyond the shortest channel,
    /// are left alone. A change in the number of channels is a reset. A NaN, an infinity or a sample
    /// beyond +40 dBFS counts as silence.
    pub fn process(
        &mut self,
        channels: &mut [&mut [f32]],
        settings: &Settings,
        transport: &Transport,
    ) {
        let count = channels.len().min(self.channels.len());
        let channels = &mut channels[..count];
        let len = channels
            .iter()
            .map(|channel| channel.len())
            .min()
            .unwrap_or(0);
        if len == 0 {
            return;
        }
        if std::mem::replace(&mut self.channels_played, count) != count {
            self.reset();
        }
        self.sweep.follow(settings, transport);
        if self.applied != Some((*settings, transport.tempo_bpm)) {
            self.apply(&settings.within_ranges(), transport);
        }
        for start in (0..len).step_by(BLOCK) {
            let block = start..len.min(start + BLOCK);
            dispatch!(self.path, simd => self.process_block(simd, channels, block));
        }
    }

    /// How long the output takes to fall by 120 dB once the input ends, at the settings last
    /// processed. At full feedback it is infinite.
    pub fn tail_seconds(&self) -> f64 {
        // The kernels ring for a few dozen samples more.
        self.tail.seconds(self.pass_seconds()) + 32.0 / self.sample_rate_hz
    }

    /// The longest that a pass round the loop can take, with a sample to spare for dither.
    fn pass_seconds(&self) -> f64 {
        let delay_samples = self.sweep.longest_delay_ms() / 1000.0 * self.sample_rate_hz;
        (delay_samples.max(MIN_DELAY_SAMPLES) + 1.0) / self.sample_rate_hz
    }

    fn apply(&mut self, settings: &Settings, transport: &Transport) {
        let fresh = self
            .applied
            .replace((*settings, transport.tempo_bpm))
            .is_none();
        // Lines that no one can hear have stopped, and what they hold is stale.
        let waking = self.controls.mix.bypass.rests_at(1.0) && !settings.bypass;
        let stopped = (self.controls.voices)
            .each_ref()
            .map(|voice| voice.output.rests_at(0.0));

        self.controls.set(settings);
        self.sweep.set(settings, transport);
        let feedback = loop_gain(settings).into();
        self.tail = Tail::new(feedback, &self.controls.low_cut, &self.controls.high_cut);
        if fresh {
            self.sweep.restart();
        }
        let feedback_seconds = self.tail.feedback_seconds(self.pass_seconds());
        for channel in &mut self.channels {
            channel.set_quality(settings.quality);
            channel.runaway.allow(feedback_seconds);
        }
        for (voice, stopped) in stopped.into_iter().enumerate() {
            let joining = (fresh || stopped) && voice < settings.voices.count();
            if joining {
                self.sweep.start_voice(voice);
            }
            if joining || waking {
                self.channels
                    .iter_mut()
                    .for_each(|channel| channel.reset_voice(voice));
                self.controls.voices[voice].input.restart();
            }
        }
        if fresh {
            self.controls.finish();
        }
        #[cfg(feature = "plugin")]
        if fresh || waking {
            self.journey.restart();
        }
    }

    #[simd]
    fn process_block<S: Simd>(
        &mut self,
        simd: S,
        audio: &mut [&mut [f32]],
        block: std::ops::Range<usize>,
    ) {
        let len = block.len().min(BLOCK);
        let Self {
            controls,
            sweep,
            signals,
            ..
        } = self;
        let channels = &mut self.channels[..audio.len()];
        controls.fill(len);
        let heard = controls
            .voices
            .iter()
            .rposition(|voice| !voice.output.is_steady_at(0.0));
        sweep.voices = heard.map_or(0, |last| last + 1);
        let through_zero = !controls.through_zero.is_steady_at(0.0);
        sweep.fill(simd, len, through_zero);
        sweep.centre.delays.pad(len);

        for (channel, audio) in channels.iter_mut().zip(&*audio) {
            channel.take_input(&audio[block.clone()]);
        }
        if controls.mix.bypass.is_steady_at(1.0) {
            for (channel, audio) in channels.iter().zip(audio) {
                audio[block.clone()].copy_from_slice(&channel.input[..len]);
            }
            return;
        }

        for (index, channel) in channels.iter_mut().enumerate() {
            let lines = sweep.lines[..sweep.voices].iter_mut();
            let curves = lines.map(|lines| &mut lines[index].curve.delays);
            channel.play_voices(simd, controls, curves, signals, len);
        }
        if let [left, right] = channels {
            controls.mix.widen(&mut left.wet, &mut right.wet, len);
        }
        let centre = through_zero.then_some(&sweep.centre.delays);
        for (channel, audio) in channels.iter_mut().zip(audio) {
            channel.give_output(simd, controls, centre, &mut audio[block.clone()]);
        }
        #[cfg(feature = "plugin")]
        self.record_journey(len);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::effect::{Engine, PRESETS, Quality};
    use fadline_measure::{level::peak_difference_db, signal::noise};

    /// Every preset in turn, with delays that reach every kernel and gear.
    fn render(path: Path, engine: Engine, quality: Quality) -> Vec<f32> {
        let mut effect = Effect::new(48_000.0, 2).unwrap();
        effect.path = path;
        let mut out = Vec::new();
        for (index, preset) in PRESETS.iter().enumerate() {
            let mut settings = Settings {
                engine,
                quality,
                glide_ms: 20.0,
                ..preset.settings
            };
            settings.dither = index % 3 == 0;
            if index % 4 == 1 {
                settings.delay_ms = 0.1 + 0.02 * index as f32;
            }
            let (mut left, mut right) = (noise(1, 0.7, 12_001), noise(2, 0.7, 12_001));
            effect.process(
                &mut [&mut left, &mut right],
                &settings,
                &Transport::default(),
            );
            out.extend(left.into_iter().chain(right));
        }
        out
    }

    #[test]
    fn every_simd_path_agrees_with_the_plain_one() {
        let paths: Vec<Path> = Path::available().collect();
        let (plain, others) = paths.split_last().unwrap();
        assert!(matches!(plain, Path::Plain(_)));
        for engine in [Engine::Fad, Engine::Fir] {
            for quality in [Quality::Clean, Quality::Classic] {
                let expected = render(*plain, engine, quality);
                for &path in others {
                    let error = peak_difference_db(&render(path, engine, quality), &expected);
                    assert!(
                        error < -100.0,
                        "{path:?}, {engine:?} {quality:?}: {error:.1} dB"
                    );
                }
            }
        }
    }
}
