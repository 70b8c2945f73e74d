//! Chorus, flanger, vibrato and echo from plain settings. Start at [`Effect`].
//!
//! Data runs one way: [`Settings`] become a smooth value for every sample and one delay curve a
//! voice; both engines play that curve; and the mix chooses what is heard.

mod channel;
mod choices;
mod clock;
mod controls;
mod curve;
mod dither;
mod follower;
mod freeze;
mod lfo;
mod lines;
mod mix;
mod parameter;
pub(crate) mod parameters;
mod presets;
mod probe;
mod processor;
mod rest;
mod retime;
mod routing;
mod smooth;
mod span;
mod stages;
mod sweep;
mod tail;
mod transport;
mod tuning;
mod voice;

pub use crate::line::Quality;
pub use choices::{DelaySync, Engine, RateSync, Retime, Shape, Tuning, Voices};
pub use parameters::Settings;
pub use presets::{PRESETS, Preset};
pub use processor::Effect;
pub use transport::Transport;
pub(crate) use {
    choices::Choice,
    lfo::Lfo,
    mix::Gains,
    parameter::{Kind, Parameter, Range, Unit},
    probe::{Heard, Probe},
    routing::Routes,
    stages::{Frequency, LoopResponse},
    tail::{Tail, Underway},
    transport::sweep_ends_ms,
};

const MAX_CHANNELS: usize = 2;
const MAX_VOICES: usize = 4;
