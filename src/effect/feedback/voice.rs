//! One voice: for each channel both engines, each in its own feedback loop.
//!
//! Both always run, whichever is heard. That is what lets a switch land on exactly what the other
//! engine would have played.

use super::controls::LoopControls;
use super::engines::Engines;
use super::signals::Port;
use crate::line::{LineSpec, SizeError};
use crate::simd::listed;
use fearless_simd::Simd;
use fearless_simd_macros::simd;

pub(crate) struct Voice {
    pub channels: Vec<Engines>,
}

impl Voice {
    pub fn new(
        spec: LineSpec,
        is_long: bool,
        channels: usize,
        controls: &LoopControls,
    ) -> Result<Self, SizeError> {
        let channels = listed(channels, |_| Engines::new(spec, is_long, controls))?;
        Ok(Self { channels })
    }

    /// The loop. It reads every channel, mixes across them, and then writes every channel, as many
    /// samples at a time as the delays allow.
    ///
    /// Each channel takes the longest run that it can. Only Ping-Pong holds both to the shorter,
    /// which sounds the same, but costs a wide flanger 40 % more.
    #[simd]
    pub fn play<S: Simd, const CHANNELS: usize>(
        &mut self,
        simd: S,
        controls: &LoopControls,
        are_heard: [bool; 2],
        mut ports: [Port; CHANNELS],
        len: usize,
    ) {
        let Some(channels) = self.channels.first_chunk_mut::<CHANNELS>() else {
            return;
        };
        for (engines, port) in channels.iter_mut().zip(&mut ports) {
            engines.plan(simd, controls, are_heard, port, len);
        }
        let mut runs = [const { 0..0 }; CHANNELS];
        while runs.iter().any(|run| run.end < len) {
            for ((engines, run), port) in channels.iter_mut().zip(&mut runs).zip(&mut ports) {
                *run = run.end..run.end;
                if run.start < len {
                    run.end += engines.run_len(port);
                }
            }
            let (crosses, swaps) = (controls.routing.crosses(), ports[0].signals.splice.crosses);
            if let (true, [left, right]) = (crosses || swaps, &mut runs[..]) {
                left.end = left.end.min(right.end);
                right.end = left.end;
            }
            for (channel, run) in runs.iter().enumerate() {
                if run.start < len {
                    channels[channel].read(simd, controls, &mut ports[channel], run.clone());
                }
            }
            if let (true, [left, right]) = (crosses, &mut ports[..]) {
                for (left, right) in left.signals.back.iter_mut().zip(&mut right.signals.back) {
                    controls.routing.cross([left, right], runs[0].clone());
                }
            }
            if let (true, [left, right]) = (swaps, &mut ports[..]) {
                for (left, right) in left.signals.kept.iter_mut().zip(&mut right.signals.kept) {
                    left[..runs[0].len()].swap_with_slice(&mut right[..runs[0].len()]);
                }
            }
            for (channel, run) in runs.iter().enumerate() {
                if run.start < len {
                    channels[channel].write(simd, controls, &mut ports[channel], run.clone());
                }
            }
        }
    }
}
