//! Chorus, flanger, vibrato and echo from plain settings. Start at [`Effect`].
//!
//! Data runs one way, through a folder each: `parameters` say what is wanted, `time` makes a delay
//! curve of it for each voice, `feedback` plays those on both engines, and `output` chooses what is
//! heard. `signal_path` calls them in that order, and `freeze` while there is a loop to keep.

mod feedback;
mod freeze;
mod idle;
mod output;
pub(crate) mod parameters;
mod probe;
mod processor;
mod signal_path;
mod smoothing;
mod tail;
#[cfg(test)]
mod tests;
mod time;
mod watch;
mod wipe;

pub use crate::line::Quality;
pub use parameters::{
    DelaySync, Engine, Length, PRESETS, Preset, RateSync, Retime, Settings, Shape, Tuning, Voices,
};
pub use processor::Effect;
pub use time::Transport;
pub(crate) use {
    feedback::{LoopResponse, Routes, stages::Frequency},
    freeze::{Frozen, Reel, Status as FreezeStatus, Twist},
    output::Gains,
    parameters::{Choice, Kind, Parameter, Range, Unit},
    probe::{Heard, Probe},
    tail::Tail,
    time::{Lfo, Underway, sweep_ends_ms},
};
