//! Freeze's states, which all the lines share.
//!
//! ```text
//!   ┌──────────→ Waiting → Taking ─┐
//! Open ────────────────────────────┴→ Closing → Dubbing → Closed → Opening → Open
//! ```
//!
//! States change only between blocks, and [`Freeze::room`] cuts those at the very sample.

use super::dub::{Closing, Dub, SHORT_BLOCK, short_block};
use super::first_lap::{FirstLap, QUIETEST_SOUND};
use super::play::{Deck, Line, Playheads};
use super::reel::{FAD, FIR, Reel, Take, Twist};
use super::splice::{FADE_SECONDS, HeadSplice, Splice, fill_faded, splice_samples};
use super::status::{Frozen, Status};
use crate::effect::parameters::{Engine, MAX_VOICES, Retime, Settings};
use crate::effect::time::{ByLine, Courses, MOST_WANDER, Sweep, Transport};
use crate::line::geared::{LONG, Tape};
use crate::line::kernel::QualityFade;
use crate::line::{LineSpec, MIN_DELAY_SAMPLES, fir};
use fearless_simd::Simd;
use fearless_simd_macros::simd;
use std::sync::Arc;

/// A tempo ramp puts the song no further than this from where a block should have ended.
const MOST_BEATS_ADRIFT: f64 = 0.02;

#[derive(Clone, Copy, PartialEq)]
enum State {
    Open,
    /// The lines are open and empty, until the first sound.
    Waiting,
    Taking,
    /// What is written fades over to what the lines keep. That makes the splice.
    Closing,
    Dubbing,
    Closed,
    Opening,
}

/// What the settings ask of it.
#[derive(Clone, Copy, Default)]
struct Wish {
    is_on: bool,
    /// Whether a new loop would be heard.
    may_start: bool,
    twist: Twist,
    /// The tempo, if that sets the delay.
    beats_per_second: Option<f64>,
    /// Whether a tempo or a note does, so that FIR's loop must have just that length.
    is_exact: bool,
    cuts: bool,
    voices: usize,
    /// The engine that is heard.
    engine: usize,
}

pub(crate) struct Freeze {
    state: State,
    wish: Wish,
    /// Where the song is at this block, while Freeze or Reverse is on.
    pub beats: Option<f64>,
    /// How long nothing has been written that would make a loop.
    quiet_samples: usize,
    /// Whether the lines are opening because their lap was silent.
    is_blank: bool,
    /// How much of the present fade has been played, and its length.
    done_samples: usize,
    fade_samples: usize,
    take: Take,
    closings: ByLine<Closing>,
    least_delays: ByLine<f64>,
    set_samples: [f64; 2],
    first_lap: FirstLap,
    dub: Dub,
    deck: Deck,
    /// The reel that it records on, and one from elsewhere that plays in its place.
    own: Arc<Reel>,
    loaded: Option<Arc<Reel>>,
    spec: LineSpec,
    longest_fade_samples: usize,
}

impl Freeze {
    pub fn new(spec: LineSpec, tape: &Tape, channels: usize) -> Self {
        let longest_fade_samples = (FADE_SECONDS * spec.sample_rate_hz).round() as usize;
        let longest_samples = LONG as f64 * spec.longest_delay_samples * (1.0 + MOST_WANDER);
        Self {
            state: State::Open,
            wish: Wish::default(),
            beats: None,
            quiet_samples: usize::MAX,
            is_blank: false,
            done_samples: 0,
            fade_samples: 0,
            take: Take {
                sample_rate_hz: spec.sample_rate_hz,
                band: tape.band.unwrap_or_default(),
                ..Take::default()
            },
            closings: Default::default(),
            least_delays: Default::default(),
            set_samples: [0.0; 2],
            first_lap: FirstLap::new([MIN_DELAY_SAMPLES; 2], longest_fade_samples),
            dub: Dub::new(),
            deck: Deck::new(
                spec.sample_rate_hz,
                longest_fade_samples,
                longest_samples as usize,
            ),
            own: Arc::new(Reel::with_room(Dub::room_for(tape, channels))),
            loaded: None,
            spec,
            longest_fade_samples,
        }
    }

    pub fn set(&mut self, settings: &Settings, transport: &Transport, sweep: &Sweep) {
        let [left, right] = sweep.set_samples();
        if std::mem::replace(&mut self.set_samples, [left, right]) != [left, right] {
            self.first_lap.aim([left.min(right), left.max(right)]);
        }
        let beats_per_second =
            (transport.syncs_delay(settings)).then(|| transport.beats_per_second());
        if let Some((before, now)) = self.wish.beats_per_second.zip(beats_per_second) {
            self.deck.stretch_grid(before / now);
        }
        self.wish = Wish {
            is_on: settings.freeze,
            may_start: settings.freeze && !settings.bypass && !settings.clear,
            twist: Twist::of(settings),
            beats_per_second,
            is_exact: beats_per_second.is_some() || transport.ruling_note(settings).is_some(),
            voices: settings.voices.count(),
            engine: if settings.engine == Engine::Fad {
                FAD
            } else {
                FIR
            },
            cuts: settings.retime == Retime::Fade,
        };
    }

    /// The loop, once it is whole and until it is released.
    #[inline(always)]
    pub fn reel(&self) -> Option<&Arc<Reel>> {
        (self.state == State::Closed).then(|| self.loaded.as_ref().unwrap_or(&self.own))
    }

    /// Whether a loop is being made, which needs the lines.
    #[inline(always)]
    pub fn is_recording(&self) -> bool {
        matches!(self.state, State::Taking | State::Closing | State::Dubbing)
    }

    /// So many voices must go on running, even if they are no longer heard.
    #[inline(always)]
    pub fn voices_needed(&self) -> usize {
        self.take.voices * usize::from(matches!(self.state, State::Closing | State::Dubbing))
    }

    /// The delays below which the lines must not go in the next block, for the sake of the dub.
    #[inline(always)]
    pub fn least_delays(&self) -> &ByLine<f64> {
        let is_held = match self.state {
            State::Closing => true,
            State::Dubbing => self.dub.is_copying(),
            _ => false,
        };
        match is_held && self.wish.is_on {
            true => &self.least_delays,
            false => &[[0.0; _]; _],
        }
    }

    /// Whether it has a loop, or soon will.
    #[inline(always)]
    pub fn has_loop(&self) -> bool {
        self.is_recording() || self.state == State::Closed
    }

    /// Whether this block need not visit it.
    #[inline(always)]
    pub fn is_idle(&self) -> bool {
        self.state == State::Open && !self.wish.may_start && !self.deck.is_playing()
    }

    /// The delay at which FAD plays the first line's loop at its own pitch, if there is one.
    pub fn recorded_lap(&self) -> Option<f64> {
        Some(
            self.reel()?
                .lane([0, 0, FAD])
                .pass_samples(self.spec.sample_rate_hz)[0],
        )
    }

    pub fn status(&self) -> Status {
        match (self.state, self.reel()) {
            (_, Some(reel)) => {
                let samples = [0, 1].map(|channel| self.deck.fir_pass(reel, channel));
                Status::Holding(Frozen::new(
                    reel.take.twist,
                    samples,
                    self.spec.sample_rate_hz,
                ))
            }
            (State::Closing | State::Dubbing, _) => Status::Holding(self.take.frozen()),
            (State::Taking, _) => Status::Taking,
            (State::Open | State::Waiting, _) if self.wish.is_on => Status::Empty,
            _ => Status::Open,
        }
    }

    /// Drops the loop. The lines must be emptied or silent.
    pub fn forget(&mut self) {
        (self.state, self.quiet_samples, self.loaded) = (State::Open, usize::MAX, None);
        self.is_blank = false;
        self.deck.stop();
    }

    /// Takes a loop from elsewhere, for [`Self::cue`] to start. Whoever gives it must keep a hold on
    /// it, so that it is not freed on the audio thread.
    pub fn load(&mut self, reel: Arc<Reel>) {
        (self.state, self.loaded) = (State::Closed, Some(reel));
        self.deck.stop();
    }

    /// Takes the song's position. Returns whether a synced loop has lost the beat, as the song has
    /// started or jumped. A jump by whole beats, as round a cycle, is played through.
    #[inline(always)]
    pub fn follow_song(&mut self, beats: Option<f64>) -> bool {
        let expected = std::mem::replace(&mut self.beats, beats);
        let is_synced =
            |reel: &Arc<Reel>| reel.take.beats.and(self.wish.beats_per_second).is_some();
        let is_off = |jump: f64| (jump - jump.round()).abs() > MOST_BEATS_ADRIFT;
        self.reel().is_some_and(is_synced)
            && beats.is_some_and(|now| expected.is_none_or(|expected| is_off(now - expected)))
    }

    /// Has the next [`Self::cue`] start the loop anew.
    pub fn rewind(&mut self) {
        self.deck.stop();
    }

    /// The lines have been emptied. A loop that is wanted plays on. If it is new or rewound, it starts
    /// where the song has got to if it is synced, and otherwise at its start.
    pub fn cue(&mut self, sweep: &Sweep) {
        let Some(reel) = self.reel().filter(|_| self.wish.is_on) else {
            return self.forget();
        };
        if !self.deck.is_playing() {
            let beats = (self.beats.zip(reel.take.beats)).map(|(now, then)| now - then);
            let seconds = (beats
                .filter(|beats| beats.abs() < 1e6)
                .zip(self.wish.beats_per_second))
            .map_or(0.0, |(beats, per_second)| beats / per_second);
            let samples = seconds * self.spec.sample_rate_hz;
            self.deck.playheads[0] = sweep
                .set_samples()
                .map(|lap| Playheads::after(samples / lap, samples));
        }
        self.deck.cue();
    }

    pub fn restart_reverse(&mut self) {
        self.deck.restart_reverse();
    }

    /// A voice has joined, with empty lines.
    pub fn join(&mut self, voice: usize) {
        self.closings[voice] = self.closings[0];
        self.deck.join(voice);
    }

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

    /// Works out what it does to one channel of a voice in this block.
    #[simd]
    pub fn fill<S: Simd>(
        &mut self,
        simd: S,
        line @ [voice, channel]: [usize; 2],
        (sweep, quality): (&Sweep, QualityFade),
        splice: &mut Splice,
        heads: Option<(&Courses, &mut HeadSplice)>,
        len: usize,
    ) {
        let (closing, delays) = (
            &mut self.closings[voice][channel],
            sweep.delays(voice, channel),
        );
        let reel = self.loaded.as_ref().unwrap_or(&self.own);
        splice.turn_off();
        if !matches!(self.state, State::Open | State::Waiting | State::Taking) {
            let twist = match self.state {
                State::Closed => reel.take.twist,
                _ => self.take.twist,
            };
            (splice.writes, splice.copies, splice.crosses) = (true, true, twist.crosses);
            let live = &mut splice.live[..len];
            match self.state {
                State::Closing => {
                    fill_faded(live, self.done_samples, closing.splice_samples, |it| {
                        1.0 - it
                    })
                }
                State::Opening => fill_faded(live, self.done_samples, self.fade_samples, |it| it),
                _ => live.fill(0.0),
            }
            for kept in &mut splice.kept {
                (kept.iter_mut().zip(&*live))
                    .for_each(|(kept, live)| *kept = (1.0 - live) * twist.sign());
            }
            splice.looped[..len].fill(0.0);
            splice.copy_delays[..len].fill(closing.fir_lap_samples);
            splice.copy_delays.pad(len);
        }
        if self.state == State::Closing {
            closing.fad.advance(&delays.fad[..len]);
        }
        if self.deck.is_playing() {
            let delays = &delays;
            let line = Line {
                reel,
                voice,
                channel,
                delays,
                quality,
                len,
            };
            (self.deck).play(simd, line, self.state == State::Closing, splice);
            if let Some((courses, head_splice)) = heads {
                let live =
                    matches!(self.state, State::Closed | State::Opening).then_some(&splice.live);
                (self.deck).play_heads(simd, line, courses, live, head_splice);
            }
        }
        self.deck.advance(line, &delays.fad[..len]);
    }

    /// Lets a block pass in which the lines do not run. A loop keeps its time.
    pub fn pass_unheard(&mut self, sweep: &Sweep, [channels, len]: [usize; 2]) {
        if self.state != State::Closed || !self.wish.is_on {
            return self.forget();
        }
        for channel in 0..channels {
            self.deck
                .advance([0, channel], &sweep.delays(0, channel).fad[..len]);
        }
        self.deck.end(len);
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
