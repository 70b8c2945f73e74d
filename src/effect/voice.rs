//! One voice: for each channel both engines on one delay curve, each in its own feedback loop.
//!
//! Both always run, whichever is heard. That is what lets a switch land on exactly what the other
//! engine would have played.

use super::Engine;
use super::stages::{self, HeardStage, Run, Stages, feed_back};
use crate::line::block::Block;
use crate::line::{DelayLine, FirLine, GearedFadLine, Quality, Runs, SizeError};
use fearless_simd::Simd;
use fearless_simd_macros::simd;
use std::ops::Range;

pub(super) struct Voice {
    /// By channel.
    pub lines: Vec<Lines>,
}

/// One channel of a voice.
pub(super) struct Lines {
    pub fad: GearedFadLine,
    pub fir: FirLine,
    memory: stages::Memory,
}

/// One channel's signals for one block.
pub(super) struct Port<'a> {
    pub delays: &'a Block<f64>,
    pub dry: &'a Block<f32>,
    pub signals: &'a mut Signals,
}

/// A channel's working space, which its voices share. Each is FAD's and then FIR's.
#[derive(Default)]
pub(super) struct Signals {
    /// What a voice has played.
    pub wet: [Block<f32>; 2],
    inputs: [Block<f32>; 2],
}

impl Voice {
    pub fn new(
        sample_rate_hz: f64,
        channels: usize,
        longest_delay_samples: f64,
    ) -> Result<Self, SizeError> {
        let lines = (0..channels).map(|_| {
            Ok(Lines {
                fad: GearedFadLine::at_sample_rate(
                    longest_delay_samples,
                    Quality::Clean,
                    sample_rate_hz,
                )?,
                fir: FirLine::at_sample_rate(
                    longest_delay_samples,
                    Quality::Clean,
                    sample_rate_hz,
                )?,
                memory: stages::Memory::default(),
            })
        });
        Ok(Self {
            lines: lines.collect::<Result<_, _>>()?,
        })
    }

    pub fn set_quality(&mut self, quality: Quality) {
        for lines in &mut self.lines {
            lines.fad.set_quality(quality);
            lines.fir.set_quality(quality);
        }
    }

    pub fn reset(&mut self) {
        for lines in &mut self.lines {
            lines.fad.reset();
            lines.fir.reset();
            lines.memory = stages::Memory::default();
        }
    }

    /// The loop. It reads every channel, runs the stages, and then writes every channel, as many
    /// samples at a time as the delays allow.
    ///
    /// Each channel takes the longest run that it can. Holding them all to the shortest sounds the
    /// same, and is what a stage that crosses channels needs, but costs a wide flanger 40 % more.
    #[simd]
    pub fn play<S: Simd, const CHANNELS: usize>(
        &mut self,
        simd: S,
        stages: &Stages,
        mut ports: [Port; CHANNELS],
        len: usize,
    ) {
        let Some(channels) = self.lines.first_chunk_mut::<CHANNELS>() else {
            return;
        };
        for (lines, port) in channels.iter_mut().zip(&ports) {
            lines.fad.plan(simd, port.delays, len);
            lines.fir.plan(simd, port.delays, len);
        }
        let mut runs = [const { 0..0 }; CHANNELS];
        while runs.iter().any(|run| run.end < len) {
            for (channel, run) in runs.iter_mut().enumerate() {
                *run = run.end..run.end;
                if run.start < len {
                    run.end += channels[channel].read(simd, &mut ports[channel], run.start);
                }
            }
            for (channel, run) in runs.iter().enumerate() {
                if run.start < len {
                    channels[channel].run_stages(simd, stages, &mut ports[channel], run.clone());
                }
            }
            for (channel, run) in runs.iter().enumerate() {
                if run.start < len {
                    channels[channel].write(simd, &ports[channel], run.end - run.start);
                }
            }
        }
    }
}

impl Lines {
    /// Reads as far from `start` as both lines can, and tells how far that is.
    #[inline(always)]
    fn read<S: Simd>(&mut self, simd: S, port: &mut Port, start: usize) -> usize {
        let (len, [fad, fir]) = (
            self.fad.run_len().min(self.fir.run_len()),
            &mut port.signals.wet,
        );
        self.fad.read(simd, &mut fad[start..], len);
        self.fir.read(simd, &mut fir[start..], len);
        len
    }

    #[inline(always)]
    fn run_stages<S: Simd>(
        &mut self,
        simd: S,
        (_, (heard, way_back)): &Stages,
        port: &mut Port,
        run: Range<usize>,
    ) {
        let (Signals { wet, inputs }, [fad, fir]) = (&mut *port.signals, &mut self.memory.way_back);
        let (start, len) = (run.start, run.end - run.start);
        let on = |engine| Run { engine, start, len };
        heard.process(simd, &mut self.memory.heard, wet, run);
        feed_back(
            simd,
            way_back,
            fad,
            &on(Engine::Fad),
            [port.dry, &wet[0]],
            &mut inputs[0],
        );
        feed_back(
            simd,
            way_back,
            fir,
            &on(Engine::Fir),
            [port.dry, &wet[1]],
            &mut inputs[1],
        );
    }

    #[inline(always)]
    fn write<S: Simd>(&mut self, simd: S, port: &Port, len: usize) {
        self.fad.write(simd, &*port.signals.inputs[0], len);
        self.fir.write(simd, &*port.signals.inputs[1], len);
    }
}
