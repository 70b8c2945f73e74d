//! One channel of a voice: both engines' lines, and the steps of the loop round them.
//!
//! A block is [planned](Engines::plan), and then each of its runs is [read](Engines::read) and
//! [written](Engines::write).

use super::controls::LoopControls;
use super::gain::{feed_back, pass_dry};
use super::heads::{FirHeads, Lines, RackMemory};
use super::saturation_dc::SaturationMemory;
use super::signals::{Port, Signals, pair_from};
use super::stages::{DRIVE_LATENCY, Run, WayBackMemory, WayInMemory, WetMemory, plan_amendments};
use crate::effect::time::{Delays, MOST_WANDER, MOST_WOW_MS, grid_step};
use crate::line::fir;
use crate::line::fir::WriteHead;
use crate::line::geared::{AMENDABLE_SAMPLES, LONG, Reach};
use crate::line::{DelayLine, GearedFadLine, LineSpec, Place, Quality, Runs, SizeError};
use crate::simd::{boxed, load, padded, seldom, starts, store};
use fearless_simd::Simd;
use fearless_simd_macros::simd;
use std::ops::Range;

pub(crate) struct Engines {
    pub fad: GearedFadLine,
    pub fir: WriteHead,
    fir_heads: Box<FirHeads>,
    /// The head that Freeze copies FIR's lap with.
    copier: fir::ReadHead,
    pub rack: RackMemory,
    wet: WetMemory,
    way_back: WayBackMemory,
    way_in: WayInMemory,
    saturation: [SaturationMemory; 2],
    /// Since a reset.
    time_samples: usize,
    has_harmonics: bool,
    /// In this block: whether FAD and FIR are read, and whether Drive amends them.
    reads: [bool; 2],
    is_amended: bool,
}

const _: () = assert!(DRIVE_LATENCY <= AMENDABLE_SAMPLES);

impl Engines {
    /// Lines that are `is_long` have room for Length too.
    pub fn new(spec: LineSpec, is_long: bool, controls: &LoopControls) -> Result<Self, SizeError> {
        let length = if is_long { LONG as f64 } else { 1.0 };
        let reach = Reach {
            is_long,
            factor: length * (1.0 + MOST_WANDER),
            // A delay curve turns no more than once in a step of its grid.
            samples_per_shift: grid_step(spec.sample_rate_hz).max(Reach::ANY.samples_per_shift),
        };
        let fad = GearedFadLine::with_reach(spec, reach)?;
        let wow_samples = MOST_WOW_MS / 1000.0 * spec.sample_rate_hz;
        let fir_samples = length * spec.longest_delay_samples + wow_samples;
        Ok(Self {
            rack: RackMemory::new(&controls.early, &controls.wet),
            fir: WriteHead::new(fir_samples, spec.quality, fad.tape.band),
            fad,
            fir_heads: boxed(FirHeads::default),
            copier: fir::ReadHead::lossless(),
            wet: controls.wet.memory(),
            way_back: controls.way_back.memory(),
            way_in: controls.way_in.memory(),
            saturation: Default::default(),
            time_samples: 0,
            has_harmonics: false,
            reads: [true; 2],
            is_amended: false,
        })
    }

    /// Drive's harmonics are loud above the band, which FAD's rings must be told.
    pub fn set(&mut self, quality: Quality, has_harmonics: bool) {
        self.fad.set_quality(quality);
        self.fir.set_quality(quality);
        if std::mem::replace(&mut self.has_harmonics, has_harmonics) != has_harmonics {
            (self.fad.tape.gears.iter_mut()).for_each(|gear| gear.expect_harmonics(has_harmonics));
        }
    }

    pub fn reset(&mut self) {
        self.restart();
        self.fad.reset();
        self.fir.empty();
        self.time_samples = 0;
    }

    /// Takes so many samples of silence, at a bounded cost. FAD keeps its own time.
    pub fn skip(&mut self, samples: usize) {
        self.fir.write_silence(samples);
        self.time_samples = self.time_samples.wrapping_add(samples);
    }

    /// Forgets all but where FAD's pointer is, and FIR's past, which a longer delay may still reach.
    pub fn restart(&mut self) {
        self.fad.tape.pause();
        self.fir_heads.idle([None; 2]);
        self.rack.forget();
        self.wet.forget();
        self.way_back.forget();
        self.way_in.forget();
        self.forget_saturation();
    }

    pub fn forget_saturation(&mut self) {
        self.saturation
            .iter_mut()
            .filter(|it| it.is_awake())
            .for_each(|it| *it = Default::default());
    }

    /// Begins a block. `are_heard` tells which engines the mix may want.
    #[inline(always)]
    pub fn plan<S: Simd>(
        &mut self,
        simd: S,
        controls: &LoopControls,
        are_heard: [bool; 2],
        Port {
            delays, signals, ..
        }: &mut Port,
        len: usize,
    ) {
        controls.wet.begin(&mut self.wet);
        controls.way_back.begin(&mut self.way_back);
        controls.way_in.begin(&mut self.way_in);

        // A line whose output reaches nothing, not even a stage that would remember it, is only written.
        // Nor is the main head read once the early head has taken its place.
        let is_used = self.wet.is_active || !controls.gain.is_steady_at(0.0);
        let is_replaced =
            controls.heads.handover.is_steady_at(1.0) && signals.rack.courses.is_roomy;
        self.reads = are_heard.map(|is_heard| (is_heard || is_used) && !is_replaced);
        let splice = &signals.splice;
        self.reads[0] = (self.reads[0] || splice.writes) && !splice.replaces_fad;
        for (wet, _) in (signals.wet.iter_mut().zip(self.reads)).filter(|(_, is_read)| !is_read) {
            wet[..padded(len)].fill(0.0);
        }
        self.plan_heads(simd, delays, len);
        signals.rack.has_side = false;
        if controls.heads.is_active || self.rack.is_active {
            let (stages, lines) = (
                (&controls.early, &controls.wet),
                (&self.fad.tape, &self.fir),
            );
            seldom(|| {
                (signals.rack).plan(simd, stages, &mut self.rack, lines, delays, are_heard, len)
            });
        }
        match splice.copies {
            true => (self.copier).plan(simd, &self.fir, &splice.copy_delays, Place::WholeLap, len),
            false => self.copier.idle(None),
        }

        self.is_amended = self.way_in.drive.is_active
            && plan_amendments(&delays.fad[..padded(len)], &mut signals.amendment_shares);
        if self.is_amended && splice.writes {
            for n in 0..padded(len) {
                signals.amendment_shares[n] *= splice.live[n];
            }
        }
    }

    #[inline(always)]
    fn plan_heads<S: Simd>(&mut self, simd: S, delays: &Delays, len: usize) {
        self.fad.plan(simd, delays.fad, len);
        if self.reads[1] {
            (self.fir_heads).plan(simd, &self.fir, delays, [Place::WholeLap; 2], len);
        } else {
            let [_, first, second] = delays.at(len - 1);
            self.fir_heads.idle([Some(first), Some(second)]);
        }
    }

    /// How many samples every head can read before any is written.
    #[inline(always)]
    pub fn run_len(&mut self, port: &mut Port) -> usize {
        let unsettled = if self.is_amended { DRIVE_LATENCY } else { 0 };
        let len = (self.fad.run_len())
            .min(self.fir_heads.run_len(&self.fir, unsettled))
            .min(self.copier.run_len(&self.fir, unsettled));
        match self.rack.is_active {
            true => (port.signals.rack).run_len((&self.fad.tape, &self.fir), unsettled, len),
            false => len,
        }
    }

    /// Reads a run, makes the wet signal of it, and takes that on its way back.
    #[inline(always)]
    pub fn read<S: Simd>(
        &mut self,
        simd: S,
        controls: &LoopControls,
        port: &mut Port,
        run: Range<usize>,
    ) {
        let (start, len) = (run.start, run.end - run.start);
        let Signals {
            wet: [fad, fir],
            spare,
            ..
        } = port.signals;
        if self.reads[0] {
            self.fad.read(simd, &mut fad[start..], len);
        }
        if self.reads[1] {
            let (blocks, shares) = (
                [&mut fir[start..], &mut **spare],
                port.delays.next.map(|it| it.1),
            );
            (self.fir_heads).read(simd, &self.fir, shares, blocks, [start, len]);
        }
        if port.signals.splice.writes || port.signals.splice.plays {
            seldom(|| self.read_frozen(simd, port, start, len));
        }
        if self.rack.is_active || self.wet.is_active || self.has_own_way_back(controls) {
            seldom(|| self.shape(simd, controls, port, start, len));
        }
    }

    /// Whether what goes round again is not just the wet signal.
    #[inline(always)]
    fn has_own_way_back(&self, controls: &LoopControls) -> bool {
        self.way_back.is_active || controls.routing.crosses()
    }

    #[simd]
    fn read_frozen<S: Simd>(&mut self, simd: S, port: &mut Port, start: usize, len: usize) {
        let Signals {
            wet, splice, kept, ..
        } = port.signals;
        if splice.plays {
            splice.play(wet, start, len);
        }
        kept[0][..len].copy_from_slice(&wet[0][start..][..len]);
        if self.copier.is_planned() {
            self.copier.read(simd, &self.fir, &mut *kept[1], len);
        }
    }

    #[simd]
    fn shape<S: Simd>(
        &mut self,
        simd: S,
        controls: &LoopControls,
        port: &mut Port,
        start: usize,
        len: usize,
    ) {
        let (
            Signals {
                wet, rack, back, ..
            },
            delays,
        ) = (&mut *port.signals, &port.delays);
        let run = &Run {
            start,
            len,
            delays,
            channel: port.channel,
        };
        if self.rack.is_active {
            let lines = Lines {
                fad: &mut self.fad,
                fir: &self.fir,
            };
            let parts = (&controls.heads, &controls.early, &controls.wet);
            rack.read(
                simd,
                parts,
                &mut self.rack,
                lines,
                pair_from(wet, start),
                run,
            );
        }
        (controls.wet).process(simd, &mut self.wet, pair_from(wet, start), run);
        if self.has_own_way_back(controls) {
            for (back, wet) in back.iter_mut().zip(wet) {
                for at in starts::<S, S::f32s>(len) {
                    store(load::<S, S::f32s>(simd, &wet[start..], at), &mut **back, at);
                }
            }
            (controls.way_back).process(simd, &mut self.way_back, pair_from(back, 0), run);
        }
    }

    /// Adds the input to what has come back in a run, takes that on its way in, and writes it.
    #[inline(always)]
    pub fn write<S: Simd>(
        &mut self,
        simd: S,
        controls: &LoopControls,
        port: &mut Port,
        run: Range<usize>,
    ) {
        let (start, len, signals) = (run.start, run.end - run.start, &mut *port.signals);
        let (dry, gains) = (&port.dry[start..], &controls.gain.values[start..]);
        let (back, from) = match self.has_own_way_back(controls) {
            true => (&signals.back, 0),
            false => (&signals.wet, start),
        };
        let [fad, fir] = &mut signals.inputs;
        let has_limited = if controls.gain.is_steady_at(0.0) {
            pass_dry(simd, dry, [fad, fir], len);
            false
        } else {
            feed_back::<S, true>(simd, [dry, &back[0][from..], gains], fad, len)
                | feed_back::<S, true>(simd, [dry, &back[1][from..], gains], fir, len)
        };
        let is_bent = has_limited | self.saturation[0].is_awake() | self.saturation[1].is_awake();
        let is_bent = is_bent | self.way_in.is_active;
        if is_bent || signals.splice.writes {
            seldom(|| self.take_in(simd, controls, port, is_bent, [start, len]));
        }
        let [to_fad, to_fir] = &port.signals.inputs;
        self.fad.write(simd, &**to_fad, len);
        self.fir.write(&to_fir[..len]);
        self.fir_heads.advance(len);
        self.copier.advance(len);
        self.time_samples = self.time_samples.wrapping_add(len);
    }

    #[simd]
    fn take_in<S: Simd>(
        &mut self,
        simd: S,
        controls: &LoopControls,
        port: &mut Port,
        is_bent: bool,
        [start, len]: [usize; 2],
    ) {
        let Signals {
            wet,
            back,
            amendment_shares,
            inputs,
            splice,
            kept,
            spare,
            ..
        } = port.signals;
        let run = &Run {
            start,
            len,
            delays: &port.delays,
            channel: port.channel,
        };
        (controls.way_in).process(simd, &mut self.way_in, pair_from(inputs, 0), run);
        let (back, from) = match self.has_own_way_back(controls) {
            true => (back, 0),
            false => (wet, start),
        };
        for (engine, input) in inputs.iter_mut().enumerate() {
            if is_bent && !controls.saturation_dc.amount.is_steady_at(0.0) {
                let parts = [
                    &port.dry[start..],
                    &back[engine][from..],
                    &controls.gain.values[start..],
                ];
                feed_back::<S, false>(simd, parts, spare, len);
                let (memory, signals) = (
                    &mut self.saturation[engine],
                    (&spare[..len], &mut input[..len]),
                );
                (controls.saturation_dc).process(simd, memory, signals, [start, self.time_samples]);
            }
            if splice.writes {
                splice.write(engine, &*kept[engine], &mut **input, start, len);
            }
            if self.is_amended {
                let (memory, shares) = (
                    &mut self.way_in.drive.memory[engine],
                    &amendment_shares[start..],
                );
                (controls.way_in.drive).find_amendments(simd, memory, shares, spare, len);
                let (earlier, own) = spare[..len].split_at(len.min(DRIVE_LATENCY));
                (input.iter_mut().zip(own)).for_each(|(input, amount)| *input += amount);
                match engine {
                    0 => self.fad.tape.amend(DRIVE_LATENCY, earlier),
                    _ => self.fir.amend(DRIVE_LATENCY, earlier),
                }
            }
        }
    }
}
