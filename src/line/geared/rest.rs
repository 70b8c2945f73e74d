//! A line that holds only silence and is given no more. All that is left to follow is the pointer's
//! phase and the gear, on which the next sound's finest detail depends.

use super::GearedFadLine;
use crate::line::block::Block;
use crate::line::pointer::{phase_of, travel};
use fearless_simd::Simd;

impl GearedFadLine {
    /// Lets `len` samples of silence pass, at padded `delays`. The next plan starts the line afresh
    /// from where it would have got to.
    #[inline(always)]
    pub(crate) fn rest<S: Simd>(&mut self, simd: S, delays: &Block<f64>, len: usize) {
        let Some(mut engaged) = self.engaged else {
            return;
        };
        let (way, extremes) = travel(simd, delays, len);
        self.rest_by(way, len);
        let range = &self.gears[engaged].delays;
        if !extremes.iter().all(|delay| range.contains(delay)) {
            for delay in &delays[..len] {
                let range = &self.gears[engaged].delays;
                engaged += usize::from(delay > range.end());
                engaged -= usize::from(delay < range.start());
            }
            self.engaged = Some(engaged);
        }
    }

    /// The same for any number of samples at one delay.
    pub(crate) fn rest_at(&mut self, delay_samples: f64, samples: usize) {
        let step = phase_of(1.0 / delay_samples);
        if self.engaged.is_some() {
            self.rest_by(step.wrapping_mul(samples as u64), samples);
        }
    }

    #[inline(always)]
    fn rest_by(&mut self, way: u64, samples: usize) {
        let phase = self.resting_at.unwrap_or_else(|| self.pointer.phase());
        self.resting_at = Some(phase.wrapping_add(way));
        self.leap
            .iter_mut()
            .for_each(|leap| leap.marks.rest(samples));
    }
}
