//! Keeps Classic FAD's loop from whistling.
//!
//! The paper's line is not passive. At a whole delay with I near 2, writing and then reading through
//! the quadratic gains up to 0.82 dB a lap near the Nyquist frequency, so a loop would grow from
//! 91 % feedback up. From `FROM` on, that loop therefore mixes in the previous sample, by up to
//! `MOST`. That takes 1.3 dB off the very top.

use super::{BackStage, Complex, Frequency, Run, Stage, loop_gain};
use crate::effect::smooth::Smoothed;
use crate::effect::{Engine, Quality, Settings};
use crate::line::block::LANES;
use fearless_simd::{f32x8, prelude::*};

const FROM: f32 = 0.85;
const MOST: f32 = 0.07;

pub struct Damping(Smoothed);

fn amount(settings: &Settings) -> f32 {
    match settings.quality {
        Quality::Classic => MOST * ((loop_gain(settings).abs() - FROM).max(0.0) / (1.0 - FROM)),
        Quality::Clean => 0.0,
    }
}

impl Damping {
    /// Whether it is out of circuit throughout this block.
    #[inline(always)]
    pub fn is_idle(&self) -> bool {
        self.0.is_steady_at(0.0)
    }
}

impl Stage for Damping {
    /// The last sample. It comes into circuit so gently that it needs none from before.
    type Memory = f32;

    fn new(sample_rate_hz: f64) -> Self {
        Self(Smoothed::new(sample_rate_hz))
    }

    fn response(settings: &Settings, at: Frequency) -> Complex {
        match at.engine {
            Engine::Fad => 1.0 + f64::from(amount(settings)) * (at.unit_delay() - 1.0),
            Engine::Fir => Complex::ONE,
        }
    }

    fn set(&mut self, settings: &Settings) {
        self.0.set(amount(settings));
    }

    fn finish(&mut self) {
        self.0.finish();
    }

    #[inline(always)]
    fn fill(&mut self, len: usize) -> bool {
        self.0.fill(len)
    }
}

pub struct Running<'a, S: Simd> {
    /// The amount at each sample of the run. Empty while the stage is out of circuit.
    amounts: &'a [[f32; LANES]],
    before: f32x8<S>,
}

impl BackStage for Damping {
    type Running<'a, S: Simd> = Running<'a, S>;

    #[inline(always)]
    fn begin<'a, S: Simd>(&'a self, simd: S, last: f32, run: &Run) -> Running<'a, S> {
        let acts = run.engine == Engine::Fad && !self.is_idle();
        Running {
            amounts: if acts { run.of(&self.0.values) } else { &[] },
            before: f32x8::splat(simd, last),
        }
    }

    #[inline(always)]
    fn step<S: Simd>(&self, running: &mut Running<S>, group: usize, x: f32x8<S>) -> f32x8<S> {
        let before = std::mem::replace(&mut running.before, x);
        match running.amounts.get(group) {
            Some(amount) => {
                (before.slide::<7>(x) - x).mul_add(f32x8::load_array_ref(x.simd, amount), x)
            }
            None => x,
        }
    }

    #[inline(always)]
    fn end<S: Simd>(&self, running: Running<S>, len: usize) -> f32 {
        match running.amounts.is_empty() {
            false => running.before.to_array()[(len + LANES - 1) % LANES],
            true => 0.0,
        }
    }
}
