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

/// [`noise`] through a band-pass filter: a sinc under a Hann window, with edges 1/64 of the sample
/// rate wide.
pub fn band_noise(
    seed: u64,
    amplitude: f32,
    [low, high]: [f64; 2],
    sample_rate_hz: f64,
    len: usize,
) -> Vec<f32> {
    const TAPS: usize = 256;
    let taps: Vec<f64> = (0..TAPS)
        .map(|tap| {
            let time = tap as f64 - 0.5 * (TAPS - 1) as f64;
            let low_pass = |hz: f64| 2.0 * (TAU * hz / sample_rate_hz * time).sin() / (TAU * time);
            (low_pass(high) - low_pass(low)) * (0.5 + 0.5 * (TAU * time / TAPS as f64).cos())
        })
        .collect();
    (noise(seed, amplitude, len + TAPS - 1).windows(TAPS))
        .map(|window| (window.iter().zip(&taps)).map(|(&x, tap)| f64::from(x) * tap))
        .map(|products| products.sum::<f64>() as f32)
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
