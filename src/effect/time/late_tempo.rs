//! Some hosts tell the tempo only a few blocks after a reset.

use super::transport::Transport;
use crate::effect::idle::{QUIETEST_INPUT, silent_start};

#[derive(Default)]
pub(crate) struct LateTempo {
    arrived: bool,
    /// Samples since the first sound, while the tempo is a guess.
    sounding_samples: usize,
}

impl LateTempo {
    /// If the tempo arrives with this block, tells how long there has been sound without it.
    pub fn arrives(&mut self, transport: &Transport, input: &[&mut [f32]]) -> Option<usize> {
        if self.arrived {
            return None;
        }
        self.arrived = transport.known_tempo_bpm().is_some();
        if self.arrived {
            return Some(self.sounding_samples);
        }
        let sounding = |channel: &&mut [f32]| match self.sounding_samples {
            0 => channel.len() - silent_start(channel, QUIETEST_INPUT),
            _ => channel.len(),
        };
        let more = input.iter().map(sounding).max().unwrap_or(0);
        self.sounding_samples = self.sounding_samples.saturating_add(more);
        None
    }
}
