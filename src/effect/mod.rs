//! The effect, from plain settings.

mod choices;
mod presets;
#[cfg(feature = "plugin")]
mod probe;
mod settings;
mod transport;

pub use crate::line::Quality;
pub use choices::{DelaySync, Engine, RateSync, Shape, Voices};
pub use presets::{PRESETS, Preset};
pub use settings::Settings;
pub use transport::Transport;
#[cfg(feature = "plugin")]
pub(crate) use {choices::Choice, probe::*, settings::Range, transport::sweep_ends_ms};

/// The effect.
pub struct Effect {
    sample_rate_hz: f64,
}

/// Why an effect cannot be made.
#[derive(Debug)]
pub struct SetupError;

impl Effect {
    /// Makes an effect.
    pub fn new(sample_rate_hz: f64, _channels: usize) -> Result<Self, SetupError> {
        Ok(Self { sample_rate_hz })
    }
    /// The sample rate.
    pub fn sample_rate_hz(&self) -> f64 {
        self.sample_rate_hz
    }
    /// Empties the lines.
    pub fn reset(&mut self) {}
    /// Processes a block in place.
    pub fn process(
        &mut self,
        _channels: &mut [&mut [f32]],
        settings: &Settings,
        _transport: &Transport,
    ) {
        settings.within_ranges();
    }
    /// How long the output goes on after the input ends.
    pub fn tail_seconds(&self) -> f64 {
        0.0
    }
}
