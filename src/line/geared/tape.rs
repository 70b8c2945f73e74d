//! What a geared line writes on: rings of every size, all addressed by one pointer.
//!
//! At a shift it writes both rings for a kernel's width either side of a seam, and logs the seam's
//! phase. A head changes ring when it reaches that phase. Nothing is copied, resampled or crossfaded.

use super::gears::{Gear, Reach};
use super::lap_log::LapLog;
use crate::line::fad::{Phase, Pointer, Scratch, earlier, travel};
use crate::line::kernel::{Band, Quality, QualityFade};
use crate::simd::Block;
use fearless_simd::Simd;
use fearless_simd_macros::simd;
use std::ops::Range;

pub(crate) struct Tape {
    pub gears: Box<[Gear]>,
    pub pointer: Pointer,
    pub fade: QualityFade,
    pub log: LapLog,
    /// Only a line that knows its sample rate has one, and only such a line stretches its kernel.
    pub band: Option<Band>,
    /// The gear being written, once the line has started.
    pub engaged: Option<usize>,
    /// The gears that are being written: the engaged one, and for a while those that it has left.
    turning: Range<usize>,
    /// The pointer's phase, while the tape is [paused](Self::pause).
    paused_at: Option<Phase>,
    /// The first planned slot whose delay calls for another gear, or the end of the plan.
    next_shift: usize,
    /// Whether the writing waits until the plan ends, and covers only the last of its many laps.
    writes_last: bool,
}

impl Tape {
    pub fn new(
        longest_delay_samples: f64,
        reach: Reach,
        quality: Quality,
        band: Option<Band>,
    ) -> Self {
        Self {
            gears: Gear::all(longest_delay_samples, reach.is_long, band),
            pointer: Pointer::default(),
            fade: QualityFade::new(quality),
            log: LapLog::new(
                longest_delay_samples * reach.factor,
                reach.samples_per_shift,
            ),
            band,
            engaged: None,
            turning: 0..0,
            paused_at: None,
            next_shift: 0,
            writes_last: false,
        }
    }

    /// Takes the delays of the next `len` samples.
    #[inline(always)]
    pub fn plan<S: Simd>(&mut self, simd: S, delays: &Block<f64>, len: usize) {
        if self.is_stopped() {
            self.start(delays[0]);
        }
        self.pointer.plan(simd, delays, len);
        (self.next_shift, self.writes_last) = (self.pointer.end, false);
        self.find_next_shift(self.pointer.now);
        self.log.follow(&self.pointer);
    }

    #[inline(always)]
    fn is_stopped(&self) -> bool {
        self.engaged.is_none() || self.paused_at.is_some()
    }

    /// The fade between qualities as the next plan will find it.
    pub fn next_fade(&self) -> QualityFade {
        let mut fade = self.fade;
        if self.is_stopped() {
            fade.finish();
        }
        fade
    }

    /// Tells that no head reads a ring in this plan. At the shortest delays that halves the cost.
    #[inline(always)]
    pub fn put_off_writing(&mut self) {
        self.writes_last = self.next_shift == self.pointer.end && self.turning.len() == 1;
    }

    /// Has the next plan begin with a silent lap, at turn 0.
    pub fn empty(&mut self) {
        (self.engaged, self.paused_at, self.log.time_samples) = (None, None, 0);
    }

    /// Likewise, but from where the pointer is, and in the same gear.
    pub fn pause(&mut self) {
        self.paused_at = self
            .paused_at
            .or(self.engaged.map(|_| self.pointer.phase()));
    }

    /// Pauses, and lets `len` samples of silence pass at padded `delays`. It follows only the pointer's
    /// phase and last delays, and the gear, on which the next sound's finest detail depends.
    #[inline(always)]
    pub fn pass_silence<S: Simd>(&mut self, simd: S, delays: &Block<f64>, len: usize) {
        self.pause();
        let (Some(phase), Some(engaged)) = (&mut self.paused_at, &mut self.engaged) else {
            return;
        };
        let (way, extremes) = travel(simd, delays, len);
        *phase = phase.wrapping_add(way);
        self.pointer.remember(delays, len);
        self.log.time_samples += len as u64;
        if !(extremes.iter()).all(|delay| self.gears[*engaged].delays.contains(delay)) {
            for delay in &delays[..len] {
                let range = &self.gears[*engaged].delays;
                *engaged += usize::from(delay > range.end());
                *engaged -= usize::from(delay < range.start());
            }
        }
    }

    /// Begins with nothing but silence behind the pointer.
    fn start(&mut self, delay_samples: f64) {
        let index = self.engaged.unwrap_or(self.gear_for(delay_samples));
        match self.paused_at.take() {
            Some(phase) => (self.pointer).resume(phase, self.gears[index].writable_delays()),
            None => self.pointer.start(delay_samples, 0),
        }
        self.fade.finish();
        self.log.restart(&self.pointer);
        self.gears.iter_mut().for_each(|gear| gear.steps_left = 0);
        let gear = &mut self.gears[index];
        (gear.steps_left, self.engaged) = (usize::MAX, Some(index));
        self.turning = index..index + 1;
        self.log.add_seam(gear.ring.start(&self.pointer), index);
    }

    /// The lowest gear that serves a delay.
    fn gear_for(&self, delay_samples: f64) -> usize {
        (self.gears).partition_point(|gear| *gear.delays.end() < delay_samples)
    }

    /// Shifts gear if that is due, and tells how long the next run may be.
    #[inline(always)]
    pub fn begin_run(&mut self) -> usize {
        if let Some(engaged) = self.engaged.filter(|_| self.next_shift == self.pointer.now) {
            self.shift(engaged);
        }
        self.next_shift - self.pointer.now
    }

    /// Shifts by one gear, with the seam at the last sample played. Since I ≥ 1, as many steps as
    /// the read kernel's half-length cover its reach on either side.
    fn shift(&mut self, from: usize) {
        let up = self.pointer.delays[self.pointer.now] > *self.gears[from].delays.end();
        let to = if up { from + 1 } else { from - 1 };
        let old = &mut self.gears[from];
        old.steps_left = old.ring.backlog + old.ring.read_half();
        self.engage(to);
        self.find_next_shift(self.pointer.now + 1);
    }

    /// Writes a gear's ring from the last sample played on.
    fn engage(&mut self, index: usize) {
        let gear = &mut self.gears[index];
        if gear.steps_left == 0 {
            gear.ring.backlog = gear.ring.read_half();
        }
        gear.steps_left = usize::MAX;
        self.log.add_seam(self.pointer.phase(), index);
        self.engaged = Some(index);
        self.turning = self.turning.start.min(index)..self.turning.end.max(index + 1);
    }

    #[inline(always)]
    fn find_next_shift(&mut self, from: usize) {
        let range = &self.gears[self.engaged.unwrap_or(0)].delays;
        let outside = |delay: &f64| (delay < range.start()) | (delay > range.end());
        let delays = &self.pointer.delays[from..self.pointer.end];
        let any = outside(&self.pointer.shortest_delay) | outside(&self.pointer.longest_delay);
        let found = any.then(|| delays.iter().position(outside)).flatten();
        self.next_shift = from + found.unwrap_or(delays.len());
    }

    /// The phase up to which every ring holds this lap's input.
    #[inline(always)]
    pub fn written_to(&self) -> Phase {
        let (pointer, near) = (&self.pointer, &self.gears[self.turning.clone()]);
        (near.iter().filter(|gear| gear.steps_left > 0))
            .map(|gear| gear.ring.written_to(pointer))
            .fold(pointer.phase(), earlier)
    }

    /// Takes a run of input.
    #[inline(always)]
    pub fn write<S: Simd>(&mut self, simd: S, scratch: &mut Scratch, input: &[f32], len: usize) {
        self.pointer.advance(input, len);
        match self.engaged.filter(|_| self.writes_last) {
            Some(engaged) => {
                self.gears[engaged].ring.backlog += len;
                if self.pointer.now == self.pointer.end {
                    self.write_last_lap(simd, scratch, engaged);
                }
            }
            None => self.write_rings(simd, scratch, len),
        }
    }

    #[simd]
    fn write_rings<S: Simd>(&mut self, simd: S, scratch: &mut Scratch, len: usize) {
        for gear in self.gears[self.turning.clone()]
            .iter_mut()
            .filter(|gear| gear.steps_left > 0)
        {
            let written = (gear.ring).write(
                simd,
                &self.pointer,
                self.fade,
                scratch,
                len,
                gear.steps_left,
            );
            if gear.steps_left != usize::MAX {
                gear.steps_left -= written;
            }
        }
        while self.turning.len() > 1 {
            if self.gears[self.turning.start].steps_left == 0 {
                self.turning.start += 1;
            } else if self.gears[self.turning.end - 1].steps_left == 0 {
                self.turning.end -= 1;
            } else {
                break;
            }
        }
        self.fade.advance(len);
    }

    #[simd]
    fn write_last_lap<S: Simd>(&mut self, simd: S, scratch: &mut Scratch, engaged: usize) {
        let ring = &mut self.gears[engaged].ring;
        ring.skip_to_last_lap(&self.pointer);
        // A ring takes under a lap at a time.
        let most = ring.cells() / 3 - 1;
        while ring.write(simd, &self.pointer, self.fade, scratch, 0, most) == most {}
    }

    /// Adds to the input from `age` samples ago on. That is at most `AMENDABLE_SAMPLES`.
    #[inline(always)]
    pub fn amend(&mut self, age: usize, amounts: &[f32]) {
        let past = &mut self.pointer.inputs[self.pointer.now - age..];
        (past.iter_mut().zip(amounts)).for_each(|(input, amount)| *input += amount);
    }
}
