//! Diffusion: a row of allpass filters.
//!
//! Each turns its input and its line's output through one angle, so it keeps their energy even while
//! the angle moves. At any angle, the centre of its response lies at its length. So the row always
//! takes as long, and at 0 it is a plain delay.

use super::stage::{Frequency, Pair, Run, Stage};
use crate::effect::parameters::{MAX_CHANNELS, Settings};
use crate::effect::smoothing::Smoothed;
use crate::effect::time::Transport;
use crate::simd::{BLOCK, Block, MOST_LANES, flush, load, mapped_silence, starts, store};
use fearless_simd::prelude::*;
use num_complex::Complex64 as Complex;

const FILTERS: usize = 8;
const SECONDS: f64 = 0.04;
/// Each channel's lengths, as shares of the whole, with the longest last. Of 900 random sets, these were
/// among those whose ringing was least like a pitch.
const SHARES: [[f64; FILTERS]; MAX_CHANNELS] = [
    [
        0.1475, 0.109, 0.0841, 0.1624, 0.0931, 0.1233, 0.1044, 0.1762,
    ],
    [
        0.1485, 0.0772, 0.1044, 0.1273, 0.0945, 0.1585, 0.1164, 0.1732,
    ],
];
/// The sine of the angle at 100 %.
const MOST_GAIN: f64 = 0.6;

pub struct Diffusion {
    sine: Smoothed,
    cosines: Block<f32>,
    lengths: [[usize; FILTERS]; MAX_CHANNELS],
}

#[derive(Default)]
pub struct DiffusionMemory {
    /// Each engine's lines, end to end.
    cells: [Box<[f32]>; 2],
    places: [usize; FILTERS],
}

fn gain(settings: &Settings) -> f64 {
    MOST_GAIN * (f64::from(settings.diffusion_percent) / 100.0).sqrt()
}

/// The most by which it holds any frequency back beyond its centre, and how long its slowest filter
/// takes to fall by a neper. Both are in seconds.
pub fn diffusion_lags(settings: &Settings) -> [f64; 2] {
    let gain = gain(settings);
    [
        SECONDS * 2.0 * gain / (1.0 - gain),
        SECONDS * SHARES[0][FILTERS - 1] / -gain.ln(),
    ]
}

impl Stage for Diffusion {
    type Memory = DiffusionMemory;

    fn new(sample_rate_hz: f64) -> Self {
        let total = (SECONDS * sample_rate_hz).round();
        let lengths = |shares: [f64; FILTERS]| {
            let mut lengths = shares.map(|share| (share * total) as usize | 1);
            lengths[FILTERS - 1] = total as usize - lengths[..FILTERS - 1].iter().sum::<usize>();
            lengths
        };
        Self {
            sine: Smoothed::new(sample_rate_hz),
            cosines: Block::default(),
            lengths: SHARES.map(lengths),
        }
    }

    fn latency_samples(&self) -> usize {
        self.lengths[0].iter().sum()
    }

    fn memory(&self) -> DiffusionMemory {
        DiffusionMemory {
            cells: [(); 2].map(|()| mapped_silence(self.latency_samples() + MOST_LANES)),
            ..DiffusionMemory::default()
        }
    }

    fn forget(memory: &mut DiffusionMemory) {
        memory.cells.iter_mut().for_each(|cells| cells.fill(0.0));
    }

    /// Its phase turns too fast for a view or Tuning to follow.
    fn response(_settings: &Settings, _at: Frequency) -> Complex {
        Complex::ONE
    }

    fn set(&mut self, settings: &Settings, _transport: &Transport) {
        self.sine.set(gain(settings) as f32);
    }

    fn finish(&mut self) {
        self.sine.finish();
    }

    #[inline(always)]
    fn fill(&mut self, len: usize) -> bool {
        let has_turned = self.sine.fill(len);
        if has_turned {
            let sines = self.sine.values.iter();
            (self.cosines.iter_mut().zip(sines))
                .for_each(|(it, sine)| *it = (1.0 - sine * sine).sqrt());
        }
        has_turned
    }

    /// Its delay is needed whenever the loop reads early.
    fn is_idle(&self) -> bool {
        false
    }

    #[inline(always)]
    fn process<S: Simd>(
        &self,
        simd: S,
        memory: &mut DiffusionMemory,
        mut signals: Pair,
        run: &Run,
    ) {
        let (mut first, mut sign) = (0, 1.0);
        for (&length, place) in self.lengths[run.channel].iter().zip(&mut memory.places) {
            let mut done = 0;
            while done < run.len {
                let len = (run.len - done).min(length - *place);
                let sines = &self.sine.values[run.start + done..];
                let cosines = &self.cosines[run.start + done..];
                for (signal, cells) in signals.iter_mut().zip(&mut memory.cells) {
                    let (signal, cells) = (&mut signal[done..], &mut cells[first + *place..]);
                    turn(simd, [signal, cells], [sines, cosines], sign, len);
                }
                (done, *place) = (done + len, *place + len);
                if *place == length {
                    *place = 0;
                }
            }
            // With one sign for all, every filter would hold the bass back longest.
            (first, sign) = (first + length, -sign);
        }
    }
}

/// Turns `len` samples and as many cells through their angles. It leaves what follows them alone.
#[inline(always)]
fn turn<S: Simd>(
    simd: S,
    [signal, cells]: [&mut [f32]; 2],
    [sines, cosines]: [&[f32]; 2],
    sign: f32,
    len: usize,
) {
    let whole = len.min(BLOCK).next_multiple_of(S::f32s::LEN);
    let (signal, cells) = (&mut signal[..whole], &mut cells[..whole]);
    let (sines, cosines) = (&sines[..whole], &cosines[..whole]);
    let lanes = S::f32s::from_fn(simd, |lane| lane as f32);
    for at in starts::<S, S::f32s>(len) {
        let [x, old]: [S::f32s; 2] = [load(simd, signal, at), load(simd, cells, at)];
        let sine = load::<S, S::f32s>(simd, sines, at) * sign;
        let cosine: S::f32s = load(simd, cosines, at);
        let mut turned = [
            flush(simd, cosine.mul_add(x, sine * old)),
            cosine.mul_sub(old, sine * x),
        ];
        if len - at < S::f32s::LEN {
            let is_in = lanes.simd_lt((len - at) as i32 as f32);
            turned = [is_in.select(turned[0], old), is_in.select(turned[1], x)];
        }
        store(turned[0], cells, at);
        store(turned[1], signal, at);
    }
}
