//! The editor's gestures, waiting for the thread on which a host takes them.
//!
//! It holds each parameter's latest value, and no queue. So it cannot fill up however long a host
//! stays away, and every gesture that the host sees begin also ends.

use crate::effect::Parameter;
use crate::effect::parameters::{ALL, COUNT};
use atomic_float::AtomicF32;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicBool, AtomicU8};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Edit {
    Begin,
    /// The new normalised value.
    Value(f32),
    End,
}

/// The user holds the control.
const HELD: u8 = 1;
/// The host has not had the latest value.
const CHANGED: u8 = 2;
/// The host has been told that a gesture began, and not yet that it ended.
const BEGUN: u8 = 4;

#[derive(Default)]
struct Slot {
    flags: AtomicU8,
    normalised: AtomicF32,
}

pub struct Outbox {
    slots: [Slot; COUNT],
    news: AtomicBool,
}

impl Default for Outbox {
    fn default() -> Self {
        Self {
            slots: ALL.map(|_| Slot::default()),
            news: false.into(),
        }
    }
}

impl Outbox {
    pub fn edit(&self, parameter: &Parameter, normalised: f32) {
        let slot = &self.slots[parameter.index];
        slot.normalised.store(normalised, SeqCst);
        slot.flags.fetch_or(HELD | CHANGED, SeqCst);
        self.announce();
    }

    pub fn release(&self, parameter: &Parameter) {
        self.slots[parameter.index].flags.fetch_and(!HELD, SeqCst);
        self.announce();
    }

    pub fn cancel(&self, parameter: &Parameter) {
        (self.slots[parameter.index].flags).fetch_and(!CHANGED, SeqCst);
    }

    pub fn announce(&self) {
        self.news.store(true, SeqCst);
    }

    pub fn take_news(&self) -> bool {
        self.news.swap(false, SeqCst)
    }

    /// Gestures that were made together, as by a preset, all begin before any ends. A host then
    /// takes them for one step of its undo history.
    pub fn deliver(&self, mut send: impl FnMut(&'static Parameter, Edit) -> bool) {
        let slots = || ALL.into_iter().zip(&self.slots);
        // A host may call back in here, so each flag changes before the host is called.
        for (parameter, Slot { flags, normalised }) in slots() {
            let changed = || flags.load(SeqCst) & CHANGED != 0;
            if changed()
                && flags.fetch_or(BEGUN, SeqCst) & BEGUN == 0
                && !send(parameter, Edit::Begin)
            {
                flags.fetch_and(!BEGUN, SeqCst);
            }
            let taken = |found: u8| {
                (found & (CHANGED | BEGUN) == CHANGED | BEGUN).then_some(found & !CHANGED)
            };
            if flags.fetch_update(SeqCst, SeqCst, taken).is_ok()
                && !send(parameter, Edit::Value(normalised.load(SeqCst)))
            {
                flags.fetch_or(CHANGED, SeqCst);
            }
        }
        for (parameter, Slot { flags, .. }) in slots() {
            let is_over = || flags.compare_exchange(BEGUN, 0, SeqCst, SeqCst).is_ok();
            if flags.load(SeqCst) == BEGUN && is_over() && !send(parameter, Edit::End) {
                flags.fetch_or(BEGUN, SeqCst);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::effect::parameters::{DELAY, MIX};

    /// What a host with room for so many events gets.
    fn delivered(outbox: &Outbox, room: usize) -> Vec<(&'static str, Edit)> {
        let mut taken = Vec::new();
        outbox.deliver(|parameter, edit| {
            let fits = taken.len() < room;
            taken.extend(fits.then_some((parameter.id, edit)));
            fits
        });
        taken
    }

    #[test]
    fn a_host_that_stays_away_gets_the_last_value_in_one_gesture() {
        let outbox = Outbox::default();
        for step in 0..=100_000 {
            outbox.edit(MIX, step as f32 / 1e5);
            outbox.release(MIX);
        }
        let gesture = [Edit::Begin, Edit::Value(1.0), Edit::End].map(|edit| ("mix", edit));
        assert_eq!(delivered(&outbox, 99), gesture);
        assert_eq!(delivered(&outbox, 99), []);
    }

    #[test]
    fn a_host_that_calls_back_in_gets_each_step_once() {
        let gesture = [Edit::Begin, Edit::Value(0.25), Edit::End];
        for calls_back_at in gesture {
            let (outbox, mut all) = (Outbox::default(), Vec::new());
            outbox.edit(MIX, 0.25);
            outbox.release(MIX);
            outbox.deliver(|_, edit| {
                all.push(edit);
                if edit == calls_back_at {
                    all.extend(delivered(&outbox, 99).into_iter().map(|(_, edit)| edit));
                }
                true
            });
            assert_eq!(all, gesture);
        }
    }

    #[test]
    fn a_host_with_little_room_still_gets_everything() {
        let outbox = Outbox::default();
        for parameter in [MIX, DELAY] {
            outbox.edit(parameter, 0.25);
            outbox.release(parameter);
        }
        let all: Vec<_> = (0..9).flat_map(|_| delivered(&outbox, 1)).collect();
        let [begin, value, end] = [Edit::Begin, Edit::Value(0.25), Edit::End];
        assert_eq!(
            all,
            [
                ("delay", begin),
                ("delay", value),
                ("mix", begin),
                ("mix", value),
                ("delay", end),
                ("mix", end)
            ]
        );
    }
}
