//! Entries in order of phase, each of which holds until the next.

use crate::line::fad::{LAP, Phase, before, in_lap_from};
use std::collections::VecDeque;

pub(crate) trait Entry: Copy {
    fn phase(self) -> Phase;
    fn moved_to(self, phase: Phase) -> Self;

    fn later_by(self, way: Phase) -> Self {
        self.moved_to(self.phase().wrapping_add(way))
    }
}

/// It is never empty. The first entry also holds for all that lies before it, so its phase is never
/// compared, and may be of any age though phases wrap.
pub(crate) struct Timeline<E>(VecDeque<E>);

impl<E: Entry> Timeline<E> {
    /// It starts full, so that its memory is mapped before the audio thread needs it.
    pub fn new(capacity: usize, filler: E) -> Self {
        Self(vec![filler; capacity].into())
    }

    pub fn restart(&mut self, first: E) {
        self.0.clear();
        self.0.push_back(first);
    }

    /// Only a lap that is closed and opened into slivers can fill it. The latest of them then merge.
    #[inline(always)]
    pub fn push(&mut self, entry: E) {
        self.0.truncate(self.0.capacity() - 1);
        self.0.push_back(entry);
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// The entry that holds at a phase, and the next.
    #[inline(always)]
    pub fn around(&self, phase: Phase) -> (E, Option<E>) {
        let index = self.index_at(phase);
        (self.0[index], self.0.get(index + 1).copied())
    }

    /// The entries from the one that holds at a phase on.
    #[inline(always)]
    pub fn since(&self, phase: Phase) -> impl Iterator<Item = &E> {
        self.0.range(self.index_at(phase)..)
    }

    #[inline(always)]
    fn index_at(&self, phase: Phase) -> usize {
        // The head at the pointer is always near the front.
        let is_near = (self.0.get(2)).is_some_and(|third| before(phase, third.phase()));
        let (mut found, mut end) = (0, if is_near { 2 } else { self.0.len() });
        while end - found > 1 {
            let middle = found.midpoint(end);
            match before(phase, self.0[middle].phase()) {
                true => end = middle,
                false => found = middle,
            }
        }
        found
    }

    #[inline(always)]
    fn pop_before(&mut self, phase: Phase) -> Option<E> {
        self.0.get(1).filter(|next| !before(phase, next.phase()))?;
        self.0.pop_front()
    }

    #[inline(always)]
    pub fn forget_before(&mut self, phase: Phase) {
        while self.pop_before(phase).is_some() {}
    }

    /// Keeps only the lap from `start` on.
    pub fn cut_to_lap(&mut self, start: Phase) {
        self.forget_before(start);
        (self.0).truncate(self.index_at(start.wrapping_add(LAP - 1)) + 1);
        self.0[0] = self.0[0].moved_to(start);
    }

    /// Repeats the lap that was cut at `start`, so that it covers the phases `from` to `to`.
    pub fn repeat_lap(&mut self, start: Phase, from: Phase, to: Phase) {
        let laps = from.wrapping_sub(in_lap_from(start, from));
        (self.0.iter_mut()).for_each(|entry| *entry = entry.later_by(laps));
        while let Some(passed) = self.pop_before(from) {
            self.0.push_back(passed.later_by(LAP));
        }
        for index in 0..self.0.capacity() - self.0.len() {
            match self.0[index].later_by(LAP) {
                entry if before(entry.phase(), to) => self.0.push_back(entry),
                _ => break,
            }
        }
    }
}
