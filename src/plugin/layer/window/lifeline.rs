//! Makes closing a window wait until it has gone.
//!
//! On X11 a window has a thread of its own, and baseview 0.4 often returns from closing while that
//! thread is still tearing down. The host would then destroy the parent window, or the plugin,
//! from under it.

use std::cell::Cell;
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread::{self, ThreadId};
use std::time::Duration;

/// A stuck window must not hang the host for good.
const LONGEST_WAIT: Duration = Duration::from_secs(10);

/// A channel that carries nothing. It breaks when the window's thread ends.
pub fn lifeline() -> (Lifeline, ThreadEnd) {
    let (sender, receiver) = mpsc::channel();
    let host_thread = thread::current().id();
    (
        Lifeline {
            sender,
            host_thread,
        },
        ThreadEnd(receiver),
    )
}

pub struct Lifeline {
    sender: Sender<()>,
    host_thread: ThreadId,
}

impl Lifeline {
    /// Ties it to the calling thread. A window on the host's own thread needs no waiting for.
    pub fn tie(self) {
        thread_local!(static TIED: Cell<Option<Sender<()>>> = const { Cell::new(None) });
        if thread::current().id() != self.host_thread {
            TIED.set(Some(self.sender));
        }
    }
}

pub struct ThreadEnd(Receiver<()>);

impl Drop for ThreadEnd {
    fn drop(&mut self) {
        _ = self.0.recv_timeout(LONGEST_WAIT);
    }
}
