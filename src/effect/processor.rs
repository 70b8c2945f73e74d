//! The effect's life cycle: new settings, blocks, rest and sleep.

use super::feedback::stages::MOST_LATE_SECONDS;
use super::freeze::Reel;
use super::idle::{Idle, QUIETEST_ECHO, QUIETEST_INPUT, silent_start};
use super::parameters::{DELAY, DelaySync, MAX_CHANNELS, RateSync, Settings};
use super::signal_path::{SignalPath, Start};
use super::tail::Tail;
use super::time::{LateTempo, SteadyTempo, Transport, Underway};
use super::watch::Watch;
use super::wipe::{Reason, Wipe};
use crate::line::{LineSpec, Quality, SizeError};
use crate::simd::{BLOCK, Path, dispatch};
use std::ops::Range;
use std::sync::Arc;

/// Of a silence that a host has skipped, no more than this is followed sample by sample.
const MOST_FOLLOWED_SAMPLES: usize = 32 * BLOCK;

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
    pub(super) signal_path: Box<SignalPath>,
    channels_played: usize,
    /// The settings, tempo and note in force.
    applied: (Settings, Transport),
    /// Whether nothing has been processed since a reset.
    is_fresh: bool,
    /// Whether there has been sound since then, or since a rest.
    has_sounded: bool,
    /// Whether the next settings have been loaded as a whole, and the loop that comes with them.
    is_loaded: bool,
    next_reel: Option<Arc<Reel>>,
    wipe: Wipe,
    idle: Idle,
    /// The like for Reverse, which begins a half lap with the first sound after a silence. It goes by
    /// what is loud enough to be written, so that a rest cannot be heard.
    hush: Idle,
    /// Whether the host has left silence out just before this block.
    has_slept: bool,
    late_tempo: LateTempo,
    tempo: SteadyTempo,
    /// While the editor is open. Then the lines run even at rest, since it has them to show.
    pub(super) watch: Option<Watch>,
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
        let spec = LineSpec {
            sample_rate_hz,
            // One sample more leaves room for dither.
            longest_delay_samples: f64::from(DELAY.range().high) / 1000.0 * sample_rate_hz + 1.0,
            quality: Quality::Clean,
        };
        Ok(Self {
            sample_rate_hz,
            path: Path::chosen()?,
            signal_path: Box::new(SignalPath::new(spec, channels)?),
            channels_played: channels,
            applied: Default::default(),
            is_fresh: true,
            has_sounded: false,
            is_loaded: false,
            next_reel: None,
            wipe: Wipe::new(sample_rate_hz),
            idle: Idle::new(0.0),
            hush: Idle::new(0.0),
            has_slept: false,
            late_tempo: LateTempo::default(),
            tempo: SteadyTempo::new(sample_rate_hz),
            watch: None,
        })
    }

    /// The sample rate that the effect was made for.
    pub fn sample_rate_hz(&self) -> f64 {
        self.sample_rate_hz
    }

    /// Empties the lines, frozen or not, and restarts the LFO. The next settings take effect at once,
    /// with no smoothing. The cost is small and fixed, since no buffer has to be cleared.
    pub fn reset(&mut self) {
        self.clear();
        self.restart();
    }

    /// The same, but a frozen loop is kept, and starts again.
    pub(crate) fn restart(&mut self) {
        (self.is_fresh, self.late_tempo) = (true, LateTempo::default());
        (self.idle, self.has_slept, self.has_sounded) = (Idle::new(0.0), false, false);
    }

    /// Does what a moment of Clear would.
    pub(crate) fn clear(&mut self) {
        self.next_reel = None;
        self.begin_wipe(Reason::Clear);
    }

    fn begin_wipe(&mut self, reason: Reason) {
        self.wipe.begin(reason);
        self.signal_path.fade_out();
    }

    /// Tells that the next settings are another sound, and no performance, so a new delay is not glided
    /// to. The caller must keep a hold on `reel`, so that it is not freed on the audio thread.
    pub(crate) fn load(&mut self, reel: Option<Arc<Reel>>) {
        self.is_loaded = true;
        self.next_reel = reel.or(self.next_reel.take());
    }

    /// The frozen loop, unless it is on its way out.
    #[inline(always)]
    pub(crate) fn reel(&self) -> Option<&Arc<Reel>> {
        let playing = self
            .signal_path
            .freeze
            .reel()
            .filter(|_| !self.wipe.is_for(Reason::Clear));
        self.next_reel.as_ref().or(playing)
    }

    /// Processes a block of any length in place. `settings` hold from its first sample.
    ///
    /// Channels beyond those that the effect was made for, and samples beyond the shortest channel,
    /// are left alone. A change in the number of channels is a reset that keeps a frozen loop. A NaN,
    /// an infinity or a sample beyond +40 dBFS counts as silence.
    pub fn process(
        &mut self,
        channels: &mut [&mut [f32]],
        settings: &Settings,
        transport: &Transport,
    ) {
        let count = channels.len().min(self.signal_path.channels.len());
        let channels = &mut channels[..count];
        let Some(len @ 1..) = channels.iter().map(|channel| channel.len()).min() else {
            return;
        };
        if std::mem::replace(&mut self.channels_played, count) != count {
            self.restart();
        }
        if (self.signal_path.freeze).follow_song(transport.playing_at_beats) && settings.freeze {
            self.begin_wipe(Reason::Rewind);
        }
        self.follow(settings, transport, channels);
        self.end_wipe();
        let mut start = 0;
        while start < len {
            let block = self.next_block(channels, start..len);
            start = block.end;
            self.play(channels, block.clone());
            if settings.freeze || settings.reverse {
                let seconds = start as f64 / self.sample_rate_hz;
                self.signal_path.freeze.beats = transport.after(seconds).playing_at_beats;
            }
            self.pass(block.len());
        }
    }

    /// Takes the settings and the song.
    fn follow(&mut self, settings: &Settings, transport: &Transport, input: &[&mut [f32]]) {
        let syncs_delay = settings.delay_sync != DelaySync::Off;
        let is_retimed = self.applied.1.known_tempo_bpm() != transport.known_tempo_bpm();
        let clock = &mut self.signal_path.sweep.clock;
        let has_slept = std::mem::take(&mut self.has_slept);
        let has_missed_song = has_slept && (is_retimed || !clock.agrees_with(settings, transport));
        clock.follow(settings, transport);
        let sounded_untimed = self.late_tempo.arrives(transport, input);
        let sounded_untimed = sounded_untimed.filter(|_| syncs_delay && !self.is_fresh);

        let may_waver = transport.syncs_delay(settings) && !self.is_fresh && !has_slept;
        let is_held_anew = self.tempo.follow(transport.known_tempo_bpm(), may_waver);
        if is_held_anew {
            self.signal_path.sweep.span.absorb_trim();
        }
        // A loop that began before the first tempo must not swoop to it.
        let has_loop = self.reel().is_some();
        self.is_loaded |= has_loop && sounded_untimed.is_some();
        if self.is_fresh
            || self.is_loaded
            || is_retimed
            || is_held_anew
            || self.is_new(settings, transport)
        {
            self.take(settings.within_ranges(), transport);
        }
        // Neither a first tempo nor one that changed during a sleep is glided to, if no one can hear it.
        let moves_delay = syncs_delay && is_retimed;
        match sounded_untimed.filter(|_| !has_loop) {
            Some(0) => self.signal_path.jump_to_song(true),
            Some(samples) => self.signal_path.sweep.skip_unheard_glide(samples),
            None => {}
        }
        if has_missed_song && (moves_delay || settings.rate_sync != RateSync::Off) {
            self.signal_path.jump_to_song(moves_delay);
        }
    }

    /// A value that is out of range, or no number, counts as what it is taken for.
    #[inline(always)]
    fn is_new(&self, settings: &Settings, transport: &Transport) -> bool {
        let (applied, before) = &self.applied;
        before.known_note() != transport.known_note()
            || (!applied.equals(settings) && *applied != settings.within_ranges())
    }

    /// Chooses how new settings begin.
    fn take(&mut self, settings: Settings, transport: &Transport) {
        let (before, _) = std::mem::replace(&mut self.applied, (settings, *transport));
        if settings.clear && !before.clear {
            self.clear();
        }
        let (heard, held) = self.as_heard();
        let [now, wanted] = [
            self.signal_path.sweep.span.targets.delays_ms,
            held.stereo_delays_ms(&heard),
        ];
        // A value comes back from a host rounded.
        let moves = |channel: usize| (wanted[channel] / now[channel] - 1.0).abs() > 1e-4;
        let is_new_sound = std::mem::take(&mut self.is_loaded)
            && (self.next_reel.is_some() || moves(0) || moves(1));
        if std::mem::take(&mut self.is_fresh) || is_new_sound && !self.has_sounded {
            return self.start(Start::Afresh);
        } else if is_new_sound && self.signal_path.has_stopped() {
            return self.start(Start::NewSound);
        } else if is_new_sound {
            self.begin_wipe(Reason::NewSound);
        }
        self.start(Start::Smoothly);
    }

    /// The settings as they are heard, and the song at the tempo that is held.
    fn as_heard(&self) -> (Settings, Transport) {
        let (settings, mut transport) = self.applied;
        transport.tempo_bpm = self.tempo.held_bpm;
        (settings.as_heard(self.channels_played == 1), transport)
    }

    /// Gives the signal path the settings last taken.
    fn start(&mut self, start: Start) {
        let ((settings, transport), path) = (self.as_heard(), &mut self.signal_path);
        if self.idle.is_resting() {
            path.restart_lines();
        }
        if start > Start::Smoothly {
            let wipe = self.wipe.end();
            if wipe.is_for(Reason::Clear) {
                path.freeze.forget();
            } else if wipe.is_for(Reason::Rewind) || start == Start::Afresh {
                path.freeze.rewind();
            }
            self.next_reel
                .take()
                .into_iter()
                .for_each(|reel| path.freeze.load(reel));
        }
        if self.wipe.is_for(Reason::NewSound) {
            path.set_dry(&settings);
        } else if path.set(&settings, &transport, self.tempo.trim(), start) {
            self.watch = self.watch.map(|_| Watch::default());
        }
        (self.idle, self.hush) = (self.longest_silence(), self.longest_silence());
    }

    /// Does what falls due at the end of a block.
    #[inline(always)]
    fn pass(&mut self, samples: usize) {
        let is_held_anew = self.tempo.pass(samples);
        if is_held_anew {
            self.signal_path.sweep.span.absorb_trim();
        }
        self.wipe.pass(samples);
        if !self.end_wipe() && is_held_anew {
            self.start(Start::Smoothly);
        }
    }

    /// Empties the lines if the wet signal has faded out, and tells whether it did.
    #[inline(always)]
    fn end_wipe(&mut self) -> bool {
        // A loop that is being made is finished first, unless it is to go.
        let waits = || {
            self.signal_path.freeze.voices_needed() > 0
                && self.applied.0.freeze
                && !self.wipe.is_for(Reason::Clear)
        };
        let ends = self.wipe.is_due() && !waits();
        if ends {
            self.start(match self.wipe.is_for(Reason::NewSound) {
                true => Start::NewSound,
                false => Start::Empty,
            });
        }
        ends
    }

    /// A new count of silence, up to the longest that the lines can hold a sound back.
    fn longest_silence(&self) -> Idle {
        let sweep = &self.signal_path.sweep;
        let late_ms = f64::from(self.applied.0.reads_early()) * 1000.0 * MOST_LATE_SECONDS;
        Idle::new(sweep.in_samples(sweep.span.longest_ms() + late_ms))
    }

    /// The start of what is `left`, up to the next sample at which something changes its state.
    #[inline(always)]
    fn next_block(&mut self, input: &[&mut [f32]], left: Range<usize>) -> Range<usize> {
        let (start, mut len) = (left.start, left.len());
        let silent = |least: f32, len: usize| {
            (input.iter()).fold(len, |len, channel| {
                silent_start(&channel[start..][..len], least)
            })
        };
        if self.idle.is_resting() {
            match silent(QUIETEST_INPUT, len) {
                0 => {
                    self.signal_path.restart_lines();
                    self.idle = self.longest_silence();
                }
                silent => len = silent,
            }
        }
        if !self.is_resting() {
            len = len.min(self.signal_path.room());
        }
        if self.applied.0.reverse && !self.idle.is_resting() {
            if self.hush.is_resting() {
                match silent(QUIETEST_ECHO, len) {
                    0 => {
                        self.signal_path.restart_reverse();
                        self.hush = self.longest_silence();
                    }
                    silent => len = silent,
                }
            }
            len = len.min(self.hush.room());
        }
        let rooms = [self.idle.room(), self.tempo.room(), self.wipe.room()];
        start..start + rooms.into_iter().fold(len, usize::min)
    }

    #[inline(always)]
    fn play(&mut self, channels: &mut [&mut [f32]], block: Range<usize>) {
        let len = block.len();
        if self.is_resting() {
            (channels.iter_mut()).for_each(|channel| channel[block.clone()].fill(0.0));
            return self.rest_for(len);
        }
        let silent = dispatch!(self.path, simd => self.signal_path.play(simd, channels, block));
        if !self.idle.is_resting() {
            let silent_to =
                |least| (self.signal_path).silent_input([channels.len(), len], least, silent);
            if self.applied.0.reverse && !self.hush.is_resting() {
                self.hush.count(len, silent_to(QUIETEST_ECHO));
            }
            let silent = silent_to(QUIETEST_INPUT);
            self.idle.count(len, silent);
            self.has_sounded = (self.has_sounded || silent < len) && !self.idle.is_resting();
        }
        if let Some(watch) = &mut self.watch
            && !self.signal_path.is_bypassed()
        {
            watch.record(len, self.signal_path.voices[0].channels[0].fad.tape.laps());
        }
    }

    fn rest_for(&mut self, samples: usize) {
        dispatch!(self.path, simd => for done in (0..samples).step_by(BLOCK) {
            self.signal_path.keep_time(simd, BLOCK.min(samples - done));
        });
        self.signal_path.skip_buffers(samples);
    }

    /// How long the output takes to fall by 120 dB once the input ends, at the settings last
    /// processed. At full feedback it is infinite.
    pub fn tail_seconds(&self) -> f64 {
        let (settings, transport) = &self.applied;
        Tail::new(settings, transport, self.underway(), self.sample_rate_hz).seconds()
    }

    pub(crate) fn underway(&self) -> Underway {
        self.signal_path.sweep.span.underway()
    }

    /// Whether the output is silent, and stays so until there is input or a new setting.
    pub(crate) fn is_resting(&self) -> bool {
        self.idle.is_resting() && self.watch.is_none()
    }

    /// Whether silence may go unplayed, and be made up for by [`Self::skip_silence`].
    pub(crate) fn may_sleep(&self) -> bool {
        self.is_resting()
            && self.signal_path.has_arrived()
            && self.tempo.is_settled()
            && !self.wipe.is_underway()
    }

    /// Lets any length of silence pass, at a bounded cost. Only FAD's place on its ring is lost.
    pub(crate) fn skip_silence(&mut self, samples: usize) {
        if self.may_sleep() {
            let skipped =
                (self.signal_path.sweep).skip(samples.saturating_sub(MOST_FOLLOWED_SAMPLES));
            self.signal_path.skip_buffers(skipped);
            self.rest_for(samples - skipped);
            self.has_slept = true;
        }
    }

    /// Starts or stops gathering what the editor shows.
    pub(crate) fn watch(&mut self, is_watched: bool) {
        self.watch = is_watched.then(|| self.watch.unwrap_or_default());
    }
}
