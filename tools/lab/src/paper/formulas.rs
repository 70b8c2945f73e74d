//! The paper's formulas, which the measurements are compared with.

use super::RATE_HZ;
use std::f64::consts::TAU;

/// What a delay does to a tone.
#[derive(Clone, Copy, Debug)]
pub struct Response {
    pub magnitude: f64,
    /// The phase delay, less the delay that was asked for.
    pub excess_delay_samples: f64,
}

/// h₀, h₁ and h₂ of equation (1).
pub fn weights(d: f64) -> [f64; 3] {
    [d * (1.0 + d) / 2.0, 1.0 - d * d, -d * (1.0 - d) / 2.0]
}

/// The quadratic interpolator of equation (1), whose delay is D = 1 − d.
pub fn quadratic(d: f64, hz: f64) -> Response {
    let omega = TAU * hz / RATE_HZ;
    let [h0, h1, h2] = weights(d);
    // H(z) times z, which takes out the middle tap's delay of one sample.
    let (real, imaginary) = (h1 + (h0 + h2) * omega.cos(), (h0 - h2) * omega.sin());
    Response {
        magnitude: real.hypot(imaginary),
        excess_delay_samples: d - imaginary.atan2(real) / omega,
    }
}

/// The two things that the paper's τmax can mean, for d in ±0.5.
#[derive(Clone, Copy)]
pub enum Swing {
    /// The whole swing of the phase delay, as when a FIR line's length is modulated.
    Whole,
    /// Only the interpolator's error, as in a FAD line at a steady delay.
    Excess,
}

/// A₀, A₁ and A₂ of the paper's table: the carrier, and each sideband of the first two orders.
pub fn sidebands(hz: f64, swing: Swing) -> [f64; 3] {
    // Both the loss and the delay's error are greatest at the ends of d's range.
    let end = quadratic(0.5, hz);
    let tau_max = match swing {
        Swing::Whole => 0.5 - end.excess_delay_samples,
        Swing::Excess => end.excess_delay_samples,
    };
    let m = (1.0 - end.magnitude) / (1.0 + end.magnitude);
    let a_m = (1.0 + end.magnitude) / 2.0;
    let [j0, j1, j2] = [0, 1, 2].map(|order| bessel_j(order, tau_max * TAU * hz / RATE_HZ));
    [j0 + m * j2, j1 - 0.5 * m * j1, j2 + 0.5 * m * j0].map(|part| a_m * part)
}

/// The estimate of a FAD line's signal-to-error ratio in section 4.2, as a ratio of amplitudes.
pub fn snr(hz: f64, swing: Swing) -> f64 {
    let [a0, a1, a2] = sidebands(hz, swing);
    a0 * a0 / (8f64.sqrt() * a1.hypot(a2))
}

/// The power series, which has converged after 12 terms for `x` up to π/2.
fn bessel_j(order: i32, x: f64) -> f64 {
    let first: f64 = (1..=order).map(|k| 0.5 * x / f64::from(k)).product();
    let ratio = |k: i32| -0.25 * x * x / f64::from(k * (k + order));
    first * (1..12).rfold(1.0, |sum, k| 1.0 + sum * ratio(k))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_bessel_series_gives_the_tabulated_values() {
        for (order, value) in [
            (0, 0.765_197_686_6),
            (1, 0.440_050_585_7),
            (2, 0.114_903_484_9),
        ] {
            assert!((bessel_j(order, 1.0) - value).abs() < 1e-9);
        }
    }
}
