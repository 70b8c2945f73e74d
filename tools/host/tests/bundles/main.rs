//! The real bundles, as a host drives them.

mod automation;
mod bad_audio;
mod compatibility;
mod delay;
mod life_cycle;
mod parameters;
mod rig;
mod state;
mod storm;
mod sync;
mod tail;
