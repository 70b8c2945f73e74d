//! Section 2.1: the quadratic interpolator's magnitude and phase delay.

use super::analysis::{BAND_KHZ, Spread, fir, grid, khz_axis, play, tone};
use super::formulas::{Response, quadratic};
use super::{Experiment, RATE_HZ};
use crate::plot::{Axis, Curve, FIR, Figure, GREEN, Panel, THEORY};
use fadline::line::Quality;
use fadline_measure::tone::fit;
use std::f64::consts::{PI, TAU};

/// The end of d's range. At 0.5 itself, the line may as well use the next three samples.
pub(super) const D_MAX: f64 = 0.499_999;
const QUARTER_HZ: f64 = RATE_HZ / 4.0;
const STEPS: usize = 20;

pub struct Interpolator {
    /// By frequency in hertz, and then by d.
    responses: Vec<(f64, Vec<(f64, Response)>)>,
}

fn respond(d: f64, hz: f64) -> Response {
    let (delay, omega) = (40.0 - d, TAU * hz / RATE_HZ);
    let output = play(fir(50, Quality::Classic), &tone(hz, 2000), &[delay]);
    let heard = fit(&output, 100, hz / RATE_HZ);
    let lead = (heard.phase_radians + omega * delay + PI).rem_euclid(TAU) - PI;
    Response {
        magnitude: heard.amplitude,
        excess_delay_samples: -lead / omega,
    }
}

type Reading = fn(Response) -> f64;
pub const MAGNITUDE: Reading = |response| response.magnitude;
pub const EXCESS_DELAY: Reading = |response| response.excess_delay_samples;

impl Interpolator {
    fn all(&self) -> impl Iterator<Item = (f64, f64, Response)> {
        (self.responses.iter()).flat_map(|(hz, by_d)| by_d.iter().map(|&(d, r)| (*hz, d, r)))
    }

    fn quarter(&self) -> impl Iterator<Item = (f64, Response)> {
        let at_quarter = self.all().filter(|(hz, ..)| (hz - QUARTER_HZ).abs() < 1.0);
        at_quarter.map(|(_, d, response)| (d, response))
    }

    /// A reading over d, at a quarter of the sample rate.
    pub fn at_quarter(&self, reading: Reading) -> Spread {
        Spread::of(self.quarter().map(|(_, response)| reading(response)))
    }

    /// The greatest distance of a reading from equation (1), at any frequency and d.
    pub fn distance_from_formula(&self, reading: Reading) -> f64 {
        let distance = |(hz, d, r)| (reading(r) - reading(quadratic(d, hz))).abs();
        Spread::of(self.all().map(distance)).greatest
    }

    pub fn greatest_magnitude(&self) -> f64 {
        Spread::of(self.all().map(|(.., response)| response.magnitude)).greatest
    }

    fn by_fraction(&self, title: &str, y: Axis, reading: Reading) -> Panel {
        let formula = grid(-1.0, 1.0, 100).map(|d| (1.0 - d, reading(quadratic(d, QUARTER_HZ))));
        let measured = self.quarter().map(|(d, r)| (1.0 - d, reading(r)));
        Panel::new(title, Axis::new("D = 1 − d (samples)", 0.0..2.0), y)
            .curve(Curve::new("Measured: FIR Classic", FIR, measured).dots())
            .curve(Curve::new("Equation (1)", THEORY, formula).dashed())
    }

    fn by_frequency(&self, title: &str, y: Axis, reading: Reading) -> Panel {
        let measured = |end: fn(Spread) -> f64| {
            (self.responses.iter()).map(move |(hz, by_d)| {
                (hz / 1e3, end(Spread::of(by_d.iter().map(|r| reading(r.1)))))
            })
        };
        let formula = |label, end: fn(Spread) -> f64| {
            let over_d = |hz| grid(-0.5, 0.5, STEPS).map(move |d| reading(quadratic(d, hz)));
            let points = grid(50.0, 22e3, 100).map(|hz| (hz / 1e3, end(Spread::of(over_d(hz)))));
            Curve::new(label, THEORY, points).dashed()
        };
        Panel::new(title, khz_axis(BAND_KHZ), y).curves([
            Curve::new("Greatest", GREEN, measured(|s| s.greatest)).dots(),
            Curve::new("Least", FIR, measured(|s| s.least)).dots(),
            formula("Equation (1)", |s| s.greatest),
            formula("", |s| s.least),
        ])
    }
}

impl Experiment for Interpolator {
    const NAME: &str = "interpolator";

    fn measure() -> Self {
        let by_d = |hz| grid(-D_MAX, D_MAX, STEPS).map(move |d| (d, respond(d, hz)));
        let frequencies = (1..32).map(|step| f64::from(step) * RATE_HZ / 64.0);
        Self {
            responses: frequencies.map(|hz| (hz, by_d(hz).collect())).collect(),
        }
    }

    fn figure(&self) -> Figure {
        let gain = |range| Axis::new("Magnitude", range);
        let excess = |most: f64| Axis::new("Excess phase delay (samples)", -most..most);
        let panels = [
            self.by_fraction("Magnitude at Fs/4", gain(0.85..1.01), MAGNITUDE),
            self.by_fraction("Phase delay at Fs/4", excess(0.15), EXCESS_DELAY),
            self.by_frequency("Magnitude over d in ±0.5", gain(0.45..1.05), MAGNITUDE),
            self.by_frequency("Phase delay over d in ±0.5", excess(0.55), EXCESS_DELAY),
        ];
        Figure::new(2, panels)
    }

    fn report(&self) -> Vec<String> {
        vec![
            format!(
                "greatest distance from equation (1): magnitude {:.1e}, phase delay {:.1e} samples",
                self.distance_from_formula(MAGNITUDE),
                self.distance_from_formula(EXCESS_DELAY)
            ),
            format!("greatest magnitude: {:.6}", self.greatest_magnitude()),
            format!(
                "at Fs/4: least magnitude {:.4}, excess phase delay within ±{:.4} samples",
                self.at_quarter(MAGNITUDE).least,
                self.at_quarter(EXCESS_DELAY).greatest
            ),
        ]
    }
}
