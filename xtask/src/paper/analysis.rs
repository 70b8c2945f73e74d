//! What the experiments share.

use fadline_measure::spectrum::Spectrum;
use std::ops::Range;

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
