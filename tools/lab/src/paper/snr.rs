//! Sections 4.1 and 4.2: a FAD line's error and attenuation, over the initial phase.

use super::analysis::{Spread, fad, grid, khz_axis, play, power_db, tone};
use super::formulas::{self, Swing};
use super::spurs::{self, CELLS};
use super::{Experiment, RATE_HZ};
use crate::plot::{AMBER, Axis, Colour, Curve, FAD, Figure, GREEN, GREY, PURPLE, Panel, THEORY};
use fadline::line::Quality;
use fadline_measure::level::{db, from_db, rms};
use fadline_measure::oracle::sine_at;
use fadline_measure::tone::fit;

const DELAY_SAMPLES: f64 = CELLS as f64 / 1.5;
const WINDOW: usize = 2940;
/// At I = 1.5 the pointer's places repeat every half cell. These phases cover that evenly, and miss
/// the places where two sets of three samples are equally near.
const PHASES: usize = 20;
const QUOTED_HZ: [f64; 4] = [999.0, 5001.0, 10_002.0, 15_000.0];
/// Each is a multiple of 1.5 Hz, so that its period divides the delay, as in the paper.
const FREQUENCIES_HZ: [f64; 24] = [
    300.0, 375.0, 480.0, 600.0, 750.0, 999.0, 1200.0, 1500.0, 2001.0, 2499.0, 3000.0, 3999.0,
    5001.0, 6000.0, 7002.0, 8001.0, 9000.0, 10_002.0, 12_000.0, 13_500.0, 15_000.0, 16_500.0,
    18_000.0, 19_500.0,
];

pub struct Snr {
    /// At I = 1.5.
    pub classic: Sweep,
    pub clean: Sweep,
    /// Classic at I = 1.3445, where the pointer meets the cells at every fraction in turn.
    pub irregular: Sweep,
    /// Classic at I = 1.5 and an initial phase of 0.
    pub phase_zero: Sweep,
}

pub struct Sweep(Vec<Point>);

/// One frequency, over the initial phases.
pub struct Point {
    pub hz: f64,
    /// The tone over its difference from an exact delay, against the phase in cells.
    by_phase: Vec<(f64, f64)>,
    pub attenuation_db: Spread,
}

impl Point {
    fn measure(hz: f64, quality: Quality, delay_samples: f64, phases: &[f64]) -> Self {
        let from = delay_samples as usize + 100;
        let input = tone(hz, from + WINDOW);
        let times: Vec<f64> = (from..input.len())
            .map(|n| n as f64 - delay_samples)
            .collect();
        let exact = sine_at(&times, hz / RATE_HZ, 1.0);
        let at_phase = |&phase: &f64| {
            let line = fad(CELLS, quality).with_initial_phase(phase);
            let output = play(line, &input, &[delay_samples]).split_off(from);
            let error: Vec<f32> = output.iter().zip(&exact).map(|(a, b)| a - b).collect();
            let gain = fit(&output, 0, hz / RATE_HZ).amplitude;
            ((phase, db(rms(&exact) / rms(&error))), -db(gain))
        };
        let (by_phase, attenuations): (_, Vec<_>) = phases.iter().map(at_phase).unzip();
        Self {
            hz,
            by_phase,
            attenuation_db: Spread::of(attenuations),
        }
    }

    /// The mean is that of the error's power, which one phase with no error cannot run away with.
    pub fn snr_db(&self) -> Spread {
        let ratios_db = self.by_phase.iter().map(|(_, snr_db)| *snr_db);
        let errors = Spread::of(ratios_db.clone().map(|snr_db| from_db(-2.0 * snr_db)));
        Spread {
            mean: -power_db(errors.mean),
            ..Spread::of(ratios_db)
        }
    }

    /// The paper's estimate, with τmax as the interpolator's excess delay.
    pub fn estimate_db(&self) -> f64 {
        db(formulas::snr(self.hz, Swing::Excess))
    }

    /// The paper's estimate, with τmax as in its table of sidebands.
    pub fn whole_swing_estimate_db(&self) -> f64 {
        db(formulas::snr(self.hz, Swing::Whole))
    }
}

impl Sweep {
    fn measure(quality: Quality, delay_samples: f64, phases: &[f64]) -> Self {
        let point = |hz| Point::measure(hz, quality, delay_samples, phases);
        Self(FREQUENCIES_HZ.map(point).into())
    }

    /// The point nearest to a frequency.
    pub fn at(&self, hz: f64) -> &Point {
        let distance = |point: &Point| (point.hz - hz).abs();
        let nearest = self
            .0
            .iter()
            .min_by(|a, b| distance(a).total_cmp(&distance(b)));
        nearest.expect("there are frequencies")
    }

    /// Some value of each point, over all frequencies.
    pub fn spread(&self, value: fn(&Point) -> f64) -> Spread {
        Spread::of(self.0.iter().map(value))
    }

    fn curve(&self, label: &str, colour: Colour, y: fn(&Point) -> f64) -> Curve {
        Curve::new(label, colour, self.0.iter().map(|p| (p.hz / 1e3, y(p))))
    }
}

impl Snr {
    fn by_frequency(&self) -> Panel {
        let estimate = |label, colour, swing| {
            let hz = grid(300f64.ln(), 20e3f64.ln(), 100).map(f64::exp);
            let points = hz.map(|hz| (hz / 1e3, db(formulas::snr(hz, swing))));
            Curve::new(label, colour, points).dashed()
        };
        let mean = |point: &Point| point.snr_db().mean;
        let y = Axis::new("Mean SNR (dB)", -10.0..130.0);
        Panel::new("Signal to error of FAD", khz_axis(0.3..20.0).log(), y).curves([
            self.classic.curve("Classic, I = 1.5", FAD, mean),
            self.irregular.curve("Classic, I = 1.3445", PURPLE, mean),
            self.clean.curve("Clean, I = 1.5", GREEN, mean),
            estimate("Estimate, from the excess delay", THEORY, Swing::Excess),
            estimate("From the whole swing", GREY, Swing::Whole),
        ])
    }

    fn by_phase(&self) -> Panel {
        let curves = QUOTED_HZ
            .iter()
            .zip([FAD, GREEN, PURPLE, AMBER])
            .map(|(&hz, colour)| {
                let label = format!("{:.0} kHz", hz / 1e3);
                Curve::new(label, colour, self.classic.at(hz).by_phase.clone()).dots()
            });
        let x = Axis::new("Initial phase (cells)", 0.0..0.5);
        let y = Axis::new("SNR (dB)", -10.0..130.0);
        Panel::new("Classic at I = 1.5, by initial phase", x, y).curves(curves)
    }
}

impl Experiment for Snr {
    const NAME: &str = "snr";

    fn measure() -> Self {
        let step = 0.5 / PHASES as f64;
        let phases: Vec<f64> = (0..PHASES).map(|n| (n as f64 + 0.5) * step).collect();
        Self {
            classic: Sweep::measure(Quality::Classic, DELAY_SAMPLES, &phases),
            clean: Sweep::measure(Quality::Clean, DELAY_SAMPLES, &phases),
            irregular: Sweep::measure(Quality::Classic, spurs::DELAY_SAMPLES, &phases),
            phase_zero: Sweep::measure(Quality::Classic, DELAY_SAMPLES, &[0.0]),
        }
    }

    fn figure(&self) -> Figure {
        let attenuation = |increment: &str, sweep: &Sweep, range| {
            let title = format!("Classic at I = {increment}: attenuation over the phase");
            Panel::new(
                title,
                khz_axis(0.0..20.0),
                Axis::new("Attenuation (dB)", range),
            )
            .curves([
                sweep.curve("Greatest", AMBER, |p| p.attenuation_db.greatest),
                sweep.curve("Mean", FAD, |p| p.attenuation_db.mean).dots(),
                sweep
                    .curve("Least", THEORY, |p| p.attenuation_db.least)
                    .thin(),
            ])
        };
        let panels = [
            self.by_frequency(),
            self.by_phase(),
            attenuation("1.5", &self.classic, -0.1..0.2),
            attenuation("1.3445", &self.irregular, -0.2..5.0),
        ];
        Figure::new(2, panels).row_pixels(430)
    }

    fn report(&self) -> Vec<String> {
        let rows = QUOTED_HZ.map(|hz| {
            let (classic, irregular) = (self.classic.at(hz), self.irregular.at(hz));
            let Spread { least, mean, greatest } = classic.attenuation_db;
            format!(
                "{hz} Hz: SNR {:.1} dB, at I = 1.3445 {:.1}, estimate {:.1} (whole swing {:.1}), \
                 Clean {:.1}; attenuation {least:.3}, {mean:.3}, {greatest:.3} dB, at I = 1.3445 {:.3}",
                classic.snr_db().mean,
                irregular.snr_db().mean,
                classic.estimate_db(),
                classic.whole_swing_estimate_db(),
                self.clean.at(hz).snr_db().mean,
                irregular.attenuation_db.mean
            )
        });
        let range = |what: &str, sweep: &Sweep, value| {
            let Spread {
                least, greatest, ..
            } = sweep.spread(value);
            format!("{what}: {least:.1} to {greatest:.1} dB")
        };
        let margin: fn(&Point) -> f64 = |p| p.snr_db().mean - p.estimate_db();
        let width: fn(&Point) -> f64 = |p| p.snr_db().width();
        let ranges = [
            range("SNR above the estimate at I = 1.5", &self.classic, margin),
            range(
                "SNR above the estimate at I = 1.3445",
                &self.irregular,
                margin,
            ),
            range("spread over the phase at I = 1.5", &self.classic, width),
            range(
                "spread over the phase at I = 1.3445",
                &self.irregular,
                width,
            ),
            range("SNR at I = 1.5 and phase 0", &self.phase_zero, |p| {
                p.snr_db().mean
            }),
        ];
        [&rows[..], &ranges].concat()
    }
}
