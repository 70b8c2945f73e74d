//! One voice: for each channel both engines, each in its own feedback loop.
//!
//! Both always run, whichever is heard. That is what lets a switch land on exactly what the other
//! engine would have played.

use super::controls::Controls;
use super::lines::{Lines, Port, Signals};
use crate::line::SizeError;
use fearless_simd::Simd;
use fearless_simd_macros::simd;

pub(super) struct Voice {
    /// By channel.
    pub lines: Vec<Lines>,
}

impl Voice {
    pub fn new(
        sample_rate_hz: f64,
        channels: usize,
        longest_delay_samples: f64,
    ) -> Result<Self, SizeError> {
        let lines = (0..channels).map(|_| Lines::new(sample_rate_hz, longest_delay_samples));
        Ok(Self {
            lines: lines.collect::<Result<_, _>>()?,
        })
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
        controls: &Controls,
        mut ports: [Port; CHANNELS],
        len: usize,
    ) {
        let Some(channels) = self.lines.first_chunk_mut::<CHANNELS>() else {
            return;
        };
        for (lines, port) in channels.iter_mut().zip(&mut ports) {
            lines.plan(simd, controls, port, len);
        }
        let mut runs = [const { 0..0 }; CHANNELS];
        while runs.iter().any(|run| run.end < len) {
            for (lines, run) in channels.iter_mut().zip(&mut runs) {
                *run = run.end..run.end;
                if run.start < len {
                    run.end += lines.run_len();
                }
            }
            let crosses = controls.routing.crosses();
            if let (true, [left, right]) = (crosses, &mut runs[..]) {
                left.end = left.end.min(right.end);
                right.end = left.end;
            }
            for (channel, run) in runs.iter().enumerate() {
                if run.start < len {
                    channels[channel].read(simd, controls, &mut ports[channel], run.clone());
                }
            }
            if let (true, [left, right]) = (crosses, &mut ports[..]) {
                Signals::cross([left.signals, right.signals], controls, runs[0].clone());
            }
            for (channel, run) in runs.iter().enumerate() {
                if run.start < len {
                    channels[channel].write(simd, controls, &mut ports[channel], run.clone());
                }
            }
        }
        channels.iter_mut().for_each(|lines| lines.end(len));
    }
}
