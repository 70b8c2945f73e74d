//! A small CLAP host that loads the real bundle, for the demo, the tests and the benchmarks.
//!
//! As in CLAP, there are two halves: a [`Plugin`] stays on the thread that loaded it, and the
//! [`Processor`] that it gives when activated may move to an audio thread.
//!
//! ```no_run
//! use xtask::bundle::{self, Profile};
//! use fadline_host::{Change, Layout, Plugin};
//!
//! let mut plugin = Plugin::load(&bundle::build(Profile::Release)?.clap)?;
//! let mut processor = plugin.activate(Layout::Mono, 48_000.0, 512)?;
//! processor.send([Change::set("delay", 250.0)]);
//! let switch = [(24_000, Change::choose("engine", "FIR"))];
//! let output = processor.render(&[vec![0.5; 48_000]], &switch)?;
//! # anyhow::Ok(())
//! ```

mod callbacks;
mod contract;
#[cfg(target_os = "linux")]
pub mod desk;
mod events;
mod plugin;
mod processor;
pub mod wav;

pub use callbacks::Host;
pub use contract::{PARAMETERS, Parameter, Values};
pub use events::{Change, Edit, Transport};
pub use plugin::{Layout, Listing, Page, Plugin};
pub use processor::Processor;
