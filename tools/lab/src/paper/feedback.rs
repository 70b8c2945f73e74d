//! Sections 2 and 5: whether a line with the quadratic interpolator is safe in a feedback loop.

use super::Experiment;
use super::analysis::{Spread, fad, fir, grid};
use crate::plot::{Axis, Curve, FAD, FIR, Figure, GREEN, Panel};
use fadline::line::{DelayLine, Quality};
use fadline_measure::level::{db, rms};
use fadline_measure::signal::noise;

const CELLS: usize = 150;
/// The growth is taken over the second half of these, when the strongest mode has taken over.
const LAPS: f64 = 120.0;

pub struct Feedback {
    pub fad: Growth,
    pub fir: Growth,
    pub clean_fad: Growth,
}

/// The growth of noise in a loop with a gain of 1, in dB a lap, against the delay in samples.
pub struct Growth(Vec<(f64, f64)>);

impl Growth {
    fn of(mut line: impl DelayLine) -> Self {
        let growth = |delay: f64| {
            let mut input = noise(1, 1e-3, delay as usize);
            input.resize((LAPS * delay) as usize, 0.0);
            line.reset();
            let ticks = input.iter().map(|x| line.tick(delay, |echo| echo + x));
            let output: Vec<f32> = ticks.collect();
            let level_db = |lap: f64| {
                let window = ((lap - 4.0) * delay) as usize..(lap * delay) as usize;
                db(rms(&output[window]))
            };
            (
                delay,
                (level_db(LAPS) - level_db(LAPS / 2.0)) / (LAPS / 2.0),
            )
        };
        // Whole and half samples, over the paper's range of I.
        Self(
            grid(CELLS as f64 / 2.0, CELLS as f64, CELLS)
                .map(growth)
                .collect(),
        )
    }

    pub fn greatest_db(&self) -> f64 {
        Spread::of(self.0.iter().map(|(_, growth)| *growth)).greatest
    }

    /// The greatest growth at a delay that is not whole.
    pub fn greatest_between_db(&self) -> f64 {
        let between = self.0.iter().filter(|(delay, _)| delay.fract() != 0.0);
        Spread::of(between.map(|(_, growth)| *growth)).greatest
    }
}

impl Experiment for Feedback {
    const NAME: &str = "feedback";

    fn measure() -> Self {
        Self {
            fad: Growth::of(fad(CELLS, Quality::Classic)),
            fir: Growth::of(fir(CELLS, Quality::Classic)),
            clean_fad: Growth::of(fad(CELLS, Quality::Clean)),
        }
    }

    fn figure(&self) -> Figure {
        let title = "Noise in a loop with a gain of 1, at whole and half delays: B = 150";
        let x = Axis::new("Delay (samples)", 74.0..151.0);
        let panel = Panel::new(title, x, Axis::new("Growth (dB a lap)", -0.1..0.9)).curves([
            Curve::new("FAD Classic", FAD, self.fad.0.clone()).dots(),
            Curve::new("FIR Classic", FIR, self.fir.0.clone()).thin(),
            Curve::new("FAD Clean", GREEN, self.clean_fad.0.clone()),
        ]);
        Figure::new(1, [panel])
    }

    fn report(&self) -> Vec<String> {
        let cases = [
            ("FIR Classic", &self.fir),
            ("FAD Classic", &self.fad),
            ("FAD Clean", &self.clean_fad),
        ];
        Vec::from(cases.map(|(name, growth)| {
            let (greatest, between) = (growth.greatest_db(), growth.greatest_between_db());
            format!("{name}: grows by up to {greatest:.3} dB a lap, at half delays {between:.3}")
        }))
    }
}
