//! The stretched kernel's weights, for any stretch and any position.
//!
//! A tap's weight depends only on its *time*: how far it lies from the position, in samples of the
//! output. The stretches are cut into narrow steps, and the way from one cell to the next into a few
//! phases. Within one of each, a tap's time moves so little that a short polynomial gives its weight.
//! The stretch itself is never rounded, so nothing is heard at a step.

use super::limits::{HALF_SAMPLES, MOST_STRETCH};
use crate::line::kernel::least_squares::inverted;
use crate::simd::MOST_LANES;
use fearless_simd::{f32x8, f32x16, prelude::*};
use std::array::from_fn;
use std::f64::consts::{PI, TAU};
use std::sync::LazyLock;

/// The cut-off in cycles a sample, and the window. They make the kernel flat to 0.36, and 90 dB down
/// from 0.546, which at 44.1 kHz folds to 20 kHz.
const CUT_OFF: f64 = 0.45;
const KAISER_BETA: f64 = 9.3;

/// With these three, a read is within −105 dB of the kernel's own.
const TERMS: usize = 6;
const STEPS_AN_OCTAVE: u32 = 16;
/// Each further octave has half as many.
const MOST_PHASES: u32 = 4;

/// A stretch's step is the leading bits of its `f32`.
const FINER_BITS: u32 = FRACTION_BITS - STEPS_AN_OCTAVE.ilog2();
const FRACTION_BITS: u32 = f32::MANTISSA_DIGITS - 1;
const ONE_BITS: u32 = 1f32.to_bits();
const STEPS: u32 = ((MOST_STRETCH as f32).to_bits() - ONE_BITS) >> FINER_BITS;

/// The polynomials of a vector of taps, the constant terms first.
#[repr(align(64))]
struct Taps([[f32; MOST_LANES]; TERMS]);

/// A row of taps for each phase of each step.
pub(crate) struct Table {
    row_starts: [u32; (STEPS * MOST_PHASES) as usize],
    taps: Vec<Taps>,
}

/// How to find the weights for one read.
#[derive(Clone, Copy)]
pub(super) struct Lookup {
    pub row: u32,
    /// The window has so many taps, half of them on either side of the position.
    pub taps: u32,
    /// How far the first tap is from where its polynomial is centred, and how much further each next is.
    pub offset: f32,
    pub drift: f32,
}

impl Lookup {
    /// For a read `fraction` of the way from one cell to the next, which passes `stretch` cells a sample.
    /// It has no branch and no cast, so the compiler can work out a vector of them at once.
    #[inline(always)]
    pub fn new(fraction: f32, stretch: f32) -> Self {
        /// A sum with this is rounded to a whole number, which its lowest bits hold.
        const ROUNDER: f32 = (3 << 22) as f32;
        let whole = |x: f32| (x + ROUNDER).to_bits().wrapping_sub(ROUNDER.to_bits()) as i32;
        let bits = (stretch.to_bits()).clamp(ONE_BITS, (MOST_STRETCH as f32).to_bits() - 1);
        let step = Step((bits - ONE_BITS) >> FINER_BITS);
        let phase = whole(fraction * step.phases() - 0.5).max(0);
        let phase = phase.min(whole(step.phases()) - 1);
        // The widest stretch is a multiple of 1/16, so this rounds up.
        let vectors = whole(step.stretch(2) * (2 * HALF_SAMPLES / MOST_LANES) as f32 + 0.45);
        let (taps, drift) = (
            vectors * MOST_LANES as i32,
            step.stretch(1) / f32::from_bits(bits) - 1.0,
        );
        let first_tap = (1 - taps / 2) as f32 - fraction;
        Self {
            row: step.0 * MOST_PHASES + phase as u32,
            taps: taps as u32,
            offset: step.middle_of(phase) - fraction + first_tap * drift,
            drift,
        }
    }
}

#[derive(Clone, Copy)]
struct Step(u32);

impl Step {
    /// At its start, middle or end: 0, 1 or 2.
    #[inline(always)]
    fn stretch(self, halves: u32) -> f32 {
        f32::from_bits(ONE_BITS + ((2 * self.0 + halves) << (FINER_BITS - 1)))
    }

    #[inline(always)]
    fn phases(self) -> f32 {
        let octaves = (self.0 / STEPS_AN_OCTAVE).min(MOST_PHASES.ilog2());
        f32::from_bits((MOST_PHASES as f32).to_bits() - (octaves << FRACTION_BITS))
    }

    /// In cells.
    #[inline(always)]
    fn middle_of(self, phase: i32) -> f32 {
        (phase as f32 + 0.5) / self.phases()
    }
}

impl Table {
    /// The first call makes it, which allocates half a megabyte.
    pub fn shared() -> &'static Self {
        static TABLE: LazyLock<Table> = LazyLock::new(Table::new);
        &TABLE
    }

    fn new() -> Self {
        let (mut row_starts, mut taps, fit) = ([0; _], Vec::new(), Fit::new());
        for step in (0..STEPS).map(Step) {
            let [least, middle] = [0, 1].map(|halves| f64::from(step.stretch(halves)));
            for phase in 0..step.phases() as i32 {
                let lookup = Lookup::new(step.middle_of(phase), step.stretch(1));
                row_starts[lookup.row as usize] = taps.len() as u32;
                let tap = |tap: u32| {
                    let cells = f64::from(tap + 1) - f64::from(lookup.taps / 2);
                    let cells = cells - f64::from(step.middle_of(phase));
                    let furthest = (cells.abs() + 0.5 / f64::from(step.phases())) * middle / least;
                    fit.round(cells, furthest - cells.abs(), middle)
                };
                for first in (0..lookup.taps).step_by(MOST_LANES) {
                    let lanes: [_; MOST_LANES] = from_fn(|lane| tap(first + lane as u32));
                    taps.push(Taps(from_fn(|term| lanes.map(|terms| terms[term]))));
                }
            }
        }
        taps.shrink_to_fit();
        Self { row_starts, taps }
    }

    /// Lanes that add up to the weighted sum of a window, and to that of the weights. The first over the
    /// second is the signal, with a gain of exactly one at DC.
    #[inline(always)]
    pub(super) fn sums<S: Simd>(&self, simd: S, lookup: Lookup, window: &[f32]) -> [f32x8<S>; 2] {
        let start = self
            .row_starts
            .get(lookup.row as usize)
            .map_or(0, |&it| it as usize);
        let (window, mut sums) = (window.as_chunks().0, [f32x16::splat(simd, 0.0); 2]);
        let mut offsets =
            f32x16::from_fn(simd, |lane| lane as f32).mul_add(lookup.drift, lookup.offset);
        for (Taps(terms), cells) in self.taps[start..][..window.len()].iter().zip(window) {
            let mut weights = f32x16::load_array_ref(simd, &terms[TERMS - 1]);
            for term in (0..TERMS - 1).rev() {
                weights = weights.mul_add(offsets, f32x16::load_array_ref(simd, &terms[term]));
            }
            sums[0] = weights.mul_add(f32x16::load_array_ref(simd, cells), sums[0]);
            sums[1] += weights;
            offsets += MOST_LANES as f32 * lookup.drift;
        }
        let [(a, b), (c, d)] = [sums[0].split(), sums[1].split()];
        [a + b, c + d]
    }
}

/// Finds the polynomial that meets the kernel at Chebyshev's points.
struct Fit {
    points: [f64; TERMS],
    /// Takes the values at those to the terms.
    solver: [[f64; TERMS]; TERMS],
}

impl Fit {
    fn new() -> Self {
        let points: [f64; TERMS] = from_fn(|n| ((n as f64 + 0.5) * PI / TERMS as f64).cos());
        let solver = inverted(points.map(|point| from_fn(|term| point.powi(term as i32))));
        Self { points, solver }
    }

    /// The terms in the distance from a tap, for up to `leeway` either way. All is in cells, at a stretch.
    fn round(&self, tap: f64, leeway: f64, stretch: f64) -> [f32; TERMS] {
        let values = (self.points).map(|point| kernel((tap + point * leeway) / stretch) / stretch);
        from_fn(|term| {
            let sum: f64 = (self.solver[term].iter().zip(values))
                .map(|(a, b)| a * b)
                .sum();
            (sum / leeway.powi(term as i32)) as f32
        })
    }
}

/// A sinc under Kaiser's window, to any scale. The window is ten terms of the power series of I₀, without
/// its constant. So it ends in zero, and a cell comes into it with no step.
fn kernel(time_samples: f64) -> f64 {
    let inside = (1.0 - (time_samples / HALF_SAMPLES as f64).powi(2)).max(0.0);
    let growth = |k: u8| inside * (0.5 * KAISER_BETA / f64::from(k)).powi(2);
    let window = (1..=10).rfold(0.0, |rest, k| growth(k) * (1.0 + rest));
    let angle = (TAU * CUT_OFF * time_samples).abs().max(1e-9);
    window * angle.sin() / angle
}

#[cfg(test)]
mod tests {
    use super::*;
    use fadline_measure::level::db;

    #[test]
    fn every_stretch_reads_a_tone_as_the_kernel_itself_would() {
        let (mut random, mut worst) = (fastrand::Rng::with_seed(1), 0f64);
        for trial in 0..20_000 {
            let stretch = match trial {
                ..8 => [1.0, 2.0, 2f32.next_down(), MOST_STRETCH as f32][trial % 4],
                _ => (MOST_STRETCH as f32).powf(random.f32()),
            };
            let fraction = if trial < 8 {
                (trial / 4) as f32
            } else {
                random.f32()
            };
            let lookup = Lookup::new(fraction, stretch);
            // Half of them lie in the band that is kept.
            let cycles = 0.5 * random.f64() / f64::from([1.0, stretch][trial % 2]);
            let (half, start) = (lookup.taps as usize / 2, random.f64());
            let cells = (0..2 * half).map(|n| (TAU * (start + cycles * n as f64)).sin() as f32);
            let cells = Vec::from_iter(cells);
            let time = |n: usize| {
                ((n + 1) as f64 - half as f64 - f64::from(fraction)) / f64::from(stretch)
            };
            let gain: f64 = (0..2 * half).map(|n| kernel(time(n))).sum();
            let expected: f64 = (0..2 * half)
                .map(|n| kernel(time(n)) * f64::from(cells[n]))
                .sum();
            let simd = fearless_simd::Fallback::new();
            let [sum, weight] = Table::shared().sums(simd, lookup, &cells);
            let found = sum.reduce_sum() / weight.reduce_sum();
            worst = worst.max((f64::from(found) - expected / gain).abs());
        }
        println!("{:.1} dB", db(worst));
        assert!(db(worst) < -105.0, "{:.1} dB", db(worst));
    }
}
