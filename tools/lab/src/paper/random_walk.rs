//! Section 6: straight lines between random delays, on both engines.

use super::analysis::{
    Spread, bare, fad, fir, play, play_effect, samples_in, sonogram_panel, tone, transposition,
};
use super::{Experiment, RATE_HZ};
use crate::plot::{Axis, Curve, FAD, FIR, Figure, Panel};
use fadline::effect::{Engine, Quality, Shape};
use fadline_measure::signal::noise;

/// The paper's recipe has a new delay every 100 samples. Here it is 330 ± 3 samples.
const SEGMENT: usize = 100;
const DELAY_SAMPLES: f64 = 330.0;
const SWING_SAMPLES: f32 = 3.0;
/// The time for a line to fill, and the time measured after it.
const LEAD_IN: usize = 22_050;
const SECONDS: f64 = 3.0;

pub struct RandomWalk {
    /// The paper's recipe, on the bare lines.
    pub fad: Pitch,
    pub fir: Pitch,
    /// The effect's Random shape: 300 ms ± 3 %, with six values a second.
    pub effect_fad: Pitch,
    pub effect_fir: Pitch,
}

pub struct Pitch {
    cents: Vec<f64>,
    /// What a 4 kHz tone becomes.
    output: Vec<f32>,
}

impl Pitch {
    fn of(system: impl Fn(&[f32]) -> Vec<f32>) -> Self {
        let len = LEAD_IN + samples_in(SECONDS);
        let ratios = transposition(&system, len).split_off(LEAD_IN);
        Self {
            cents: ratios.iter().map(|ratio| 1200.0 * ratio.log2()).collect(),
            output: system(&tone(4000.0, len)).split_off(LEAD_IN),
        }
    }

    pub fn rms_cents(&self) -> f64 {
        Spread::of(self.cents.iter().map(|cents| cents * cents))
            .mean
            .sqrt()
    }

    /// The greatest change of pitch in `samples`.
    pub fn leap_cents(&self, samples: usize) -> f64 {
        let pairs = self.cents.iter().zip(&self.cents[samples..]);
        Spread::of(pairs.map(|(from, to)| (to - from).abs())).greatest
    }
}

/// The effect rounds each corner of its delay curve over about this many samples.
pub const CORNER_SAMPLES: usize = 100;

impl Experiment for RandomWalk {
    const NAME: &str = "random-walk";

    fn measure() -> Self {
        let values = noise(
            1,
            SWING_SAMPLES,
            (LEAD_IN + samples_in(SECONDS)) / SEGMENT + 2,
        );
        let segment = |ends: &[f32]| {
            let (from, to) = (f64::from(ends[0]), f64::from(ends[1]));
            (0..SEGMENT)
                .map(move |n| DELAY_SAMPLES + from + (to - from) * n as f64 / SEGMENT as f64)
        };
        let delays: Vec<f64> = values.windows(2).flat_map(segment).collect();
        let effect = |engine| {
            let mut settings = bare(engine, Quality::Clean, 0.3 * RATE_HZ);
            (settings.shape, settings.rate_hz, settings.depth_percent) = (Shape::Random, 3.0, 3.0);
            Pitch::of(|input| play_effect(input, |_| settings))
        };
        Self {
            fad: Pitch::of(|input| play(fad(500, Quality::Clean), input, &delays)),
            fir: Pitch::of(|input| play(fir(500, Quality::Clean), input, &delays)),
            effect_fad: effect(Engine::Fad),
            effect_fir: effect(Engine::Fir),
        }
    }

    fn figure(&self) -> Figure {
        let track = |name: &str, colour, pitch: &Pitch| {
            let points = (0..2000).map(|n| (n as f64, pitch.cents[n]));
            let x = Axis::new("Time (samples)", 0.0..2000.0);
            let y = Axis::new("Pitch (cents)", -100.0..100.0);
            Panel::new(format!("{name}: a new delay every 100 samples"), x, y)
                .curve(Curve::new("", colour, points))
        };
        let picture =
            |title, pitch: &Pitch| sonogram_panel(title, &pitch.output, 2048, 3.3..4.7, -50.0);
        let panels = [
            track("FAD", FAD, &self.fad),
            track("FIR", FIR, &self.fir),
            picture(
                "FAD: 4 kHz under the effect's Random shape",
                &self.effect_fad,
            ),
            picture(
                "FIR: 4 kHz under the effect's Random shape",
                &self.effect_fir,
            ),
        ];
        Figure::new(2, panels).row_pixels(340)
    }

    fn report(&self) -> Vec<String> {
        let cases = [
            ("FAD", &self.fad, 1),
            ("FIR", &self.fir, 1),
            ("the effect's FAD", &self.effect_fad, CORNER_SAMPLES),
            ("the effect's FIR", &self.effect_fir, CORNER_SAMPLES),
        ];
        Vec::from(cases.map(|(name, pitch, samples)| {
            let (rms, leap) = (pitch.rms_cents(), pitch.leap_cents(samples));
            format!("{name}: {rms:.1} cents rms, greatest {samples}-sample change {leap:.2} cents")
        }))
    }
}
