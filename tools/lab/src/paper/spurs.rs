//! Sections 4.1 and 4.2: the spectrum of a tone through a FAD line at a steady delay.

use super::analysis::{
    BAND_KHZ, fad, geared, khz_axis, one_sided, play, play_plain, power_db, spectrum_points,
    strongest_hz, tone,
};
use super::{Experiment, RATE_HZ};
use crate::plot::{Axis, Curve, FAD, Figure, GREEN, Panel, THEORY};
use fadline::line::Quality;
use fadline_measure::spectrum::Spectrum;

pub(super) const CELLS: usize = 44_100;
pub(super) const DELAY_SAMPLES: f64 = 0.743_78 * RATE_HZ;
/// The longest delay of a geared line whose last ring has [`CELLS`].
pub(super) const GEARED_SAMPLES: usize = CELLS * 5 / 6;
const TONE_HZ: f64 = 5000.0;
const WINDOW: usize = 16_384;
/// The half-width of one line in the spectrum.
const LINE_HZ: f64 = 20.0;

pub struct Spurs {
    pub one_sided: Output,
    pub classic: Output,
    pub clean: Output,
    /// The same ring in the plugin's line, which reads it with 16 taps and not 24.
    pub geared_clean: Output,
}

pub struct Output {
    samples: Vec<f32>,
    spectrum: Spectrum,
}

/// Where the paper's modulating frequency, Fs times the fraction of I, puts a sideband.
pub fn predicted_hz(order: i32) -> f64 {
    let hz = TONE_HZ + f64::from(order) * (CELLS as f64 / DELAY_SAMPLES).fract() * RATE_HZ;
    (hz - RATE_HZ * (hz / RATE_HZ).round()).abs()
}

impl Output {
    fn of(mut output: Vec<f32>) -> Self {
        let samples = output.split_off(CELLS);
        let spectrum = Spectrum::of(&samples, RATE_HZ);
        Self { samples, spectrum }
    }

    /// The power at the frequencies that `keep` accepts, in dB from the tone's.
    fn level_db(&self, keep: impl Fn(f64) -> bool) -> f64 {
        let tone = self
            .spectrum
            .power_where(|hz| (hz - TONE_HZ).abs() < LINE_HZ);
        power_db(self.spectrum.power_where(keep) / tone)
    }

    pub fn order_db(&self, order: i32) -> f64 {
        self.level_db(|hz| (hz - predicted_hz(order)).abs() < LINE_HZ)
    }

    /// The strongest line within 200 Hz of an order's predicted place.
    pub fn order_hz(&self, order: i32) -> f64 {
        let hz = predicted_hz(order);
        strongest_hz(&self.samples, RATE_HZ, hz - 200.0..hz + 200.0)
    }

    /// Everything but the orders up to `order` on both sides.
    pub fn beyond_order_db(&self, order: i32) -> f64 {
        self.level_db(|hz| (-order..=order).all(|k| (hz - predicted_hz(k)).abs() >= LINE_HZ))
    }

    /// Everything but the tone, below an eighth of the sample rate.
    pub fn low_band_db(&self) -> f64 {
        self.level_db(|hz| hz < RATE_HZ / 8.0 && (hz - TONE_HZ).abs() >= LINE_HZ)
    }
}

impl Experiment for Spurs {
    const NAME: &str = "spectrum";

    fn measure() -> Self {
        let (input, delay) = (&tone(TONE_HZ, CELLS + WINDOW), &[DELAY_SAMPLES]);
        Self {
            one_sided: Output::of(play_plain(one_sided(CELLS), input, delay)),
            classic: Output::of(play(fad(CELLS, Quality::Classic), input, delay)),
            clean: Output::of(play(fad(CELLS, Quality::Clean), input, delay)),
            geared_clean: Output::of(play(geared(GEARED_SAMPLES, Quality::Clean), input, delay)),
        }
    }

    fn figure(&self) -> Figure {
        let panel = |name: &str, output: &Output| {
            let title = format!("5 kHz through {name}: B = 44100, 0.74378 s, I = 1.3445");
            let marks = |label, colour, orders: [i32; 4]| {
                Curve::new(label, colour, orders.map(|k| (predicted_hz(k) / 1e3, 0.0))).dots()
            };
            Panel::new(
                title,
                khz_axis(BAND_KHZ),
                Axis::new("Level (dB)", -140.0..10.0),
            )
            .curves([
                Curve::new("Measured", FAD, spectrum_points(&output.spectrum)).thin(),
                marks("Predicted places: orders ±1, ±2", THEORY, [-2, -1, 1, 2]),
                marks("Orders ±3, ±4", GREEN, [-4, -3, 3, 4]),
            ])
        };
        let panels = [
            panel("the paper's one-sided FAD", &self.one_sided),
            panel("FAD Classic", &self.classic),
            panel("geared FAD Clean", &self.geared_clean),
        ];
        Figure::new(1, panels).row_pixels(340)
    }

    fn report(&self) -> Vec<String> {
        let mut lines = Vec::new();
        for (name, output) in [("one-sided", &self.one_sided), ("Classic", &self.classic)] {
            lines.extend([-1, 1, -2, 2, -3, 3].map(|k| {
                let (predicted, hz, level) = (predicted_hz(k), output.order_hz(k), output.order_db(k));
                format!("{name}, order {k:+}: predicted {predicted:.1} Hz, found {hz:.1} Hz at {level:.1} dB")
            }));
            lines.push(format!(
                "{name}: all spurs {:.1} dB, beyond order 2 {:.1}, below Fs/8 {:.1}",
                output.beyond_order_db(0),
                output.beyond_order_db(2),
                output.low_band_db()
            ));
        }
        for (name, output) in [("Clean", &self.clean), ("geared Clean", &self.geared_clean)] {
            lines.push(format!(
                "{name}: all spurs {:.1} dB",
                output.beyond_order_db(0)
            ));
        }
        lines
    }
}
