//! The plain values that stand between the controls and the sound.

use super::choices::{Choice, DelaySync, Engine, RateSync, Shape, Voices};
use crate::line::Quality;

/// The values that a number may take. Hosts store automation relative to these, so they are fixed.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Range {
    pub low: f32,
    pub high: f32,
}

impl Range {
    pub const DELAY_MS: Self = Self::new(0.1, 2000.0);
    pub const GLIDE_MS: Self = Self::new(10.0, 5000.0);
    pub const PERCENT: Self = Self::new(0.0, 100.0);
    pub const RATE_HZ: Self = Self::new(0.01, 20.0);
    pub const PHASE_DEGREES: Self = Self::new(0.0, 360.0);
    pub const STEREO_PHASE_DEGREES: Self = Self::new(0.0, 180.0);
    pub const FEEDBACK_PERCENT: Self = Self::new(-100.0, 100.0);
    pub const LOW_CUT_HZ: Self = Self::new(20.0, 2000.0);
    pub const HIGH_CUT_HZ: Self = Self::new(500.0, 20_000.0);
    pub const WIDTH_PERCENT: Self = Self::new(0.0, 200.0);
    pub const OUTPUT_DB: Self = Self::new(-24.0, 12.0);

    const fn new(low: f32, high: f32) -> Self {
        Self { low, high }
    }

    fn hold(self, value: f32, default: f32) -> f32 {
        if value.is_nan() {
            default
        } else {
            value.clamp(self.low, self.high)
        }
    }
}

/// Everything that a user sets. The effect holds each number within its range, takes the default
/// for a NaN, and smooths every change.
///
/// ```
/// let mut settings = fadline::effect::Settings::default();
/// settings.delay_ms = 350.0;
/// settings.feedback_percent = 40.0;
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Settings {
    /// Which line is heard. Both always run.
    pub engine: Engine,
    /// How both lines interpolate.
    pub quality: Quality,
    /// Plays FAD's wet signal minus FIR's, whatever the mix.
    pub difference: bool,
    /// The centre of the sweep, 0.1 to 2000.
    pub delay_ms: f32,
    /// Overrides `delay_ms` with a note length.
    pub delay_sync: DelaySync,
    /// The time to cover 90 % of a change of delay, 10 to 5000.
    pub glide_ms: f32,
    /// How far the sweep goes either side of the delay, 0 to 100.
    pub depth_percent: f32,
    /// The LFO's rate, 0.01 to 20.
    pub rate_hz: f32,
    /// Overrides `rate_hz` with a note length, and locks the LFO to the song position.
    pub rate_sync: RateSync,
    /// The LFO's waveform.
    pub shape: Shape,
    /// The LFO's offset, 0 to 360.
    pub phase_degrees: f32,
    /// How far the right channel's LFO leads the left's, 0 to 180.
    pub stereo_phase_degrees: f32,
    /// Lines in each channel, spread evenly round the LFO's cycle.
    pub voices: Voices,
    /// The paper's delay-length dithering: a 70 Hz triangle of ±0.5 sample.
    pub dither: bool,
    /// The gain round the loop, −100 to 100.
    pub feedback_percent: f32,
    /// The loop's high-pass corner, 20 (out of circuit) to 2000.
    pub low_cut_hz: f32,
    /// The loop's low-pass corner, 500 to 20000 (out of circuit).
    pub high_cut_hz: f32,
    /// Delays the dry signal to the centre of the sweep, so that the wet signal crosses it.
    pub through_zero: bool,
    /// Flips the wet signal's polarity.
    pub invert: bool,
    /// The gain of the wet side signal, 0 to 200.
    pub width_percent: f32,
    /// From all dry to all wet at equal power, 0 to 100.
    pub mix_percent: f32,
    /// The gain after the mix, −24 to 12.
    pub output_db: f32,
    /// Fades to the untouched input, and once there empties the lines.
    pub bypass: bool,
}

impl Default for Settings {
    fn default() -> Self {
        Self::DEFAULT
    }
}

impl Settings {
    pub(crate) const DEFAULT: Self = Self {
        engine: Engine::Fad,
        quality: Quality::Clean,
        difference: false,
        delay_ms: 12.0,
        delay_sync: DelaySync::Off,
        glide_ms: 100.0,
        depth_percent: 20.0,
        rate_hz: 0.6,
        rate_sync: RateSync::Off,
        shape: Shape::Sine,
        phase_degrees: 0.0,
        stereo_phase_degrees: 90.0,
        voices: Voices::One,
        dither: false,
        feedback_percent: 0.0,
        low_cut_hz: 20.0,
        high_cut_hz: 20_000.0,
        through_zero: false,
        invert: false,
        width_percent: 100.0,
        mix_percent: 50.0,
        output_db: 0.0,
        bypass: false,
    };

    /// Each setting under its plugin parameter's id. A choice is its place in the list, from 0, and
    /// a switch is 0 or 1.
    pub fn values(&self) -> impl Iterator<Item = (&'static str, f32)> + use<> {
        [
            ("engine", self.engine.index() as f32),
            ("quality", self.quality.index() as f32),
            ("difference", self.difference.into()),
            ("delay", self.delay_ms),
            ("delay_sync", self.delay_sync.index() as f32),
            ("glide", self.glide_ms),
            ("depth", self.depth_percent),
            ("rate", self.rate_hz),
            ("rate_sync", self.rate_sync.index() as f32),
            ("shape", self.shape.index() as f32),
            ("phase", self.phase_degrees),
            ("stereo_phase", self.stereo_phase_degrees),
            ("voices", self.voices.index() as f32),
            ("dither", self.dither.into()),
            ("feedback", self.feedback_percent),
            ("low_cut", self.low_cut_hz),
            ("high_cut", self.high_cut_hz),
            ("through_zero", self.through_zero.into()),
            ("invert", self.invert.into()),
            ("width", self.width_percent),
            ("mix", self.mix_percent),
            ("output", self.output_db),
            ("bypass", self.bypass.into()),
        ]
        .into_iter()
    }

    pub(super) fn within_ranges(&self) -> Self {
        macro_rules! held {
            ($($field:ident: $range:ident,)+) => {
                Self {
                    $($field: Range::$range.hold(self.$field, Self::DEFAULT.$field),)+
                    ..*self
                }
            };
        }
        held! {
            delay_ms: DELAY_MS,
            glide_ms: GLIDE_MS,
            depth_percent: PERCENT,
            rate_hz: RATE_HZ,
            phase_degrees: PHASE_DEGREES,
            stereo_phase_degrees: STEREO_PHASE_DEGREES,
            feedback_percent: FEEDBACK_PERCENT,
            low_cut_hz: LOW_CUT_HZ,
            high_cut_hz: HIGH_CUT_HZ,
            width_percent: WIDTH_PERCENT,
            mix_percent: PERCENT,
            output_db: OUTPUT_DB,
        }
    }
}
