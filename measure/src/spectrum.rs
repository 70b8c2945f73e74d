//! Measurements in the frequency domain.

use crate::level::{db, peak};
use realfft::RealFftPlanner;
use realfft::num_complex::Complex;
use std::f64::consts::{PI, TAU};
use std::ops::Range;

/// A power spectrum, scaled so that a sine of amplitude A peaks at A².
#[derive(Clone, Debug)]
pub struct Spectrum {
    pub power: Vec<f64>,
    pub bin_hz: f64,
}

impl Spectrum {
    /// The spectrum under a Kaiser window whose side lobes lie below −150 dB.
    pub fn of(signal: &[f32], sample_rate_hz: f64) -> Self {
        Self::windowed(signal, &kaiser(signal.len(), 20.0), sample_rate_hz)
    }

    /// The spectrum under `window`, which is as long as the signal.
    pub fn windowed(signal: &[f32], window: &[f64], sample_rate_hz: f64) -> Self {
        let gain = 2.0 / window.iter().sum::<f64>();
        let samples = (signal.iter().zip(window)).map(|(&x, w)| f64::from(x) * w * gain);
        let bins = transform(samples.collect());
        Self {
            power: bins.iter().map(Complex::norm_sqr).collect(),
            bin_hz: sample_rate_hz / signal.len() as f64,
        }
    }

    /// The summed power of the bins whose frequency in hertz `keep` accepts.
    pub fn power_where(&self, keep: impl Fn(f64) -> bool) -> f64 {
        (self.power.iter().enumerate())
            .filter(|(bin, _)| keep(*bin as f64 * self.bin_hz))
            .map(|(_, power)| power)
            .sum()
    }

    /// The power within 2.5 % + 20 Hz of a tone over all other power, in dB.
    pub fn signal_to_rest_db(&self, tone_hz: f64) -> f64 {
        let near = |hz: f64| (hz - tone_hz).abs() <= 0.025 * tone_hz + 20.0;
        db((self.power_where(near) / self.power_where(|hz| !near(hz))).sqrt())
    }
}

/// The peak of what lies above `corner_hz`, in dBFS: the size of a click under a low tone.
///
/// The filter is flat from the corner up and down by 130 dB at half the corner. Its half-length,
/// about 10 periods of the corner, goes unmeasured at each end of the signal.
pub fn peak_above_db(signal: &[f32], corner_hz: f64, sample_rate_hz: f64) -> f64 {
    const STRETCH: usize = 1024;
    let half = (9.0 * sample_rate_hz / corner_hz).ceil() as usize;
    let cutoff = 0.75 * corner_hz / sample_rate_hz;
    let taps: Vec<f64> = (kaiser(2 * half + 1, 14.0).iter().enumerate())
        .map(|(n, window)| match n as f64 - half as f64 {
            0.0 => 1.0 - 2.0 * cutoff,
            t => -window * (TAU * cutoff * t).sin() / (PI * t),
        })
        .collect();
    assert!(signal.len() > taps.len(), "the signal is too short");
    // Tap by tap over a stretch at a time, which the compiler can vectorise.
    let mut high = Vec::new();
    for start in (0..=signal.len() - taps.len()).step_by(STRETCH) {
        let stretch = &signal[start..signal.len().min(start + STRETCH + taps.len() - 1)];
        let stretch: Vec<f64> = stretch.iter().map(|&x| x.into()).collect();
        let mut sums = vec![0.0; stretch.len() + 1 - taps.len()];
        for (offset, tap) in taps.iter().enumerate() {
            (sums.iter_mut().zip(&stretch[offset..])).for_each(|(sum, x)| *sum += x * tap);
        }
        high.extend(sums.into_iter().map(|sum| sum as f32));
    }
    db(peak(&high))
}

/// A Kaiser window.
pub fn kaiser(len: usize, beta: f64) -> Vec<f64> {
    let bessel_i0 = |x: f64| -> f64 {
        let terms = (1..60).scan(1.0, |term, k| {
            *term *= (x / (2.0 * f64::from(k))).powi(2);
            Some(*term)
        });
        1.0 + terms.sum::<f64>()
    };
    let centre = bessel_i0(beta);
    (0..len)
        .map(|n| 2.0 * n as f64 / (len - 1) as f64 - 1.0)
        .map(|x| bessel_i0(beta * (1.0 - x * x).sqrt()) / centre)
        .collect()
}

/// The frequency of the strongest line within `band_hz`, found between the bins.
pub fn strongest_hz(signal: &[f32], sample_rate_hz: f64, band_hz: Range<f64>) -> f64 {
    let Spectrum { power, bin_hz } = Spectrum::of(signal, sample_rate_hz);
    let bins = (1..power.len() - 1).filter(|&bin| band_hz.contains(&(bin as f64 * bin_hz)));
    let bin = bins.max_by(|&a, &b| power[a].total_cmp(&power[b]));
    let bin = bin.expect("the band holds a bin");
    // The window's main lobe is nearly Gaussian, which is a parabola in decibels.
    let [below, top, above] = [bin - 1, bin, bin + 1].map(|bin| power[bin].ln());
    (bin as f64 + 0.5 * (below - above) / (below - 2.0 * top + above)) * bin_hz
}

fn transform(mut samples: Vec<f64>) -> Vec<Complex<f64>> {
    let fft = RealFftPlanner::new().plan_fft_forward(samples.len());
    let mut bins = fft.make_output_vec();
    fft.process(&mut samples, &mut bins)
        .expect("the buffers come from the plan");
    bins
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::signal::sine;

    #[test]
    fn a_spur_of_known_size_is_measured_by_both_methods() {
        let spur = sine(6100.0, 1e-5, 48_000.0, 48_000);
        let tone = sine(110.0, 0.1, 48_000.0, 48_000);
        let both: Vec<f32> = tone.iter().zip(&spur).map(|(a, b)| a + b).collect();
        assert!((Spectrum::of(&both, 48_000.0).signal_to_rest_db(110.0) - 80.0).abs() < 0.1);
        assert!((peak_above_db(&both, 6000.0, 48_000.0) + 100.0).abs() < 0.1);
        assert!(peak_above_db(&tone, 6000.0, 48_000.0) < -130.0);
    }
}
