//! The coefficients of the Clean kernels, computed once and shared by every line.

use std::f64::consts::PI;
use std::sync::LazyLock;

/// Rows from one sample to the next. A straight line between two rows is right to −110 dB at three
/// quarters of the Nyquist frequency.
pub(super) const PHASES: usize = 256;

/// The largest β that keeps 24 taps flat to 0.375 of the sample rate (18 kHz at 48 kHz), and 16 taps
/// to 0.31.
const KAISER_BETA: f64 = 9.3;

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
    sinc_24: Table::new(kaiser),
    sinc_16: Table::new(kaiser),
    lagrange_8: Table::new(binomial),
});

impl<const TAPS: usize> Table<TAPS> {
    /// A sinc under `window`, which takes a tap and the number of taps.
    ///
    /// The window stays on the taps while the sinc slides beneath it. Below 10 kHz that leaves about
    /// 10 dB less error than a window that slides too.
    fn new(window: fn(usize, usize) -> f64) -> Self {
        Self(std::array::from_fn(|phase| {
            let position = (TAPS / 2 - 1) as f64 + phase as f64 / PHASES as f64;
            let row: [f64; TAPS] =
                std::array::from_fn(|tap| window(tap, TAPS) * sinc(position - tap as f64));
            // A gain of exactly one at DC keeps the fraction from modulating low tones.
            let sum: f64 = row.iter().sum();
            row.map(|weight| (weight / sum) as f32)
        }))
    }
}

/// With exact zeros, so that a whole delay is a plain copy.
fn sinc(x: f64) -> f64 {
    match x {
        0.0 => 1.0,
        _ if x.fract() == 0.0 => 0.0,
        _ => (PI * x).sin() / (PI * x),
    }
}

fn kaiser(tap: usize, taps: usize) -> f64 {
    let from_centre = (2 * tap + 1) as f64 / taps as f64 - 1.0;
    bessel_i0(KAISER_BETA * (1.0 - from_centre * from_centre).sqrt())
}

fn binomial(tap: usize, taps: usize) -> f64 {
    (1..=tap).map(|k| (taps - k) as f64 / k as f64).product()
}

/// The power series of I₀, which has converged after 24 terms for arguments up to [`KAISER_BETA`].
fn bessel_i0(x: f64) -> f64 {
    (1..24).rfold(1.0, |sum, k| 1.0 + sum * (x / f64::from(2 * k)).powi(2))
}
