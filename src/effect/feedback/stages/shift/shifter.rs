//! One line's pitch shifter. A tap's *lag* is how far it is behind the input, in samples.
//!
//! It works a little ahead, in chunks of its own, so the runs in which it is played cannot change the
//! sound. A splice is a plain crossfade, which raises no peak, so that it cannot make a loop grow.

use super::high_pass::HighPass;
use super::low_pass::{self, LowPass};
use super::matching::{best_match, thinning};
use crate::line::kernel::{Band, Kernel, MAX_HALF, POSITION_BIAS};
use crate::simd::{Block, MOST_LANES, hold, mapped_silence, s_curve};
use fearless_simd::Simd;
use fearless_simd_macros::simd;
use std::ops::Range;

/// A tap's lag keeps round this. At 0 semitones, and in silence, it is just that.
const MIDDLE_SECONDS: f64 = 0.028;
/// The least and the most that a splice jumps. Any period up to the longer has a multiple between them.
const JUMP_SECONDS: [f64; 2] = [0.008, 0.022];
/// A splice ends when the lag has moved by the first, or after the second. It is half done when the lag
/// is the first from the middle, which is half of the usual jump.
const TRAVEL_SECONDS: f64 = 0.0075;
const LONGEST_SPLICE_SECONDS: f64 = 0.025;
/// What is compared, before and after where the tap is.
const WINDOW_SECONDS: [f64; 2] = [0.011, 0.007];
/// The most by which it holds a sound back beyond the middle.
pub const MOST_LATE_SECONDS: f64 = JUMP_SECONDS[1] + TRAVEL_SECONDS / 2.0;

const MOST_CHUNK: usize = 64;
/// How far a tap looks to either side.
const REACH: usize = low_pass::HALF + MAX_HALF;
/// Below −100 dBFS a tap goes back to the middle, so that the next sound starts on time.
const QUIET: f32 = 1e-5;

/// All in samples.
pub struct Sizes {
    pub middle: usize,
    chunk: usize,
    jumps: [usize; 2],
    travel: f64,
    longest_splice: f64,
    window: [usize; 2],
    thinning: usize,
    high_pass: HighPass,
    /// The least and the most lag, and how much of the past that takes.
    lags: [f64; 2],
    past: usize,
    envelope: [f64; low_pass::HALF],
    kernel: Kernel,
}

impl Sizes {
    pub fn new(sample_rate_hz: f64) -> Self {
        let samples = |seconds: f64| (seconds * sample_rate_hz).round() as usize;
        let chunk = samples(1.0 / 750.0).clamp(1, MOST_CHUNK);
        let (middle, window) = (samples(MIDDLE_SECONDS) + REACH, WINDOW_SECONDS.map(samples));
        let (most, thinning) = (
            middle + samples(MOST_LATE_SECONDS),
            thinning(sample_rate_hz),
        );
        Self {
            middle,
            chunk,
            jumps: JUMP_SECONDS.map(samples),
            travel: TRAVEL_SECONDS * sample_rate_hz,
            longest_splice: LONGEST_SPLICE_SECONDS * sample_rate_hz,
            window,
            thinning,
            high_pass: HighPass::new(sample_rate_hz),
            lags: [(REACH + chunk + 1) as f64, most as f64],
            past: most + chunk + REACH.max(window[0]) + 2 * thinning + 2,
            envelope: low_pass::envelope(),
            kernel: Kernel::within(MAX_HALF, Band::Wide),
        }
    }
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Tap {
    /// At the middle, and with no filter.
    #[default]
    Plain,
    At(f64),
}

#[derive(Default)]
pub struct Shifter {
    /// The input, up to `now`. When that reaches the end, the past is moved back.
    cells: Box<[f32]>,
    now: usize,
    past: usize,
    /// For the cells in `steady`, what the present low-pass makes of the window that starts at each. The
    /// taps pass most cells several times, and so need not filter them each time.
    filtered: Box<[f32]>,
    steady: Range<usize>,
    tap: Tap,
    /// The tap that is fading out, and how far the splice has got.
    splice: Option<(Tap, f64)>,
    speed: f64,
    low_pass: LowPass,
    dc: f32,
    chunk: Block<f32, MOST_CHUNK>,
    /// The part of the chunk that has yet to be played.
    left: Range<usize>,
}

impl Shifter {
    pub fn new(sizes: &Sizes) -> Self {
        let len = sizes.past + sizes.past / 4 + MOST_CHUNK + MOST_LANES;
        let mut shifter = Self {
            cells: mapped_silence(len),
            filtered: mapped_silence(len),
            past: sizes.past,
            ..Self::default()
        };
        shifter.forget();
        shifter
    }

    pub fn forget(&mut self) {
        self.cells[..self.past].fill(0.0);
        (self.now, self.left) = (self.past, 0..0);
        self.steady = self.filterable()..self.filterable();
        (self.tap, self.splice, self.speed, self.dc) = (Tap::Plain, None, 1.0, 0.0);
    }

    #[simd]
    pub fn process<S: Simd>(
        &mut self,
        simd: S,
        sizes: &Sizes,
        semitones: &[f32],
        signal: &mut [f32],
    ) {
        let mut done = 0;
        while done < signal.len() {
            if self.left.is_empty() {
                self.next_chunk(simd, sizes, (f64::from(semitones[done]) / 12.0).exp2());
            }
            let len = self.left.len().min(signal.len() - done);
            let part = &mut signal[done..][..len];
            self.cells[self.now..][..len].copy_from_slice(part);
            part.copy_from_slice(&self.chunk[self.left.start..][..len]);
            (self.now, self.left.start, done) = (self.now + len, self.left.start + len, done + len);
        }
    }

    #[inline(always)]
    fn next_chunk<S: Simd>(&mut self, simd: S, sizes: &Sizes, speed: f64) {
        if self.now + MOST_CHUNK + MOST_LANES > self.cells.len() {
            self.move_back();
        }
        let len = match self.splice {
            Some(_) => sizes.chunk,
            None => self.choose_tap(simd, sizes, speed),
        };
        // The speed moves evenly through a chunk.
        let speeds = [std::mem::replace(&mut self.speed, speed), speed];
        let is_retuned = self.low_pass.tune(speeds[0].max(speed), &sizes.envelope);
        self.filter_new_cells(simd, is_retuned || self.tap == Tap::Plain);
        let mut out = Block::default();
        self.tap = self.read(simd, sizes, self.tap, speeds, &mut out, len);
        if let Some((old, done)) = self.splice {
            let mut old_out = Block::default();
            let old = self.read(simd, sizes, old, speeds, &mut old_out, len);
            let pace = ((speed - 1.0).abs() / sizes.travel).max(1.0 / sizes.longest_splice);
            for ((out, old), n) in out.iter_mut().zip(&*old_out).zip(1..) {
                *out = old + (*out - old) * s_curve(done + pace * f64::from(n)) as f32;
            }
            self.splice = Some((old, done + pace * len as f64)).filter(|(_, done)| *done < 1.0);
        }
        (sizes.high_pass).apply(simd, &mut self.dc, speed != 1.0, &mut *out, len);
        (self.chunk, self.left) = (out, 0..len);
    }

    /// The low-pass has a whole window from each cell before this.
    #[inline(always)]
    fn filterable(&self) -> usize {
        self.now - 2 * low_pass::HALF
    }

    #[inline(always)]
    fn filter_new_cells<S: Simd>(&mut self, simd: S, starts_anew: bool) {
        let end = self.filterable();
        if starts_anew {
            self.steady = end..end;
        }
        let new = std::mem::replace(&mut self.steady.end, end);
        let (cells, filtered) = (&self.cells[new..], &mut self.filtered[new..]);
        self.low_pass.apply(simd, cells, filtered, end - new);
    }

    #[inline(always)]
    fn move_back(&mut self) {
        let first = self.now - self.past;
        self.cells.copy_within(first..self.now, 0);
        let kept = self.steady.start.max(first)..self.steady.end.max(first);
        self.filtered.copy_within(kept.clone(), kept.start - first);
        (self.now, self.steady) = (self.past, kept.start - first..kept.end - first);
    }

    /// Changes the tap if that is due, and tells how long the chunk may be.
    #[inline(always)]
    fn choose_tap<S: Simd>(&mut self, simd: S, sizes: &Sizes, speed: f64) -> usize {
        let middle = sizes.middle as f64;
        // How many samples are quiet, of so many from an age on.
        let quiet = |age: usize, most: usize| {
            let cells = self.cells[self.now - age..][..most].iter();
            cells.take_while(|cell| cell.abs() < QUIET).count()
        };
        let next = match self.tap {
            Tap::Plain if speed == 1.0 => None,
            Tap::Plain => {
                let ahead = sizes.chunk.min(sizes.middle - REACH);
                match quiet(sizes.middle + REACH, 2 * REACH + ahead).checked_sub(2 * REACH) {
                    // A sound comes into reach, with nothing before it to fade from.
                    Some(0) => {
                        (self.tap, self.speed) = (Tap::At(middle), speed);
                        None
                    }
                    Some(len) => return len,
                    None => Some(Tap::At(middle)),
                }
            }
            Tap::At(_) if speed == 1.0 => Some(Tap::Plain),
            Tap::At(lag) => {
                let oldest = lag.max(middle) as usize + REACH;
                let span = oldest + REACH - lag.min(middle) as usize;
                if quiet(oldest, span) == span {
                    self.tap = Tap::Plain;
                    return 1;
                }
                let lead = 0.5 * sizes.travel.min((speed - 1.0).abs() * sizes.longest_splice);
                let overdue = (middle - lag) * (speed - 1.0).signum() + lead - sizes.travel;
                // A tone too low to match takes the least jump each time, which may be less than the
                // lag moves in a splice. So a tap that has fallen behind must jump further.
                let behind = (overdue - (speed - 1.0).abs() * sizes.chunk as f64) as usize;
                (overdue >= 0.0)
                    .then(|| Tap::At(self.landing(simd, sizes, lag, behind, speed > 1.0)))
            }
        };
        if let Some(next) = next {
            self.splice = Some((std::mem::replace(&mut self.tap, next), 0.0));
        }
        sizes.chunk
    }

    /// The lag that a tap is best spliced to.
    #[inline(always)]
    fn landing<S: Simd>(
        &self,
        simd: S,
        sizes: &Sizes,
        lag: f64,
        behind: usize,
        goes_back: bool,
    ) -> f64 {
        let ([before, after], [least, most]) = (sizes.window, sizes.jumps);
        let least = (least + behind).min(most / 2);
        let start = self.now - (lag as usize).max(after) - before;
        let starts = match goes_back {
            true => start - most..start - least,
            false => start + least..start + most,
        };
        let (signal, own) = (
            &self.cells[..self.now],
            &self.cells[start..][..before + after],
        );
        lag + start as f64 - best_match(simd, signal, own, starts, sizes.thinning)
    }

    /// Plays a chunk from a tap, and returns where that has got to.
    #[inline(always)]
    fn read<S: Simd>(
        &self,
        simd: S,
        sizes: &Sizes,
        tap: Tap,
        [from, to]: [f64; 2],
        out: &mut Block<f32, MOST_CHUNK>,
        len: usize,
    ) -> Tap {
        let Tap::At(lag) = tap else {
            out[..len].copy_from_slice(&self.cells[self.now - sizes.middle..][..len]);
            return tap;
        };
        let (lag, bend) = (
            hold(lag, sizes.lags[0] + len as f64, sizes.lags[1]),
            0.5 * (to - from) / len as f64,
        );
        let way = |samples: f64| samples * (from + bend * samples);
        let (first, mut positions) = (lag.ceil(), [0.0; MOST_CHUNK]);
        for (position, n) in positions.iter_mut().zip(0..) {
            *position = POSITION_BIAS + (first - lag) + way(f64::from(n));
        }
        let start = self.now + 1 - first as usize - REACH;
        let count = way(len as f64) as usize + 2 * MAX_HALF + 1;
        let mut own: Block<f32, { 2 * MOST_CHUNK + 2 * MAX_HALF + 2 * MOST_LANES }>;
        let filtered = if start >= self.steady.start && start + count <= self.steady.end {
            &self.filtered[start..]
        } else {
            own = Block::default();
            (self.low_pass).apply(simd, &self.cells[start..], &mut *own, count);
            &*own
        };
        (sizes.kernel).interpolate_clean(simd, filtered, &positions, &mut **out, len);
        Tap::At(lag + len as f64 - way(len as f64))
    }
}
