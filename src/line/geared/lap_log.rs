//! How each part of the lap was written: in which ring, at what delay, and when. The rings show none
//! of that. The log knows of no reader, so any number of heads can ask it.
//!
//! Every phase here is one at which the pointer comes back to a place: a lap after it wrote there.

use super::gears::SAMPLES_PER_SHIFT;
use super::timeline::{Entry, Timeline};
use crate::line::fad::{LAP, PAST, Phase, Pointer, before, in_lap_from};
use crate::simd::{BLOCK, hold};

/// The delay only chooses a kernel, so straight lines between marks this far apart will do.
const SAMPLES_PER_MARK: usize = 64;

/// From where on a gear holds the lap. The gear sits in the lowest bits of the phase, which are far
/// finer than any kernel can resolve.
#[derive(Clone, Copy)]
struct Seam(u64);

impl Seam {
    /// How many gears a seam can name. The last of them stands for silence.
    const GEARS: u64 = 32;

    fn new(phase: Phase, gear: Option<usize>) -> Self {
        Self(phase & !(Self::GEARS - 1) | gear.map_or(Self::GEARS - 1, |gear| gear as u64))
    }

    #[inline(always)]
    fn gear(self) -> Option<usize> {
        Some((self.0 % Self::GEARS) as usize).filter(|&gear| gear < Self::GEARS as usize - 1)
    }
}

impl Entry for Seam {
    #[inline(always)]
    fn phase(self) -> Phase {
        self.0
    }

    fn moved_to(self, phase: Phase) -> Self {
        Self::new(phase, self.gear())
    }
}

#[derive(Clone, Copy)]
struct Mark {
    phase: Phase,
    delay_samples: f64,
    /// The log's time when it was made.
    time_samples: u64,
}

impl Mark {
    #[inline(always)]
    fn of(pointer: &Pointer, slot: usize, time_samples: u64) -> Self {
        Self {
            phase: pointer.phases[slot].wrapping_add(LAP),
            delay_samples: pointer.delays[slot],
            time_samples,
        }
    }

    /// The delay at a phase from this mark on.
    #[inline(always)]
    fn towards(self, next: Option<Self>, phase: Phase) -> f64 {
        let Some(next) = next else {
            return self.delay_samples;
        };
        let since = |phase: Phase| phase.wrapping_sub(self.phase) as i64 as f64;
        let part = hold(since(phase) / since(next.phase), 0.0, 1.0);
        self.delay_samples + (next.delay_samples - self.delay_samples) * part
    }
}

impl Entry for Mark {
    #[inline(always)]
    fn phase(self) -> Phase {
        self.phase
    }

    fn moved_to(self, phase: Phase) -> Self {
        Self { phase, ..self }
    }
}

/// A lap that repeats.
#[derive(Clone, Copy)]
struct Closed {
    /// Where the rings' lap is joined, and where the pointer was then.
    joint: Phase,
    start: Phase,
    longest_delay: f64,
}

pub(crate) struct LapLog {
    seams: Timeline<Seam>,
    marks: Timeline<Mark>,
    /// The samples logged, which also places the marks. Those from before `opened_at` have no true time.
    pub time_samples: u64,
    opened_at: u64,
    closed: Option<Closed>,
}

impl LapLog {
    pub fn new(longest_delay_samples: f64) -> Self {
        let room = |spacing: usize| (longest_delay_samples as usize + PAST + BLOCK) / spacing + 32;
        let mark = Mark {
            phase: 1,
            delay_samples: 1.0,
            time_samples: 1,
        };
        Self {
            seams: Timeline::new(room(SAMPLES_PER_SHIFT), Seam(1)),
            marks: Timeline::new(room(SAMPLES_PER_MARK), mark),
            time_samples: 0,
            opened_at: 0,
            closed: None,
        }
    }

    /// Begins with a silent lap ahead of a pointer that has just started.
    pub fn restart(&mut self, pointer: &Pointer) {
        (self.opened_at, self.closed) = (self.time_samples + 1, None);
        self.seams.restart(Seam::new(pointer.phase(), None));
        self.marks.restart(Mark {
            phase: pointer.phase(),
            delay_samples: pointer.delay_samples(),
            time_samples: 0,
        });
    }

    /// Notes that `gear` is written from `written_at` on.
    pub fn add_seam(&mut self, written_at: Phase, gear: usize) {
        (self.seams).push(Seam::new(written_at.wrapping_add(LAP), Some(gear)));
    }

    /// Marks what `pointer` has just planned, and forgets what no kernel can reach back to.
    #[inline(always)]
    pub fn follow(&mut self, pointer: &Pointer) {
        self.seams.forget_before(pointer.oldest_phase());
        self.marks.forget_before(pointer.phase());
        let (time, len) = (self.time_samples, pointer.end - pointer.now);
        let mut n = (time.next_multiple_of(SAMPLES_PER_MARK as u64) - time) as usize;
        while n < len {
            self.marks
                .push(Mark::of(pointer, pointer.now + n, time + n as u64));
            n += SAMPLES_PER_MARK;
        }
        self.time_samples += len as u64;
    }

    #[inline(always)]
    pub fn is_closed(&self) -> bool {
        self.closed.is_some()
    }

    /// Makes the lap from `joint` on repeat. The pointer has just passed that, and is at `start`.
    pub fn close(&mut self, joint: Phase, start: Phase) {
        self.seams.cut_to_lap(joint);
        self.marks.forget_before(start);
        let delays = self.marks.since(start).map(|mark| mark.delay_samples);
        self.closed = Some(Closed {
            joint,
            start,
            longest_delay: delays.fold(0.0, f64::max),
        });
    }

    /// Lays the closed lap out once more, round a pointer that writes again.
    pub fn open(&mut self, pointer: &Pointer) {
        let Some(Closed { joint, start, .. }) = self.closed else {
            return;
        };
        let (now, end) = (pointer.phase(), pointer.phase().wrapping_add(LAP));
        let mut last = Mark::of(pointer, pointer.now - 1, 0);
        self.delays_at(&[now], std::slice::from_mut(&mut last.delay_samples));
        let way_back = now.wrapping_sub(pointer.oldest_phase()).min(LAP);
        (self.seams).repeat_lap(joint, now.wrapping_sub(way_back), end);
        // The first mark lies just before the lap.
        let start = self.marks.around(start).1.map_or(start, Mark::phase);
        self.marks.cut_to_lap(start);
        self.marks.repeat_lap(start, now, end);
        self.marks.push(last);
        (self.opened_at, self.closed) = (self.time_samples, None);
    }

    /// Where among the marks a phase is found.
    #[inline(always)]
    fn within(&self, phase: Phase) -> Phase {
        (self.closed).map_or(phase, |closed| in_lap_from(closed.start, phase))
    }

    /// The gear that holds a phase, unless that is silent, and the seam at which that ends.
    #[inline(always)]
    pub fn gear_at(&self, phase: Phase) -> (Option<usize>, Option<Phase>) {
        let within = (self.closed).map_or(phase, |closed| in_lap_from(closed.joint, phase));
        let (seam, next) = self.seams.around(within);
        let closed = self.closed.filter(|_| self.seams.len() > 1);
        let end = (next.map(Seam::phase)).or(closed.map(|lap| lap.joint.wrapping_add(LAP)));
        let laps = phase.wrapping_sub(within);
        (seam.gear(), end.map(|end| end.wrapping_add(laps)))
    }

    /// Whether anything between two phases may have been written at a longer delay.
    #[inline(always)]
    pub fn any_above(&self, delay_samples: f64, [first, last]: [Phase; 2]) -> bool {
        if let Some(closed) = self.closed {
            return closed.longest_delay > delay_samples;
        }
        let telling = |mark: &&Mark| mark.delay_samples > delay_samples || before(last, mark.phase);
        (self.marks.since(first).find(telling)).is_some_and(|it| it.delay_samples > delay_samples)
    }

    /// The delays at which some phases were written.
    pub fn delays_at(&self, phases: &[Phase], delays_samples: &mut [f64]) {
        let mut found: Option<(Mark, Option<Mark>)> = None;
        for (&phase, delay) in phases.iter().zip(delays_samples) {
            let phase = self.within(phase);
            found.take_if(|(from, to)| {
                before(phase, from.phase) || to.is_some_and(|to| !before(phase, to.phase))
            });
            let (from, to) = *found.get_or_insert_with(|| self.marks.around(phase));
            *delay = from.towards(to, phase);
        }
    }

    /// How many samples ago the pointer last passed where it is, if that is known, and its delay then.
    pub fn last_pass(&self, pointer: &Pointer) -> (Option<f64>, f64) {
        let phase = self.within(pointer.phase());
        let (from, to) = self.marks.around(phase);
        let now = Mark::of(
            pointer,
            pointer.now - 1,
            self.time_samples.saturating_sub(1),
        );
        let to = to.or((!self.is_closed()).then_some(now));
        let delay_samples = from.towards(to, phase);
        let is_timed = !self.is_closed() && from.time_samples >= self.opened_at;
        // Time grows by T a lap, and T changes about evenly from one mark to the next.
        let age = |to: Mark| {
            let laps = to.phase.wrapping_sub(phase) as f64 / LAP as f64;
            now.time_samples.saturating_sub(to.time_samples) as f64
                + laps * delay_samples.midpoint(to.delay_samples)
        };
        (to.filter(|_| is_timed).map(age), delay_samples)
    }
}
