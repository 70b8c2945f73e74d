//! How each part of the lap was written: in which ring, at what delay, and when. The rings show none
//! of that. The log knows of no reader, so any number of heads can ask it.
//!
//! Every phase here is one at which the pointer comes back to a place: a lap after it wrote there.

use super::timeline::{Entry, Timeline};
use crate::line::fad::{LAP, PAST, Phase, Pointer, before};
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
        let part = hold(since(phase) * since(next.phase).recip(), 0.0, 1.0);
        self.delay_samples + (next.delay_samples - self.delay_samples) * part
    }
}

impl Entry for Mark {
    #[inline(always)]
    fn phase(self) -> Phase {
        self.phase
    }
}

pub(crate) struct LapLog {
    seams: Timeline<Seam>,
    marks: Timeline<Mark>,
    /// The samples logged, which also places the marks. Those from before `started_at` have no true time.
    pub time_samples: u64,
    started_at: u64,
}

impl LapLog {
    pub fn new(longest_delay_samples: f64, samples_per_shift: usize) -> Self {
        let room = |spacing: usize| (longest_delay_samples as usize + PAST + BLOCK) / spacing + 32;
        let mark = Mark {
            phase: 1,
            delay_samples: 1.0,
            time_samples: 1,
        };
        Self {
            seams: Timeline::new(room(samples_per_shift), Seam(1)),
            marks: Timeline::new(room(SAMPLES_PER_MARK), mark),
            time_samples: 0,
            started_at: 0,
        }
    }

    /// Begins with a silent lap ahead of a pointer that has just started.
    pub fn restart(&mut self, pointer: &Pointer) {
        self.started_at = self.time_samples + 1;
        self.seams.restart(Seam::new(pointer.phase(), None));
        let oldest = Mark::of(pointer, pointer.now - PAST, 0);
        self.marks.restart(Mark {
            phase: pointer.phase(),
            ..oldest
        });
        // A stretched kernel reaches back so far, from the first sound.
        let since_mark = (self.time_samples.wrapping_sub(1) % SAMPLES_PER_MARK as u64) as usize + 1;
        self.marks.push(oldest);
        (self.marks).push(Mark::of(pointer, pointer.now - since_mark, 0));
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

    /// The highest gear and the longest delay at which anything from a phase on was written.
    pub fn highest_from(&self, phase: Phase) -> (usize, f64) {
        let gears = self.seams.since(phase).filter_map(|seam| seam.gear());
        // There may be thousands, and whole numbers are quicker to compare.
        let delays = (self.marks.since(phase)).map(|mark| mark.delay_samples.to_bits());
        let longest_delay = f64::from_bits(delays.fold(0, u64::max));
        (gears.max().unwrap_or(0), longest_delay)
    }

    /// The gear that holds a phase, unless that is silent, and the seam at which that ends.
    #[inline(always)]
    pub fn gear_at(&self, phase: Phase) -> (Option<usize>, Option<Phase>) {
        let (seam, next) = self.seams.around(phase);
        (seam.gear(), next.map(Seam::phase))
    }

    /// Whether anything between two phases may have been written at a longer delay.
    #[inline(always)]
    pub fn any_above(&self, delay_samples: f64, [first, last]: [Phase; 2]) -> bool {
        let telling = |mark: &&Mark| mark.delay_samples > delay_samples || before(last, mark.phase);
        (self.marks.since(first).find(telling)).is_some_and(|it| it.delay_samples > delay_samples)
    }

    /// The delays at which some phases were written.
    #[inline(always)]
    pub fn delays_at(&self, mut phases: &[Phase], mut delays_samples: &mut [f64]) {
        while let [first, rest @ ..] = phases {
            let (from, to) = self.marks.around(*first);
            let is_between = |&&phase: &&Phase| {
                !before(phase, from.phase) && to.is_none_or(|to| before(phase, to.phase))
            };
            let len = 1 + rest.iter().take_while(is_between).count();
            for (&phase, delay) in phases[..len].iter().zip(&mut delays_samples[..len]) {
                *delay = from.towards(to, phase);
            }
            (phases, delays_samples) = (&phases[len..], &mut delays_samples[len..]);
        }
    }

    /// How many samples ago the pointer last passed where it is, if that is known, and its delay then.
    pub fn last_pass(&self, pointer: &Pointer) -> (Option<f64>, f64) {
        let phase = pointer.phase();
        let (from, to) = self.marks.around(phase);
        let now = Mark::of(
            pointer,
            pointer.now - 1,
            self.time_samples.saturating_sub(1),
        );
        let to = to.unwrap_or(now);
        let delay_samples = from.towards(Some(to), phase);
        // Time grows by T a lap, and T changes about evenly from one mark to the next.
        let laps = to.phase.wrapping_sub(phase) as f64 / LAP as f64;
        let age = now.time_samples.saturating_sub(to.time_samples) as f64
            + laps * delay_samples.midpoint(to.delay_samples);
        (
            (from.time_samples >= self.started_at).then_some(age),
            delay_samples,
        )
    }
}
