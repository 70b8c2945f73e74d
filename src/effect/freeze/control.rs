//! Freeze: what it holds, what the settings ask of it, and what it does to each line in a block.

use super::dub::{Closing, Dub};
use super::first_lap::FirstLap;
use super::play::{Deck, Line, Playheads};
use super::reel::{FAD, FIR, Reel, Take, Twist};
use super::splice::{FADE_SECONDS, HeadSplice, Splice, fill_faded};
use super::status::{Frozen, Status};
use crate::effect::parameters::{Engine, Retime, Settings};
use crate::effect::time::{ByLine, Courses, MOST_WANDER, Sweep, Transport};
use crate::line::geared::{LONG, Tape};
use crate::line::kernel::QualityFade;
use crate::line::{LineSpec, MIN_DELAY_SAMPLES};
use fearless_simd::Simd;
use fearless_simd_macros::simd;
use std::sync::Arc;

/// A tempo ramp puts the song no further than this from where a block should have ended.
const MOST_BEATS_ADRIFT: f64 = 0.02;

/// `steps` has the ways from one to another.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum State {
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
pub(super) struct Wish {
    pub(super) is_on: bool,
    /// Whether a new loop would be heard.
    pub(super) may_start: bool,
    pub(super) twist: Twist,
    /// The tempo, if that sets the delay.
    pub(super) beats_per_second: Option<f64>,
    /// Whether a tempo or a note does, so that FIR's loop must have just that length.
    pub(super) is_exact: bool,
    pub(super) cuts: bool,
    pub(super) voices: usize,
    /// The engine that is heard.
    pub(super) engine: usize,
}

pub(crate) struct Freeze {
    pub(super) state: State,
    pub(super) wish: Wish,
    /// Where the song is at this block, while Freeze or Reverse is on.
    pub beats: Option<f64>,
    /// How long nothing has been written that would make a loop.
    pub(super) quiet_samples: usize,
    /// Whether the lines are opening because their lap was silent.
    pub(super) is_blank: bool,
    /// How much of the present fade has been played, and its length.
    pub(super) done_samples: usize,
    pub(super) fade_samples: usize,
    pub(super) take: Take,
    pub(super) closings: ByLine<Closing>,
    pub(super) least_delays: ByLine<f64>,
    pub(super) set_samples: [f64; 2],
    pub(super) first_lap: FirstLap,
    pub(super) dub: Dub,
    pub(super) deck: Deck,
    /// The reel that it records on, and one from elsewhere that plays in its place.
    pub(super) own: Arc<Reel>,
    pub(super) loaded: Option<Arc<Reel>>,
    pub(super) spec: LineSpec,
    pub(super) longest_fade_samples: usize,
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
}
