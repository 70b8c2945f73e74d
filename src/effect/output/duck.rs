//! Duck lowers the wet signal while the input is loud.

use crate::effect::parameters::Settings;
use crate::effect::smoothing::Smoothed;
use crate::simd::{Block, load, polynomial, starts, store};
use fearless_simd::prelude::*;
use std::f32::consts::LN_10;

/// Full Duck, 24 dB, in nepers.
const DUCK: f32 = 24.0 / 20.0 * LN_10;

pub(crate) struct Duck(pub Smoothed);

impl Duck {
    pub fn set(&mut self, settings: &Settings) {
        self.0.set(settings.duck_percent / 100.0);
    }

    #[inline(always)]
    pub fn apply<S: Simd>(&self, simd: S, loudness: &Block<f32>, wet: &mut Block<f32>, len: usize) {
        for at in starts::<S, S::f32s>(len) {
            let amount: S::f32s = load(simd, &*self.0.values, at);
            let gain = exp::<S>(amount * load::<S, S::f32s>(simd, &**loudness, at) * -DUCK);
            store(gain * load::<S, S::f32s>(simd, &**wet, at), &mut **wet, at);
        }
    }
}

/// eˣ for x from −3 to 0: the Taylor series at x/4, raised to the fourth power.
#[inline(always)]
fn exp<S: Simd>(x: S::f32s) -> S::f32s {
    let series = [1.0, 1.0, 2.0, 6.0, 24.0, 120.0, 720.0, 5040.0].map(f32::recip);
    let root = polynomial(&series, x * 0.25);
    (root * root) * (root * root)
}
