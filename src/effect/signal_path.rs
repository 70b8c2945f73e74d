//! All that the sound passes, and the order of work within a block.

use super::feedback::{Engines, LoopControls, Signals, Voice};
use super::freeze::{Freeze, QUIETEST_SOUND};
use super::idle::{QUIETEST_ECHO, silent_end};
use super::output::{Channel, Follower, OutputControls, route};
use super::parameters::{Engine, MAX_VOICES, Settings};
use super::time::{Sweep, Transport};
use crate::line::{DelayLine, LineSpec, SizeError};
use crate::simd::{BLOCK, boxed, listed, seldom};
use fearless_simd::Simd;
use fearless_simd_macros::simd;
use std::ops::Range;

/// How new settings begin.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(crate) enum Start {
    Smoothly,
    /// Once the wet signal has faded out: with empty lines.
    Empty,
    /// Likewise, and with all that concerns them at its target.
    NewSound,
    /// With everything at its target.
    Afresh,
}

pub(crate) struct SignalPath {
    sample_rate_hz: f64,
    pub sweep: Box<Sweep>,
    pub feedback: Box<LoopControls>,
    output: Box<OutputControls>,
    /// Whether a control may still be moving. Otherwise a block need not visit each.
    is_moving: bool,
    follower: Follower,
    pub channels: Vec<Channel>,
    pub voices: Vec<Voice>,
    pub freeze: Box<Freeze>,
    /// Whether Clear holds the lines empty, and whether they feed back.
    is_cleared: bool,
    feeds_back: bool,
}

impl SignalPath {
    pub fn new(spec: LineSpec, channels: usize) -> Result<Self, SizeError> {
        let sample_rate_hz = spec.sample_rate_hz;
        let feedback = boxed(|| LoopControls::new(sample_rate_hz));
        let voices = listed(MAX_VOICES, |voice| {
            Voice::new(spec, voice == 0, channels, &feedback)
        })?;
        let tape = &voices[0].channels[0].fad.tape;
        Ok(Self {
            sample_rate_hz,
            sweep: boxed(|| Sweep::new(sample_rate_hz, channels)),
            output: boxed(|| OutputControls::new(sample_rate_hz)),
            is_moving: true,
            follower: Follower::new(sample_rate_hz),
            channels: listed(channels, |index| Channel::new(spec, index, tape))?,
            freeze: boxed(|| Freeze::new(spec, tape, channels)),
            voices,
            is_cleared: false,
            feeds_back: false,
            feedback,
        })
    }

    /// Plays a block in place, and tells how many of its last samples were silent in the lines.
    #[simd]
    pub fn play<S: Simd>(
        &mut self,
        simd: S,
        audio: &mut [&mut [f32]],
        block: Range<usize>,
    ) -> usize {
        let (len, count) = (block.len().min(BLOCK), audio.len());
        let mut silent = len;
        for (channel, audio) in self.channels.iter_mut().zip(&*audio) {
            channel.take_input(&audio[block.clone()]);
        }
        self.fill_controls(len);
        if self.follows() {
            let inputs = [&self.channels[0].input, &self.channels[count - 1].input];
            self.follower.follow(simd, inputs, len);
        }
        let through_zero = !self.output.through_zero.is_steady_at(0.0);
        self.sweep.fill(
            simd,
            len,
            [through_zero, self.feedback.heads.is_active],
            &self.follower.loudness,
            self.freeze.least_delays(),
        );
        if self.is_bypassed() {
            for (channel, audio) in self.channels.iter().zip(audio) {
                audio[block.clone()].copy_from_slice(&channel.input[..len]);
            }
            self.freeze.pass_unheard(&self.sweep, [count, len]);
        } else {
            if !self.is_cleared {
                silent = self.play_voices(simd, count, len, silent);
            }
            self.give_output(simd, audio, block, through_zero);
        }
        silent * usize::from(!self.freeze.has_loop())
    }

    /// Lets a block of silence pass, and leaves the buffers to [`Self::skip_buffers`].
    #[simd]
    pub fn keep_time<S: Simd>(&mut self, simd: S, len: usize) {
        self.fill_controls(len);
        if self.follows() {
            self.follower.follow_silence(simd, len);
        }
        let (loudness, least_delays) = (&self.follower.loudness, self.freeze.least_delays());
        (self.sweep).fill(simd, len, [false; 2], loudness, least_delays);
        for (voice, sweeps) in
            (self.voices.iter_mut().zip(&self.sweep.lines)).take(self.sweep.voices)
        {
            for (engines, sweep) in voice.channels.iter_mut().zip(sweeps) {
                engines
                    .fad
                    .tape
                    .pass_silence(simd, &sweep.curve.delays, len);
            }
        }
    }

    /// Moves FIR's buffers and the DC trap on through any length of silence, at a bounded cost.
    pub fn skip_buffers(&mut self, samples: usize) {
        for channel in &mut self.channels {
            channel.dry_line.writer.write_silence(samples);
            self.feedback.dc_trap.skip(&mut channel.dc, samples);
        }
        for voice in &mut self.voices[..self.sweep.voices] {
            (voice.channels.iter_mut()).for_each(|engines| engines.skip(samples));
        }
    }

    /// Has FAD and the stages start afresh, after a silence.
    pub fn restart_lines(&mut self) {
        self.engines().for_each(Engines::restart);
        self.freeze.forget();
    }

    /// Has the reverse heads set off anew.
    pub fn restart_reverse(&mut self) {
        self.engines()
            .for_each(|engines| engines.rack.clocks = Default::default());
        self.freeze.restart_reverse();
    }

    /// How many of the last block's last samples came in below `least`, up to `most`.
    #[inline(always)]
    pub fn silent_input(&self, [count, len]: [usize; 2], least: f32, most: usize) -> usize {
        (self.channels[..count].iter()).fold(most, |most, channel| {
            silent_end(&channel.input[..len], least, most)
        })
    }

    /// Takes the song's position, and perhaps its tempo, at once. The lines must be silent.
    pub fn jump_to_song(&mut self, with_delay: bool) {
        self.sweep.jump_to_song(with_delay);
        self.engines().for_each(|engines| engines.fad.reset());
    }

    fn engines(&mut self) -> impl Iterator<Item = &mut Engines> {
        self.voices.iter_mut().flat_map(|voice| &mut voice.channels)
    }

    #[inline(always)]
    fn fill_controls(&mut self, len: usize) {
        if self.is_moving {
            self.is_moving = self.feedback.fill(len) | self.output.fill(len);
            let (heard, needed) = (self.output.voices_heard(), self.freeze.voices_needed());
            (self.sweep.voices, self.is_moving) =
                (heard.max(needed), self.is_moving || needed > heard);
        }
    }

    /// Sums the voices in each channel's wet signal. `silent` is as [`Self::play`] tells it.
    #[inline(always)]
    fn play_voices<S: Simd>(
        &mut self,
        simd: S,
        count: usize,
        len: usize,
        mut silent: usize,
    ) -> usize {
        let (feedback, output, sweep) = (&*self.feedback, &*self.output, &*self.sweep);
        let channels = &mut self.channels[..count];
        if !feedback.routing.is_idle() {
            route(&feedback.routing, channels, len);
        }
        let mut quiet = len;
        for channel in channels.iter_mut() {
            channel.begin_voices(simd, feedback, len);
            quiet = silent_end(&channel.sent(feedback)[..len], QUIETEST_SOUND, quiet);
        }
        let (freezes, freeze) = (!self.freeze.is_idle(), &mut *self.freeze);
        if freezes {
            let (voices, gate) = (&self.voices, &output.voices[0].input);
            let lines = |voice: usize, channel: usize| {
                let engines = &voices[voice].channels[channel];
                (&engines.fad.tape, &engines.fir)
            };
            // A loop that began while the gate opened would keep its fade.
            let level = |n: usize| {
                let levels = channels
                    .iter()
                    .map(|channel| channel.sent(feedback)[n].abs());
                levels.fold(0.0, f32::max) * f32::from(gate.values[n] == 1.0)
            };
            seldom(|| freeze.begin(simd, sweep, lines, level, [count, len]));
        }
        let are_heard = [Engine::Fad, Engine::Fir].map(|engine| output.mix.hears(engine));
        for (index, voice) in self.voices[..sweep.voices].iter_mut().enumerate() {
            let gate = &output.voices[index].input;
            let delays = |channel: usize| sweep.delays(index, channel);
            for (side, (channel, engines)) in
                channels.iter_mut().zip(&mut voice.channels).enumerate()
            {
                let Signals { splice, rack, .. } = &mut *channel.signals;
                let has_heads = feedback.heads.is_active || engines.rack.is_active;
                if has_heads {
                    let wanted = feedback.heads.wanted(side, freeze.beats);
                    let (curves, clocks) = (
                        (&sweep.places, &delays(side), side),
                        &mut engines.rack.clocks,
                    );
                    seldom(|| rack.courses.fill(simd, wanted, curves, clocks, len));
                    rack.splice.turn_off();
                }
                if freezes {
                    let quality = engines.fad.tape.next_fade();
                    let heads = has_heads.then_some((&*rack.courses, &mut rack.splice));
                    seldom(|| {
                        freeze.fill(simd, [index, side], (sweep, quality), splice, heads, len)
                    });
                }
            }
            match channels {
                [mono] => {
                    let ports = [mono.port(feedback, gate, delays(0), len)];
                    voice.play(simd, feedback, are_heard, ports, len);
                }
                [left, right] => {
                    let ports = [
                        left.port(feedback, gate, delays(0), len),
                        right.port(feedback, gate, delays(1), len),
                    ];
                    voice.play(simd, feedback, are_heard, ports, len);
                }
                _ => {}
            }
            for channel in channels.iter_mut() {
                channel.add_voice(output, index, len);
                for wet in &channel.signals.wet {
                    silent = silent_end(&wet[..len], QUIETEST_ECHO, silent);
                    if self.feeds_back && quiet > 0 {
                        quiet = silent_end(&wet[..len], QUIETEST_SOUND, quiet);
                    }
                }
            }
        }
        freeze.end(len, quiet);
        silent
    }

    #[inline(always)]
    fn give_output<S: Simd>(
        &mut self,
        simd: S,
        audio: &mut [&mut [f32]],
        block: Range<usize>,
        through_zero: bool,
    ) {
        let (output, len) = (&*self.output, block.len().min(BLOCK));
        let channels = &mut self.channels[..audio.len()];
        if let [left, right] = channels {
            output.mix.widen(&mut left.wet, &mut right.wet, len);
        }
        for ((channel, audio), centre) in channels.iter_mut().zip(audio).zip(&self.sweep.centres) {
            if !output.duck.0.is_steady_at(0.0) {
                (output.duck).apply(simd, &self.follower.loudness, &mut channel.wet, len);
            }
            if !output.presence.is_steady_at(1.0) {
                let gains = output.presence.values.iter();
                (channel.wet[..len].iter_mut().zip(gains)).for_each(|(wet, gain)| *wet *= gain);
            }
            let centre = through_zero.then_some(&centre.delays);
            channel.give_output(simd, output, centre, &mut audio[block.clone()]);
        }
    }

    /// Whether Duck or Envelope needs the follower in this block.
    #[inline(always)]
    fn follows(&self) -> bool {
        !self.output.duck.0.is_steady_at(0.0) || self.sweep.span.follows()
    }

    /// Whether the lines are left out of this block. A loop that is being made is finished first.
    #[inline(always)]
    pub fn is_bypassed(&self) -> bool {
        self.output.mix.bypass.is_steady_at(1.0) && !self.freeze.is_recording()
    }

    /// Likewise, from the very sample.
    pub fn has_stopped(&self) -> bool {
        self.output.mix.bypass.is_settled_at(1.0) && !self.freeze.is_recording()
    }

    /// Whether, in silence, only the LFO still moves.
    pub fn has_arrived(&self) -> bool {
        !self.is_moving && self.sweep.has_arrived() && (!self.follows() || self.follower.is_still())
    }

    /// The longest that the next block may be.
    #[inline(always)]
    pub fn room(&self) -> usize {
        match self.freeze.is_idle() {
            true => BLOCK,
            false => BLOCK.min(self.freeze.room(&self.sweep)),
        }
    }

    /// Fades the wet signal out, until the lines are next emptied.
    pub fn fade_out(&mut self) {
        self.output.presence.switch(false);
        self.is_moving = true;
    }

    /// Takes the dry signal towards a new sound while the old one fades out. Through Zero's delay will
    /// jump, so that goes out of circuit meanwhile.
    pub fn set_dry(&mut self, settings: &Settings) {
        self.output.mix.set(settings);
        self.output.through_zero.switch(false);
        self.is_moving = true;
    }

    /// Takes settings that are within their ranges. `transport` and `trim` are as [`Sweep::set`] takes
    /// them. Returns whether every line has been emptied.
    pub fn set(
        &mut self,
        settings: &Settings,
        transport: &Transport,
        trim: f64,
        start: Start,
    ) -> bool {
        // What no one can hear has stopped, and what it holds is stale.
        let has_stopped = self.has_stopped();
        let is_dry_stale = start == Start::Afresh || has_stopped && !settings.bypass;
        let is_stale =
            is_dry_stale || start > Start::Smoothly || self.is_cleared && !settings.clear;
        self.is_cleared = settings.clear && (self.is_cleared || start > Start::Smoothly);
        let jumps = start >= Start::NewSound;
        let are_off = (self.output.voices.each_ref()).map(|voice| voice.output.is_settled_at(0.0));
        if is_stale || self.feedback.dc_trap.has_stopped() {
            (self.channels.iter_mut()).for_each(|channel| channel.dc = Default::default());
        }
        if self.feedback.saturation_dc.amount.is_settled_at(0.0) {
            self.engines().for_each(Engines::forget_saturation);
        }
        if self.feedback.heads.handover.is_settled_at(0.0) {
            self.engines()
                .for_each(|engines| engines.rack.early.forget());
        }
        if self.feedback.heads.reverse.is_settled_at(0.0) {
            self.restart_reverse();
        }
        let follows = !self.output.duck.0.is_settled_at(0.0) || self.sweep.span.follows();
        if jumps || !follows {
            self.follower.reset();
        }

        let are_silent = self.feedback.heads.are_silent();
        self.feedback.set(settings, transport);
        self.feeds_back = settings.feedback_percent != 0.0;
        self.output.set(settings);
        let lines_ms = transport.line_delays_ms(settings, self.sample_rate_hz);
        self.sweep.set(settings, transport, trim, lines_ms);
        self.sweep.put_heads(are_silent);
        self.freeze.set(settings, transport, &self.sweep);
        if jumps {
            self.sweep.restart();
            self.feedback.finish();
            self.output.finish_wet();
        }
        let is_driven = settings.drive_percent > 0.0 || !self.feedback.way_in.drive.has_stopped();
        for channel in &mut self.channels {
            channel.dry_line.set_quality(settings.quality);
            if is_dry_stale {
                channel.dry_line.reset();
                self.output.dry_input.restart();
            }
        }
        for (voice, is_off) in are_off.into_iter().enumerate() {
            for engines in &mut self.voices[voice].channels {
                engines.set(settings.quality, is_driven);
            }
            let is_off = is_off && voice >= self.freeze.voices_needed();
            let joins = (jumps || is_off) && voice < settings.voices.count();
            if joins {
                self.sweep.start_voice(voice);
                self.freeze.join(voice);
            }
            if joins || is_stale {
                for channel in 0..self.voices[voice].channels.len() {
                    self.voices[voice].channels[channel].reset();
                    // Its reverse head keeps step with the first voice's.
                    let clocks = self.voices[0].channels[channel].rack.clocks;
                    self.voices[voice].channels[channel].rack.clocks = clocks;
                }
                self.output.voices[voice].input.restart();
            }
        }
        if self.is_cleared || has_stopped && !settings.freeze {
            self.freeze.forget();
        } else if is_stale {
            self.freeze.cue(&self.sweep);
            if self.freeze.has_loop() {
                // A loop plays at once, when the early stages are still empty.
                self.feedback.heads.restart_early();
            }
        }
        if start == Start::Afresh {
            self.output.finish();
        }
        if start > Start::Smoothly {
            // Empty lines begin in silence, but a loop may begin anywhere.
            self.output.presence.switch(true);
            match self.freeze.has_loop() {
                true => self.output.presence.restart(),
                false => self.output.presence.finish(),
            }
        }
        self.is_moving = true;
        is_stale
    }
}
