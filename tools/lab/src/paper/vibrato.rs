//! Section 4.3: the artefacts of a vibrato on both engines.

use super::analysis::{
    BAND_KHZ, fad, fir, geared, grid, one_sided, play, play_plain, power_db, samples_in,
    sonogram_panel, tone,
};
use super::{Experiment, RATE_HZ, formulas};
use crate::plot::{AMBER, Axis, Curve, FAD, FIR, Figure, GREEN, Panel};
use fadline::line::Quality;
use fadline_measure::spectrum::Spectrum;
use std::f64::consts::TAU;

const TONE_HZ: f64 = 5000.0;
/// 12 ms ± 25 % at 1 Hz, which bends the tone by ±1.9 %.
const DELAY_SAMPLES: f64 = 0.012 * RATE_HZ;
const DEPTH: f64 = 0.25;
/// Keeps I from 1.13 to 1.89: within the paper's range, and clear of whole numbers.
const CELLS: usize = 750;
/// What lies this near is the tone itself.
const TONE_WIDTH_HZ: f64 = 0.025 * TONE_HZ + 20.0;
pub const NEAR_HZ: f64 = 1000.0;
const LEAD_IN: usize = 1000;

pub struct Vibrato {
    pub one_sided: Output,
    pub one_sided_fir: Output,
    pub fad: Output,
    pub fir: Output,
    /// The line in the plugin, whose I passes through 2 on this sweep.
    pub geared: Output,
    pub clean_fad: Output,
    pub clean_geared: Output,
    pub clean_fir: Output,
}

pub struct Output {
    /// One cycle of the vibrato.
    cycle: Vec<f32>,
    spectrum: Spectrum,
}

impl Output {
    fn of(line: impl fadline::line::DelayLine) -> Self {
        Self::through(|input, delays| play(line, input, delays))
    }

    fn through(play: impl FnOnce(&[f32], &[f64]) -> Vec<f32>) -> Self {
        // The window spans enough cycles to weigh all parts of one alike.
        let len = LEAD_IN + samples_in(8.0);
        let delay = |n| DELAY_SAMPLES * (1.0 + DEPTH * (TAU * n as f64 / RATE_HZ).sin());
        let delays: Vec<f64> = (0..len).map(delay).collect();
        let output = play(&tone(TONE_HZ, len), &delays);
        Self {
            spectrum: Spectrum::of(&output[LEAD_IN..], RATE_HZ),
            cycle: output[samples_in(1.0)..samples_in(2.0)].to_vec(),
        }
    }

    /// The artefacts within `distance_hz` of the tone, in dB from the tone.
    pub fn within_db(&self, distance_hz: f64) -> f64 {
        let power = |from: f64, to: f64| {
            (self.spectrum).power_where(|hz| (from..to).contains(&(hz - TONE_HZ).abs()))
        };
        power_db(power(TONE_WIDTH_HZ, distance_hz) / power(0.0, TONE_WIDTH_HZ))
    }

    pub fn total_db(&self) -> f64 {
        self.within_db(RATE_HZ)
    }
}

/// A two-pointer line with d from 0 to 1, to tell what the taps do from what the engine does.
fn one_sided_fir(input: &[f32], delays_samples: &[f64]) -> Vec<f32> {
    let sample = |(n, delay): (usize, &f64)| {
        let Some(oldest) = n.checked_sub(*delay as usize + 2) else {
            return 0.0;
        };
        let [h0, h1, h2] = formulas::weights(1.0 - delay.fract()).map(|h| h as f32);
        h0 * input[oldest + 2] + h1 * input[oldest + 1] + h2 * input[oldest]
    };
    delays_samples.iter().enumerate().map(sample).collect()
}

impl Experiment for Vibrato {
    const NAME: &str = "vibrato";

    fn measure() -> Self {
        Self {
            one_sided: Output::through(|input, delays| play_plain(one_sided(CELLS), input, delays)),
            one_sided_fir: Output::through(one_sided_fir),
            fad: Output::of(fad(CELLS, Quality::Classic)),
            fir: Output::of(fir(CELLS, Quality::Classic)),
            geared: Output::of(geared(CELLS, Quality::Classic)),
            clean_fad: Output::of(fad(CELLS, Quality::Clean)),
            clean_geared: Output::of(geared(CELLS, Quality::Clean)),
            clean_fir: Output::of(fir(CELLS, Quality::Clean)),
        }
    }

    fn figure(&self) -> Figure {
        let picture =
            |title, output: &Output| sonogram_panel(title, &output.cycle, 768, BAND_KHZ, -80.0);
        let sum = |label, colour, output: &Output| {
            let distances = grid(160f64.ln(), 20e3f64.ln(), 120).map(f64::exp);
            Curve::new(
                label,
                colour,
                distances.map(|hz| (hz / 1e3, output.within_db(hz))),
            )
        };
        let x = Axis::new("Distance from the tone (kHz)", 0.16..20.0).log();
        let y = Axis::new("Power within that distance (dB)", -65.0..-35.0);
        let sums = Panel::new("Artefacts, summed outwards from the tone", x, y).curves([
            sum("One-sided FAD", AMBER, &self.one_sided),
            sum("FAD", FAD, &self.fad),
            sum("Geared FAD", GREEN, &self.geared),
            sum("FIR", FIR, &self.fir),
        ]);
        let panels = [
            picture("FAD Classic, I from 1.13 to 1.89", &self.fad),
            picture("FIR Classic", &self.fir),
            picture("Geared FAD Classic, as in the plugin", &self.geared),
            sums,
        ];
        Figure::new(2, panels).row_pixels(420)
    }

    fn report(&self) -> Vec<String> {
        let cases = [
            ("one-sided FAD", &self.one_sided),
            ("one-sided FIR", &self.one_sided_fir),
            ("FAD Classic", &self.fad),
            ("geared FAD Classic", &self.geared),
            ("FIR Classic", &self.fir),
            ("FAD Clean", &self.clean_fad),
            ("geared FAD Clean", &self.clean_geared),
            ("FIR Clean", &self.clean_fir),
        ];
        Vec::from(cases.map(|(name, output)| {
            let (near, total) = (output.within_db(NEAR_HZ), output.total_db());
            format!("{name}: artefacts {near:.1} dB within {NEAR_HZ} Hz, {total:.1} dB in all")
        }))
    }
}
