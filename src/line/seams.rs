//! Which of a geared line's rings holds each part of the lap.

use super::pointer::{LAP, Phase, before, in_lap_from};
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
    /// How many gears a seam can name. The last of them stands for silence.
    const GEARS: u64 = 32;

    fn new(phase: Phase, gear: Option<usize>) -> Self {
        Self(phase & !(Self::GEARS - 1) | gear.map_or(Self::GEARS - 1, |gear| gear as u64))
    }

    /// `laps` must be whole.
    fn later_by(self, laps: Phase) -> Self {
        Self(self.0.wrapping_add(laps))
    }

    fn phase(self) -> Phase {
        self.0
    }

    fn gear(self) -> Option<usize> {
        Some((self.0 % Self::GEARS) as usize).filter(|&gear| gear < Self::GEARS as usize - 1)
    }
}

pub(super) struct Seams {
    /// The gear being read, once the first lap is over.
    pub reading: Option<usize>,
    ahead: VecDeque<Seam>,
    /// The latest seams that the read has passed, each with the gear that it read until then.
    behind: VecDeque<(Phase, Option<usize>)>,
    /// Whether `ahead` is one whole lap, which repeats.
    is_closed: bool,
}

impl Seams {
    pub fn new(longest_delay_samples: f64) -> Self {
        let most = (longest_delay_samples / SAMPLES_PER_SEAM) as usize + Seam::GEARS as usize;
        Self {
            reading: None,
            // Filled, so that their memory is mapped before the audio thread needs it.
            ahead: vec![Seam(1); most].into(),
            behind: vec![(1, None); MOST_BEHIND].into(),
            is_closed: false,
        }
    }

    pub fn clear(&mut self) {
        (self.reading, self.is_closed) = (None, false);
        self.ahead.clear();
        self.behind.clear();
    }

    /// Notes that `gear` is written from `phase` on, and so is read a lap later.
    pub fn add(&mut self, phase: Phase, gear: usize) {
        self.make_room(1);
        (self.ahead).push_back(Seam::new(phase.wrapping_add(LAP), Some(gear)));
    }

    /// Shifts alone cannot fill the queue, but a lap that is closed and opened without end can be
    /// cut into any number of slivers. The latest of them then merge.
    fn make_room(&mut self, seams: usize) {
        self.ahead.truncate(self.ahead.capacity() - seams);
    }

    /// Takes the read on to `phase`.
    #[inline(always)]
    pub fn pass(&mut self, phase: Phase) {
        while let Some(seam) = self.ahead.pop_front_if(|seam| !before(phase, seam.phase())) {
            self.cross(seam);
        }
        // Phases wrap, so an old seam would in the end seem to lie ahead.
        (self.behind).pop_front_if(|(seam, _)| before(seam.wrapping_add(LAP), phase));
    }

    #[inline(always)]
    fn cross(&mut self, seam: Seam) {
        if self.behind.len() == MOST_BEHIND {
            self.behind.pop_front();
        }
        let until_then = std::mem::replace(&mut self.reading, seam.gear());
        self.behind.push_back((seam.phase(), until_then));
    }

    #[inline(always)]
    pub fn is_closed(&self) -> bool {
        self.is_closed
    }

    /// Makes the lap from `joint` on repeat. The read must have just passed `joint`.
    pub fn close(&mut self, joint: Phase) {
        self.make_room(MOST_BEHIND + 1);
        let mut gear = self.reading;
        while let Some((phase, until_then)) = self.behind.pop_back_if(|(at, _)| before(joint, *at))
        {
            self.ahead.push_front(Seam::new(phase, gear));
            gear = until_then;
        }
        self.behind.clear();
        self.ahead.push_front(Seam::new(joint, gear));
        let end = Seam::new(joint, Some(0)).later_by(LAP).phase();
        while (self.ahead.pop_back_if(|seam| !before(seam.phase(), end))).is_some() {}
        self.is_closed = true;
    }

    /// Lays the closed lap out once more, ahead of a read that is at `phase`.
    pub fn open(&mut self, phase: Phase) {
        let laps = phase.wrapping_sub(in_lap_from(self.ahead[0].phase(), phase));
        (self.ahead.iter_mut()).for_each(|seam| *seam = seam.later_by(laps));
        self.reading = self.ahead.back().and_then(|seam| seam.gear());
        while let Some(seam) = self.ahead.pop_front_if(|seam| !before(phase, seam.phase())) {
            self.cross(seam);
            self.ahead.push_back(seam.later_by(LAP));
        }
        self.is_closed = false;
    }

    #[inline(always)]
    pub fn next(&self) -> Option<Phase> {
        self.ahead.front().map(|seam| seam.phase())
    }

    /// The gear that is read at `phase`, and the seam at which that ends.
    pub fn gear_at(&self, phase: Phase) -> (Option<usize>, Option<Phase>) {
        if self.is_closed {
            return self.closed_gear_at(phase);
        }
        if let Some(&(seam, gear)) = self.behind.iter().find(|(seam, _)| before(phase, *seam)) {
            return (gear, Some(seam));
        }
        self.gear_ahead_at(phase)
    }

    fn gear_ahead_at(&self, phase: Phase) -> (Option<usize>, Option<Phase>) {
        let passed = (self.ahead).partition_point(|seam| !before(phase, seam.phase()));
        let gear = (passed.checked_sub(1)).map_or(self.reading, |seam| self.ahead[seam].gear());
        (gear, self.ahead.get(passed).map(|seam| seam.phase()))
    }

    fn closed_gear_at(&self, phase: Phase) -> (Option<usize>, Option<Phase>) {
        let joint = self.ahead[0].phase();
        let within = in_lap_from(joint, phase);
        let (gear, seam) = self.gear_ahead_at(within);
        let way = seam.unwrap_or(joint.wrapping_add(LAP)).wrapping_sub(within);
        (
            gear,
            (self.ahead.len() > 1).then_some(phase.wrapping_add(way)),
        )
    }
}
