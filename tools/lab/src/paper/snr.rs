//! Sections 4.1 and 4.2: a FAD line's error and attenuation, over the initial phase.

use super::analysis::{
    Spread, fad, geared, grid, khz_axis, one_sided, play, play_plain, power_db, tone,
};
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
    /// The paper's own scheme, at I = 1.5 and at I = 1.3445.
    pub one_sided: Sweep,
    pub one_sided_irregular: Sweep,
    /// Clean at I = 1.3445, read with 24 taps and with the plugin's 16.
    pub clean_irregular: Sweep,
    pub geared_irregular: Sweep,
}

#[derive(Clone, Copy)]
enum System {
    OneSided,
    Ring(Quality),
    /// The plugin's line in Clean, which always starts at phase 0.
    Geared,
}

impl System {
    fn play(self, input: &[f32], delay_samples: f64, phase: f64) -> Vec<f32> {
        let delay = &[delay_samples];
        match self {
            Self::OneSided => play_plain(one_sided(CELLS).with_initial_phase(phase), input, delay),
            Self::Ring(quality) => {
                play(fad(CELLS, quality).with_initial_phase(phase), input, delay)
            }
            Self::Geared => play(geared(spurs::GEARED_SAMPLES, Quality::Clean), input, delay),
        }
    }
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
    fn measure(hz: f64, system: System, delay_samples: f64, phases: &[f64]) -> Self {
        let from = delay_samples as usize + 100;
        let input = tone(hz, from + WINDOW);
        let times: Vec<f64> = (from..input.len())
            .map(|n| n as f64 - delay_samples)
            .collect();
        let exact = sine_at(&times, hz / RATE_HZ, 1.0);
        let at_phase = |&phase: &f64| {
            let output = system.play(&input, delay_samples, phase).split_off(from);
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
    fn measure(system: System, delay_samples: f64, phases: &[f64]) -> Self {
        let point = |hz| Point::measure(hz, system, delay_samples, phases);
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
            self.one_sided.curve("One-sided, I = 1.5", AMBER, mean),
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
        let [classic, clean] = [Quality::Classic, Quality::Clean].map(System::Ring);
        Self {
            classic: Sweep::measure(classic, DELAY_SAMPLES, &phases),
            clean: Sweep::measure(clean, DELAY_SAMPLES, &phases),
            irregular: Sweep::measure(classic, spurs::DELAY_SAMPLES, &phases),
            phase_zero: Sweep::measure(classic, DELAY_SAMPLES, &[0.0]),
            one_sided: Sweep::measure(System::OneSided, DELAY_SAMPLES, &phases),
            // At this increment the pointer passes through every phase by itself.
            one_sided_irregular: Sweep::measure(System::OneSided, spurs::DELAY_SAMPLES, &[0.0]),
            clean_irregular: Sweep::measure(clean, spurs::DELAY_SAMPLES, &[0.0]),
            geared_irregular: Sweep::measure(System::Geared, spurs::DELAY_SAMPLES, &[0.0]),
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
        let row = |what: &str, sweep: &Sweep, decimals: usize, value: fn(&Point) -> f64| {
            let quoted = QUOTED_HZ.map(|hz| format!("{:.decimals$}", value(sweep.at(hz))));
            let Spread {
                least, greatest, ..
            } = sweep.spread(value);
            format!(
                "{what}: {} (from {least:.decimals$} to {greatest:.decimals$})",
                quoted.join(", ")
            )
        };
        let mut lines = vec![
            "In dB, at 1, 5, 10 and 15 kHz (and over all frequencies)".into(),
            row("estimate", &self.classic, 1, Point::estimate_db),
            row(
                "from the whole swing",
                &self.classic,
                1,
                Point::whole_swing_estimate_db,
            ),
        ];
        let quadratics = [
            ("one-sided at I = 1.5", &self.one_sided),
            ("one-sided at I = 1.3445", &self.one_sided_irregular),
            ("Classic at I = 1.5", &self.classic),
            ("Classic at I = 1.3445", &self.irregular),
        ];
        for (name, sweep) in quadratics {
            lines.extend([
                row(&format!("{name}, SNR"), sweep, 1, |p| p.snr_db().mean),
                row("  above the estimate", sweep, 1, |p| {
                    p.snr_db().mean - p.estimate_db()
                }),
                row("  spread over the phase", sweep, 1, |p| p.snr_db().width()),
                row("  least attenuation", sweep, 3, |p| p.attenuation_db.least),
                row("  mean attenuation", sweep, 3, |p| p.attenuation_db.mean),
                row("  greatest attenuation", sweep, 3, |p| {
                    p.attenuation_db.greatest
                }),
            ]);
        }
        let others = [
            ("Classic at I = 1.5 and phase 0, SNR", &self.phase_zero),
            ("Clean at I = 1.5, SNR", &self.clean),
            ("Clean at I = 1.3445, SNR", &self.clean_irregular),
            ("geared Clean at I = 1.3445, SNR", &self.geared_irregular),
        ];
        lines.extend(others.map(|(name, sweep)| row(name, sweep, 1, |p| p.snr_db().mean)));
        lines
    }
}
