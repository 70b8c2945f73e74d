//! One channel of a voice: both engines' lines, and one step of the loop round them.

use super::Engine;
use super::controls::Controls;
use super::freeze::{Cue, Freeze};
use super::stages::{self, DRIVE_LATENCY, DriveMemory, HeardStage, Run, feed_back};
use crate::line::block::{Block, padded};
use crate::line::simd::seldom;
use crate::line::{DelayLine, FirLine, GearedFadLine, Quality, Runs, SizeError, Tap};
use fearless_simd::Simd;
use fearless_simd_macros::simd;
use std::ops::Range;

pub(super) struct Lines {
    pub fad: GearedFadLine,
    pub fir: FirLine,
    /// FIR's other read pointers: the one that Retime fades to, and the one that Freeze copies with.
    next_tap: Tap,
    copier: Tap,
    pub freeze: Freeze,
    memory: stages::Memory,
    drive: [DriveMemory; 2],
    is_driven: bool,
    /// In this block: whether FAD is read, and whether Drive amends the lines.
    reads_fad: bool,
    is_amended: bool,
}

/// A channel's delay curves for one block.
pub(super) struct Delays<'a> {
    pub fad: &'a Block<f64>,
    pub fir: &'a Block<f64>,
    /// The curve that FIR is fading to, and its share at each sample.
    pub next: Option<(&'a Block<f64>, &'a Block<f32>)>,
    /// What Tuning has taken off these delays.
    pub shortening_samples: f64,
}

/// One channel's signals for one block.
pub(super) struct Port<'a> {
    pub delays: Delays<'a>,
    pub dry: &'a Block<f32>,
    pub signals: &'a mut Signals,
}

/// A channel's working space, which its voices share. Each pair is FAD's and then FIR's.
#[derive(Default)]
pub(super) struct Signals {
    /// What a voice has played.
    pub wet: [Block<f32>; 2],
    /// That after the brake, and then after Ping-Pong, unless those are idle.
    braked: [Block<f32>; 2],
    crossed: [Block<f32>; 2],
    /// Cleared by the first sound that is read or written. Until then each run is checked.
    pub is_silent: bool,
    brake_gains: [Block<f32>; 2],
    amendment_shares: Block<f32>,
    /// These hold one run, from their start.
    inputs: [Block<f32>; 2],
    kept: [Block<f32>; 2],
    spare: Block<f32>,
}

impl Delays<'_> {
    /// FAD's delay at a sample, and those of FIR's two pointers.
    #[inline(always)]
    pub fn at(&self, n: usize) -> [f64; 3] {
        [
            self.fad,
            self.fir,
            self.next.map_or(self.fir, |(next, _)| next),
        ]
        .map(|delays| delays[n])
    }
}

impl Signals {
    fn brake(&mut self, run: Range<usize>) {
        for ((braked, wet), gains) in self.braked.iter_mut().zip(&self.wet).zip(&self.brake_gains) {
            run.clone().for_each(|n| braked[n] = gains[n] * wet[n]);
        }
    }

    /// Ping-Pong: works out what a run of two channels' lines is fed back.
    #[inline(always)]
    pub fn cross([left, right]: [&mut Self; 2], controls: &Controls, run: Range<usize>) {
        let (a, b) = match controls.brake.is_idle() {
            true => (&left.wet, &right.wet),
            false => (&left.braked, &right.braked),
        };
        for engine in 0..2 {
            let (a, b) = (&a[engine], &b[engine]);
            (controls.routing).cross([a, b], &mut left.crossed[engine], run.clone());
            (controls.routing).cross([b, a], &mut right.crossed[engine], run.clone());
        }
    }
}

impl Lines {
    pub fn new(sample_rate_hz: f64, longest_samples: f64) -> Result<Self, SizeError> {
        Ok(Self {
            fad: GearedFadLine::at_sample_rate(longest_samples, Quality::Clean, sample_rate_hz)?,
            fir: FirLine::at_sample_rate(longest_samples, Quality::Clean, sample_rate_hz)?,
            next_tap: Tap::default(),
            copier: Tap::copier(),
            freeze: Freeze::new(sample_rate_hz, longest_samples),
            memory: stages::Memory::default(),
            drive: Default::default(),
            is_driven: false,
            reads_fad: true,
            is_amended: false,
        })
    }

    pub fn set(&mut self, quality: Quality, is_driven: bool) {
        self.fad.set_quality(quality);
        self.fir.set_quality(quality);
        if std::mem::replace(&mut self.is_driven, is_driven) != is_driven {
            (self.fad).expect_amendments(if is_driven { DRIVE_LATENCY } else { 0 });
        }
    }

    pub fn reset(&mut self) {
        self.restart_fad();
        self.fir.reset();
        self.forget_filters();
    }

    /// Empties FAD's line, and so opens its lap too.
    pub fn restart_fad(&mut self) {
        self.fad.reset();
        self.freeze.reset();
    }

    pub fn forget_filters(&mut self) {
        (self.memory, self.drive) = Default::default();
    }

    /// Begins a block.
    #[inline(always)]
    pub fn plan<S: Simd>(&mut self, simd: S, controls: &Controls, port: &mut Port, len: usize) {
        let Port {
            delays, signals, ..
        } = port;
        let [fad_delay, _, fir_delay] = delays.at(0);
        let laps = [fad_delay, fir_delay + delays.shortening_samples];
        if self.freeze.begin(controls.freeze, laps, len) == Some(Cue::Open) {
            self.fad.open();
        }
        self.fad.plan(simd, delays.fad, len);
        self.reads_fad = controls.needs(Engine::Fad) || !self.freeze.is_open();
        if !self.reads_fad {
            signals.wet[0][..padded(len)].fill(0.0);
        }
        let reads_fir = controls.needs(Engine::Fir);
        if reads_fir {
            self.fir.plan(simd, delays.fir, len);
        } else {
            self.fir.tap.idle(Some(delays.fir[len - 1]));
            signals.wet[1][..padded(len)].fill(0.0);
        }
        match delays.next.filter(|_| reads_fir) {
            Some((next, _)) => self.next_tap.plan(simd, &self.fir.reel, next, len),
            None => self.next_tap.idle(Some(delays.at(len - 1)[2])),
        }
        match self.freeze.is_open() {
            true => self.copier.idle(None),
            false => (self.copier).plan(simd, &self.fir.reel, &self.freeze.copy_delays, len),
        }
        (controls.brake).plan(
            &mut self.memory.brake,
            delays,
            &mut signals.brake_gains,
            len,
        );
        let is_amended = !controls.drive.is_idle()
            && (controls.drive).plan(&delays.fad[..padded(len)], &mut signals.amendment_shares);
        if std::mem::replace(&mut self.is_amended, is_amended) && !is_amended {
            self.drive = Default::default();
        }
        signals.is_silent &= self.freeze.is_open();
        if self.is_amended && !self.freeze.is_open() {
            for n in 0..padded(len) {
                signals.amendment_shares[n] *= 1.0 - self.freeze.shares[n];
            }
        }
    }

    /// How many samples every pointer can read before any is written.
    #[inline(always)]
    pub fn run_len(&mut self) -> usize {
        let unsettled = if self.is_amended { DRIVE_LATENCY } else { 0 };
        let fir = |tap: &Tap| tap.run_len(&self.fir.reel, unsettled);
        let fir_len = fir(&self.fir.tap)
            .min(fir(&self.next_tap))
            .min(fir(&self.copier));
        self.fad.run_len().min(fir_len)
    }

    /// Reads a run, and passes it through the stages that shape the wet signal.
    #[inline(always)]
    pub fn read<S: Simd>(
        &mut self,
        simd: S,
        controls: &Controls,
        port: &mut Port,
        run: Range<usize>,
    ) {
        let (start, len, [fad, fir]) = (run.start, run.end - run.start, &mut port.signals.wet);
        if self.reads_fad {
            self.fad.read(simd, &mut fad[start..], len);
        }
        if self.fir.tap.is_planned() {
            self.fir.read(simd, &mut fir[start..], len);
        }
        if self.next_tap.is_planned() || self.copier.is_planned() {
            seldom(|| self.read_other_taps(simd, port, start, len));
        }
        controls.stages.heard.process(
            simd,
            &mut self.memory.heard,
            &mut port.signals.wet,
            run.clone(),
        );
        if !controls.brake.is_idle() {
            port.signals.brake(run);
        }
    }

    #[simd]
    fn read_other_taps<S: Simd>(&self, simd: S, port: &mut Port, start: usize, len: usize) {
        let Signals {
            wet, kept, spare, ..
        } = port.signals;
        if let Some((_, shares)) = port.delays.next.filter(|_| self.next_tap.is_planned()) {
            self.next_tap.read(simd, &self.fir.reel, &mut **spare, len);
            for ((wet, share), next) in wet[1][start..][..len]
                .iter_mut()
                .zip(&shares[start..])
                .zip(&**spare)
            {
                *wet = next * share + *wet * (1.0 - share);
            }
        }
        if self.copier.is_planned() {
            kept[0][..len].copy_from_slice(&wet[0][start..][..len]);
            self.copier.read(simd, &self.fir.reel, &mut *kept[1], len);
        }
    }

    /// Works out what both lines are given in a run, and writes it.
    #[inline(always)]
    pub fn write<S: Simd>(
        &mut self,
        simd: S,
        controls: &Controls,
        port: &mut Port,
        run: Range<usize>,
    ) {
        let way_back = &controls.stages.way_back;
        let (start, len, signals) = (run.start, run.end - run.start, &mut *port.signals);
        let back = match (controls.routing.crosses(), controls.brake.is_idle()) {
            (true, _) => &signals.crossed,
            (false, false) => &signals.braked,
            (false, true) => &signals.wet,
        };
        let ([fad, fir], [to_fad, to_fir]) = (&mut self.memory.way_back, &mut signals.inputs);
        let on = |engine| Run { engine, start, len };
        feed_back(
            simd,
            way_back,
            fad,
            &on(Engine::Fad),
            [port.dry, &back[0]],
            to_fad,
        );
        feed_back(
            simd,
            way_back,
            fir,
            &on(Engine::Fir),
            [port.dry, &back[1]],
            to_fir,
        );
        if !(controls.drive.is_idle() && self.freeze.is_open()) {
            seldom(|| self.drive_and_splice(simd, controls, signals, start, len));
        }
        if signals.is_silent {
            let ([a, b], [c, d]) = (&signals.inputs, &signals.wet);
            let runs = [&a[..len], &b[..len], &c[run.clone()], &d[run]];
            signals.is_silent = runs.into_iter().all(super::rest::is_silent);
        }
        self.fad.write(simd, &*signals.inputs[0], len);
        self.fir.write(simd, &*signals.inputs[1], len);
        self.next_tap.advance(len);
        self.copier.advance(len);
    }

    #[simd]
    fn drive_and_splice<S: Simd>(
        &mut self,
        simd: S,
        Controls { drive, .. }: &Controls,
        signals: &mut Signals,
        start: usize,
        len: usize,
    ) {
        for (index, engine) in [Engine::Fad, Engine::Fir].into_iter().enumerate() {
            let (input, memory) = (&mut signals.inputs[index], &mut self.drive[index]);
            let run = Run { engine, start, len };
            if !drive.is_idle() {
                drive.saturate(simd, memory, &run, input);
            }
            if !self.freeze.is_open() {
                self.freeze.splice(&signals.kept[index], input, start, len);
            }
            if self.is_amended {
                drive.find_amendments(
                    simd,
                    memory,
                    &run,
                    &signals.amendment_shares,
                    &mut signals.spare,
                );
                let (earlier, own) = signals.spare[..len].split_at(len.min(DRIVE_LATENCY));
                (input.iter_mut().zip(own)).for_each(|(input, amount)| *input += amount);
                match engine {
                    Engine::Fad => self.fad.amend(DRIVE_LATENCY, earlier),
                    Engine::Fir => self.fir.reel.amend(DRIVE_LATENCY, earlier),
                }
            }
        }
    }

    /// Ends a block.
    #[inline(always)]
    pub fn end(&mut self, len: usize) {
        if self.freeze.end(len) == Some(Cue::Close) {
            self.fad.close();
        }
    }
}
