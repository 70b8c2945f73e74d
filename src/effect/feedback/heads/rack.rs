//! A channel's further heads, and what is made of them. Its voices take turns at it, since a head holds
//! no sound.

use super::controls::HeadControls;
use super::head::{Head, Last};
use crate::effect::feedback::stages::{EarlyMemory, EarlyStages, Pair, Run, WetMemory, WetStages};
use crate::effect::freeze::HeadSplice;
use crate::effect::parameters::HEADS;
use crate::effect::time::{ALL_HEADS, Courses, Delays, EARLY, REVERSE, ReverseClocks};
use crate::line::GearedFadLine;
use crate::line::fir::WriteHead;
use crate::line::geared::Tape;
use crate::simd::{Block, boxed};
use fearless_simd::Simd;
use fearless_simd_macros::simd;

/// What it remembers of one channel of a voice.
pub(crate) struct RackMemory {
    lasts: [Last; ALL_HEADS],
    pub clocks: ReverseClocks,
    pub early: EarlyMemory,
    /// The side has cuts of its own.
    cuts: WetMemory,
    /// Whether it acts in this block.
    pub is_active: bool,
}

impl RackMemory {
    pub fn new(early: &EarlyStages, cuts: &WetStages) -> Self {
        Self {
            lasts: Default::default(),
            clocks: ReverseClocks::default(),
            early: early.memory(),
            cuts: cuts.memory(),
            is_active: false,
        }
    }

    pub fn forget(&mut self) {
        (self.lasts, self.clocks, self.is_active) = Default::default();
        self.early.forget();
        self.cuts.forget();
    }
}

/// A line's tape and buffer.
pub(crate) struct Lines<'a> {
    pub fad: &'a mut GearedFadLine,
    pub fir: &'a WriteHead,
}

/// Each pair is FAD's and then FIR's.
pub(crate) struct Rack {
    /// These two are for the caller to fill, before each plan.
    pub courses: Box<Courses>,
    pub splice: HeadSplice,
    heads: [Box<Head>; ALL_HEADS],
    /// What the further heads add to the wet signal in this block, if they add anything.
    pub side: [Block<f32>; 2],
    pub has_side: bool,
    /// One head's run.
    played: [Block<f32>; 2],
    spare: Block<f32>,
}

impl Rack {
    pub fn new(tape: &Tape) -> Self {
        Self {
            courses: boxed(Courses::default),
            splice: HeadSplice::default(),
            heads: std::array::from_fn(|_| boxed(|| Head::new(tape))),
            side: Default::default(),
            has_side: false,
            played: Default::default(),
            spare: Block::default(),
        }
    }

    /// Begins a line's block. `are_heard` tells which engines the mix may want.
    #[allow(clippy::too_many_arguments)]
    #[simd]
    pub fn plan<S: Simd>(
        &mut self,
        simd: S,
        (early, cuts): (&EarlyStages, &WetStages),
        memory: &mut RackMemory,
        lines: (&Tape, &WriteHead),
        delays: &Delays,
        are_heard: [bool; 2],
        len: usize,
    ) {
        let are_read = self.courses.are_read;
        match are_read[EARLY] {
            true => early.begin(&mut memory.early),
            false => memory.early.forget(),
        }
        cuts.begin(&mut memory.cuts);
        self.has_side =
            (0..ALL_HEADS).any(|head| head != EARLY && are_read[head]) || memory.cuts.rings();
        memory.is_active = self.has_side || are_read[EARLY];
        for (index, (head, last)) in self.heads.iter_mut().zip(&mut memory.lasts).enumerate() {
            let is_used = index == EARLY || memory.cuts.is_active;
            head.reads = are_heard.map(|is_heard| are_read[index] && (is_heard || is_used));
            match are_read[index] {
                true => head.plan(simd, lines, delays, &self.courses.shares[index], last, len),
                false => *last = Last::default(),
            }
        }
    }

    fn planned(&mut self) -> impl Iterator<Item = &mut Head> {
        (self.heads.iter_mut().map(|head| &mut **head)).filter(|head| head.reads.contains(&true))
    }

    /// How many samples every head can read before any is written, of `most`.
    pub fn run_len(&mut self, lines: (&Tape, &WriteHead), unsettled: usize, most: usize) -> usize {
        (self.planned()).fold(most, |most, head| head.run_len(lines, unsettled, most))
    }

    /// Makes a run of the side, and hands `main` over to the early stages.
    #[simd]
    pub fn read<S: Simd>(
        &mut self,
        simd: S,
        (controls, early, cuts): (&HeadControls, &EarlyStages, &WetStages),
        memory: &mut RackMemory,
        mut lines: Lines,
        mut main: Pair,
        run: &Run,
    ) {
        let (start, len, are_read) = (run.start, run.len, self.courses.are_read);
        if are_read[EARLY] {
            self.read_head(simd, EARLY, &mut lines, run);
            for played in &mut self.played {
                let gains = &controls.intake.values[start..][..len];
                (played.iter_mut().zip(gains)).for_each(|(x, gain)| *x *= gain);
            }
            let [fad, fir] = &mut self.played;
            early.process(simd, &mut memory.early, [&mut **fad, &mut **fir], run);
            for (engine, main) in main.iter_mut().enumerate() {
                let (rooms, shares) = (&self.courses.roominess[engine], &controls.handover.values);
                let (rooms, shares) = (&rooms[start..][..len], &shares[start..][..len]);
                let (main, early) = (&mut main[..len], &self.played[engine][..len]);
                for n in 0..len {
                    let share = shares[n] * rooms[n];
                    main[n] = early[n] * share + main[n] * (1.0 - share);
                }
            }
        }
        if self.has_side {
            (self.side.iter_mut()).for_each(|side| side[start..][..len].fill(0.0));
            for head in (0..HEADS).filter(|&head| are_read[head]) {
                self.read_head(simd, head, &mut lines, run);
                let gains = &controls.gains[head][run.channel].values[start..][..len];
                for (side, played) in self.side.iter_mut().zip(&self.played) {
                    let (side, played) = (&mut side[start..][..len], &played[..len]);
                    for n in 0..len {
                        side[n] += played[n] * gains[n];
                    }
                }
            }
            if are_read[REVERSE] {
                self.read_head(simd, REVERSE, &mut lines, run);
                self.swap_for_reverse(&controls.reverse.values, &main, start, len);
            }
            let [fad, fir] = &mut self.side;
            cuts.process(
                simd,
                &mut memory.cuts,
                [&mut fad[start..], &mut fir[start..]],
                run,
            );
        }
        self.planned().for_each(|head| head.fir.advance(len));
    }

    /// The main head must still go round, so it is the side that takes it away.
    #[inline(always)]
    fn swap_for_reverse(&mut self, shares: &Block<f32>, main: &Pair, start: usize, len: usize) {
        let Courses {
            roominess,
            reverse_gates,
            ..
        } = &*self.courses;
        for engine in 0..2 {
            let played = &mut self.played[engine][..len];
            (played.iter_mut().zip(&reverse_gates[engine][start..]))
                .for_each(|(x, gate)| *x *= gate);
            self.splice.play_backwards(engine, played, start);
            let (shares, rooms) = (&shares[start..][..len], &roominess[engine][start..][..len]);
            let (side, main) = (&mut self.side[engine][start..][..len], &main[engine][..len]);
            for n in 0..len {
                side[n] += (played[n] - main[n]) * (shares[n] * rooms[n]);
            }
        }
    }

    /// Reads a run of a head into `played`.
    #[simd]
    fn read_head<S: Simd>(&mut self, simd: S, index: usize, lines: &mut Lines, run: &Run) {
        let (head, [fad, fir], len) = (&self.heads[index], &mut self.played, run.len);
        match head.reads[0] {
            true => (head.fad).read(
                simd,
                &lines.fad.tape,
                &mut lines.fad.scratch,
                &mut **fad,
                len,
            ),
            false => fad[..len].fill(0.0),
        }
        if head.reads[1] {
            let shares = self.courses.second_shares(index, run.delays);
            (head.fir).read(
                simd,
                lines.fir,
                shares,
                [&mut **fir, &mut *self.spare],
                [run.start, len],
            );
        } else {
            fir[..len].fill(0.0);
        }
        self.splice.fill_in(index, &mut self.played, run.start, len);
    }
}
