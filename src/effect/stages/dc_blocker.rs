//! Keeps DC from building up at full feedback. It subtracts a one-pole low-pass.
//!
//! A loop that loses nothing keeps for good any DC that gets in, or that its limiter makes, so here
//! the filter has to be inside it. Below full feedback it is out of circuit, and `dc_trap` acts.

use super::{BackStage, Complex, Frequency, Run, Stage, loop_gain};
use crate::effect::Settings;
use crate::effect::smooth::Fade;
use crate::line::block::LANES;
use fearless_simd::{f32x8, prelude::*};
use std::f64::consts::TAU;

/// Low enough to leave the bass of a long echo alone.
const DC_CORNER_HZ: f64 = 5.0;

pub struct DcBlocker {
    /// Fades the filter into the circuit.
    amount: Fade,
    /// The low-pass's pole to the powers 1, 2, 4 and 8, and one less the pole.
    poles: [f32; 4],
    leak: f32,
    make_up: f32,
}

pub fn is_at_full_feedback(settings: &Settings) -> bool {
    loop_gain(settings).abs() == 1.0
}

/// The pole, rounded so that its eighth power is an exact `f32`. The gain at DC depends on that.
fn pole(sample_rate_hz: f64) -> f64 {
    f64::from((-8.0 * TAU * DC_CORNER_HZ / sample_rate_hz).exp() as f32).powf(0.125)
}

/// Makes the gain exactly one at the Nyquist frequency, and so less elsewhere.
fn make_up(pole: f64) -> f64 {
    (1.0 + pole) / (2.0 * pole)
}

impl Stage for DcBlocker {
    /// The last eight samples of the signal, and of the DC found in it, unless all are zero.
    type Memory = Option<[[f32; LANES]; 2]>;

    fn new(sample_rate_hz: f64) -> Self {
        let pole = pole(sample_rate_hz);
        Self {
            amount: Fade::new(sample_rate_hz),
            poles: [1, 2, 4, 8].map(|n| pole.powi(n) as f32),
            leak: (1.0 - pole) as f32,
            make_up: make_up(pole) as f32,
        }
    }

    fn response(settings: &Settings, at: Frequency) -> Complex {
        if !is_at_full_feedback(settings) {
            return Complex::ONE;
        }
        let pole = pole(at.sample_rate_hz);
        (1.0 - (1.0 - pole) / (1.0 - pole * at.unit_delay())) * make_up(pole)
    }

    fn set(&mut self, settings: &Settings) {
        self.amount.switch(is_at_full_feedback(settings));
    }

    fn finish(&mut self) {
        self.amount.finish();
    }

    #[inline(always)]
    fn fill(&mut self, len: usize) -> bool {
        self.amount.fill(len)
    }
}

impl DcBlocker {
    /// Whether it is out of circuit throughout this block.
    #[inline(always)]
    pub fn is_idle(&self) -> bool {
        self.amount.is_steady_at(0.0)
    }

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

pub struct Running<'a, S: Simd> {
    /// The amount at each sample of the run. Empty while the stage is out of circuit.
    amounts: &'a [[f32; LANES]],
    /// The low-pass before and after the latest group.
    before: [f32x8<S>; 4],
    now: [f32x8<S>; 4],
}

impl BackStage for DcBlocker {
    type Running<'a, S: Simd> = Running<'a, S>;

    #[inline(always)]
    fn begin<'a, S: Simd>(&'a self, simd: S, memory: Self::Memory, run: &Run) -> Running<'a, S> {
        let acts = memory.is_some() || !self.is_idle();
        let mut now = [f32x8::splat(simd, 0.0); 4];
        if let Some([signal, dc]) = memory {
            now = self.low_pass(now, f32x8::load_array(simd, signal));
            now[3] = f32x8::load_array(simd, dc);
        }
        Running {
            amounts: if acts {
                run.of(&self.amount.values)
            } else {
                &[]
            },
            before: now,
            now,
        }
    }

    #[inline(always)]
    fn step<S: Simd>(&self, running: &mut Running<S>, group: usize, x: f32x8<S>) -> f32x8<S> {
        let Some(amount) = running.amounts.get(group) else {
            return x;
        };
        let amount = f32x8::load_array_ref(x.simd, amount);
        let Running { before, now, .. } = running;
        (*before, *now) = (*now, self.low_pass(*now, x * amount));
        // It forgets from the very sample at which it has faded out, wherever the block ends.
        now[3] = amount.simd_gt(0.0).select(now[3], amount);
        ((x - now[3]) * self.make_up).mul_add(amount, x * (-amount + 1.0))
    }

    #[inline(always)]
    fn end<S: Simd>(&self, running: Running<S>, len: usize) -> Self::Memory {
        if running.amounts.is_empty() {
            return None;
        }
        let Running { before, now, .. } = running;
        let [signal, dc] = last_eight([before[0], before[3]], [now[0], now[3]], len);
        // Far below silence, since this cut alone does fall where a run ends.
        let dc = (dc.abs().simd_gt(1e-20)).select(dc, f32x8::splat(dc.simd, 0.0));
        let remembers = (signal.abs() + dc.abs()).simd_gt(0.0).any_true();
        remembers.then_some([signal.to_array(), dc.to_array()])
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
