//! The paper's line with gears: from one octave of delay to any number.
//!
//! A ring costs I writes a sample and loses treble below I = 1, so no one ring can serve a wide
//! range. This line keeps one ring an octave, all addressed by the same pointer, and writes the one
//! that keeps I between 1.2 and 2.6. At a shift it writes both rings for a kernel's width either
//! side of a seam, and notes the seam's phase. The read changes ring when it reaches that phase, one
//! lap later. Nothing is copied, resampled or crossfaded.
//!
//! Clean has two special reads: `short_lap` for very short delays, and `leap` for upward shifts.

mod amend;
mod closed;
mod display;
mod rest;

use super::band::Band;
use super::block::Block;
use super::delay_line::{MIN_DELAY_SAMPLES, Runs, SizeError, impl_delay_line};
use super::leap::Leap;
use super::limits::hold;
use super::pointer::{Phase, Pointer, earlier, phase_of};
use super::quality::{Quality, QualityFade};
use super::ring::{Ring, Scratch};
use super::seams::Seams;
use super::short_lap::ShortLap;
use super::simd::seldom;
use super::stretch;
use fearless_simd::Simd;
use fearless_simd_macros::simd;
use std::ops::RangeInclusive;

/// Shift up when I falls below this.
const LEAST_INCREMENT: f64 = 1.2;
/// Shift down when the ring below would have this I. The gap between the two is hysteresis.
const DOWNSHIFT_INCREMENT: f64 = 1.3;
/// The smallest ring's cells. The others have 16, 32, 64… With 8 here, the 16-cell ring would serve
/// delays so near its kernels' reach that its runs would be single samples, at twice the cost.
const SMALLEST_RING: usize = 9;

/// The most that the delay may change from one sample to the next: 2^(1/64). That keeps I between 1
/// and 3 in both rings throughout a shift.
const MAX_RATIO: f64 = 1.010_889_286_051_700_5;

#[derive(Clone)]
struct Gear {
    ring: Ring,
    /// The delays at which the line stays in this gear.
    delays: RangeInclusive<f64>,
    /// The steps still to be written in this ring: endless for the engaged gear.
    steps_left: usize,
}

/// A FAD line for any delay from 4 samples up, at a bounded cost a sample.
///
/// Between gear shifts it is a [`FadLine`](super::FadLine): exactly so in Classic, while in Clean it
/// reads with 16 taps and not 24, and a lap of under 40 samples is read from the input itself.
/// Across shifts the same law holds: the output is the input of the time when the pointer last
/// passed the same place. The delay follows the one asked for at up to an octave in 64 samples.
///
/// ```
/// use fadline::line::{DelayLine, GearedFadLine, Quality};
///
/// let mut line = GearedFadLine::new(96_000.0, Quality::Clean)?;
/// let mut samples = vec![0.25; 4800];
/// let sweep: Vec<f64> = (0..4800).map(|n| 5.0 + 0.2 * n as f64).collect();
/// line.process(&mut samples, &sweep);
/// assert!((samples[4799] - 0.25).abs() < 1e-5);
/// # Ok::<(), fadline::line::SizeError>(())
/// ```
pub struct GearedFadLine {
    gears: Box<[Gear]>,
    pointer: Pointer,
    fade: QualityFade,
    scratch: Scratch,
    longest_delay: f64,
    /// The gear being written, once the line has started.
    engaged: Option<usize>,
    /// The pointer's phase, while the line [rests](Self::rest).
    resting_at: Option<Phase>,
    seams: Seams,
    short_lap: ShortLap,
    /// The read for upward shifts. Only a line that knows its sample rate has one.
    leap: Option<Leap>,
    /// The first planned slot whose delay calls for another gear, or the end of the plan.
    next_shift: usize,
    /// Whether no ring is read in this plan, and only one is written. The writing then waits until
    /// the plan ends, and covers only the last of its many laps.
    writes_last: bool,
}

impl GearedFadLine {
    /// An empty line for delays up to `longest_delay_samples`, which is from 4 to 2²³.
    pub fn new(longest_delay_samples: f64, quality: Quality) -> Result<Self, SizeError> {
        Self::in_band(longest_delay_samples, quality, None)
    }

    /// As [`new`](Self::new), for audio at a sample rate from 1 kHz to 768 kHz. Clean then has the
    /// kernels that this rate needs, and filters out what an upward shift would fold back.
    pub fn at_sample_rate(
        longest_delay_samples: f64,
        quality: Quality,
        sample_rate_hz: f64,
    ) -> Result<Self, SizeError> {
        Self::in_band(
            longest_delay_samples,
            quality,
            Some(Band::at(sample_rate_hz)?),
        )
    }

    fn in_band(
        longest_delay_samples: f64,
        quality: Quality,
        known: Option<Band>,
    ) -> Result<Self, SizeError> {
        SizeError::check_longest_delay(longest_delay_samples)?;
        let band = known.unwrap_or_default();
        // The last ring is only as large as it must be, so that memory grows smoothly.
        let largest = SMALLEST_RING.max((LEAST_INCREMENT * longest_delay_samples).ceil() as usize);
        let octaves = (3..).map(|octave| SMALLEST_RING.max(1 << octave));
        let mut below = 0.0;
        let gears = (octaves
            .take_while(|&cells| cells < largest)
            .chain([largest]))
        .map(|cells| {
            let shortest = std::mem::replace(&mut below, cells as f64) / DOWNSHIFT_INCREMENT;
            let longest = if cells == largest {
                f64::INFINITY
            } else {
                below / LEAST_INCREMENT
            };
            let mut ring = Ring::new(cells, band, band.oversampled_half());
            if known.is_some() {
                Leap::prepare(&mut ring);
            }
            Gear {
                ring,
                delays: shortest..=longest,
                steps_left: 0,
            }
        });
        Ok(Self {
            gears: gears.collect(),
            pointer: Pointer::default(),
            fade: QualityFade::new(quality),
            scratch: Scratch::default(),
            longest_delay: longest_delay_samples,
            engaged: None,
            resting_at: None,
            seams: Seams::new(longest_delay_samples),
            short_lap: ShortLap::new(band),
            leap: known.map(|_| Leap::new(longest_delay_samples)),
            next_shift: 0,
            writes_last: false,
        })
    }

    fn empty(&mut self) {
        (self.engaged, self.resting_at) = (None, None);
        self.leap.iter_mut().for_each(|leap| leap.marks.empty());
    }

    /// Begins with nothing but silence behind the pointer, such that the next sample falls on `phase`.
    fn start(&mut self, delay_samples: f64, phase: Phase, index: usize) {
        self.fade.finish();
        self.pointer.start(delay_samples, phase);
        self.gears.iter_mut().for_each(|gear| gear.steps_left = 0);
        let gear = &mut self.gears[index];
        gear.steps_left = usize::MAX;
        self.seams.clear();
        self.seams.add(gear.ring.start(&self.pointer), index);
        if let Some(leap) = &mut self.leap {
            leap.marks.start(&self.pointer);
        }
        self.engaged = Some(index);
    }

    /// The lowest gear that serves a delay.
    fn gear_for(&self, delay_samples: f64) -> usize {
        (self.gears).partition_point(|gear| *gear.delays.end() < delay_samples)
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
        self.seams.add(self.pointer.phase(), index);
        self.engaged = Some(index);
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

    /// The engaged gear and its neighbours: the only ones that can still be writing. The last ring
    /// may be so close in size to the one below that two shifts come together.
    #[inline(always)]
    fn near_gears(&self) -> std::ops::Range<usize> {
        let engaged = self.engaged.unwrap_or(0);
        engaged.saturating_sub(2)..self.gears.len().min(engaged + 3)
    }
}

impl Runs for GearedFadLine {
    #[inline(always)]
    fn condition(&self, delays: &mut [f64]) {
        for delay in delays.iter_mut() {
            *delay = hold(*delay, MIN_DELAY_SAMPLES, self.longest_delay);
        }
        let mut last = match self.engaged {
            Some(_) => self.pointer.delays[self.pointer.now - 1],
            None => delays[0],
        };
        let too_fast = |a: f64, b: f64| (a > b * MAX_RATIO) | (b > a * MAX_RATIO);
        let pairs = delays.iter().zip(&delays[1..]);
        if pairs.fold(too_fast(last, delays[0]), |any, (&a, &b)| {
            any | too_fast(a, b)
        }) {
            for delay in delays {
                last = hold(*delay, last * (1.0 / MAX_RATIO), last * MAX_RATIO);
                *delay = last;
            }
        }
    }

    #[simd]
    fn plan<S: Simd>(&mut self, simd: S, delays: &Block<f64>, len: usize) {
        match (self.engaged, self.resting_at.take()) {
            (None, _) => self.start(delays[0], 0, self.gear_for(delays[0])),
            (Some(index), Some(phase)) => {
                self.start(
                    delays[0],
                    phase.wrapping_add(phase_of(1.0 / delays[0])),
                    index,
                );
            }
            (Some(_), None) => {}
        }
        self.pointer.plan(simd, delays, len);
        self.writes_last = false;
        if self.seams.is_closed() {
            return self.plan_closed();
        }
        self.find_next_shift(self.pointer.now);
        self.short_lap.plan(&self.pointer, self.fade);
        self.writes_last = self.short_lap.plays_all
            && self.next_shift == self.pointer.end
            && self.gears.iter().filter(|gear| gear.steps_left > 0).count() == 1;
        if let Some(leap) = &mut self.leap {
            leap.marks.mark(&self.pointer);
            leap.plan(&self.pointer, self.fade);
        }
    }

    #[inline(always)]
    fn run_len(&mut self) -> usize {
        if self.writes_last {
            return self.short_lap.run_len(&self.pointer);
        }
        if self.seams.is_closed() {
            return self.closed_run_len();
        }
        if let Some(engaged) = self.engaged.filter(|_| self.next_shift == self.pointer.now) {
            self.shift(engaged);
        }
        let pointer = &self.pointer;
        let phase = pointer.phases[pointer.now];
        self.seams.pass(phase);

        let writing = self.gears[self.near_gears()]
            .iter()
            .filter(|gear| gear.steps_left > 0);
        let written_to = writing
            .map(|gear| gear.ring.written_to(pointer))
            .fold(phase, earlier);
        let ring = &self.gears[self.seams.reading.or(self.engaged).unwrap_or(0)].ring;
        let limit = ring.readable_to(written_to);
        let limit = self.seams.next().map_or(limit, |seam| earlier(limit, seam));
        let len = pointer.run_before(limit, self.next_shift);
        let len = len.min(self.short_lap.run_len(pointer));
        match self.leap.as_ref().is_some_and(Leap::is_planned) {
            true => len.min(stretch::LONGEST_RUN),
            false => len,
        }
    }

    #[simd]
    fn read<S: Simd>(&mut self, simd: S, out: &mut [f32], len: usize) {
        let (pointer, fade, scratch) = (&self.pointer, self.fade, &mut self.scratch);
        let ring_of = |gear: usize| &self.gears[gear].ring;
        let alone = self.short_lap.plays_alone(pointer, fade, len);
        match self.seams.reading {
            _ if alone => {}
            Some(gear) => ring_of(gear).read(simd, pointer, fade, scratch, out, len),
            None => out[..len].fill(0.0),
        }
        self.short_lap.read(simd, pointer, fade, alone, out, len);
        if let Some(leap) = self.leap.as_mut().filter(|leap| leap.is_planned()) {
            let (seams, out) = (&self.seams, &mut out[..len]);
            seldom(|| leap.read(simd, pointer, fade, seams, ring_of, scratch, out));
        }
    }

    #[inline(always)]
    fn write<S: Simd>(&mut self, simd: S, input: &[f32], len: usize) {
        self.pointer.advance(input, len);
        match self.engaged.filter(|_| self.writes_last) {
            Some(engaged) => {
                self.gears[engaged].ring.backlog += len;
                if self.pointer.now == self.pointer.end {
                    self.write_last_lap(simd, engaged);
                }
            }
            None => self.write_rings(simd, len),
        }
    }
}

impl GearedFadLine {
    #[simd]
    fn write_last_lap<S: Simd>(&mut self, simd: S, engaged: usize) {
        self.seams.pass(self.pointer.phase());
        let ring = &mut self.gears[engaged].ring;
        ring.skip_to_last_lap(&self.pointer);
        // A ring takes under a lap at a time.
        let most = ring.cells() / 3 - 1;
        while ring.write(simd, &self.pointer, self.fade, &mut self.scratch, 0, most) == most {}
    }

    #[simd]
    fn write_rings<S: Simd>(&mut self, simd: S, len: usize) {
        let near = self.near_gears();
        for Gear {
            ring, steps_left, ..
        } in &mut self.gears[near]
        {
            if *steps_left > 0 {
                let (pointer, scratch) = (&self.pointer, &mut self.scratch);
                let written = ring.write(simd, pointer, self.fade, scratch, len, *steps_left);
                if *steps_left != usize::MAX {
                    *steps_left -= written;
                }
            }
        }
        self.fade.advance(len);
    }
}

impl_delay_line!(GearedFadLine, fade);
