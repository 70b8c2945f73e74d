//! How Freeze steps from one state to the next. All the lines share the state.
//!
//! ```text
//!   ┌──────────→ Waiting → Taking ─┐
//! Open ────────────────────────────┴→ Closing → Dubbing → Closed → Opening → Open
//! ```
//!
//! States change only between blocks, and [`Freeze::room`] cuts those at the very sample.

use super::control::{Freeze, State, Wish};
use super::dub::{Closing, Dub, SHORT_BLOCK, short_block};
use super::first_lap::{FirstLap, QUIETEST_SOUND};
use super::play::Playheads;
use super::reel::{FAD, Take};
use super::splice::splice_samples;
use crate::effect::parameters::MAX_VOICES;
use crate::effect::time::Sweep;
use crate::line::geared::{LONG, Tape};
use crate::line::{MIN_DELAY_SAMPLES, fir};
use fearless_simd::Simd;
use std::sync::Arc;

impl Freeze {
    /// The longest that the next block may be.
    pub fn room(&self, sweep: &Sweep) -> usize {
        let room = match self.state {
            State::Open | State::Waiting if !self.wish.may_start => usize::MAX,
            // The splice's length is not yet known.
            State::Open => 1,
            State::Waiting => short_block(sweep.lap_extremes(None)[0]),
            State::Taking => self.first_lap.room(),
            State::Closing | State::Opening => self.fade_samples.saturating_sub(self.done_samples),
            State::Dubbing => self.dub.room(&self.own.take, |voice, channel| {
                sweep.delay_and_slope(&sweep.lines[voice][channel].curve).0
            }),
            State::Closed => usize::MAX,
        };
        room.min(self.deck.room()).max(1)
    }

    /// Begins a block, once its delays are known. `level` is that of what the lines are sent.
    pub fn begin<'a, S: Simd>(
        &mut self,
        simd: S,
        sweep: &Sweep,
        lines: impl Fn(usize, usize) -> (&'a Tape, &'a fir::WriteHead),
        level: impl Fn(usize) -> f32,
        [channels, len]: [usize; 2],
    ) {
        let Wish {
            is_on, may_start, ..
        } = self.wish;
        let is_over = self.done_samples >= self.fade_samples;
        match self.state {
            State::Open
                if may_start && self.quiet_samples as f64 >= sweep.lap_extremes(Some(0))[1] =>
            {
                self.state = State::Waiting;
            }
            State::Open if may_start => self.start_closing(sweep, channels),
            State::Waiting if !may_start => self.state = State::Open,
            State::Taking if !is_on => self.state = State::Open,
            State::Taking if self.first_lap.room() == 0 => self.start_closing(sweep, channels),
            State::Closing if is_over && is_on => {
                self.start_dubbing(|voice, channel| lines(voice, channel).0)
            }
            State::Closing if is_over => {
                self.deck.stop();
                self.start_opening();
            }
            State::Dubbing | State::Closed if !is_on => self.start_opening(),
            _ => {}
        }
        match self.state {
            State::Waiting => {
                if let Some(first) = (0..len).find(|&n| level(n) >= QUIETEST_SOUND) {
                    let laps = sweep.lap_extremes(Some(first));
                    (self.state, self.first_lap) = (
                        State::Taking,
                        FirstLap::new(laps, self.longest_fade_samples),
                    );
                    self.first_lap.hear((first..len).map(level));
                }
            }
            State::Taking => self.first_lap.hear((0..len).map(level)),
            State::Dubbing => {
                if let Some(reel) = Arc::get_mut(&mut self.own) {
                    self.dub.work(simd, reel, lines, len);
                }
            }
            State::Closed => {
                let reel = self.loaded.as_ref().unwrap_or(&self.own);
                self.deck.follow(
                    reel,
                    sweep.set_samples(),
                    self.wish.cuts,
                    [sweep.voices, channels],
                );
            }
            _ => {}
        }
    }

    fn start_closing(&mut self, sweep: &Sweep, channels: usize) {
        self.take = Take {
            twist: self.wish.twist,
            voices: self.wish.voices,
            channels,
            only_engine: None,
            set_samples: sweep.set_samples(),
            beats: self.wish.beats_per_second.and(self.beats),
            onset_samples: (self.state == State::Taking)
                .then(|| self.first_lap.done_samples() as f64),
            ..self.take
        };
        (self.state, self.done_samples, self.fade_samples) = (State::Closing, 0, 0);
        self.least_delays = Default::default();
        for [voice, channel, _] in self.take.lines() {
            let [fad_samples, fir_samples] = sweep.laps(voice, channel, self.wish.is_exact);
            let splice_samples =
                splice_samples(fad_samples.min(fir_samples), self.longest_fade_samples);
            // As many laps as the line holds are a whole number of samples. Projects depend on that.
            let mut longest = self.spec.longest_delay_samples.floor();
            if voice == 0 && fir_samples > longest {
                longest *= LONG as f64;
            }
            let fir_samples = fir_samples.clamp(MIN_DELAY_SAMPLES, longest);
            let laps = (longest / fir_samples).floor();
            self.closings[voice][channel] = Closing {
                splice_samples,
                fir_lap_samples: ((laps * fir_samples).round() / laps).max(MIN_DELAY_SAMPLES),
                ..Closing::default()
            };
            self.fade_samples = self.fade_samples.max(splice_samples);
        }
        let first = self.closings[0];
        self.closings[self.take.voices..].fill(first);
    }

    /// The lines just go on keeping what they play while another thread still saves the last loop, or
    /// while a pointer has yet to slow down.
    fn start_dubbing<'a>(&mut self, tape: impl Fn(usize, usize) -> &'a Tape) {
        self.deck.stop();
        // The next try, if there has to be one.
        self.fade_samples = self.done_samples + SHORT_BLOCK;
        let Some(reel) = Arc::get_mut(&mut self.own) else {
            return;
        };
        for [voice, channel, _] in self.take.lines().filter(|line| line[2] == FAD) {
            self.closings[voice][channel].fad_lap = tape(voice, channel).lap_ahead();
        }
        let take = Dub::fitting(
            self.take,
            self.wish.engine,
            reel.cells.len(),
            &self.closings,
        );
        self.least_delays = Dub::least_delays(&take, &self.closings);
        let is_too_fast = |[voice, channel, _]: [usize; 3]| {
            2.0 * tape(voice, channel).pointer.delay_samples() < self.least_delays[voice][channel]
        };
        if take.lines().any(is_too_fast) {
            return;
        }
        self.dub
            .start(reel, take, &self.closings, self.done_samples);
        let samples = self.done_samples as f64;
        self.deck.playheads =
            (self.closings).map(|voice| voice.map(|it| Playheads::after(it.fad.laps(), samples)));
        (self.take.voices..MAX_VOICES).for_each(|voice| self.deck.join(voice));
        (self.state, self.loaded) = (State::Dubbing, None);
    }

    fn start_opening(&mut self) {
        if self.state == State::Closed {
            self.take.twist = self.loaded.as_ref().unwrap_or(&self.own).take.twist;
            self.deck.release();
        }
        (self.state, self.done_samples, self.fade_samples) =
            (State::Opening, 0, self.longest_fade_samples);
    }

    /// Ends a block, in whose last `quiet` samples the open lines were written no sound.
    #[inline(always)]
    pub fn end(&mut self, len: usize, quiet: usize) {
        self.quiet_samples = match quiet < len {
            true => quiet,
            false => self.quiet_samples.saturating_add(len),
        };
        if !self.is_idle() {
            self.end_state(len);
        }
    }

    fn end_state(&mut self, len: usize) {
        self.deck.end(len);
        self.done_samples = self.done_samples.saturating_add(len).min(usize::MAX / 2);
        match self.state {
            State::Dubbing if self.dub.left_samples() == 0 && self.dub.has_sound => {
                self.state = State::Closed;
                self.deck.take_over();
            }
            // Silence is no loop, so the lines open again and wait.
            State::Dubbing if self.dub.left_samples() == 0 => {
                self.start_opening();
                self.is_blank = true;
            }
            State::Opening if self.done_samples >= self.fade_samples => {
                let is_blank = std::mem::take(&mut self.is_blank);
                (self.state, self.quiet_samples) =
                    (State::Open, usize::from(is_blank) * usize::MAX);
            }
            _ => {}
        }
    }
}
