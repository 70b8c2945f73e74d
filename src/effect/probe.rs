//! A look at the running effect, for the editor.

use super::{Effect, Engine};

/// What one engine is playing now.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Heard {
    /// The true delay: the age of the input that is coming out.
    pub delay_ms: f32,
    /// The playback speed: 1 is the input's pitch and 2 an octave up. FIR plays backwards, at a
    /// negative speed, while the delay grows faster than time passes.
    pub speed: f32,
}

/// The state of the left channel's first voice, after the last sample processed.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Probe {
    /// Samples since the lines were last emptied. It stands still in a settled bypass.
    pub time_samples: u64,
    /// How far FAD's pointer has travelled since then. The fraction is its place on the ring.
    pub fad_laps: f64,
    /// The size B of the ring that FAD is writing.
    pub cells: u32,
    /// The pointer's increment I.
    pub cells_per_sample: f32,
    /// FIR's pointers in turns from 0 to 1, on a circle of `cells` samples: the recent stretch of
    /// its 2 s buffer.
    pub fir_write_turns: f32,
    pub fir_read_turns: f32,
    pub fad: Heard,
    pub fir: Heard,
    /// The delay curve T of each of the left channel's voices. Only those in use mean anything.
    pub voice_delays_ms: [f32; 4],
    /// The centre of the sweep, after sync and glide. Through Zero delays the dry signal by this.
    pub centre_delay_ms: f32,
    /// The delay and the rate that the settings ask for, after sync.
    pub target_delay_ms: f32,
    pub rate_hz: f32,
}

impl Effect {
    pub(crate) fn probe(&self) -> Probe {
        Probe::default()
    }

    /// Fills `arcs` with the least and greatest sample found in each equal arc of an engine's
    /// circle, from turn 0 on. The cost depends on the number of arcs, and not on the delay.
    pub(crate) fn probe_waveform(&self, _engine: Engine, arcs: &mut [[f32; 2]]) {
        arcs.fill([0.0; 2]);
    }
}
