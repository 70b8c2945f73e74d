//! Sections 4.1 and 4.2: the spectrum of a tone through a FAD line at a steady delay.

use super::analysis::{
    BAND_KHZ, fad, khz_axis, play, power_db, spectrum_points, strongest_hz, tone,
};
use super::{Experiment, RATE_HZ};
use crate::plot::{Axis, Curve, FAD, Figure, GREEN, Panel, THEORY};
use fadline::line::Quality;
use fadline_measure::spectrum::Spectrum;

pub(super) const CELLS: usize = 44_100;
pub(super) const DELAY_SAMPLES: f64 = 0.743_78 * RATE_HZ;
const TONE_HZ: f64 = 5000.0;
const WINDOW: usize = 16_384;
/// The half-width of one line in the spectrum.
const LINE_HZ: f64 = 20.0;

pub struct Spurs {
    pub classic: Output,
    pub clean: Output,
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
    fn of(quality: Quality) -> Self {
        let input = tone(TONE_HZ, CELLS + WINDOW);
        let samples = play(fad(CELLS, quality), &input, &[DELAY_SAMPLES]).split_off(CELLS);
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
        Self {
            classic: Output::of(Quality::Classic),
            clean: Output::of(Quality::Clean),
        }
    }

    fn figure(&self) -> Figure {
        let panel = |name: &str, output: &Output| {
            let title = format!("5 kHz through FAD {name}: B = 44100, 0.74378 s, I = 1.3445");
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
        let panels = [panel("Classic", &self.classic), panel("Clean", &self.clean)];
        Figure::new(1, panels).row_pixels(340)
    }

    fn report(&self) -> Vec<String> {
        let Self { classic, clean } = self;
        let orders = [-1, 1, -2, 2, -3, 3].map(|k| {
            let (predicted, hz, level) =
                (predicted_hz(k), classic.order_hz(k), classic.order_db(k));
            format!("order {k:+}: predicted {predicted:.1} Hz, found {hz:.1} Hz at {level:.1} dB")
        });
        let sums = [
            format!("all spurs: {:.1} dB", classic.beyond_order_db(0)),
            format!("beyond order 2: {:.1} dB", classic.beyond_order_db(2)),
            format!("below Fs/8: {:.1} dB", classic.low_band_db()),
            format!("all spurs with Clean: {:.1} dB", clean.beyond_order_db(0)),
        ];
        [&orders[..], &sums].concat()
    }
}
