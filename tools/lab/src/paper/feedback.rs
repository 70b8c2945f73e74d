//! Sections 2 and 5: whether a line with the quadratic interpolator is safe in a feedback loop.

use super::Experiment;
use super::analysis::{Spread, fad, fir, geared, grid, one_sided};
use crate::plot::{Axis, Curve, FAD, FIR, Figure, GREEN, Panel, THEORY};
use fadline::line::{DelayLine, Quality};
use fadline_measure::level::{db, rms};
use fadline_measure::signal::noise;

const CELLS: usize = 150;
/// The most by which an output comes early: half of the write's 24 taps, and half of the read's.
const REACH_SAMPLES: usize = 25;
/// The growth is taken over the second half of these, when the strongest mode has taken over.
const LAPS: f64 = 120.0;
/// Enough to tell a level that settles from one that keeps growing.
pub const MANY_LAPS: usize = 1000;

pub struct Feedback {
    pub one_sided: Growth,
    /// The most that the one-sided loop has risen after [`MANY_LAPS`], at any whole delay.
    pub one_sided_rise_db: f64,
    pub fad: Growth,
    pub fir: Growth,
    pub clean_fad: Growth,
    pub clean_geared: Growth,
}

/// The growth of noise in a loop with a gain of 1, in dB a lap, against the delay in samples.
pub struct Growth(Vec<(f64, f64)>);

impl Growth {
    /// Closes the loop by playing it again and again from the start, each time with nearly a lap
    /// more of its own output. That gives what `tick` does, but `tick` is generic, so it would be
    /// compiled here, unoptimised, and take far longer.
    fn of(mut line: impl DelayLine) -> Self {
        Self::in_loop(|input, delay| {
            let (mut fed, step) = (input.to_vec(), delay as usize - REACH_SAMPLES);
            let mut output = Vec::new();
            while output.len() < input.len() {
                let known = output.len();
                output = fed[..input.len().min(known + step)].to_vec();
                line.reset();
                line.process(&mut output, &[delay]);
                (known..output.len()).for_each(|n| fed[n] += output[n]);
            }
            output
        })
    }

    /// `play` takes an input and a delay, and gives what an empty loop makes of them.
    fn in_loop(mut play: impl FnMut(&[f32], f64) -> Vec<f32>) -> Self {
        let growth = |delay: f64| {
            let mut input = noise(1, 1e-3, delay as usize);
            input.resize((LAPS * delay) as usize, 0.0);
            let output = play(&input, delay);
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

fn one_sided_loop(input: &[f32], delay: f64) -> Vec<f32> {
    let (mut line, mut samples) = (one_sided(CELLS), input.to_vec());
    for sample in &mut samples {
        let echo = line.read();
        line.write(echo + *sample, delay);
        *sample = echo;
    }
    samples
}

fn one_sided_rise_db() -> f64 {
    let rise_db = |delay: usize| {
        let mut input = noise(1, 1e-3, delay);
        input.resize((MANY_LAPS + 1) * delay, 0.0);
        let output = one_sided_loop(&input, delay as f64);
        db(rms(&output[MANY_LAPS * delay..]) / rms(&input[..delay]))
    };
    Spread::of((CELLS / 2..=CELLS).map(rise_db)).greatest
}

impl Experiment for Feedback {
    const NAME: &str = "feedback";

    fn measure() -> Self {
        Self {
            one_sided: Growth::in_loop(one_sided_loop),
            one_sided_rise_db: one_sided_rise_db(),
            fad: Growth::of(fad(CELLS, Quality::Classic)),
            fir: Growth::of(fir(CELLS, Quality::Classic)),
            clean_fad: Growth::of(fad(CELLS, Quality::Clean)),
            clean_geared: Growth::of(geared(CELLS, Quality::Clean)),
        }
    }

    fn figure(&self) -> Figure {
        let title = "Noise in a loop with a gain of 1, at whole and half delays: B = 150";
        let x = Axis::new("Delay (samples)", 74.0..151.0);
        let panel = Panel::new(title, x, Axis::new("Growth (dB a lap)", -0.1..0.9)).curves([
            Curve::new("FAD Classic", FAD, self.fad.0.clone()).dots(),
            Curve::new("One-sided FAD", THEORY, self.one_sided.0.clone()).dots(),
            Curve::new("FIR Classic", FIR, self.fir.0.clone()).thin(),
            Curve::new("FAD Clean", GREEN, self.clean_fad.0.clone()),
        ]);
        Figure::new(1, [panel])
    }

    fn report(&self) -> Vec<String> {
        let cases = [
            ("FIR Classic", &self.fir),
            ("one-sided FAD", &self.one_sided),
            ("FAD Classic", &self.fad),
            ("FAD Clean", &self.clean_fad),
            ("geared FAD Clean", &self.clean_geared),
        ];
        let mut lines = Vec::from(cases.map(|(name, growth)| {
            let (greatest, between) = (growth.greatest_db(), growth.greatest_between_db());
            format!("{name}: grows by up to {greatest:.3} dB a lap, at half delays {between:.3}")
        }));
        let rise_db = self.one_sided_rise_db;
        lines.push(format!(
            "one-sided FAD: rises by up to {rise_db:.1} dB in {MANY_LAPS} laps"
        ));
        lines
    }
}
