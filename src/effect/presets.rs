//! The factory presets.

use super::choices::{DelaySync, RateSync, Shape, Voices};
use super::parameters::Settings;
use crate::line::Quality;

/// A named set of settings. Applying one sets everything but `bypass`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Preset {
    /// The heading that it is listed under.
    pub group: &'static str,
    /// Its name, unique among the presets.
    pub name: &'static str,
    /// Its values.
    pub settings: Settings,
}

macro_rules! presets {
    ($($group:literal { $($name:literal { $($field:ident: $value:expr),* $(,)? })+ })+) => {
        &[$($(Preset {
            group: $group,
            name: $name,
            settings: Settings { $($field: $value,)* ..Settings::DEFAULT },
        },)+)+]
    };
}

/// The factory presets, group by group.
pub const PRESETS: &[Preset] = presets! {
    "Chorus" {
        "Default Chorus" {}
        // A triangle from 1.66 to 5.35 ms with the channels opposed, at two rates: the figures of
        // the Juno-60's chorus as measured in github.com/pendragon-andyh/Juno60.
        "Synth Chorus Light" {
            delay_ms: 3.505, depth_percent: 52.639, rate_hz: 0.513,
            shape: Shape::Triangle, stereo_phase_degrees: 180.0, high_cut_hz: 10_000.0,
            output_db: 1.0,
        }
        "Synth Chorus Deep" {
            delay_ms: 3.505, depth_percent: 52.639, rate_hz: 0.863,
            shape: Shape::Triangle, stereo_phase_degrees: 180.0, high_cut_hz: 10_000.0,
            output_db: 1.0,
        }
        "Ensemble" {
            delay_ms: 14.0, depth_percent: 22.0, rate_hz: 0.7, voices: Voices::Three,
            stereo_phase_degrees: 180.0, low_cut_hz: 90.0, mix_percent: 60.0,
        }
        "Random Walk Doubler" {
            delay_ms: 28.0, depth_percent: 9.0, rate_hz: 1.3, shape: Shape::Random,
            voices: Voices::Two, stereo_phase_degrees: 180.0, low_cut_hz: 110.0,
            mix_percent: 45.0,
        }
    }
    "Flanger" {
        "Jet Flanger" {
            delay_ms: 2.5, depth_percent: 88.0, rate_hz: 0.12, shape: Shape::Exponential,
            stereo_phase_degrees: 20.0, feedback_percent: 78.0, output_db: -2.5,
        }
        "Through-Zero Flanger" {
            delay_ms: 4.0, depth_percent: 70.0, rate_hz: 0.15, shape: Shape::Triangle,
            stereo_phase_degrees: 0.0, through_zero: true, invert: true,
        }
        "Hollow Flanger" {
            delay_ms: 1.8, depth_percent: 60.0, rate_hz: 0.3, stereo_phase_degrees: 45.0,
            feedback_percent: -65.0, output_db: -1.5,
        }
        "Bar Sweep" {
            delay_ms: 3.0, depth_percent: 80.0, rate_sync: RateSync::TwoWholes,
            shape: Shape::Exponential, stereo_phase_degrees: 30.0, feedback_percent: 55.0,
            output_db: -1.0,
        }
    }
    "Vibrato" {
        "Singer's Vibrato" {
            delay_ms: 4.0, depth_percent: 13.0, rate_hz: 5.5, stereo_phase_degrees: 0.0,
            mix_percent: 100.0,
        }
        "Warped Record" {
            delay_ms: 9.0, depth_percent: 45.0, rate_hz: 0.556, stereo_phase_degrees: 0.0,
            mix_percent: 100.0,
        }
        "Worn Tape" {
            delay_ms: 10.0, depth_percent: 7.0, rate_hz: 3.2, shape: Shape::Random,
            stereo_phase_degrees: 0.0, high_cut_hz: 12_000.0, mix_percent: 100.0,
            output_db: 1.5,
        }
    }
    "Echo" {
        "Tape Echo" {
            delay_ms: 340.0, glide_ms: 450.0, depth_percent: 0.35, rate_hz: 0.9,
            stereo_phase_degrees: 25.0, feedback_percent: 48.0, low_cut_hz: 120.0,
            high_cut_hz: 4200.0, mix_percent: 33.0,
        }
        "Slapback" {
            delay_ms: 95.0, depth_percent: 0.3, rate_hz: 1.1, feedback_percent: 10.0,
            high_cut_hz: 6000.0, mix_percent: 33.0,
        }
        "Dotted Eighths" {
            delay_sync: DelaySync::EighthDotted, depth_percent: 0.4, rate_hz: 0.5,
            feedback_percent: 42.0, low_cut_hz: 160.0, high_cut_hz: 7500.0, mix_percent: 35.0,
        }
        "Dub Spiral" {
            delay_sync: DelaySync::Quarter, glide_ms: 900.0, depth_percent: 0.6, rate_hz: 0.25,
            feedback_percent: 82.0, low_cut_hz: 220.0, high_cut_hz: 2800.0, mix_percent: 35.0,
        }
    }
    "Resonator" {
        // 4.545 ms is one period of the A at 220 Hz.
        "String in A" {
            delay_ms: 4.545, depth_percent: 0.0, feedback_percent: 93.0,
            high_cut_hz: 9000.0, mix_percent: 30.0, output_db: -1.0,
        }
        "Drifting Pipe" {
            delay_ms: 6.8, depth_percent: 1.5, rate_hz: 0.2, shape: Shape::Random,
            feedback_percent: -90.0, high_cut_hz: 6000.0, mix_percent: 35.0,
        }
    }
    "Hear the difference" {
        // A depth of 20 % makes the two speeds 3:2, so FAD leaps by fifths. FIR only chirps.
        "Leaping Fifths" {
            delay_ms: 500.0, depth_percent: 20.0, rate_hz: 0.5, shape: Shape::Square,
            stereo_phase_degrees: 0.0, feedback_percent: 30.0, mix_percent: 50.0,
        }
        "Slow Tide" {
            delay_ms: 900.0, depth_percent: 12.0, rate_hz: 0.45, shape: Shape::Triangle,
            stereo_phase_degrees: 40.0, feedback_percent: 45.0, mix_percent: 45.0,
        }
        "Only the Difference" {
            difference: true, delay_ms: 60.0, depth_percent: 10.0, rate_hz: 1.5,
            output_db: -3.0,
        }
        "The Paper's Vibrato" {
            quality: Quality::Classic, delay_ms: 20.0, depth_percent: 6.0, rate_hz: 5.0,
            stereo_phase_degrees: 0.0, mix_percent: 100.0, output_db: 0.5,
        }
    }
};
