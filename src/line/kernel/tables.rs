//! The coefficients of the Clean kernels, computed once and shared by every line.

use super::farrow::Farrow;
use super::least_squares::Fit;
use super::lookup::{PHASES, Table};
use super::lopsided::Aim;
use crate::simd::boxed;
use std::f64::consts::PI;
use std::sync::LazyLock;

/// The largest β that keeps 24 taps flat to 0.375 of the sample rate (18 kHz at 48 kHz), and 16 taps
/// to 0.31.
const KAISER_BETA: f64 = 9.3;

/// One kernel in both forms: for windows that lie anywhere, and for those that follow one another.
pub(crate) struct Forms<const TAPS: usize, const HALF: usize> {
    pub table: Table<TAPS>,
    pub farrow: Farrow<HALF>,
}

pub(crate) struct Tables {
    pub sinc_24: Box<Forms<24, 12>>,
    sinc_16: Box<Forms<16, 8>>,
    /// Each band's kernel with no far images, which `fit` explains.
    pub fitted_32: Box<Forms<32, 16>>,
    fitted_24: Box<Forms<24, 12>>,
    fitted_16: Box<Forms<16, 8>>,
    /// Eight taps are too few for a Kaiser window: its ripple would make a feedback loop grow.
    /// Lagrange's kernel, a sinc under a binomial window, never has a gain above one.
    pub lagrange_8: Table<8>,
}

pub(crate) static TABLES: LazyLock<Tables> = LazyLock::new(|| Tables {
    sinc_24: boxed(|| Forms::new(windowed(kaiser_on_taps))),
    sinc_16: boxed(|| Forms::new(windowed(kaiser_on_taps))),
    // Of a grid of values, these leave the least error in the band with far images below −95 dB.
    fitted_32: boxed(|| Forms::new(fitted(9.5, Fit::new(0.415, 0.1)))),
    fitted_24: boxed(|| Forms::new(fitted(9.6, Fit::new(0.385, 0.3)))),
    fitted_16: boxed(|| Forms::new(fitted(13.0, Fit::new(0.227, 0.3)))),
    lagrange_8: Table::new(windowed(binomial)),
});

/// One band's kernels for short delays, by how many of their taps lie ahead of the position.
pub(crate) struct ShortTables {
    pub ahead_3: Box<Table<16>>,
    pub ahead_4: Box<Table<16>>,
    pub ahead_8: Box<Table<24>>,
}

// A steeper aim is cleaner below the band's edge, and less clean at it. These are about as steep as it
// takes to match, down to −100 dB, the symmetric kernel that looks as far ahead.
pub(crate) static SHORT_WIDE: LazyLock<ShortTables> =
    LazyLock::new(|| ShortTables::new(0.412, [(0.15, 3.5), (0.1, 6.0), (0.01, 17.0)]));
pub(crate) static SHORT_STANDARD: LazyLock<ShortTables> =
    LazyLock::new(|| ShortTables::new(0.377, [(0.07, 3.5), (0.07, 6.5), (0.001, 26.0)]));

impl ShortTables {
    /// Takes the band's edge, and each kernel's error and power, as an [`Aim`] has them.
    fn new(edge: f64, [three, four, eight]: [(f64, f64); 3]) -> Self {
        let aim = |ahead, (error, power)| Aim {
            ahead,
            edge,
            error,
            power,
        };
        Self {
            ahead_3: boxed(|| Table::new(lopsided(aim(3, three)))),
            ahead_4: boxed(|| Table::new(lopsided(aim(4, four)))),
            ahead_8: boxed(|| Table::new(lopsided(aim(8, eight)))),
        }
    }
}

impl Tables {
    #[inline(always)]
    pub fn of_16(&self, is_fitted: bool) -> &Forms<16, 8> {
        [&self.sinc_16, &self.fitted_16][usize::from(is_fitted)]
    }

    #[inline(always)]
    pub fn of_24(&self, is_fitted: bool) -> &Forms<24, 12> {
        [&self.sinc_24, &self.fitted_24][usize::from(is_fitted)]
    }
}

impl<const TAPS: usize, const HALF: usize> Forms<TAPS, HALF> {
    fn new(weights: impl Fn(f64) -> [f64; TAPS]) -> Self {
        Self {
            table: Table::new(&weights),
            farrow: Farrow::new(weights),
        }
    }
}

impl<const TAPS: usize> Table<TAPS> {
    /// `weights` takes the way from the last tap behind to the next, from 0 to 1.
    fn new(weights: impl Fn(f64) -> [f64; TAPS]) -> Self {
        let row = |phase: usize| weights(phase as f64 / PHASES as f64).map(|weight| weight as f32);
        Self(std::array::from_fn(row))
    }
}

/// A sinc under `window`, which takes a tap and the number of taps.
///
/// The window stays on the taps while the sinc slides beneath it. Below 10 kHz that leaves about
/// 10 dB less error than a window that slides too.
fn windowed<const TAPS: usize>(window: fn(usize, usize) -> f64) -> impl Fn(f64) -> [f64; TAPS] {
    move |fraction| {
        let position = (TAPS / 2 - 1) as f64 + fraction;
        with_unit_gain(std::array::from_fn(|tap| {
            window(tap, TAPS) * sinc(position - tap as f64)
        }))
    }
}

/// A sinc under a Kaiser window that slides with it, as `fit` corrects it.
fn fitted<const TAPS: usize>(beta: f64, fit: Fit<TAPS>) -> impl Fn(f64) -> [f64; TAPS] {
    move |fraction| {
        let position = (TAPS / 2 - 1) as f64 + fraction;
        let row = std::array::from_fn(|tap| {
            let distance = position - tap as f64;
            sinc(distance) * kaiser(beta, distance / (TAPS / 2) as f64) / kaiser(beta, 0.0)
        });
        // A plain copy has no error to correct.
        with_unit_gain(match position.fract() {
            0.0 => row,
            _ => fit.corrected(row, position),
        })
    }
}

fn lopsided<const TAPS: usize>(aim: Aim) -> impl Fn(f64) -> [f64; TAPS] {
    let weights = aim.weights();
    move |fraction| with_unit_gain(weights(fraction))
}

/// The weights that interpolate in the middle of `TAPS` samples: a sinc under a Kaiser window.
pub(crate) fn halfway_weights<const TAPS: usize>(beta: f64) -> [f32; TAPS] {
    let row: [f64; TAPS] = std::array::from_fn(|tap| {
        let distance = tap as f64 - 0.5 * (TAPS - 1) as f64;
        sinc(distance) * kaiser(beta, distance / (TAPS / 2) as f64)
    });
    with_unit_gain(row).map(|weight| weight as f32)
}

/// A gain of exactly one at DC keeps the fraction from modulating low tones.
fn with_unit_gain<const TAPS: usize>(row: [f64; TAPS]) -> [f64; TAPS] {
    let sum: f64 = row.iter().sum();
    row.map(|weight| weight / sum)
}

/// With exact zeros, so that a whole delay is a plain copy.
fn sinc(x: f64) -> f64 {
    match x {
        0.0 => 1.0,
        _ if x.fract() == 0.0 => 0.0,
        _ => (PI * x).sin() / (PI * x),
    }
}

fn kaiser_on_taps(tap: usize, taps: usize) -> f64 {
    kaiser(KAISER_BETA, (2 * tap + 1) as f64 / taps as f64 - 1.0)
}

/// The window runs from −1 to 1.
pub(crate) fn kaiser(beta: f64, from_centre: f64) -> f64 {
    bessel_i0(beta * (1.0 - from_centre * from_centre).sqrt())
}

fn binomial(tap: usize, taps: usize) -> f64 {
    (1..=tap).map(|k| (taps - k) as f64 / k as f64).product()
}

/// The power series of I₀, which has converged after 24 terms for arguments up to 13.
fn bessel_i0(x: f64) -> f64 {
    (1..24).rfold(1.0, |sum, k| 1.0 + sum * (x / f64::from(2 * k)).powi(2))
}
