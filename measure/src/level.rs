//! Levels, as amplitudes and in decibels.

/// An amplitude ratio in decibels.
pub fn db(amplitude: f64) -> f64 {
    20.0 * amplitude.log10()
}

/// The amplitude ratio of a level in decibels.
pub fn from_db(level_db: f64) -> f64 {
    10f64.powf(level_db / 20.0)
}

/// The largest magnitude. A NaN counts as infinite, so that it fails any bound.
pub fn peak(signal: &[f32]) -> f64 {
    signal
        .iter()
        .map(|x| if x.is_nan() { f32::INFINITY } else { x.abs() })
        .fold(0.0, f32::max)
        .into()
}

/// The root mean square.
pub fn rms(signal: &[f32]) -> f64 {
    let energy: f64 = signal.iter().map(|&x| f64::from(x).powi(2)).sum();
    (energy / signal.len() as f64).sqrt()
}

/// The peak of `a − b`, in dBFS.
pub fn peak_difference_db(a: &[f32], b: &[f32]) -> f64 {
    assert_eq!(a.len(), b.len(), "the signals differ in length");
    assert!(!a.is_empty(), "there is nothing to compare");
    let difference: Vec<f32> = a.iter().zip(b).map(|(a, b)| a - b).collect();
    db(peak(&difference))
}
