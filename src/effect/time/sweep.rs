//! Turns the span and the LFO into delay curves.
//!
//! The work is done at points on a fixed grid, counted from the last reset, so that the host's block
//! size cannot change the sound.

use super::crossfade::Jump;
use super::delays::{ByLine, Delays};
use super::dither::Dither;
use super::glide::Span;
use super::lfo::{Clock, Lfo};
use super::places::Places;
use super::spline::{Curve, MAX_STEP, grid_step};
use super::transport::Transport;
use super::wow::{Motor, Turn};
use crate::effect::parameters::{DELAY, HEADS, MAX_CHANNELS, Settings};
use crate::effect::smoothing::{ARRIVED, Lag};
use crate::line::MIN_DELAY_SAMPLES;
use crate::simd::{Block, LANES, hold};
use fearless_simd::Simd;
use fearless_simd_macros::simd;

/// The FAD line's gears follow an octave in 64 samples. This leaves room for dither on top.
const SAMPLES_PER_OCTAVE: f64 = 70.0;

/// While only the LFO moves, so many points are worked out together. One alone is a long chain of
/// steps that each wait for the last.
const AHEAD: usize = 8;

#[derive(Clone, Default)]
pub(crate) struct LineSweep {
    pub curve: Curve,
    /// The curves of FIR's two pointers, while Retime keeps them apart from `curve`.
    fir: [Curve; 2],
    /// When the LFO leaps (a new shape, phase or voice count, or a jump in the song), this takes up
    /// the difference and then lets go of it.
    leap: Lag,
    points_ahead: [f64; AHEAD],
}

pub(crate) struct Sweep {
    pub lines: ByLine<LineSweep>,
    /// Each channel's glided delay with no LFO, for Through Zero.
    pub centres: [Curve; MAX_CHANNELS],
    pub places: Places,
    pub span: Span,
    pub clock: Clock,
    dither: Dither,
    motor: Motor,
    /// The points since a reset.
    points: u64,
    /// How many voices need a curve.
    pub voices: usize,
    channels: usize,
    samples_per_ms: f64,

    /// The grid: its step, how far into a step we are, and each sample's place in a step, 0 to 1.
    step: usize,
    offset: usize,
    times: [f64; MAX_STEP + LANES],
    /// The least and greatest ratio of one point to the one before.
    ratios: [f64; 2],
    /// The follower at the last sample.
    loudness: f32,
    /// The LFO as asked for, and as it was at the newest point.
    next_lfo: Lfo,
    lfo: Lfo,
    /// The LFO's time at each of the points ahead, and which of them is next.
    cycles_ahead: [f64; AHEAD],
    next_ahead: usize,
}

impl Sweep {
    pub fn new(sample_rate_hz: f64, channels: usize) -> Self {
        let step = grid_step(sample_rate_hz);
        let step_seconds = step as f64 / sample_rate_hz;
        let lfo = Lfo::new(&Settings::DEFAULT, 1.0);
        Self {
            lines: Default::default(),
            centres: Default::default(),
            places: Places::new(sample_rate_hz),
            motor: Motor::new(),
            points: 0,
            span: Span::new(step_seconds),
            clock: Clock::new(step_seconds),
            dither: Dither::new(sample_rate_hz),
            voices: 0,
            channels,
            samples_per_ms: sample_rate_hz / 1000.0,
            step,
            offset: 0,
            times: std::array::from_fn(|n| n as f64 / step as f64),
            ratios: [-1.0, 1.0].map(|way| (way * step as f64 / SAMPLES_PER_OCTAVE).exp2()),
            loudness: 0.0,
            next_lfo: lfo,
            lfo,
            cycles_ahead: [0.0; AHEAD],
            next_ahead: AHEAD,
        }
    }

    /// `transport` has the tempo that is held, and `trim` is what the true one does to the delay.
    /// `lines_ms` are the two channels' delays after Tuning.
    pub fn set(
        &mut self,
        settings: &Settings,
        transport: &Transport,
        trim: f64,
        lines_ms: [f64; 2],
    ) {
        self.dither.amount.switch(settings.dither);
        let was_apart = self.span.retimer.is_apart;
        self.span
            .set(settings, transport, lines_ms, self.times[self.offset]);
        self.span.set_trim(trim);
        if self.span.retimer.is_apart && !was_apart {
            for LineSweep { curve, fir, .. } in self.lines.as_flattened_mut() {
                fir.iter_mut().for_each(|fir| fir.join(curve));
            }
            self.places.part();
        }
        let tempo_bpm = transport.tempo_bpm.map(|held| held / trim);
        self.clock.rate_hz = Transport {
            tempo_bpm,
            ..*transport
        }
        .rate_hz(settings);
        (self.next_lfo, self.next_ahead) = (Lfo::new(settings, self.clock.rate_hz), AHEAD);
    }

    /// Puts some heads at their places, with no glide.
    pub fn put_heads(&mut self, which: [bool; HEADS]) {
        for head in (0..HEADS).filter(|&head| which[head]) {
            if self.span.skip_place_glide(head, self.times[self.offset]) {
                self.places.start_head(&self.span, head);
            }
        }
    }

    /// Starts the grid at the next sample, with everything at its target and no voices.
    pub fn restart(&mut self) {
        self.span.restart();
        self.clock.restart();
        self.dither.restart();
        (self.lfo, self.offset, self.voices) = (self.next_lfo, 0, 0);
        self.points = 0;
        self.skip_glide();
    }

    /// Skips the glide if no sound can have come out yet, since the move cannot be heard then. The
    /// curves follow as fast as FAD's gears can.
    pub fn skip_unheard_glide(&mut self, sounding_samples: usize) {
        if (sounding_samples as f64) < self.in_samples(self.span.shortest_ms()) {
            self.span.skip_glide(self.times[self.offset]);
        }
    }

    /// Takes the LFO to the song's position, and a synced delay to its tempo, with no slew. The
    /// curves jump, so FAD must start afresh.
    pub fn jump_to_song(&mut self, with_delay: bool) {
        self.clock.jump_to_song(self.times[self.offset]);
        self.lfo = self.next_lfo;
        match with_delay {
            true => self.skip_glide(),
            false => (0..self.voices).for_each(|voice| self.start_voice(voice)),
        }
    }

    fn skip_glide(&mut self) {
        self.span.skip_glide(self.times[self.offset]);
        self.places.start(&self.span);
        for channel in 0..self.channels {
            let centre = self.in_samples(self.span.centre_ms(channel));
            self.centres[channel].start([centre; 4], self.ratios);
        }
        (0..self.voices).for_each(|voice| self.start_voice(voice));
    }

    /// Gives a voice the curves that it would have had by now at the present settings.
    pub fn start_voice(&mut self, voice: usize) {
        let [first, second] = self.fir_ends_ms();
        for channel in 0..self.channels {
            self.lines[voice][channel].leap = Lag::default();
            let points = [(self.span.ends_ms, false), (first, true), (second, true)].map(
                |(ends_ms, is_fir)| self.last_points(voice, channel, ends_ms[channel], is_fir),
            );
            let LineSweep { curve, fir, .. } = &mut self.lines[voice][channel];
            for (curve, points) in [curve].into_iter().chain(fir).zip(points) {
                curve.start(points, self.ratios);
            }
        }
        self.voices = self.voices.max(voice + 1);
    }

    /// The four newest points of a sweep between these ends.
    fn last_points(
        &self,
        voice: usize,
        channel: usize,
        ends_ms: [f64; 2],
        is_fir: bool,
    ) -> [f64; 4] {
        let leap = self.lines[voice][channel].leap.value();
        [3.0, 2.0, 1.0, 0.0].map(|back| {
            let place = self
                .lfo
                .place(self.clock.steps_ago(back), channel, voice, ends_ms);
            let point = self.point(voice, (place + leap).clamp(0.0, 1.0), ends_ms);
            self.with_wow(point, self.turn(back), is_fir)
        })
    }

    /// The motor so many points before the newest.
    #[inline(always)]
    fn turn(&self, back: f64) -> Turn {
        let ms = (self.points as f64 - back) * self.step as f64 / self.samples_per_ms;
        self.motor.at(ms / 1000.0, self.span.wow.value())
    }

    /// What Wow makes of an engine's delay.
    #[inline(always)]
    fn with_wow(&self, samples: f64, turn: Turn, is_fir: bool) -> f64 {
        let rate_hz = 1000.0 * self.samples_per_ms;
        match is_fir {
            _ if self.span.wow.value() == 0.0 => samples,
            true => samples - rate_hz * self.motor.gain_seconds(turn, samples / rate_hz),
            false => turn.fad_delay(samples),
        }
        .max(MIN_DELAY_SAMPLES)
    }

    /// Whether only the LFO still moves.
    pub fn has_arrived(&self) -> bool {
        let lines = self.lines[..self.voices].as_flattened();
        self.span.has_arrived() && lines.iter().all(|line| line.leap.is_still())
    }

    /// Lets the whole steps among so many samples pass at once, and tells how many samples that is.
    /// Call it only while [`Self::has_arrived`].
    pub fn skip(&mut self, most_samples: usize) -> usize {
        let steps = most_samples / self.step;
        if steps > 0 {
            self.clock.skip(steps as f64);
            self.points += steps as u64;
            self.dither.skip(steps * self.step);
            (0..self.voices).for_each(|voice| self.start_voice(voice));
        }
        steps * self.step
    }

    /// Works out the next `len` delays of every curve, and of the centres and places if those are wanted.
    /// No new point of FAD's is below `least_delays`.
    #[simd]
    pub fn fill<S: Simd>(
        &mut self,
        simd: S,
        len: usize,
        [with_centres, with_places]: [bool; 2],
        loudness: &Block<f32>,
        least_delays: &ByLine<f64>,
    ) {
        if self.span.retimer.is_apart {
            let mut lines = self.lines[..self.voices].as_flattened().iter();
            if lines.all(|line| line.fir[0].runs_with(&line.curve)) && self.places.run_together() {
                self.span.rejoin();
            }
        }
        let (mut done, is_apart) = (0, self.span.retimer.is_apart);
        while done < len {
            if self.offset == self.step {
                self.next_point(least_delays);
            }
            let run = (self.step - self.offset).min(len - done);
            let times = &self.times[self.offset..];
            for voice in &mut self.lines[..self.voices] {
                for line in &mut voice[..self.channels] {
                    // The usual case has its own copy of the loop, which the compiler unrolls.
                    match run {
                        MAX_STEP => line.curve.render(simd, &self.times, done, MAX_STEP),
                        _ => line.curve.render(simd, times, done, run),
                    }
                    for fir in line.fir.iter_mut().filter(|_| is_apart) {
                        fir.render(simd, times, done, run);
                    }
                }
            }
            if is_apart {
                self.span
                    .retimer
                    .render(&self.times[self.offset..][..run], done);
            }
            if with_places {
                self.places.render(simd, is_apart, times, done, run);
            }
            if with_centres {
                for centre in &mut self.centres[..self.channels] {
                    centre.render(simd, times, done, run);
                }
            }
            self.span.pass(self.times[run]);
            self.clock.pass(self.times[run]);
            self.offset += run;
            done += run;
            self.loudness = loudness[done - 1];
        }
        self.finish(len);
        if with_centres {
            (self.centres.iter_mut()).for_each(|centre| centre.delays.pad(len));
        }
    }

    #[inline(always)]
    fn next_point(&mut self, least_delays: &ByLine<f64>) {
        (self.offset, self.points) = (0, self.points + 1);
        let free_cycles = self.clock.next_point();
        let cycles = self.clock.steps_ago(0.0);
        if self.cycles_ahead.get(self.next_ahead) != Some(&cycles) {
            if cycles != free_cycles || !self.is_steady() {
                self.next_ahead = AHEAD;
                return self.move_everything([free_cycles, cycles], least_delays);
            }
            self.look_ahead();
        }
        for (voice, least) in self.lines[..self.voices].iter_mut().zip(least_delays) {
            for (line, &least) in voice[..self.channels].iter_mut().zip(least) {
                let point = line.points_ahead[self.next_ahead % AHEAD];
                line.curve.push(hold(point, least, f64::MAX), self.ratios);
            }
        }
        self.next_ahead += 1;
    }

    /// Whether a new point would change nothing but the lines' places in the sweep.
    #[inline(always)]
    fn is_steady(&self) -> bool {
        let mut lines = self.lines[..self.voices].as_flattened().iter();
        self.span.is_still
            && !self.span.retimer.is_apart
            && self.centres.iter().all(Curve::is_level)
            && self.places.are_level()
            && lines.all(|line| line.leap.is_settled_at(0.0))
    }

    #[inline(always)]
    fn look_ahead(&mut self) {
        (self.cycles_ahead, self.next_ahead) = (self.clock.points_ahead(), 0);
        for voice in 0..self.voices {
            for channel in 0..self.channels {
                let (ends, mut points) = (self.span.ends_ms[channel], self.cycles_ahead);
                self.lfo.find_places(&mut points, channel, voice, ends);
                for point in &mut points {
                    *point = self.point(voice, point.clamp(0.0, 1.0), ends);
                }
                self.lines[voice][channel].points_ahead = points;
            }
        }
    }

    /// The LFO is at `cycles`, and would be at `old_cycles` had the song not jumped.
    #[inline(always)]
    fn move_everything(&mut self, [old_cycles, cycles]: [f64; 2], least_delays: &ByLine<f64>) {
        let jump = self.span.next_point(self.loudness);
        for channel in 0..self.channels {
            let centre = self.in_samples(self.span.centre_ms(channel));
            self.centres[channel].push(centre, self.ratios);
        }
        self.places.push(&self.span, jump);
        let turn = self.turn(0.0);
        let old_lfo = std::mem::replace(&mut self.lfo, self.next_lfo);
        let leapt = cycles != old_cycles || self.lfo != old_lfo;

        for (voice, least_delays) in least_delays[..self.voices].iter().enumerate() {
            for (channel, &least) in least_delays[..self.channels].iter().enumerate() {
                let ends = self.span.ends_ms[channel];
                let place = self.lfo.place(cycles, channel, voice, ends);
                let leap = &mut self.lines[voice][channel].leap;
                if leapt {
                    leap.shift(old_lfo.place(old_cycles, channel, voice, ends) - place);
                }
                let place = (place + leap.step(0.0, self.span.slew, ARRIVED)).clamp(0.0, 1.0);
                let point = self.with_wow(self.point(voice, place, ends), turn, false);
                let point = hold(point, least, f64::MAX);
                self.lines[voice][channel].curve.push(point, self.ratios);
                if self.span.retimer.is_apart {
                    self.push_fir_points(voice, channel, place, jump, turn);
                }
            }
        }
    }

    #[inline(always)]
    fn push_fir_points(
        &mut self,
        voice: usize,
        channel: usize,
        place: f64,
        jump: Option<Jump>,
        turn: Turn,
    ) {
        let ends_ms = self.fir_ends_ms().map(|ends_ms| ends_ms[channel]);
        let first = self.with_wow(self.point(voice, place, ends_ms[0]), turn, true);
        let second = match ends_ms[0] == ends_ms[1] {
            true => first,
            false => self.with_wow(self.point(voice, place, ends_ms[1]), turn, true),
        };
        let landing = (jump == Some(Jump::Second))
            .then(|| self.last_points(voice, channel, ends_ms[1], true));
        let curves = self.lines[voice][channel].fir.each_mut();
        Jump::push(curves, [first, second], landing, jump, self.ratios);
    }

    /// The ends of FIR's sweeps: by pointer, and then by channel.
    fn fir_ends_ms(&self) -> [[[f64; 2]; 2]; 2] {
        (self.span.retimer.glides).map(|glides| self.span.ends_for(glides))
    }

    /// Makes the curves just filled ready for the lines.
    #[inline(always)]
    fn finish(&mut self, len: usize) {
        self.dither.fill(len);
        let finish = |Curve { delays, .. }: &mut Curve| {
            self.dither.add_to(&mut delays[..len]);
            delays.pad(len);
        };
        for voice in &mut self.lines[..self.voices] {
            for LineSweep { curve, fir, .. } in &mut voice[..self.channels] {
                finish(curve);
                if self.span.retimer.is_apart {
                    fir.iter_mut().for_each(finish);
                }
            }
        }
    }

    #[inline(always)]
    pub fn delays(&self, voice: usize, channel: usize) -> Delays<'_> {
        let line = &self.lines[voice][channel];
        Delays {
            fad: &line.curve.delays,
            fir: &self.fir_curve(line).delays,
            next: (self.span.retimer.shares()).map(|shares| (&line.fir[1].delays, shares)),
        }
    }

    /// Each channel's delay as it is set, after sync, notes and Offset.
    pub fn set_samples(&self) -> [f64; 2] {
        (self.span.targets.delays_ms).map(|ms| self.in_samples(ms))
    }

    /// How long FAD's and FIR's loops take to go round, as this block starts. FIR's is its delay before
    /// Tuning, or if it must be `exact` the one that is set.
    pub fn laps(&self, voice: usize, channel: usize, is_exact: bool) -> [f64; 2] {
        let [fad, _, fir] = self.delays(voice, channel).at(0);
        let fir = match is_exact {
            true => self.set_samples()[channel] * self.span.trim(),
            false => fir + self.span.shortening_ms(channel) * self.samples_per_ms,
        };
        [fad, fir]
    }

    /// The shortest and the longest of FAD's delays, `ahead` samples into the last block filled or
    /// else at its end.
    pub fn lap_extremes(&self, ahead: Option<usize>) -> [f64; 2] {
        let lines = (self.lines[..self.voices].iter()).flat_map(|voice| &voice[..self.channels]);
        let delay =
            |curve: &Curve| ahead.map_or(self.delay_and_slope(curve).0, |n| curve.delays[n]);
        (lines.map(|line| delay(&line.curve))).fold([f64::INFINITY, 0.0], |[least, most], delay| {
            [least.min(delay), most.max(delay)]
        })
    }

    /// The curve of FIR's first pointer.
    #[inline(always)]
    pub fn fir_curve<'a>(&self, line: &'a LineSweep) -> &'a Curve {
        match self.span.retimer.is_apart {
            true => &line.fir[0],
            false => &line.curve,
        }
    }

    /// A curve's delay at the last sample in samples, and its change a sample.
    pub fn delay_and_slope(&self, curve: &Curve) -> (f64, f64) {
        let (delay, slope) = curve.delay_and_slope(self.times[self.offset.saturating_sub(1)]);
        (delay, slope / self.step as f64)
    }

    /// Only the first voice has room for a long delay. The others may still be fading out.
    #[inline(always)]
    fn point(&self, voice: usize, place: f64, [short, long]: [f64; 2]) -> f64 {
        let longest_ms = if voice == 0 {
            f64::INFINITY
        } else {
            DELAY.range().high.into()
        };
        self.in_samples(hold(short + place * (long - short), 0.0, longest_ms))
    }

    #[inline(always)]
    pub fn in_samples(&self, delay_ms: f64) -> f64 {
        (delay_ms * self.samples_per_ms).max(MIN_DELAY_SAMPLES)
    }
}
