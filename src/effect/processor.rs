//! The effect's life cycle, and the order of work within a block.

use super::channel::{Channel, route};
use super::choices::{DelaySync, RateSync};
use super::controls::Controls;
use super::follower::Follower;
use super::lines::Lines;
use super::parameters::{DELAY, Settings};
use super::probe::Journey;
use super::rest::{Rest, is_silent};
use super::sweep::Sweep;
use super::tail::{Tail, Underway};
use super::transport::{LateTempo, Transport};
use super::voice::Voice;
use super::{MAX_CHANNELS, MAX_VOICES};
use crate::line::block::BLOCK;
use crate::line::simd::{Path, dispatch};
use crate::line::{DelayLine, SizeError};
use fearless_simd::Simd;
use fearless_simd_macros::simd;

/// Chorus, flanger, vibrato and echo on a FAD line and a FIR line at once.
///
/// Only [`new`](Self::new) allocates. Nothing else allocates, locks or panics, and the sound does
/// not depend on how the input is cut into blocks. Once the lines are empty, silence costs next to
/// nothing.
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
    pub(super) path: Path,
    pub(super) channels: Vec<Channel>,
    pub(super) voices: Vec<Voice>,
    pub(super) sweep: Box<Sweep>,
    pub(super) controls: Box<Controls>,
    pub(super) follower: Box<Follower>,
    pub(super) channels_played: usize,
    /// The settings, tempo and note last given.
    applied: (Settings, Transport),
    /// Whether nothing has been processed since a reset.
    pub(super) fresh: bool,
    pub(super) rest: Rest,
    /// Whether the host has left silence out just before this block.
    pub(super) has_slept: bool,
    late_tempo: LateTempo,
    pub(super) journey: Journey,
}

impl Effect {
    /// An effect for one or two channels, at a sample rate from 1 kHz to 768 kHz.
    pub fn new(sample_rate_hz: f64, channels: usize) -> Result<Self, SizeError> {
        SizeError::check_sample_rate(sample_rate_hz)?;
        SizeError::check(
            "the number of channels",
            channels as f64,
            1.0,
            MAX_CHANNELS as f64,
        )?;
        // One sample more leaves room for dither.
        let longest_delay = f64::from(DELAY.range().high) / 1000.0 * sample_rate_hz + 1.0;
        Ok(Self {
            sample_rate_hz,
            path: Path::fastest(),
            channels: (0..channels)
                .map(|_| Channel::new(sample_rate_hz, longest_delay))
                .collect::<Result<_, _>>()?,
            voices: (0..MAX_VOICES)
                .map(|_| Voice::new(sample_rate_hz, channels, longest_delay))
                .collect::<Result<_, _>>()?,
            sweep: Box::new(Sweep::new(sample_rate_hz, channels)),
            controls: Box::new(Controls::new(sample_rate_hz)),
            follower: Box::new(Follower::new(sample_rate_hz)),
            channels_played: channels,
            applied: Default::default(),
            fresh: true,
            rest: Rest::default(),
            has_slept: false,
            late_tempo: LateTempo::default(),
            journey: Journey::new(longest_delay),
        })
    }

    /// The sample rate that the effect was made for.
    pub fn sample_rate_hz(&self) -> f64 {
        self.sample_rate_hz
    }

    /// Empties the lines and restarts the LFO. The next settings take effect at once, with no
    /// smoothing. The cost is small and fixed, since no buffer has to be cleared.
    pub fn reset(&mut self) {
        (self.fresh, self.late_tempo) = (true, LateTempo::default());
        (self.rest, self.has_slept) = (Rest::default(), false);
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
        let (applied, before) = &self.applied;
        let is_new = self.fresh
            || applied != settings
            || (before.tempo_bpm, before.note) != (transport.tempo_bpm, transport.note);
        let sounded_samples = self.late_tempo.arrives(transport, channels);
        let (was_fresh, is_retimed) = (self.fresh, before.tempo_bpm != transport.tempo_bpm);
        let mut has_missed_song = false;
        if self.is_resting() {
            let then = transport.after(-self.owed_seconds());
            let runs_on = self.sweep.clock.agrees_with(settings, &then);
            has_missed_song = std::mem::take(&mut self.has_slept) && (is_retimed || !runs_on);
            let is_silent = || channels.iter().all(|channel| is_silent(&channel[..len]));
            if runs_on && !is_new && !self.journey.is_kept && is_silent() {
                self.sweep.clock.follow(settings, &then);
                (channels.iter_mut()).for_each(|channel| channel[..len].fill(0.0));
                return self.rest_for(len);
            }
        }
        if is_new || self.is_resting() {
            self.wake();
        }
        self.sweep.clock.follow(settings, transport);
        if is_new {
            self.apply(&settings.within_ranges(), transport);
        }
        let moves_delay = is_retimed && settings.delay_sync != DelaySync::Off;
        if has_missed_song && (moves_delay || settings.rate_sync != RateSync::Off) {
            self.catch_up_with_song(moves_delay);
        }
        match sounded_samples.filter(|_| settings.delay_sync != DelaySync::Off && !was_fresh) {
            Some(0) => self.catch_up_with_song(true),
            Some(samples) => self.sweep.skip_unheard_glide(samples),
            None => {}
        }
        self.play(channels, len);
        self.try_resting();
    }

    /// Plays the first `len` samples, a block at a time.
    pub(super) fn play(&mut self, channels: &mut [&mut [f32]], len: usize) {
        let mut start = 0;
        while start < len {
            let block = start..start + self.room().min(len - start);
            start = block.end;
            dispatch!(self.path, simd => self.process_block(simd, channels, block));
        }
    }

    /// The longest that the next block may be.
    #[inline(always)]
    fn room(&self) -> usize {
        if self.controls.mix.bypass.is_steady_at(1.0) {
            return BLOCK;
        }
        let voices = self.voices[..self.sweep.voices].iter();
        let lines = voices.flat_map(|voice| &voice.lines[..self.channels_played]);
        lines.fold(BLOCK, |room, lines| {
            room.min(lines.freeze.room(self.controls.freeze))
        })
    }

    /// How long the output takes to fall by 120 dB once the input ends, at the settings last
    /// processed. At full feedback it is infinite.
    pub fn tail_seconds(&self) -> f64 {
        let (settings, transport) = &self.applied;
        Tail::new(settings, transport, self.underway(), self.sample_rate_hz).seconds()
    }

    pub(crate) fn underway(&self) -> Underway {
        self.sweep.span.underway()
    }

    fn apply(&mut self, settings: &Settings, transport: &Transport) {
        self.applied = (*settings, *transport);
        let settings = &match self.channels_played {
            1 => Settings {
                ping_pong_percent: 0.0,
                offset_percent: 0.0,
                ..*settings
            },
            _ => *settings,
        };
        let fresh = std::mem::take(&mut self.fresh);
        // Lines that no one can hear have stopped, and what they hold is stale.
        let waking = self.controls.mix.bypass.rests_at(1.0) && !settings.bypass;
        let stopped = (self.controls.voices)
            .each_ref()
            .map(|voice| voice.output.rests_at(0.0));

        let dc_trap = &self.controls.stages.dc_trap;
        for channel in self.channels.iter_mut().filter(|_| dc_trap.has_stopped()) {
            channel.dc = Default::default();
        }

        if fresh || (self.controls.duck.0.rests_at(0.0) && !self.sweep.span.follows()) {
            self.follower.reset();
        }

        self.controls.set(settings, transport);
        self.sweep.set(settings, transport);
        if fresh {
            self.sweep.restart();
        }
        let is_driven =
            settings.drive_percent > 0.0 || !(fresh || self.controls.drive.has_stopped());
        for channel in &mut self.channels {
            channel.dry_line.set_quality(settings.quality);
        }
        for (voice, stopped) in stopped.into_iter().enumerate() {
            let lines = &mut self.voices[voice].lines;
            (lines.iter_mut()).for_each(|lines| lines.set(settings.quality, is_driven));
            let joining = (fresh || stopped) && voice < settings.voices.count();
            if joining {
                self.sweep.start_voice(voice);
            }
            if joining || waking {
                lines.iter_mut().for_each(Lines::reset);
                // The channels come and go with the first voice.
                for channel in self.channels.iter_mut().filter(|_| voice == 0) {
                    channel.reset();
                }
                self.controls.voices[voice].input.restart();
            }
        }
        if fresh {
            self.controls.finish();
        }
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
        let (controls, sweep) = (&mut *self.controls, &mut *self.sweep);
        let channels = &mut self.channels[..audio.len()];
        controls.fill(len);
        let heard = controls
            .voices
            .iter()
            .rposition(|voice| !voice.output.is_steady_at(0.0));
        sweep.voices = heard.map_or(0, |last| last + 1);
        for (channel, audio) in channels.iter_mut().zip(&*audio) {
            channel.take_input(&audio[block.clone()]);
        }
        let ducks = !controls.duck.0.is_steady_at(0.0);
        if let (true, Some(first), Some(last)) = (
            ducks || sweep.span.follows(),
            channels.first(),
            channels.last(),
        ) {
            self.follower.follow(simd, [&first.input, &last.input], len);
        }
        let through_zero = !controls.through_zero.is_steady_at(0.0);
        sweep.fill(simd, len, through_zero, &self.follower.loudness);
        sweep.finish(&controls.dither, len);

        if controls.mix.bypass.is_steady_at(1.0) {
            for (channel, audio) in channels.iter().zip(audio) {
                audio[block.clone()].copy_from_slice(&channel.input[..len]);
            }
            return self.count_silence(len);
        }

        if !controls.routing.is_idle() {
            route(&controls.routing, channels, len);
        }
        for channel in channels.iter_mut() {
            channel.begin_voices(simd, controls, len);
        }
        for (index, voice) in self.voices[..sweep.voices].iter_mut().enumerate() {
            let delays = |channel: usize| sweep.delays(index, channel);
            match channels {
                [mono] => voice.play(
                    simd,
                    controls,
                    [mono.port(controls, index, delays(0), len)],
                    len,
                ),
                [left, right] => {
                    let ports = [
                        left.port(controls, index, delays(0), len),
                        right.port(controls, index, delays(1), len),
                    ];
                    voice.play(simd, controls, ports, len);
                }
                _ => {}
            }
            for channel in channels.iter_mut() {
                channel.add_voice(controls, index, len);
            }
        }
        if let [left, right] = channels {
            controls.mix.widen(&mut left.wet, &mut right.wet, len);
        }
        for ((channel, audio), centre) in channels.iter_mut().zip(audio).zip(&sweep.centres) {
            if ducks {
                (controls.duck).apply(simd, &self.follower, &mut channel.wet, len);
            }
            let centre = through_zero.then_some(&centre.delays);
            channel.give_output(simd, controls, centre, &mut audio[block.clone()]);
        }
        self.count_silence(len);
        if self.journey.is_kept {
            self.record_journey(len);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::effect::{Engine, PRESETS, Quality};
    use fadline_measure::{level::peak_difference_db, signal::band_noise};

    /// Every preset in turn, with delays that reach every kernel and gear.
    fn render(path: Path, engine: Engine, quality: Quality) -> Vec<f32> {
        let mut effect = Effect::new(48_000.0, 2).unwrap();
        effect.path = path;
        // Above the band, a kernel's table and its polynomials differ more.
        let input = [1, 2].map(|seed| band_noise(seed, 0.7, [0.0, 17_000.0], 48e3, 6001));
        let mut out = Vec::new();
        for (index, preset) in PRESETS.iter().enumerate() {
            let mut settings = Settings {
                engine,
                quality,
                glide_ms: 20.0,
                ..preset.settings
            };
            (settings.dither, settings.freeze) = (index % 3 == 0, index % 7 == 6);
            if index % 4 == 1 {
                settings.delay_ms = 0.1 + 0.02 * index as f32;
            }
            let [mut left, mut right] = input.clone();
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
        let has_simd = cfg!(any(target_arch = "x86_64", target_arch = "aarch64"));
        assert_eq!(others.is_empty(), !has_simd);
        for engine in [Engine::Fad, Engine::Fir] {
            for quality in [Quality::Clean, Quality::Classic] {
                let expected = render(*plain, engine, quality);
                for &path in others {
                    let error = peak_difference_db(&render(path, engine, quality), &expected);
                    // Its polynomials lack the table's own error, which a resonant loop builds up.
                    let is_widest = format!("{path:?}").starts_with("Avx512");
                    assert!(
                        error < if is_widest { -90.0 } else { -100.0 },
                        "{path:?}, {engine:?} {quality:?}: {error:.1} dB"
                    );
                }
            }
        }
    }
}
