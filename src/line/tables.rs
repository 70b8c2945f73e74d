//! The coefficients of the Clean kernels, computed once and shared by every line.

use std::f64::consts::PI;
use std::sync::LazyLock;

/// Rows from one sample to the next. A straight line between two rows is right to −110 dB at three
/// quarters of the Nyquist frequency.
pub(super) const PHASES: usize = 256;

/// Puts the side lobes near −95 dB. With 24 taps the response is then flat to 0.38 of the sample
/// rate, and with 16 to 0.32.
const KAISER_BETA: f64 = 9.0;

/// Row `p` interpolates `p / PHASES` of the way from tap `TAPS/2 − 1` to the next.
#[repr(align(64))]
pub(super) struct Table<const TAPS: usize>(pub [[f32; TAPS]; PHASES + 1]);

pub(super) struct Tables {
    pub sinc_24: Table<24>,
    pub sinc_16: Table<16>,
    /// Eight taps are too few for a Kaiser window: its ripple would make a feedback loop grow.
    /// Lagrange's kernel, a sinc under a binomial window, never has a gain above one.
    pub lagrange_8: Table<8>,
}

pub(super) static TABLES: LazyLock<Tables> = LazyLock::new(|| Tables {
    sinc_24: Table::new(kaiser_sinc),
    sinc_16: Table::new(kaiser_sinc),
    lagrange_8: Table::new(lagrange),
});

impl<const TAPS: usize> Table<TAPS> {
    /// `weight` takes a tap, the number of taps, and the position counted from tap 0.
    fn new(weight: fn(usize, usize, f64) -> f64) -> Self {
        Self(std::array::from_fn(|phase| {
            let position = (TAPS / 2 - 1) as f64 + phase as f64 / PHASES as f64;
            let row: [f64; TAPS] = std::array::from_fn(|tap| weight(tap, TAPS, position));
            // A gain of exactly one at DC keeps the fraction from modulating low tones.
            let sum: f64 = row.iter().sum();
            row.map(|weight| (weight / sum) as f32)
        }))
    }
}

fn kaiser_sinc(tap: usize, taps: usize, position: f64) -> f64 {
    let distance = position - tap as f64;
    let sinc = match distance {
        0.0 => 1.0,
        _ if distance.fract() == 0.0 => 0.0,
        _ => (PI * distance).sin() / (PI * distance),
    };
    let to_edge = 2.0 * distance / taps as f64;
    sinc * bessel_i0(KAISER_BETA * (1.0 - to_edge * to_edge).sqrt())
}

fn lagrange(tap: usize, taps: usize, position: f64) -> f64 {
    (0..taps)
        .filter(|&other| other != tap)
        .map(|other| (position - other as f64) / (tap as f64 - other as f64))
        .product()
}

/// The power series of I₀, which has converged after 24 terms for arguments up to [`KAISER_BETA`].
fn bessel_i0(x: f64) -> f64 {
    (1..24).rfold(1.0, |sum, k| 1.0 + sum * (x / f64::from(2 * k)).powi(2))
}
