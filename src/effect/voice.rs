//! One voice of one channel: both engines on one delay curve, each in its own feedback loop.
//!
//! Both always run, whichever is heard. That is what lets a switch land on exactly what the other
//! engine would have played.

use super::controls::Controls;
use super::feedback::Loop;
use super::tone::CutState;
use crate::line::block::Block;
use crate::line::{DelayLine, FirLine, GearedFadLine, Quality, Runs, SizeError};
use fearless_simd::Simd;
use fearless_simd_macros::simd;

pub(super) struct Voice {
    pub fad: GearedFadLine,
    pub fir: FirLine,
    low_cut: CutState<true>,
    high_cut: CutState<false>,
    loops: (Loop<true>, Loop<false>),
}

/// Working space, which all voices share.
#[derive(Default)]
pub(super) struct VoiceSignals {
    /// What a voice played: FAD's signal, then FIR's.
    pub wet: [Block<f32>; 2],
    inputs: [Block<f32>; 2],
}

impl Voice {
    pub fn new(longest_delay_samples: f64) -> Result<Self, SizeError> {
        Ok(Self {
            fad: GearedFadLine::new(longest_delay_samples, Quality::Clean)?,
            fir: FirLine::new(longest_delay_samples, Quality::Clean)?,
            low_cut: CutState::default(),
            high_cut: CutState::default(),
            loops: Default::default(),
        })
    }

    pub fn set_quality(&mut self, quality: Quality) {
        self.fad.set_quality(quality);
        self.fir.set_quality(quality);
    }

    pub fn reset(&mut self) {
        self.fad.reset();
        self.fir.reset();
        (self.low_cut, self.high_cut, self.loops) = Default::default();
    }

    /// Plays `len` samples of the dry signal, with the loops at the given gain.
    #[simd]
    pub fn process<S: Simd>(
        &mut self,
        simd: S,
        controls: &Controls,
        delays: &Block<f64>,
        dry_and_gain: [&Block<f32>; 2],
        signals: &mut VoiceSignals,
        len: usize,
    ) {
        let VoiceSignals { wet, inputs } = signals;
        self.fad.plan(simd, delays, len);
        self.fir.plan(simd, delays, len);
        let mut done = 0;
        while done < len {
            let run = self.fad.run_len().min(self.fir.run_len());
            self.fad.read(simd, &mut wet[0][done..], run);
            self.fir.read(simd, &mut wet[1][done..], run);
            self.low_cut
                .process(simd, &controls.low_cut, wet, done..done + run);
            self.high_cut
                .process(simd, &controls.high_cut, wet, done..done + run);
            self.loops.0.close(
                simd,
                &controls.feedback,
                dry_and_gain,
                &wet[0],
                &mut inputs[0],
                done,
                run,
            );
            self.loops.1.close(
                simd,
                &controls.feedback,
                dry_and_gain,
                &wet[1],
                &mut inputs[1],
                done,
                run,
            );
            self.fad.write(simd, &*inputs[0], run);
            self.fir.write(simd, &*inputs[1], run);
            done += run;
        }
    }
}
