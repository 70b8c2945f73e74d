//! Entries in order of phase, each of which holds until the next.

use crate::line::fad::{Phase, before};
use std::collections::VecDeque;

pub(crate) trait Entry: Copy {
    fn phase(self) -> Phase;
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

    /// It never grows. If it were full, the latest entries would merge.
    #[inline(always)]
    pub fn push(&mut self, entry: E) {
        self.0.truncate(self.0.capacity() - 1);
        self.0.push_back(entry);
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
        if (self.0.get(1)).is_none_or(|second| before(phase, second.phase())) {
            return 0;
        }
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
    pub fn forget_before(&mut self, phase: Phase) {
        while (self.0.get(1)).is_some_and(|next| !before(phase, next.phase())) {
            self.0.pop_front();
        }
    }
}
