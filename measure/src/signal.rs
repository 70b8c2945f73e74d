//! Test signals.

use std::f64::consts::TAU;

/// A sine that starts at phase 0.
pub fn sine(frequency_hz: f64, amplitude: f64, sample_rate_hz: f64, len: usize) -> Vec<f32> {
    let radians_per_sample = TAU * frequency_hz / sample_rate_hz;
    (0..len)
        .map(|n| (amplitude * (radians_per_sample * n as f64).sin()) as f32)
        .collect()
}

/// Uniform white noise within ±`amplitude`, the same for the same seed.
pub fn noise(seed: u64, amplitude: f32, len: usize) -> Vec<f32> {
    let mut random = fastrand::Rng::with_seed(seed);
    (0..len)
        .map(|_| amplitude * (2.0 * random.f32() - 1.0))
        .collect()
}

/// One sample of `amplitude`, then silence.
pub fn impulse(amplitude: f32, len: usize) -> Vec<f32> {
    (0..len)
        .map(|n| if n == 0 { amplitude } else { 0.0 })
        .collect()
}

/// Fades in the first `len` samples, so that the signal's own start is no click.
pub fn fade_in(mut signal: Vec<f32>, len: usize) -> Vec<f32> {
    for (n, sample) in signal.iter_mut().take(len).enumerate() {
        *sample *= (0.5 - 0.5 * (TAU * 0.5 * n as f64 / len as f64).cos()) as f32;
    }
    signal
}
