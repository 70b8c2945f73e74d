//! What the experiments share: ways to play the library, and to look at what comes out.

use super::RATE_HZ;
use crate::plot::{Axis, Panel, Sonogram};
use fadline::effect::{Effect, Engine, Settings, Transport};
use fadline::line::plain::{Line, Taps};
use fadline::line::{DelayLine, FadLine, FirLine, GearedFadLine, Quality};
use fadline_measure::signal::sine;
use fadline_measure::spectrum::Spectrum;
pub use fadline_measure::spectrum::strongest_hz;
use std::f64::consts::TAU;
use std::ops::Range;

pub fn fad(cells: usize, quality: Quality) -> FadLine {
    FadLine::new(cells, quality).expect("the experiments' sizes are possible")
}

/// The plugin's line. Its largest ring has 1.2 cells for each sample of the longest delay.
pub fn geared(longest_delay_samples: usize, quality: Quality) -> GearedFadLine {
    GearedFadLine::new(longest_delay_samples as f64, quality)
        .expect("the experiments' sizes are possible")
}

/// The line as section 3.2 describes it, where `fad` in Classic takes the nearest three values.
pub fn one_sided(cells: usize) -> Line {
    Line::new(cells, Taps::OneSided).expect("the experiments' sizes are possible")
}

pub fn fir(longest_delay_samples: usize, quality: Quality) -> FirLine {
    FirLine::new(longest_delay_samples as f64, quality)
        .expect("the experiments' sizes are possible")
}

pub fn play(mut line: impl DelayLine, input: &[f32], delays_samples: &[f64]) -> Vec<f32> {
    let mut samples = input.to_vec();
    line.process(&mut samples, delays_samples);
    samples
}

/// [`play`] for the plain line. Here too the last delay holds.
pub fn play_plain(mut line: Line, input: &[f32], delays_samples: &[f64]) -> Vec<f32> {
    let (mut samples, last) = (input.to_vec(), delays_samples.len() - 1);
    for (n, sample) in samples.iter_mut().enumerate() {
        let output = line.read();
        // A write moves the pointer to the next sample.
        line.write(*sample, delays_samples[if n < last { n + 1 } else { last }]);
        *sample = output;
    }
    samples
}

/// The effect as one bare line: all wet, with no sweep, and quick to follow its delay.
pub fn bare(engine: Engine, quality: Quality, delay_samples: f64) -> Settings {
    let mut settings = Settings::default();
    (settings.engine, settings.quality) = (engine, quality);
    (settings.mix_percent, settings.depth_percent) = (100.0, 0.0);
    (settings.delay_ms, settings.glide_ms) = ((1e3 * delay_samples / RATE_HZ) as f32, 10.0);
    settings
}

/// Plays `input` through the effect that the plugin runs, with the settings for each sample number.
pub fn play_effect(input: &[f32], settings_at: impl Fn(usize) -> Settings) -> Vec<f32> {
    const BLOCK: usize = 32;
    let mut effect = Effect::new(RATE_HZ, 1).expect("the paper's rate is possible");
    let mut samples = input.to_vec();
    for (n, block) in (0..).step_by(BLOCK).zip(samples.chunks_mut(BLOCK)) {
        effect.process(&mut [block], &settings_at(n), &Transport::default());
    }
    samples
}

/// A sine at full scale.
pub fn tone(hz: f64, len: usize) -> Vec<f32> {
    sine(hz, 1.0, RATE_HZ, len)
}

pub fn samples_in(seconds: f64) -> usize {
    (seconds * RATE_HZ).round() as usize
}

/// `steps` + 1 even values from `from` to `to`.
pub fn grid(from: f64, to: f64, steps: usize) -> impl Iterator<Item = f64> + Clone {
    (0..=steps).map(move |step| from + (to - from) * step as f64 / steps as f64)
}

/// The least, the mean and the greatest of some values.
#[derive(Clone, Copy, Debug)]
pub struct Spread {
    pub least: f64,
    pub mean: f64,
    pub greatest: f64,
}

impl Spread {
    pub fn of(values: impl IntoIterator<Item = f64>) -> Self {
        let values: Vec<f64> = values.into_iter().collect();
        // `min` and `max` would pass over these, and so would a test.
        assert!(!values.is_empty() && !values.iter().any(|value| value.is_nan()));
        Self {
            least: values.iter().copied().fold(f64::INFINITY, f64::min),
            mean: values.iter().sum::<f64>() / values.len() as f64,
            greatest: values.iter().copied().fold(f64::NEG_INFINITY, f64::max),
        }
    }

    pub fn width(self) -> f64 {
        self.greatest - self.least
    }
}

pub fn power_db(power: f64) -> f64 {
    10.0 * power.log10()
}

/// How a linear `system` transposes a tone, from each sample to the next. A sine and a cosine
/// together give the output's phase at every sample, so no window blurs a sudden change.
pub fn transposition(system: impl Fn(&[f32]) -> Vec<f32>, len: usize) -> Vec<f64> {
    const PERIOD: usize = 16;
    let wave = sine(1.0, 1.0, PERIOD as f64, len + PERIOD / 4);
    let (sines, cosines) = (system(&wave[..len]), system(&wave[PERIOD / 4..]));
    let phases: Vec<f64> = (sines.iter().zip(&cosines))
        .map(|(&sine, &cosine)| f64::from(sine).atan2(cosine.into()))
        .collect();
    (phases.windows(2))
        .map(|pair| (pair[1] - pair[0]).rem_euclid(TAU) / TAU * PERIOD as f64)
        .collect()
}

/// Levels in dB under `window` every `hop` samples, against seconds and kilohertz.
pub fn sonogram(signal: &[f32], window: &[f64], hop: usize, levels: Axis) -> Sonogram {
    let column = |frame| Spectrum::windowed(frame, window, RATE_HZ).power;
    Sonogram {
        columns: (signal.windows(window.len()).step_by(hop))
            .map(|frame| column(frame).into_iter().map(power_db).collect())
            .collect(),
        first_x: 0.5 * window.len() as f64 / RATE_HZ,
        step_x: hop as f64 / RATE_HZ,
        step_y: RATE_HZ / 1e3 / window.len() as f64,
        levels,
    }
}

/// A whole signal's sonogram, from full scale down to `floor_db`.
pub fn sonogram_panel(
    title: &str,
    signal: &[f32],
    window_len: usize,
    khz: Range<f64>,
    floor_db: f64,
) -> Panel {
    let window = fadline_measure::spectrum::kaiser(window_len, 12.0);
    let levels = Axis::new("Level (dB)", floor_db..0.0);
    let sonogram = sonogram(signal, &window, signal.len() / 400, levels);
    let time = seconds_axis(0.0..signal.len() as f64 / RATE_HZ);
    Panel::new(title, time, khz_axis(khz)).sonogram(sonogram)
}

pub fn seconds_axis(range: Range<f64>) -> Axis {
    Axis::new("Time (s)", range)
}

pub fn khz_axis(range: Range<f64>) -> Axis {
    Axis::new("Frequency (kHz)", range)
}

/// The whole band, in kilohertz.
pub const BAND_KHZ: Range<f64> = 0.0..RATE_HZ / 2e3;

/// A spectrum as points of kilohertz and decibels.
pub fn spectrum_points(spectrum: &Spectrum) -> impl Iterator<Item = (f64, f64)> {
    (spectrum.power.iter().enumerate())
        .map(|(bin, &power)| (bin as f64 * spectrum.bin_hz / 1e3, power_db(power)))
}
