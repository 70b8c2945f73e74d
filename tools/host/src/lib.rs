//! A small host for both formats that loads the real bundles, for the tests, the demo and the
//! benchmarks.
//!
//! There are two halves: a [`Plugin`] stays on the thread that loaded it, and the [`Processor`] that
//! it gives when activated may move to an audio thread. The [`desk`] adds that thread and a window.
//!
//! ```no_run
//! use fadline_host::{Change, Format, Layout, Plugin};
//! use xtask::bundle::Profile;
//!
//! let mut plugin = Plugin::load(&Format::Vst3.bundle(Profile::Release)?)?;
//! let mut processor = plugin.activate(Layout::Mono, 48_000.0, 512)?;
//! processor.send([Change::set("delay", 250.0)]);
//! let switch = [(24_000, Change::choose("engine", "FIR"))];
//! let output = processor.render(&[vec![0.5; 48_000]], &switch)?;
//! # anyhow::Ok(())
//! ```

pub mod clap;
mod contract;
pub mod desk;
mod events;
mod format;
mod log;
mod plugin;
mod processor;
mod vst3;
pub mod wav;

pub use contract::{PARAMETERS, Parameter, Values};
pub use events::{Change, Edit, Transport};
pub use format::{Editor, Format, Layout, Listing, Size};
pub use log::Log;
pub use plugin::Plugin;
pub use processor::Processor;

use std::cell::Cell;
use std::sync::{Mutex, MutexGuard, PoisonError};

/// How many seeds a storm tries: `FADLINE_STORMS`, or else `usual`.
pub fn storm_seeds(usual: u64) -> anyhow::Result<u64> {
    let count = std::env::var("FADLINE_STORMS").map_or(Ok(usual), |count| count.parse());
    anyhow::Context::context(count, "FADLINE_STORMS must be a count")
}

thread_local! {
    /// What this thread's host does inside each call that a plugin makes to it. Some handle their
    /// windows' messages there.
    pub static PUMP: Cell<Option<fn()>> = const { Cell::new(None) };
    /// The name that it gives a VST3 plugin.
    pub static NAME: Cell<&'static str> = const { Cell::new("Fadline's host") };
}

fn pump_if_asked() {
    PUMP.get().into_iter().for_each(|pump| pump());
}

/// Locks a value even after a failed test has held it.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
