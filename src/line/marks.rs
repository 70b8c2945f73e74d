//! The delay at which each part of the lap was written. A ring does not show that, so it is noted
//! down along the way.

use super::block::BLOCK;
use super::pointer::{LAP, Phase, Pointer, before, in_lap_from};
use std::collections::VecDeque;

/// The delay only chooses a kernel, so straight lines between marks this far apart will do.
const SAMPLES_PER_MARK: usize = 64;

#[derive(Clone, Copy)]
struct Mark {
    /// Where the read will come to it: a lap after it was made.
    phase: Phase,
    delay_samples: f64,
}

impl Mark {
    /// The delay at a phase from this mark on.
    #[inline(always)]
    fn towards(&self, next: &Self, phase: Phase) -> f64 {
        let since = |phase: Phase| phase.wrapping_sub(self.phase) as i64 as f64;
        let part = (since(phase) / since(next.phase)).min(1.0);
        self.delay_samples + (next.delay_samples - self.delay_samples) * part
    }
}

pub(super) struct Marks {
    /// From the last one that the read has passed. It is never empty.
    list: VecDeque<Mark>,
    samples_to_mark: usize,
    /// While the lap is closed: where it starts, and its longest delay.
    closed: Option<(Phase, f64)>,
}

impl Marks {
    pub fn new(longest_delay_samples: f64) -> Self {
        let most = (longest_delay_samples as usize + BLOCK) / SAMPLES_PER_MARK + 32;
        let filler = Mark {
            phase: 1,
            delay_samples: 1.0,
        };
        Self {
            list: vec![filler; most].into(),
            samples_to_mark: 0,
            closed: None,
        }
    }

    /// Has the next sample marked.
    pub fn empty(&mut self) {
        (self.samples_to_mark, self.closed) = (0, None);
    }

    /// Begins behind a pointer that has just started.
    pub fn start(&mut self, pointer: &Pointer) {
        self.list.clear();
        self.list.push_back(Mark {
            phase: pointer.phase(),
            delay_samples: pointer.delays[pointer.now - 1],
        });
    }

    /// Keeps time while the line rests.
    #[inline(always)]
    pub fn rest(&mut self, samples: usize) {
        self.samples_to_mark = self.samples_to_mark.wrapping_sub(samples) % SAMPLES_PER_MARK;
    }

    /// Marks what `pointer` has just planned.
    #[inline(always)]
    pub fn mark(&mut self, pointer: &Pointer) {
        self.pass(pointer.phases[pointer.now]);
        let mut slot = pointer.now + self.samples_to_mark;
        while slot < pointer.end {
            self.add(pointer.phases[slot], pointer.delays[slot]);
            slot += SAMPLES_PER_MARK;
        }
        self.samples_to_mark = slot - pointer.end;
    }

    #[inline(always)]
    fn add(&mut self, written_at: Phase, delay_samples: f64) {
        // Only a lap that has been closed and opened into slivers can have too many.
        if self.list.len() < self.list.capacity() {
            let phase = written_at.wrapping_add(LAP);
            self.list.push_back(Mark {
                phase,
                delay_samples,
            });
        }
    }

    #[inline(always)]
    fn pass(&mut self, phase: Phase) {
        while (self.list.get(1)).is_some_and(|mark| !before(phase, mark.phase)) {
            self.list.pop_front();
        }
    }

    /// Whether anything from the read up to `last` may have been written at a longer delay.
    #[inline(always)]
    pub fn any_above(&self, delay_samples: f64, last: Phase) -> bool {
        if let Some((_, longest)) = self.closed {
            return longest > delay_samples;
        }
        let telling = |mark: &&Mark| mark.delay_samples > delay_samples || before(last, mark.phase);
        (self.list.iter().find(telling)).is_some_and(|mark| mark.delay_samples > delay_samples)
    }

    /// The delays at some phases, which run on from the read.
    pub fn delays_at(&self, phases: &[Phase], delays_samples: &mut [f64]) {
        let mut marks = self.list.iter();
        let Some(mut from) = marks.next() else {
            return;
        };
        let mut to = from;
        for (&phase, delay) in phases.iter().zip(delays_samples) {
            *delay = self.closed_delay_at(phase).unwrap_or_else(|| {
                while !before(phase, to.phase)
                    && let Some(next) = marks.next()
                {
                    (from, to) = (to, next);
                }
                from.towards(to, phase)
            });
        }
    }

    #[inline(always)]
    pub fn closed_delay_at(&self, phase: Phase) -> Option<f64> {
        let phase = in_lap_from(self.closed?.0, phase);
        let passed = (self.list).partition_point(|mark| !before(phase, mark.phase));
        let from = self.list.get(passed.saturating_sub(1))?;
        Some(from.towards(self.list.get(passed).unwrap_or(from), phase))
    }

    /// Makes the lap from the read, at `phase`, repeat.
    pub fn close(&mut self, phase: Phase) {
        self.pass(phase);
        let delays = self.list.iter().map(|mark| mark.delay_samples);
        self.closed = Some((phase, delays.fold(0.0, f64::max)));
    }

    /// Lays the closed lap out once more, ahead of a read that is at `phase`.
    pub fn open(&mut self, phase: Phase) {
        let (Some(last_delay), Some((start, _))) =
            (self.closed_delay_at(phase), self.closed.take())
        else {
            return;
        };
        let laps = phase.wrapping_sub(in_lap_from(start, phase));
        (self.list.iter_mut()).for_each(|mark| mark.phase = mark.phase.wrapping_add(laps));
        while let Some(&mark) = self.list.get(1).filter(|mark| !before(phase, mark.phase)) {
            self.list.pop_front();
            self.add(mark.phase, mark.delay_samples);
        }
        self.add(phase, last_delay);
    }
}
