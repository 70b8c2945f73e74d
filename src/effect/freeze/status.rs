//! What Freeze holds, for the editor.

use super::reel::{Take, Twist};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(web, derive(serde::Serialize, serde::Deserialize))]
pub(crate) enum Status {
    #[default]
    Open,
    /// It is on, and waits for a sound.
    Empty,
    Taking,
    Holding(Frozen),
}

#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(web, derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Frozen {
    pub twist: Twist,
    /// How long each channel's pass of FIR's loop takes.
    pub fir_passes_ms: [f64; 2],
}

impl Frozen {
    pub(super) fn new(twist: Twist, passes_samples: [f64; 2], sample_rate_hz: f64) -> Self {
        Self {
            twist,
            fir_passes_ms: passes_samples.map(|samples| 1000.0 * samples / sample_rate_hz),
        }
    }
}

impl Take {
    /// The loop as it was set to be.
    pub fn frozen(&self) -> Frozen {
        Frozen::new(self.twist, self.set_samples, self.sample_rate_hz)
    }
}
