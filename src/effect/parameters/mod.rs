//! What a user can set. The `table` declares each parameter once, and all else follows from it.

mod choices;
mod presets;
mod table;
mod types;

pub use choices::{DelaySync, Engine, RateSync, Retime, Shape, Tuning, Voices};
pub use presets::{PRESETS, Preset};
pub use table::Settings;
pub(crate) use {
    choices::{Choice, MAX_CHANNELS, MAX_VOICES},
    table::*,
    types::{Kind, Parameter, Range, Unit},
};
