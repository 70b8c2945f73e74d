//! Section 2.2: a tone through a FIR line whose length swings by half a sample.

use super::analysis::{BAND_KHZ, Spread, fir, grid, play, tone};
use super::formulas::{self, Swing};
use super::interpolator::D_MAX;
use super::{Experiment, RATE_HZ};
use crate::plot::{Axis, Curve, FIR, Figure, GREEN, PURPLE, Panel, THEORY};
use fadline::line::Quality;
use fadline_measure::level::db;
use fadline_measure::tone::fit;
use std::f64::consts::TAU;

const MODULATION_HZ: f64 = 70.0;
/// Holds whole cycles of every carrier and sideband, so that none leaks into another.
const WINDOW: usize = 6300;
const LEAD_IN: usize = 100;

pub struct Sidebands {
    /// For each carrier in hertz, the amplitudes of orders 0 to 4: the greater of each pair.
    carriers: Vec<(f64, [f64; 5])>,
}

/// `len` delays that swing round `centre_samples` as in the paper.
pub(super) fn modulated(centre_samples: f64, len: usize) -> Vec<f64> {
    let swing = |n: usize| D_MAX * (TAU * MODULATION_HZ * n as f64 / RATE_HZ).sin();
    (0..len).map(|n| centre_samples + swing(n)).collect()
}

impl Sidebands {
    /// How far an order lies from the paper's table at worst, for carriers up to `most_hz`, in dB.
    pub fn distance_from_table_db(&self, order: usize, most_hz: f64) -> f64 {
        let carriers = self.carriers.iter().filter(|(hz, _)| *hz <= most_hz);
        let distances = carriers.map(|(hz, measured)| {
            db(measured[order] / formulas::sidebands(*hz, Swing::Whole)[order]).abs()
        });
        Spread::of(distances).greatest
    }

    /// An order's level in dB, from the lowest carrier to the highest.
    pub fn levels_db(&self, order: usize) -> impl Iterator<Item = (f64, f64)> {
        (self.carriers.iter()).map(move |(hz, amplitudes)| (*hz, db(amplitudes[order])))
    }

    /// The carrier in hertz at which an order is strongest, and its level there in dB.
    pub fn strongest(&self, order: usize) -> (f64, f64) {
        let strongest = self.levels_db(order).max_by(|a, b| a.1.total_cmp(&b.1));
        strongest.expect("there are carriers")
    }

    pub fn higher_orders_db(&self) -> f64 {
        self.strongest(3).1.max(self.strongest(4).1)
    }
}

impl Experiment for Sidebands {
    const NAME: &str = "sidebands";

    fn measure() -> Self {
        let delays = modulated(40.0, LEAD_IN + WINDOW);
        let measure = |hz: f64| {
            let output = play(fir(50, Quality::Classic), &tone(hz, delays.len()), &delays);
            let at = |order: f64| fit(&output, LEAD_IN, (hz + order * MODULATION_HZ) / RATE_HZ);
            let pair = |order: f64| at(order).amplitude.max(at(-order).amplitude);
            (hz, std::array::from_fn(|order| pair(order as f64)))
        };
        Self {
            carriers: grid(525.0, 21_525.0, 40).map(measure).collect(),
        }
    }

    fn figure(&self) -> Figure {
        let orders = [
            ("Carrier A₀", FIR),
            ("First A₁", GREEN),
            ("Second A₂", PURPLE),
        ];
        let measured = (orders.into_iter().enumerate()).map(|(order, (label, colour))| {
            let points = self.levels_db(order).map(|(hz, level)| (hz / 1e3, level));
            Curve::new(label, colour, points).dots()
        });
        let table =
            (["The paper's table", "", ""].into_iter().enumerate()).map(|(order, label)| {
                let level = |hz| db(formulas::sidebands(hz, Swing::Whole)[order]);
                let points = grid(400.0, 21_800.0, 200).map(|hz| (hz / 1e3, level(hz)));
                Curve::new(label, THEORY, points).dashed()
            });
        let title = "Carrier and sidebands: FIR Classic, length swung by ±0.5 sample at 70 Hz";
        let y = Axis::new("Level (dB)", -80.0..5.0);
        let panel = Panel::new(title, Axis::new("Carrier (kHz)", BAND_KHZ), y);
        Figure::new(1, [panel.curves(measured).curves(table)]).row_pixels(480)
    }

    fn report(&self) -> Vec<String> {
        let distances = [RATE_HZ / 8.0, RATE_HZ / 4.0, RATE_HZ / 2.0].map(|hz| {
            let [a0, a1, a2] = [0, 1, 2].map(|order| self.distance_from_table_db(order, hz));
            format!("from the table, up to {hz:.0} Hz: A0 {a0:.2}, A1 {a1:.2}, A2 {a2:.2} dB")
        });
        let strongest = [1, 2].map(|order| {
            let (hz, level) = self.strongest(order);
            format!("A{order} is greatest at {hz:.0} Hz: {level:.1} dB")
        });
        let carrier = Spread::of(self.levels_db(0).map(|(_, level)| level)).least;
        let rest = [
            format!("the carrier falls to {carrier:.1} dB"),
            format!("orders 3 and 4: at most {:.0} dB", self.higher_orders_db()),
        ];
        [&distances[..], &strongest, &rest].concat()
    }
}
