//! Measurements of a single tone.

use std::f64::consts::TAU;

/// A sine as `amplitude × sin(ωn + phase_radians)`.
#[derive(Clone, Copy, Debug)]
pub struct Tone {
    pub amplitude: f64,
    pub phase_radians: f64,
}

/// The least-squares sine of a known frequency in `signal[from..]`, with time counted from the
/// start of `signal`.
pub fn fit(signal: &[f32], from: usize, cycles_per_sample: f64) -> Tone {
    let (mut ss, mut sc, mut cc, mut xs, mut xc) = (0.0, 0.0, 0.0, 0.0, 0.0);
    for (n, &x) in signal.iter().enumerate().skip(from) {
        let (s, c) = (TAU * cycles_per_sample * n as f64).sin_cos();
        ss += s * s;
        sc += s * c;
        cc += c * c;
        xs += f64::from(x) * s;
        xc += f64::from(x) * c;
    }
    let determinant = ss * cc - sc * sc;
    let sine = (xs * cc - xc * sc) / determinant;
    let cosine = (xc * ss - xs * sc) / determinant;
    Tone {
        amplitude: sine.hypot(cosine),
        phase_radians: cosine.atan2(sine),
    }
}

/// A tone's mean frequency, from its first and last upward zero crossings.
pub fn frequency_hz(signal: &[f32], sample_rate_hz: f64) -> f64 {
    let crossings: Vec<f64> = (signal.windows(2).enumerate())
        .filter(|(_, pair)| pair[0] < 0.0 && pair[1] >= 0.0)
        .map(|(n, pair)| n as f64 + f64::from(pair[0] / (pair[0] - pair[1])))
        .collect();
    let [first, .., last] = crossings[..] else {
        panic!("the signal has fewer than two upward zero crossings");
    };
    (crossings.len() - 1) as f64 / (last - first) * sample_rate_hz
}

/// The centre of mass of an impulse response, in samples: its delay at low frequencies.
pub fn centroid_samples(response: &[f32]) -> f64 {
    let moment: f64 = (response.iter().enumerate())
        .map(|(n, &x)| n as f64 * f64::from(x))
        .sum();
    moment / response.iter().map(|&x| f64::from(x)).sum::<f64>()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::signal::sine;

    #[test]
    fn a_known_tone_is_recovered() {
        let signal = &sine(997.0, 0.3, 48_000.0, 5000)[5..];
        let tone = fit(signal, 100, 997.0 / 48_000.0);
        assert!((tone.amplitude - 0.3).abs() < 1e-6);
        assert!((tone.phase_radians - TAU * 5.0 * 997.0 / 48_000.0).abs() < 1e-6);
        assert!((frequency_hz(signal, 48_000.0) - 997.0).abs() < 0.01);
    }
}
