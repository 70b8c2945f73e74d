//! Keeps DC from building up in the loop. It subtracts a one-pole low-pass.

use super::{BackStage, Complex, Frequency, Run, Stage};
use crate::effect::Settings;
use crate::line::block::LANES;
use fearless_simd::{f32x8, prelude::*};
use std::f64::consts::TAU;

/// Low enough to leave the bass of a long echo alone.
pub const DC_CORNER_HZ: f64 = 5.0;

pub struct DcBlocker {
    /// The low-pass's pole to the powers 1, 2, 4 and 8, and one less the pole.
    poles: [f32; 4],
    leak: f32,
    make_up: f32,
}

/// Rounded as its eighth power, on which the gain at DC hangs.
fn pole(sample_rate_hz: f64) -> f64 {
    f64::from((-8.0 * TAU * DC_CORNER_HZ / sample_rate_hz).exp() as f32).powf(0.125)
}

/// Makes the gain exactly one at the Nyquist frequency, and so less elsewhere.
fn make_up(pole: f64) -> f64 {
    (1.0 + pole) / (2.0 * pole)
}

impl Stage for DcBlocker {
    /// The last eight samples of the signal, and of the DC found in it.
    type Memory = [[f32; LANES]; 2];

    fn new(sample_rate_hz: f64) -> Self {
        let pole = pole(sample_rate_hz);
        Self {
            poles: [1, 2, 4, 8].map(|n| pole.powi(n) as f32),
            leak: (1.0 - pole) as f32,
            make_up: make_up(pole) as f32,
        }
    }

    fn response(_settings: &Settings, at: Frequency) -> Complex {
        let pole = pole(at.sample_rate_hz);
        (1.0 - (1.0 - pole) / (1.0 - pole * at.unit_delay())) * make_up(pole)
    }
}

impl DcBlocker {
    /// Takes the low-pass on by eight samples. Its stages are the input, sums of two and
    /// of four samples of that, and the output.
    ///
    /// Each output is the one eight samples before, plus a weighted sum of the input since. So every
    /// sample gets the same arithmetic wherever a run starts. At full feedback even a difference in
    /// rounding would add up, and make the sound depend on the block size.
    #[inline(always)]
    fn low_pass<S: Simd>(&self, [x, two, four, y]: [f32x8<S>; 4], next: f32x8<S>) -> [f32x8<S>; 4] {
        let [pole, pole_2, pole_4, pole_8] = self.poles;
        let next_two = x.slide::<7>(next).mul_add(pole, next);
        let next_four = two.slide::<6>(next_two).mul_add(pole_2, next_two);
        let eight = four.slide::<4>(next_four).mul_add(pole_4, next_four);
        [
            next,
            next_two,
            next_four,
            y.mul_add(pole_8, eight * self.leak),
        ]
    }
}

impl BackStage for DcBlocker {
    /// The low-pass before and after the latest group.
    type Running<'a, S: Simd> = [[f32x8<S>; 4]; 2];

    #[inline(always)]
    fn begin<S: Simd>(
        &self,
        simd: S,
        [signal, dc]: Self::Memory,
        _run: &Run,
    ) -> [[f32x8<S>; 4]; 2] {
        let mut now = self.low_pass(
            [f32x8::splat(simd, 0.0); 4],
            f32x8::load_array(simd, signal),
        );
        now[3] = f32x8::load_array(simd, dc);
        [now; 2]
    }

    #[inline(always)]
    fn step<S: Simd>(
        &self,
        [before, now]: &mut [[f32x8<S>; 4]; 2],
        _group: usize,
        x: f32x8<S>,
    ) -> f32x8<S> {
        (*before, *now) = (*now, self.low_pass(*now, x));
        (x - now[3]) * self.make_up
    }

    #[inline(always)]
    fn end<S: Simd>(&self, [before, now]: [[f32x8<S>; 4]; 2], len: usize) -> Self::Memory {
        let [signal, dc] = last_eight([before[0], before[3]], [now[0], now[3]], len);
        // Far below silence, since this cut alone does fall where a run ends.
        let dc = (dc.abs().simd_gt(1e-20)).select(dc, f32x8::splat(dc.simd, 0.0));
        [signal.to_array(), dc.to_array()]
    }
}

/// For each of two signals, the last eight of `len` samples, which end somewhere in `now`. They
/// share the one jump, which is hard to predict while the delay sweeps.
#[inline(always)]
fn last_eight<S: Simd>(before: [f32x8<S>; 2], now: [f32x8<S>; 2], len: usize) -> [f32x8<S>; 2] {
    macro_rules! slid {
        ($by:literal) => {
            [
                before[0].slide::<$by>(now[0]),
                before[1].slide::<$by>(now[1]),
            ]
        };
    }
    match len % LANES {
        0 => now,
        1 => slid!(1),
        2 => slid!(2),
        3 => slid!(3),
        4 => slid!(4),
        5 => slid!(5),
        6 => slid!(6),
        _ => slid!(7),
    }
}
