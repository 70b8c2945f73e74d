//! A stage for the tests, with all that a stage may have: a buffer, and an early input. It plays that
//! late by just as much, at half the level. It is idle until a test gives it a latency.

use super::stage::{Frequency, Pair, Run, Stage};
use crate::effect::parameters::Settings;
use crate::effect::time::Transport;
use fearless_simd::Simd;
use num_complex::Complex64 as Complex;
use std::collections::VecDeque;

pub(crate) struct Trial {
    pub latency_samples: usize,
}

impl Stage for Trial {
    type Memory = VecDeque<[f32; 2]>;

    const EARLY_SAMPLES: Option<fn(&Self) -> f64> = Some(|stage| stage.latency_samples as f64);

    fn new(_sample_rate_hz: f64) -> Self {
        Self { latency_samples: 0 }
    }

    fn memory(&self) -> Self::Memory {
        VecDeque::with_capacity(1024)
    }

    fn forget(memory: &mut Self::Memory) {
        memory.clear();
    }

    fn response(_settings: &Settings, _at: Frequency) -> Complex {
        Complex::ONE
    }

    fn set(&mut self, _settings: &Settings, _transport: &Transport) {}

    fn finish(&mut self) {}

    fn fill(&mut self, _len: usize) -> bool {
        false
    }

    fn is_idle(&self) -> bool {
        self.latency_samples == 0
    }

    fn process<S: Simd>(&self, _: S, memory: &mut Self::Memory, [fad, fir]: Pair, run: &mut Run) {
        for n in 0..run.len {
            memory.push_front([run.early[0][n], run.early[1][n]]);
            let late = memory.remove(self.latency_samples).unwrap_or_default();
            [fad[n], fir[n]] = late.map(|x| 0.5 * x);
            (run.early[0][n], run.early[1][n]) = (fad[n], fir[n]);
        }
    }
}
