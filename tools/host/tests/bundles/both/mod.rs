//! What holds in both formats.

mod automation;
mod bad_audio;
mod compatibility;
mod delay;
mod echo;
mod life_cycle;
mod parameters;
pub mod rig;
mod silence;
mod state;
mod storm;
mod sync;
mod tail;

pub use super::FORMAT;
