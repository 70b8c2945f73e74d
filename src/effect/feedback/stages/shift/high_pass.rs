//! Splices make some DC of a sound that is too low to match, and the loop would gather it. So while it
//! shifts, a shifter ends in a high-pass filter with one pole.

use crate::simd::{LANES, SILENCE};
use fearless_simd::{f32x8, prelude::*};
use std::f64::consts::TAU;

pub const SHIFT_CORNER_HZ: f64 = 5.0;

pub struct HighPass {
    /// How much of the way to each sample the DC moves.
    step: f32,
    /// How much of the DC is left after 1, 2, 3… samples.
    kept: [f32; LANES],
}

impl HighPass {
    pub fn new(sample_rate_hz: f64) -> Self {
        let step = (TAU * SHIFT_CORNER_HZ / sample_rate_hz) as f32;
        Self {
            step,
            kept: std::array::from_fn(|n| f64::from(1.0 - step).powi(n as i32 + 1) as f32),
        }
    }

    /// Takes the DC off `len` samples. Once the shifting has stopped, that only dies away.
    #[inline(always)]
    pub fn apply<S: Simd>(
        &self,
        simd: S,
        dc: &mut f32,
        is_shifting: bool,
        signal: &mut [f32],
        len: usize,
    ) {
        if !is_shifting && *dc == 0.0 {
            return;
        }
        let (kept, taken) = (self.kept, self.step * f32::from(is_shifting));
        // A vector is one step of the recursion, so that its samples need not wait for each other.
        let (groups, rest) = signal[..len].as_chunks_mut::<LANES>();
        for group in groups {
            let x = f32x8::load_array_ref(simd, group);
            let new = x * taken;
            let new = new.shift_elements_right::<1>(0.0).mul_add(kept[0], new);
            let new = new.shift_elements_right::<2>(0.0).mul_add(kept[1], new);
            let new = new.shift_elements_right::<4>(0.0).mul_add(kept[3], new);
            (x - f32x8::load_array(simd, kept).mul_add(*dc, new)).store_array(group);
            *dc = kept[LANES - 1] * *dc + new[LANES - 1];
        }
        for x in rest {
            *dc = kept[0] * *dc + taken * *x;
            *x -= *dc;
        }
        *dc *= f32::from(dc.abs() >= self.step * SILENCE);
    }
}
