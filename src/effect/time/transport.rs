//! The song's tempo, position and last note, and the times that follow from them.

use crate::effect::parameters::{DELAY, DelaySync, Range, Settings, Tuning};
use crate::simd::hold;

const DEFAULT_TEMPO_BPM: f64 = 120.0;

/// What the host knows of the song at the first sample of a block. The default knows nothing.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(web, derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Transport {
    /// Quarter notes a minute. With none, or one outside 1 to 10 000, sync uses 120.
    pub tempo_bpm: Option<f64>,
    /// The song position in quarter notes, only while the song plays.
    pub playing_at_beats: Option<f64>,
    /// The last note played, whether or not it has ended. 69 is A4, at 440 Hz, and a fraction is
    /// part of a semitone. Only [`Tuning::Notes`] heeds it.
    pub note: Option<f64>,
}

impl Transport {
    /// The tempo, if there is one that sync can use.
    pub(crate) fn known_tempo_bpm(&self) -> Option<f64> {
        self.tempo_bpm.filter(|bpm| (1.0..=1e4).contains(bpm))
    }

    pub(crate) fn known_note(&self) -> Option<f64> {
        self.note.filter(|note| note.is_finite())
    }

    pub(crate) fn beats_per_second(&self) -> f64 {
        self.known_tempo_bpm().unwrap_or(DEFAULT_TEMPO_BPM) / 60.0
    }

    /// Where the song is a while later.
    pub(crate) fn after(&self, seconds: f64) -> Self {
        let later = |beats: f64| beats + seconds * self.beats_per_second();
        Self {
            playing_at_beats: self.playing_at_beats.map(later),
            ..*self
        }
    }

    /// The note that sets the delay, if one does.
    pub(crate) fn ruling_note(&self, settings: &Settings) -> Option<f64> {
        self.known_note()
            .filter(|_| settings.tuning == Tuning::Notes)
    }

    /// Whether the tempo sets the delay.
    pub(crate) fn syncs_delay(&self, settings: &Settings) -> bool {
        settings.delay_sync != DelaySync::Off && self.ruling_note(settings).is_none()
    }

    /// The delay that `settings` ask for.
    pub(crate) fn delay_ms(&self, settings: &Settings) -> f64 {
        self.single_delay_ms(settings) * settings.length.factor()
    }

    /// The same, as long as Envelope can make it.
    pub(crate) fn longest_middle_ms(&self, settings: &Settings) -> f64 {
        self.delay_ms(settings) * 4f64.powf(f64::from(settings.envelope_percent.max(0.0)) / 100.0)
    }

    /// How often a synced delay has been halved, so that it fits.
    pub(crate) fn halvings(&self, settings: &Settings) -> u32 {
        let beats = (settings.delay_sync.beats()).filter(|_| self.syncs_delay(settings));
        beats.map_or(0, |beats| {
            let whole_ms = 1000.0 * beats / self.beats_per_second();
            (whole_ms / self.single_delay_ms(settings)).log2().round() as u32
        })
    }

    /// The delay before Length. A synced one is halved until it is within Delay's range.
    fn single_delay_ms(&self, settings: &Settings) -> f64 {
        if let Some(note) = self.ruling_note(settings) {
            let Range { low, high } = DELAY.range();
            return (1000.0 / 440.0 * ((69.0 - note) / 12.0).exp2()).clamp(low.into(), high.into());
        }
        let Some(beats) = settings.delay_sync.beats() else {
            return settings.delay_ms.into();
        };
        let mut delay_ms = 1000.0 * beats / self.beats_per_second();
        // The slack keeps a rounding error in the tempo from halving a delay of exactly 2 s.
        while delay_ms > f64::from(DELAY.range().high) + 1e-3 {
            delay_ms /= 2.0;
        }
        delay_ms
    }

    /// The left and the right channel's delay on a stereo track, after Offset.
    pub(crate) fn stereo_delays_ms(&self, settings: &Settings) -> [f64; 2] {
        let (delay_ms, offset) = (
            self.delay_ms(settings),
            f64::from(settings.offset_percent) / 100.0,
        );
        [offset, -offset].map(|share| delay_ms * (1.0 - share.max(0.0)))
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
pub(crate) fn sweep_ends_ms(delay_ms: f64, depth: f64, longest_ms: f64) -> [f64; 2] {
    [1.0 - depth, 1.0 + depth]
        .map(|factor| hold(delay_ms * factor, DELAY.range().low.into(), longest_ms))
}
