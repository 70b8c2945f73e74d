//! Section 2.3: dithering the delay evens out the treble loss between fractions.

use super::analysis::{
    BAND_KHZ, Spread, bare, fir, grid, khz_axis, play, play_effect, samples_in, seconds_axis,
    sonogram, tone,
};
use super::sidebands::modulated;
use super::{Experiment, RATE_HZ};
use crate::plot::{Axis, Curve, FIR, Figure, GREEN, PURPLE, Panel};
use fadline::effect::{Engine, Quality, Settings};
use fadline_measure::level::{db, rms};
use fadline_measure::tone::fit;
use std::f64::consts::PI;

/// The paper's window. With one pulse in the middle of each, a column is that pulse's spectrum.
const WINDOW: usize = 256;
const DELAY_SAMPLES: f64 = 126.0;
const RAMP_SECONDS: f64 = 2.0;
const TONE_HZ: f64 = 14_000.0;

/// Gains in dB at 14 kHz, against the steady delay's fraction.
pub struct Gains {
    /// The tone with its sidebands, which is what a sonogram with a short window shows.
    pub total: ByFraction,
    pub carrier: ByFraction,
}

pub struct ByFraction(Vec<(f64, f64)>);

pub struct Dither {
    pub plain: Gains,
    /// With the paper's sine of ±0.5 sample.
    pub sine: Gains,
    /// With the effect's Dither, a triangle of ±0.5 sample.
    pub triangle: Gains,
    /// A pulse train on a ramp of one sample a second, without and with Dither.
    ramps: [Vec<f32>; 2],
}

fn settings(delay_samples: f64, dither: bool) -> Settings {
    let mut settings = bare(Engine::Fir, Quality::Classic, delay_samples);
    settings.dither = dither;
    settings
}

impl Gains {
    fn of(system: impl Fn(&[f32], f64) -> Vec<f32>) -> Self {
        // Ten cycles of the dither are measured.
        let input = tone(TONE_HZ, 500 + 6300);
        let gains = |fraction| {
            let output = system(&input, DELAY_SAMPLES + fraction);
            let total = db(rms(&output[500..]) / rms(&input[500..]));
            let carrier = db(fit(&output, 500, TONE_HZ / RATE_HZ).amplitude);
            ((fraction, total), (fraction, carrier))
        };
        let (total, carrier) = grid(0.0, 1.0, 40).map(gains).unzip();
        Self {
            total: ByFraction(total),
            carrier: ByFraction(carrier),
        }
    }
}

impl ByFraction {
    pub fn spread_db(&self) -> Spread {
        Spread::of(self.0.iter().map(|(_, gain)| *gain))
    }
}

impl Experiment for Dither {
    const NAME: &str = "dither";

    fn measure() -> Self {
        let effect = |on| Gains::of(|input, delay| play_effect(input, |_| settings(delay, on)));
        // The height makes a pulse's spectrum 0 dB under a Hann window.
        let pulse = |n| {
            if n % WINDOW == 0 {
                WINDOW as f32 / 4.0
            } else {
                0.0
            }
        };
        let pulses: Vec<f32> = (0..samples_in(RAMP_SECONDS)).map(pulse).collect();
        let ramp = |on| {
            play_effect(&pulses, |n| {
                settings(DELAY_SAMPLES + n as f64 / RATE_HZ, on)
            })
        };
        Self {
            plain: effect(false),
            sine: Gains::of(|input, delay| {
                let delays = modulated(delay, input.len());
                play(fir(200, Quality::Classic), input, &delays)
            }),
            triangle: effect(true),
            ramps: [false, true].map(ramp),
        }
    }

    fn figure(&self) -> Figure {
        let hann = (0..WINDOW).map(|n| (PI * n as f64 / WINDOW as f64).sin().powi(2));
        let hann: Vec<f64> = hann.collect();
        let picture = |how: &str, signal: &[f32]| {
            let title = format!("FIR Classic, pulses on a slow ramp: {how}");
            let levels = Axis::new("Gain (dB)", -6.0..0.0);
            Panel::new(title, seconds_axis(0.0..RAMP_SECONDS), khz_axis(BAND_KHZ))
                .sonogram(sonogram(signal, &hann, WINDOW, levels))
        };
        let gains = |title, of: fn(&Gains) -> &ByFraction| {
            let x = Axis::new("Fraction of the delay (samples)", 0.0..1.0);
            Panel::new(title, x, Axis::new("Gain (dB)", -4.2..0.2)).curves([
                Curve::new("No dither", FIR, of(&self.plain).0.clone()),
                Curve::new("The paper's sine", PURPLE, of(&self.sine).0.clone()).dots(),
                Curve::new("Dither (a triangle)", GREEN, of(&self.triangle).0.clone()),
            ])
        };
        let panels = [
            picture("no dither", &self.ramps[0]),
            picture("Dither", &self.ramps[1]),
            gains("A 14 kHz tone with its sidebands", |gains| &gains.total),
            gains("The 14 kHz carrier alone", |gains| &gains.carrier),
        ];
        Figure::new(2, panels)
    }

    fn report(&self) -> Vec<String> {
        let cases = [
            ("no dither", &self.plain),
            ("sine", &self.sine),
            ("Dither", &self.triangle),
        ];
        let range = |gains: &ByFraction| {
            let gain = gains.spread_db();
            let (least, greatest, width) = (gain.least, gain.greatest, gain.width());
            format!("{least:.2} to {greatest:.2} dB (spread {width:.2})")
        };
        Vec::from(cases.map(|(name, Gains { total, carrier })| {
            format!("{name}: total {}, carrier {}", range(total), range(carrier))
        }))
    }
}
