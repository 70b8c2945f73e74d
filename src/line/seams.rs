//! Which of a geared line's rings holds each part of the lap.

use super::pointer::{LAP, Phase, before};
use std::collections::VecDeque;

/// At the fastest change of delay, it takes more than this many samples to cross the gears'
/// hysteresis.
const SAMPLES_PER_SEAM: f64 = 7.0;
/// More seams than the longest kernel can reach back across.
const MOST_BEHIND: usize = 16;

/// Where the read must change to which gear. The gear sits in the lowest bits of the phase, which
/// are far finer than any kernel can resolve.
#[derive(Clone, Copy)]
struct Seam(u64);

impl Seam {
    const GEARS: u64 = 32;

    fn phase(self) -> Phase {
        self.0
    }

    fn gear(self) -> usize {
        (self.0 % Self::GEARS) as usize
    }
}

pub(super) struct Seams {
    /// The gear being read, once the first lap is over.
    pub reading: Option<usize>,
    ahead: VecDeque<Seam>,
    /// The latest seams that the read has passed, each with the gear that it read until then.
    behind: VecDeque<(Phase, Option<usize>)>,
}

impl Seams {
    pub fn new(longest_delay_samples: f64) -> Self {
        let most = (longest_delay_samples / SAMPLES_PER_SEAM) as usize + Seam::GEARS as usize;
        Self {
            reading: None,
            // Filled, so that their memory is mapped before the audio thread needs it.
            ahead: vec![Seam(1); most].into(),
            behind: vec![(1, None); MOST_BEHIND].into(),
        }
    }

    pub fn clear(&mut self) {
        self.reading = None;
        self.ahead.clear();
        self.behind.clear();
    }

    /// Notes that `gear` is written from `phase` on, and so is read a lap later.
    pub fn add(&mut self, phase: Phase, gear: usize) {
        debug_assert!(self.ahead.len() < self.ahead.capacity());
        let read_at = phase.wrapping_add(LAP) & !(Seam::GEARS - 1);
        self.ahead.push_back(Seam(read_at | gear as u64));
    }

    /// Takes the read on to `phase`.
    #[inline(always)]
    pub fn pass(&mut self, phase: Phase) {
        while let Some(seam) = self.ahead.pop_front_if(|seam| !before(phase, seam.phase())) {
            if self.behind.len() == MOST_BEHIND {
                self.behind.pop_front();
            }
            let until_then = self.reading.replace(seam.gear());
            self.behind.push_back((seam.phase(), until_then));
        }
        // Phases wrap, so an old seam would in the end seem to lie ahead.
        (self.behind).pop_front_if(|(seam, _)| before(seam.wrapping_add(LAP), phase));
    }

    #[inline(always)]
    pub fn next(&self) -> Option<Phase> {
        self.ahead.front().map(|seam| seam.phase())
    }

    /// The gear that is read at `phase`, and the seam at which that ends.
    pub fn gear_at(&self, phase: Phase) -> (Option<usize>, Option<Phase>) {
        if let Some(&(seam, gear)) = self.behind.iter().find(|(seam, _)| before(phase, *seam)) {
            return (gear, Some(seam));
        }
        let passed = (self.ahead).partition_point(|seam| !before(phase, seam.phase()));
        let gear = passed.checked_sub(1).map(|seam| self.ahead[seam].gear());
        let end = self.ahead.get(passed).map(|seam| seam.phase());
        (gear.or(self.reading), end)
    }
}
