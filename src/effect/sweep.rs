//! Turns delay, glide, depth and the LFO into one delay curve a line.
//!
//! The work is done at points on a fixed grid, counted from the last reset, so that the host's block
//! size cannot change the sound. Delay, depth and rate enter as their means over each step of the
//! grid, so that a change still counts from its very sample.

use super::curve::{Curve, LEAD};
use super::lfo::Lfo;
use super::parameters::Settings;
use super::smooth::{Lag, Pace};
use super::tail::Underway;
use super::transport::{Transport, sweep_ends_ms};
use super::{MAX_CHANNELS, MAX_VOICES};
use crate::line::MIN_DELAY_SAMPLES;
use crate::line::block::{LANES, groups};
use fearless_simd::Simd;
use fearless_simd_macros::simd;

/// Samples between points: 1500 points a second at 48 kHz.
const MAX_STEP: usize = 32;
/// The FAD line's gears follow an octave in 64 samples. This leaves room for dither on top.
const SAMPLES_PER_OCTAVE: f64 = 70.0;
/// The time in which depth, or a leap of the LFO, covers 90 % of its way.
const SLEW_SECONDS: f64 = 0.1;
/// Lags stop this near their targets, which is within 10⁻³ sample even at the longest delay.
const REST: f64 = 1e-10;

#[derive(Clone, Copy, Default)]
pub(super) struct Targets {
    pub delay_ms: f64,
    pub depth: f64,
    pub rate_hz: f64,
}

#[derive(Clone, Default)]
pub(super) struct LineSweep {
    pub curve: Curve,
    /// When the LFO leaps (a new shape, phase or voice count, or a jump in the song), this takes up
    /// the difference and then lets go of it.
    leap: Lag,
}

pub(super) struct Sweep {
    /// By voice, then by channel.
    pub lines: [[LineSweep; MAX_CHANNELS]; MAX_VOICES],
    /// The glided delay with no LFO, for Through Zero.
    pub centre: Curve,
    pub targets: Targets,
    /// How many voices need a curve.
    pub voices: usize,
    channels: usize,
    samples_per_ms: f64,

    /// The grid: its step, how far into a step we are, and each sample's place in a step, 0 to 1.
    step: usize,
    offset: usize,
    times: [f64; MAX_STEP + LANES],
    step_seconds: f64,
    /// The least and greatest ratio of one point to the one before.
    ratios: [f64; 2],
    /// The targets, summed over the samples of this step.
    sums: Targets,

    glide_ms: f32,
    glide: Pace,
    slew: Pace,
    delay_ms: Lag,
    depth: Lag,
    /// The LFO as asked for, and as it was at the newest point, where it had run for `cycles`.
    next_lfo: Lfo,
    lfo: Lfo,
    cycles: f64,
    /// What rounding has dropped from `cycles`. Unheeded, it would shift the LFO within a day.
    cycles_owed: f64,
    /// Where a synced LFO must be at the next sample, while the song plays.
    song_cycles: Option<f64>,
}

impl Sweep {
    pub fn new(sample_rate_hz: f64, channels: usize) -> Self {
        let step = ((sample_rate_hz / 1000.0) as usize).clamp(1, MAX_STEP);
        let step_seconds = step as f64 / sample_rate_hz;
        let lfo = Lfo::new(&Settings::DEFAULT, 1.0);
        Self {
            lines: Default::default(),
            centre: Curve::default(),
            targets: Targets::default(),
            voices: 0,
            channels,
            samples_per_ms: sample_rate_hz / 1000.0,
            step,
            offset: 0,
            times: std::array::from_fn(|n| n as f64 / step as f64),
            step_seconds,
            ratios: [-1.0, 1.0].map(|way| (way * step as f64 / SAMPLES_PER_OCTAVE).exp2()),
            sums: Targets::default(),
            glide_ms: 0.0,
            glide: Pace::default(),
            slew: Pace::new(SLEW_SECONDS / step_seconds),
            delay_ms: Lag::default(),
            depth: Lag::default(),
            next_lfo: lfo,
            lfo,
            cycles: 0.0,
            cycles_owed: 0.0,
            song_cycles: None,
        }
    }

    pub fn set(&mut self, settings: &Settings, transport: &Transport) {
        self.targets = Targets {
            delay_ms: transport.delay_ms(settings),
            depth: f64::from(settings.depth_percent) / 100.0,
            rate_hz: transport.rate_hz(settings),
        };
        self.next_lfo = Lfo::new(settings, self.targets.rate_hz);
        if self.glide_ms != settings.glide_ms {
            self.glide_ms = settings.glide_ms;
            // The spline's lead delays the glide, so it counts towards the glide's time.
            self.glide = Pace::new(f64::from(self.glide_ms) / 1000.0 / self.step_seconds - LEAD);
        }
    }

    /// Locks the LFO to the song, if it is synced and the song plays.
    pub fn follow(&mut self, settings: &Settings, transport: &Transport) {
        let position = transport
            .playing_at_beats
            .filter(|beats| beats.abs() < 1e12);
        self.song_cycles = position
            .zip(settings.rate_sync.beats())
            .map(|(at, cycle)| at / cycle);
    }

    /// Starts the grid at the next sample, with everything at its target and no voices.
    pub fn restart(&mut self) {
        self.depth = Lag::at(self.targets.depth);
        self.lfo = self.next_lfo;
        self.cycles = self.song_cycles.unwrap_or(0.0) + LEAD * self.cycles_per_step();
        (self.offset, self.sums, self.voices) = (0, Targets::default(), 0);
        self.cycles_owed = 0.0;
        self.skip_glide();
    }

    /// Skips the glide if no sound can have come out yet, since the jump cannot be heard then.
    pub fn skip_unheard_glide(&mut self, sounding_samples: usize) {
        let delay_ms = self.delay_ms.value().min(self.targets.delay_ms);
        let [shortest_ms, _] = sweep_ends_ms(delay_ms, self.depth.value().max(self.targets.depth));
        if (sounding_samples as f64) < self.in_samples(shortest_ms) {
            self.skip_glide();
        }
    }

    fn skip_glide(&mut self) {
        self.delay_ms = Lag::at(self.targets.delay_ms);
        self.sums.delay_ms = self.times[self.offset] * self.targets.delay_ms;
        let centre = self.in_samples(self.delay_ms.value());
        self.centre.restart(centre);
        self.centre.push(centre, self.ratios);
        (0..self.voices).for_each(|voice| self.start_voice(voice));
    }

    /// Gives a voice the curve that it would have had by now at the present settings.
    pub fn start_voice(&mut self, voice: usize) {
        let ends = self.ends_ms();
        for channel in 0..self.channels {
            let points = [3.0, 2.0, 1.0, 0.0].map(|back| {
                let cycles = self.cycles - back * self.cycles_per_step();
                self.point(self.lfo.place(cycles, channel, voice, ends), ends)
            });
            let line = &mut self.lines[voice][channel];
            line.leap = Lag::default();
            line.curve.restart(points[0]);
            points
                .into_iter()
                .for_each(|point| line.curve.push(point, self.ratios));
        }
        self.voices = self.voices.max(voice + 1);
    }

    /// Works out the next `len` delays of every curve, and of the centre if that is wanted.
    #[simd]
    pub fn fill<S: Simd>(&mut self, simd: S, len: usize, with_centre: bool) {
        let mut done = 0;
        while done < len {
            if self.offset == self.step {
                self.next_point();
            }
            let run = (self.step - self.offset).min(len - done);
            let times = groups(&self.times[self.offset..], run);
            for voice in &mut self.lines[..self.voices] {
                for line in &mut voice[..self.channels] {
                    line.curve.render(simd, times, done, run);
                }
            }
            if with_centre {
                self.centre.render(simd, times, done, run);
            }
            let share = self.times[run];
            self.sums.delay_ms += share * self.targets.delay_ms;
            self.sums.depth += share * self.targets.depth;
            self.sums.rate_hz += share * self.targets.rate_hz;
            let elapsed_cycles = share * self.cycles_per_step();
            self.song_cycles = self.song_cycles.map(|cycles| cycles + elapsed_cycles);
            self.offset += run;
            done += run;
        }
    }

    #[inline(always)]
    fn next_point(&mut self) {
        let means = std::mem::take(&mut self.sums);
        self.offset = 0;
        let centre_ms = self.delay_ms.step(means.delay_ms, self.glide, REST);
        self.centre.push(self.in_samples(centre_ms), self.ratios);
        self.depth.step(means.depth, self.slew, REST);
        let ends = self.ends_ms();

        let advance = means.rate_hz * self.step_seconds + self.cycles_owed;
        let (old_lfo, old_cycles) = (self.lfo, self.cycles + advance);
        self.cycles_owed = advance - (old_cycles - self.cycles);
        let song_cycles = self
            .song_cycles
            .map(|cycles| cycles + LEAD * self.cycles_per_step());
        // Hosts round their positions. That must not count as a jump, or block size would matter.
        let jumped = song_cycles.filter(|cycles| (cycles - old_cycles).abs() > 1e-7);
        (self.lfo, self.cycles) = (self.next_lfo, jumped.unwrap_or(old_cycles));
        let leapt = jumped.is_some() || self.lfo != old_lfo;

        for voice in 0..self.voices {
            for channel in 0..self.channels {
                let place = self.lfo.place(self.cycles, channel, voice, ends);
                let leap = &mut self.lines[voice][channel].leap;
                if leapt {
                    leap.shift(old_lfo.place(old_cycles, channel, voice, ends) - place);
                }
                let place = (place + leap.step(0.0, self.slew, REST)).clamp(0.0, 1.0);
                let point = self.point(place, ends);
                self.lines[voice][channel].curve.push(point, self.ratios);
            }
        }
    }

    pub fn underway(&self) -> Underway {
        Underway {
            delay_ms: self.delay_ms.value(),
            depth: self.depth.value(),
        }
    }

    /// A curve's delay at the last sample in samples, and its change a sample.
    pub fn delay_and_slope(&self, curve: &Curve) -> (f64, f64) {
        let (delay, slope) = curve.delay_and_slope(self.times[self.offset.saturating_sub(1)]);
        (delay, slope / self.step as f64)
    }

    #[inline(always)]
    fn cycles_per_step(&self) -> f64 {
        self.targets.rate_hz * self.step_seconds
    }

    #[inline(always)]
    fn ends_ms(&self) -> [f64; 2] {
        sweep_ends_ms(self.delay_ms.value(), self.depth.value())
    }

    #[inline(always)]
    fn point(&self, place: f64, [short, long]: [f64; 2]) -> f64 {
        self.in_samples(short + place * (long - short))
    }

    #[inline(always)]
    fn in_samples(&self, delay_ms: f64) -> f64 {
        (delay_ms * self.samples_per_ms).max(MIN_DELAY_SAMPLES)
    }
}
