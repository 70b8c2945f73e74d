//! The thread that waits for the disk, and looks at the folder now and then.

use super::{Clerk, Desk, Job, Library};
use crate::bridge::lock;
use std::sync::{Arc, Condvar, Mutex, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

/// The least time between two looks at the folder. Looking works on network and synced folders,
/// where a system's notifications do not.
const REST: Duration = Duration::from_secs(1);
/// A folder that is slow to list gets a rest of so many times as long as that took.
const REST_FACTOR: u32 = 50;
/// How long closing waits for the thread, so that a host which then exits does not cut a save short.
const CLOSING_WAIT: Duration = Duration::from_millis(300);

pub struct Worker {
    /// Notified after each change on the desk.
    changed: Arc<Condvar>,
    thread: JoinHandle<()>,
}

impl Worker {
    pub(super) fn start(mut clerk: Clerk) -> Self {
        let changed = Arc::new(Condvar::new());
        let theirs = changed.clone();
        let work = move || {
            let rest = |clerk: &Clerk| REST.max(clerk.catalogue.looking_time * REST_FACTOR);
            while let Some(job) = next_job(&clerk.desk, &theirs, rest(&clerk)) {
                clerk.work(job);
                theirs.notify_all();
            }
        };
        let thread = (thread::Builder::new().name("fadline-presets".into())).spawn(work);
        Self {
            changed,
            thread: thread.expect("the system should have room for a thread"),
        }
    }

    pub fn wake(&self) {
        self.changed.notify_all();
    }
}

/// There is none once the library has been dropped.
fn next_job(desk: &Mutex<Desk>, changed: &Condvar, rest: Duration) -> Option<Job> {
    let is_idle = |desk: &mut Desk| !desk.has_job() && !desk.closing;
    let (mut desk, _) = (changed.wait_timeout_while(lock(desk), rest, is_idle))
        .unwrap_or_else(PoisonError::into_inner);
    Some(desk.take_job()).filter(|request| request.is_some() || !desk.closing)
}

#[cfg(test)]
impl Library {
    /// Waits until every request has its reply, and the list shows the folder as it is now.
    pub fn settle(&self) {
        self.refresh();
        let is_busy = |desk: &mut Desk| desk.working || desk.has_job();
        drop((self.worker.changed).wait_while(lock(&self.desk), is_busy));
    }
}

/// A save that was asked for is still made, by the thread alone if the disk is slow.
impl Drop for Library {
    fn drop(&mut self) {
        lock(&self.desk).closing = true;
        self.worker.wake();
        let started = Instant::now();
        while !self.worker.thread.is_finished() && started.elapsed() < CLOSING_WAIT {
            thread::sleep(Duration::from_millis(1));
        }
    }
}
