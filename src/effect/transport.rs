//! The song's tempo and position, and the times that follow from them.

use super::settings::{Range, Settings};

const DEFAULT_TEMPO_BPM: f64 = 120.0;

/// What the host knows of the song at the first sample of a block. The default knows nothing.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Transport {
    /// Quarter notes a minute. With none, or one outside 1 to 10 000, sync uses 120.
    pub tempo_bpm: Option<f64>,
    /// The song position in quarter notes, only while the song plays.
    pub playing_at_beats: Option<f64>,
}

impl Transport {
    pub(crate) fn beats_per_second(&self) -> f64 {
        let tempo_bpm = self.tempo_bpm.filter(|bpm| (1.0..=1e4).contains(bpm));
        tempo_bpm.unwrap_or(DEFAULT_TEMPO_BPM) / 60.0
    }

    /// The delay that `settings` ask for. A synced delay is halved until it fits the lines.
    pub(crate) fn delay_ms(&self, settings: &Settings) -> f64 {
        let Some(beats) = settings.delay_sync.beats() else {
            return settings.delay_ms.into();
        };
        let mut delay_ms = 1000.0 * beats / self.beats_per_second();
        // The slack keeps a rounding error in the tempo from halving a delay of exactly 2 s.
        while delay_ms > f64::from(Range::DELAY_MS.high) + 1e-3 {
            delay_ms /= 2.0;
        }
        delay_ms
    }

    /// The LFO rate that `settings` ask for.
    pub(crate) fn rate_hz(&self, settings: &Settings) -> f64 {
        match settings.rate_sync.beats() {
            Some(beats) => self.beats_per_second() / beats,
            None => settings.rate_hz.into(),
        }
    }
}

/// The shortest and longest delay of a sweep, with `depth` from 0 to 1.
pub(crate) fn sweep_ends_ms(delay_ms: f64, depth: f64) -> [f64; 2] {
    let Range { low, high } = Range::DELAY_MS;
    [1.0 - depth, 1.0 + depth].map(|factor| (delay_ms * factor).clamp(low.into(), high.into()))
}
