//! The frozen loop, where a project can save it and load it.
//!
//! A reel never changes while it is shared, so saving only takes a hold on the one that plays. The
//! audio thread only ever tries the lock, and comes back if it is taken.

use crate::effect::{Frozen, Reel};
use atomic_float::AtomicF64;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex, MutexGuard, TryLockError};

/// A loop, and the note that sets its pitch on Notes.
#[derive(Clone)]
pub struct Loop {
    pub reel: Arc<Reel>,
    pub note: Option<f64>,
}

/// A loop that the audio thread has yet to take.
pub struct Arrival {
    pub frozen: Loop,
    /// The address of a playing reel that holds the same, and so need not be interrupted.
    pub twin: Option<usize>,
    /// The count of loads before the one that it came with.
    after_loads: u32,
}

#[derive(Default)]
struct Reels {
    playing: Option<Arc<Reel>>,
    arrival: Option<Arrival>,
    /// Those that the audio thread may still hold, and must not be the one to free.
    lent: Vec<Arc<Reel>>,
}

impl Reels {
    fn lend(&mut self, reel: &Arc<Reel>) {
        self.lent.retain(|it| !Arc::ptr_eq(it, reel));
        self.lent.push(reel.clone());
    }
}

pub struct Keeper {
    reels: Mutex<Reels>,
    /// NaN if there is none.
    note: AtomicF64,
    /// Whether Clear has been pressed, however briefly, since the audio thread last looked.
    pub must_clear: AtomicBool,
    /// The loop of an effect that shares no memory with the editor, as on a page.
    pub distant: Mutex<Option<Frozen>>,
}

impl Default for Keeper {
    fn default() -> Self {
        Self {
            reels: Mutex::default(),
            note: f64::NAN.into(),
            must_clear: false.into(),
            distant: Mutex::default(),
        }
    }
}

pub fn address(reel: &Arc<Reel>) -> usize {
    Arc::as_ptr(reel).addr()
}

impl Keeper {
    fn try_lock(&self) -> Option<MutexGuard<'_, Reels>> {
        match self.reels.try_lock() {
            Ok(reels) => Some(reels),
            Err(TryLockError::Poisoned(poisoned)) => Some(poisoned.into_inner()),
            Err(TryLockError::WouldBlock) => None,
        }
    }

    /// For any other thread. It does not sleep on the lock, so the audio thread has no one to wake.
    fn lock(&self) -> MutexGuard<'_, Reels> {
        loop {
            if let Some(mut reels) = self.try_lock() {
                reels.lent.retain(|reel| Arc::strong_count(reel) > 1);
                return reels;
            }
            std::thread::yield_now();
        }
    }

    /// The loop that a project should save.
    pub fn current(&self) -> Option<Loop> {
        let reels = self.lock();
        let note = Some(self.note.load(Relaxed)).filter(|note| note.is_finite());
        let playing = reels.playing.clone().map(|reel| Loop { reel, note });
        let frozen = (reels.arrival.as_ref().map(|it| it.frozen.clone())).or(playing);
        frozen.filter(|_| !self.must_clear.load(Relaxed))
    }

    /// What the editor should show of it.
    pub fn frozen(&self) -> Option<Frozen> {
        (self.current().map(|it| it.reel.take.frozen())).or(*super::lock(&self.distant))
    }

    /// Takes a loop as a part of the load that follows `after_loads`. `twin` is as in [`Arrival`].
    pub fn load(&self, frozen: Loop, twin: Option<usize>, after_loads: u32) {
        let mut reels = self.lock();
        reels.lend(&frozen.reel);
        reels.arrival = Some(Arrival {
            frozen,
            twin,
            after_loads,
        });
        self.must_clear.store(false, Relaxed);
    }

    /// Does away with the loop that a project would save, if there is one.
    pub fn discard(&self) {
        let mut reels = self.lock();
        if reels.arrival.take().is_some() || reels.playing.is_some() {
            self.must_clear.store(true, Relaxed);
        }
    }

    /// Keeps a hold on a reel that is about to pass from one effect to its successor.
    pub fn lend(&self, reel: &Arc<Reel>) {
        self.lock().lend(reel);
    }

    /// For the audio thread: what has arrived in so many loads, if it can tell just now.
    pub fn take_arrival(&self, loads: u32) -> Option<Option<Arrival>> {
        let mut reels = self.try_lock()?;
        let arrival = reels.arrival.take_if(|it| it.after_loads != loads);
        if let Some(Arrival { frozen, .. }) = &arrival {
            reels.playing = Some(frozen.reel.clone());
            self.set_note(frozen.note);
        }
        Some(arrival)
    }

    /// For the audio thread. Returns whether it could.
    pub fn set_playing(&self, reel: Option<&Arc<Reel>>) -> bool {
        (self
            .try_lock()
            .map(|mut reels| reels.playing = reel.cloned()))
        .is_some()
    }

    pub fn set_note(&self, note: Option<f64>) {
        self.note.store(note.unwrap_or(f64::NAN), Relaxed);
    }
}
