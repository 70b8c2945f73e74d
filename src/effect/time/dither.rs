//! The paper's delay-length dithering, section 2.3.
//!
//! A short interpolator dulls the treble most halfway between samples. Sweeping the delay evenly
//! across one whole sample gives every delay the same mean loss.

use super::lfo::triangle;
use crate::effect::smoothing::Fade;
use crate::line::MIN_DELAY_SAMPLES;
use crate::simd::Block;

/// Within the range at which, says the paper, the sidebands of the lower partials are masked.
const RATE_HZ: f64 = 70.0;

pub(crate) struct Dither {
    pub amount: Fade,
    offsets: Block<f64>,
    cycles: f64,
    cycles_per_sample: f64,
}

impl Dither {
    pub fn new(sample_rate_hz: f64) -> Self {
        Self {
            amount: Fade::new(sample_rate_hz),
            offsets: Block::default(),
            cycles: 0.0,
            cycles_per_sample: RATE_HZ / sample_rate_hz,
        }
    }

    pub fn restart(&mut self) {
        self.amount.finish();
        self.cycles = 0.0;
    }

    #[inline(always)]
    pub fn fill(&mut self, len: usize) {
        self.amount.fill(len);
        if !self.amount.is_steady_at(0.0) {
            let offsets = self.offsets[..len]
                .iter_mut()
                .zip(self.amount.values.iter());
            for (n, (offset, &amount)) in (0..).zip(offsets) {
                let cycles = self.cycles + f64::from(n as i16) * self.cycles_per_sample;
                *offset = f64::from(amount) * (triangle(cycles) - 0.5);
            }
        }
        self.skip(len);
    }

    #[inline(always)]
    pub fn skip(&mut self, len: usize) {
        self.cycles += len as f64 * self.cycles_per_sample;
        self.cycles -= self.cycles.floor();
    }

    #[inline(always)]
    pub fn add_to(&self, delays: &mut [f64]) {
        if !self.amount.is_steady_at(0.0) {
            for (delay, offset) in delays.iter_mut().zip(self.offsets.iter()) {
                *delay = (*delay + offset).max(MIN_DELAY_SAMPLES);
            }
        }
    }
}
