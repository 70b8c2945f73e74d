//! The parameters that a host sees. Projects store automation against these ids, ranges and
//! tapers, so none may ever change.

use super::state;
use super::text::{self, Unit};
use crate::effect::{Choice, DelaySync, Engine, Quality, Range, RateSync, Settings, Shape, Voices};
use nice_plug::prelude::*;
use std::sync::atomic::AtomicU32;
use std::sync::{Arc, Mutex};

/// Presents one of the effect's choices to the framework.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Listed<T>(pub T);

impl<T: Choice> Enum for Listed<T> {
    fn variants() -> &'static [&'static str] {
        T::NAMES
    }

    fn ids() -> Option<&'static [&'static str]> {
        Some(T::IDS)
    }

    fn to_index(self) -> usize {
        self.0.index()
    }

    fn from_index(index: usize) -> Self {
        Self(*T::ALL.get(index).unwrap_or(&T::ALL[0]))
    }
}

pub(crate) type ChoiceParam<T> = EnumParam<Listed<T>>;

/// Every parameter, and what else a project saves. The audio thread reads only the parameters.
#[derive(Params)]
pub(crate) struct Parameters {
    #[nested(group = "Engine")]
    pub engine: EngineGroup,
    #[nested(group = "Time")]
    pub time: TimeGroup,
    #[nested(group = "Sweep")]
    pub sweep: SweepGroup,
    #[nested(group = "Loop")]
    pub feedback: LoopGroup,
    #[nested(group = "Output")]
    pub output: OutputGroup,

    /// Marks saved state as Fadline's, and gives its version.
    #[persist = "fadline_format"]
    format: AtomicU32,
    /// The name of the preset last chosen in the editor, or nothing.
    #[persist = "preset"]
    pub preset: Mutex<String>,
    /// The editor's width and height in logical pixels, once a user has resized it.
    #[persist = "editor_size"]
    pub editor_size: Mutex<Option<[u32; 2]>>,
}

#[derive(Params)]
pub(crate) struct EngineGroup {
    #[id = "engine"]
    pub engine: ChoiceParam<Engine>,
    #[id = "quality"]
    pub quality: ChoiceParam<Quality>,
    #[id = "difference"]
    pub difference: BoolParam,
}

#[derive(Params)]
pub(crate) struct TimeGroup {
    #[id = "delay"]
    pub delay: FloatParam,
    #[id = "delay_sync"]
    pub delay_sync: ChoiceParam<DelaySync>,
    #[id = "glide"]
    pub glide: FloatParam,
}

#[derive(Params)]
pub(crate) struct SweepGroup {
    #[id = "depth"]
    pub depth: FloatParam,
    #[id = "rate"]
    pub rate: FloatParam,
    #[id = "rate_sync"]
    pub rate_sync: ChoiceParam<RateSync>,
    #[id = "shape"]
    pub shape: ChoiceParam<Shape>,
    #[id = "phase"]
    pub phase: FloatParam,
    #[id = "stereo_phase"]
    pub stereo_phase: FloatParam,
    #[id = "voices"]
    pub voices: ChoiceParam<Voices>,
    #[id = "dither"]
    pub dither: BoolParam,
}

#[derive(Params)]
pub(crate) struct LoopGroup {
    #[id = "feedback"]
    pub feedback: FloatParam,
    #[id = "low_cut"]
    pub low_cut: FloatParam,
    #[id = "high_cut"]
    pub high_cut: FloatParam,
}

#[derive(Params)]
pub(crate) struct OutputGroup {
    #[id = "through_zero"]
    pub through_zero: BoolParam,
    #[id = "invert"]
    pub invert: BoolParam,
    #[id = "width"]
    pub width: FloatParam,
    #[id = "mix"]
    pub mix: FloatParam,
    #[id = "output"]
    pub output: FloatParam,
    #[id = "bypass"]
    pub bypass: BoolParam,
}

impl Default for Parameters {
    #[rustfmt::skip] // One parameter a line reads as the table that it is.
    fn default() -> Self {
        use Unit::{Decibels, Degrees, Hertz, Milliseconds, Percent};
        let d = Settings::default();
        Self {
            engine: EngineGroup {
                engine: choice("Engine", d.engine),
                quality: choice("Quality", d.quality),
                difference: switch("Difference", d.difference),
            },
            time: TimeGroup {
                delay: number("Delay", d.delay_ms, Range::DELAY_MS, 5, Milliseconds),
                delay_sync: choice("Delay Sync", d.delay_sync),
                glide: number("Glide", d.glide_ms, Range::GLIDE_MS, 4, Milliseconds),
            },
            sweep: SweepGroup {
                depth: number("Depth", d.depth_percent, Range::PERCENT, 2, Percent),
                rate: number("Rate", d.rate_hz, Range::RATE_HZ, 4, Hertz),
                rate_sync: choice("Rate Sync", d.rate_sync),
                shape: choice("Shape", d.shape),
                phase: number("Phase", d.phase_degrees, Range::PHASE_DEGREES, 1, Degrees),
                stereo_phase: number("Stereo Phase", d.stereo_phase_degrees, Range::STEREO_PHASE_DEGREES, 1, Degrees),
                voices: choice("Voices", d.voices),
                dither: switch("Dither", d.dither),
            },
            feedback: LoopGroup {
                feedback: number("Feedback", d.feedback_percent, Range::FEEDBACK_PERCENT, 1, Percent),
                low_cut: cut("Low Cut", d.low_cut_hz, Range::LOW_CUT_HZ, 3),
                high_cut: cut("High Cut", d.high_cut_hz, Range::HIGH_CUT_HZ, 2),
            },
            output: OutputGroup {
                through_zero: switch("Through Zero", d.through_zero),
                invert: switch("Invert", d.invert),
                width: number("Width", d.width_percent, Range::WIDTH_PERCENT, 1, Percent),
                mix: number("Mix", d.mix_percent, Range::PERCENT, 1, Percent),
                output: number("Output", d.output_db, Range::OUTPUT_DB, 1, Decibels),
                bypass: switch("Bypass", d.bypass).make_bypass(),
            },
            format: AtomicU32::new(state::FORMAT),
            preset: Mutex::default(),
            editor_size: Mutex::default(),
        }
    }
}

impl Parameters {
    /// The values in force, with the host's modulation.
    pub fn settings(&self) -> Settings {
        Settings {
            engine: self.engine.engine.value().0,
            quality: self.engine.quality.value().0,
            difference: self.engine.difference.value(),
            delay_ms: self.time.delay.value(),
            delay_sync: self.time.delay_sync.value().0,
            glide_ms: self.time.glide.value(),
            depth_percent: self.sweep.depth.value(),
            rate_hz: self.sweep.rate.value(),
            rate_sync: self.sweep.rate_sync.value().0,
            shape: self.sweep.shape.value().0,
            phase_degrees: self.sweep.phase.value(),
            stereo_phase_degrees: self.sweep.stereo_phase.value(),
            voices: self.sweep.voices.value().0,
            dither: self.sweep.dither.value(),
            feedback_percent: self.feedback.feedback.value(),
            low_cut_hz: self.feedback.low_cut.value(),
            high_cut_hz: self.feedback.high_cut.value(),
            through_zero: self.output.through_zero.value(),
            invert: self.output.invert.value(),
            width_percent: self.output.width.value(),
            mix_percent: self.output.mix.value(),
            output_db: self.output.output.value(),
            bypass: self.output.bypass.value(),
        }
    }
}

/// A number whose plain value is low + (high − low) × normalised^power.
fn number(name: &str, default: f32, range: Range, power: u8, unit: Unit) -> FloatParam {
    let (min, max) = (range.low, range.high);
    let factor = 1.0 / f32::from(power);
    let taper = match power {
        1 => FloatRange::Linear { min, max },
        _ => FloatRange::Skewed { min, max, factor },
    };
    FloatParam::new(name, default, taper)
        .with_unit(unit.label())
        .with_value_to_string(Arc::new(move |value| unit.format(value)))
        .with_string_to_value(Arc::new(move |typed| unit.parse(typed, range)))
}

/// A filter's corner, which also takes "off" for the end at which it is out of circuit.
fn cut(name: &str, off_hz: f32, range: Range, power: u8) -> FloatParam {
    number(name, off_hz, range, power, Unit::Hertz).with_string_to_value(Arc::new(move |typed| {
        if typed.eq_ignore_ascii_case("off") {
            Some(off_hz)
        } else {
            Unit::Hertz.parse(typed, range)
        }
    }))
}

fn choice<T: Choice>(name: &str, default: T) -> ChoiceParam<T> {
    EnumParam::new(name, Listed(default))
}

fn switch(name: &str, default: bool) -> BoolParam {
    BoolParam::new(name, default).with_string_to_value(Arc::new(text::parse_switch))
}
