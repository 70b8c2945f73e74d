//! The worker in a browser. That has no threads, and its storage answers at once.

use super::Clerk;
use crate::bridge::lock;
use std::sync::Mutex;

pub struct Worker(Mutex<Clerk>);

impl Worker {
    pub(super) fn start(clerk: Clerk) -> Self {
        let worker = Self(clerk.into());
        worker.wake();
        worker
    }

    pub fn wake(&self) {
        let mut clerk = lock(&self.0);
        while lock(&clerk.desk).has_job() {
            let job = lock(&clerk.desk).take_job();
            clerk.work(job);
        }
    }
}
