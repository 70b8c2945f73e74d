//! The frozen loops of every line, at no particular sample rate.
//!
//! Each loop is a *table* of cells that repeats, like an oscillator's, and a place in it is counted in
//! turns. Like an oscillator's too, FAD's has *levels*: the same loop in half as many cells, a quarter
//! and so on. So a read at any speed passes at most three cells a sample.

use super::cut::{Cut, sum_of};
use crate::effect::parameters::{MAX_CHANNELS, MAX_VOICES, Settings};
use crate::line::kernel::{Band, halfway_weights};
use crate::simd::mapped_silence;
use std::ops::Range;

pub(crate) const LINES: usize = MAX_VOICES * MAX_CHANNELS * 2;
pub(crate) const FAD: usize = 0;
pub(crate) const FIR: usize = 1;
/// No level is smaller. At the shortest delay, a read passes two of these a sample.
const LEAST_CELLS: usize = 8;
/// The half-band filter from one level to the next is flat to 0.4 of the new rate, and 90 dB down
/// from 0.6.
const HALVING_TAPS: usize = 32;
const HALVING_BETA: f64 = 9.3;
/// The reel keeps the sum of every so many cells, so that the mean of a long stretch is quickly found.
const SUMMED_CELLS: usize = 256;

/// What happens to a loop from one pass to the next: the nearest thing to the feedback that loses
/// nothing.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(web, derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Twist {
    pub inverts: bool,
    /// The channels change places. They then share a table, which holds a pass of each.
    pub crosses: bool,
}

impl Twist {
    pub fn of(settings: &Settings) -> Self {
        Self {
            inverts: settings.feedback_percent < 0.0,
            crosses: settings.ping_pong_percent.abs() > 50.0,
        }
    }

    pub fn sign(self) -> f32 {
        if self.inverts { -1.0 } else { 1.0 }
    }
}

/// How the loops were taken.
#[derive(Clone, Copy, Default)]
pub(crate) struct Take {
    pub sample_rate_hz: f64,
    pub band: Band,
    pub twist: Twist,
    pub voices: usize,
    pub channels: usize,
    /// If the reel had room for one engine's loops alone. The other then plays those.
    pub only_engine: Option<usize>,
    /// Each channel's delay as it was set.
    pub set_samples: [f64; 2],
    /// Where the song was, if it played and the delay was synced.
    pub beats: Option<f64>,
    /// If it is a first lap, how long before Freeze closed its sound began.
    pub onset_samples: Option<f64>,
}

impl Take {
    /// Each line's voice, channel and engine.
    pub fn lines(self) -> impl Iterator<Item = [usize; 3]> {
        let channels = (0..self.voices * self.channels).map(move |at| (at, self.channels));
        (channels.flat_map(|(at, count)| [FAD, FIR].map(|engine| [at / count, at % count, engine])))
            .filter(move |line| self.only_engine.is_none_or(|only| line[2] == only))
    }

    pub fn table_of(&self, [voice, channel, engine]: [usize; 3]) -> usize {
        index([voice, channel * usize::from(!self.twist.crosses), engine])
    }

    /// The lines that a table is named after.
    pub fn tables(self) -> impl Iterator<Item = usize> {
        (self
            .lines()
            .filter(move |&line| self.table_of(line) == index(line)))
        .map(index)
    }
}

pub(crate) fn index([voice, channel, engine]: [usize; 3]) -> usize {
    (voice * MAX_CHANNELS + channel) * 2 + engine
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Table {
    pub cells: usize,
    /// How long a turn took to record. FAD's counts all of it at its slowest.
    pub samples: f64,
    /// The sum of its cells. Their mean is taken off as they are read.
    sum: f64,
    /// Where it lies on the reel, and where its further levels do.
    pub start: usize,
    pub levels: usize,
    levels_start: usize,
}

impl Table {
    pub fn new(cells: usize, samples: f64) -> Self {
        Self {
            cells,
            samples,
            ..Self::default()
        }
    }

    /// The cells of its first so many further levels.
    pub fn level_cells(&self, levels: usize) -> usize {
        self.cells - (self.cells >> levels)
    }
}

/// A line's own pass in its table, in turns.
#[derive(Clone, Copy, Default)]
pub(crate) struct Pass {
    /// What the line played when Freeze came on.
    pub start: f64,
    pub len: f64,
}

pub(crate) struct Reel {
    pub take: Take,
    pub tables: [Table; LINES],
    pub passes: [Pass; LINES],
    pub cells: Box<[f32]>,
    sums: Box<[f64]>,
    halving: [f32; HALVING_TAPS],
}

impl Reel {
    pub fn with_room(cells: usize) -> Self {
        Self {
            take: Take::default(),
            tables: Default::default(),
            passes: Default::default(),
            cells: mapped_silence(cells),
            sums: vec![1.0; cells.div_ceil(SUMMED_CELLS)].into(),
            halving: halfway_weights(HALVING_BETA),
        }
    }

    /// Finds room for the tables, and for the levels of as many as there is room for.
    pub fn lay_out(&mut self) {
        let mut used = 0;
        self.sums.fill(0.0);
        for table in self.take.tables() {
            self.tables[table].start = used;
            used += self.tables[table].cells;
        }
        for table in self.take.tables().filter(|table| table % 2 == FAD) {
            let table = &mut self.tables[table];
            let most = (table.cells / LEAST_CELLS).max(1).ilog2();
            let levels = most.min(table.cells.trailing_zeros()) as usize;
            if used + table.level_cells(levels) <= self.cells.len() {
                (table.levels, table.levels_start) = (levels, used);
                used += table.level_cells(levels);
            }
        }
    }

    /// Takes note of these of a table's cells, once they are filled.
    pub fn add_to_sums(&mut self, table: usize, cells: Range<usize>) {
        let table = &mut self.tables[table];
        let (mut at, end) = (table.start + cells.start, table.start + cells.end);
        while at < end {
            let next = end.min((at + 1).next_multiple_of(SUMMED_CELLS));
            let sum = sum_of(&self.cells[at..next]);
            self.sums[at / SUMMED_CELLS] += sum;
            (table.sum, at) = (table.sum + sum, next);
        }
    }

    fn sum(&self, cells: Range<usize>) -> f64 {
        let from = cells.start.next_multiple_of(SUMMED_CELLS).min(cells.end);
        let to = (cells.end - cells.end % SUMMED_CELLS).max(from);
        let between: f64 = self.sums[from / SUMMED_CELLS..to / SUMMED_CELLS]
            .iter()
            .sum();
        sum_of(&self.cells[cells.start..from]) + between + sum_of(&self.cells[to..cells.end])
    }

    /// Works out these of a table's further cells, counted through its levels. Each needs all before it.
    pub fn make_levels(&mut self, table: usize, mut cells: Range<usize>) {
        const CHUNK: usize = 128;
        let line = [table / 2 / MAX_CHANNELS, table / 2 % MAX_CHANNELS, FAD];
        let table = self.tables[table];
        cells.end = cells.end.min(table.level_cells(table.levels));
        for level in 0..table.levels {
            let (start, end) = (table.level_cells(level), table.level_cells(level + 1));
            let end = end.min(cells.end);
            for first in (start.max(cells.start)..end).step_by(CHUNK) {
                let (len, mut above) = (CHUNK.min(end - first), [0.0; 2 * (CHUNK + HALVING_TAPS)]);
                let from = 2 * (first - start) as i64 + 1 - HALVING_TAPS as i64;
                let above = &mut above[..2 * (len + HALVING_TAPS)];
                self.lane(line).copy_cells(level, from, above, 1.0);
                let mut between = [0.0; CHUNK + HALVING_TAPS];
                (between.iter_mut().zip(above.iter().step_by(2))).for_each(|(to, x)| *to = *x);
                let made = &mut self.cells[table.levels_start + first..][..len];
                for (made, own) in made
                    .iter_mut()
                    .zip(above[HALVING_TAPS - 1..].iter().step_by(2))
                {
                    *made = 0.5 * own;
                }
                for (tap, weight) in self.halving.iter().enumerate() {
                    (made.iter_mut().zip(&between[tap..]))
                        .for_each(|(to, x)| *to += 0.5 * weight * x);
                }
            }
        }
    }

    /// What a line plays. One that had no loop of its own plays another's.
    pub fn lane(&self, [voice, channel, engine]: [usize; 3]) -> Lane<'_> {
        let (player, engine) = (engine, self.take.only_engine.unwrap_or(engine));
        let line = [
            voice % self.take.voices,
            channel % self.take.channels,
            engine,
        ];
        let (table, mut pass) = (
            &self.tables[self.take.table_of(line)],
            self.passes[index(line)],
        );
        let samples = match (player, engine) {
            (FIR, FAD) => self.take.set_samples[line[1]] / pass.len,
            _ => table.samples,
        };
        // FAD's playhead steps before it reads, and FIR's after.
        pass.start += (player as f64 - engine as f64) / samples;
        Lane {
            reel: self,
            table,
            samples,
            pass,
            channel: line[1],
            engine,
            cut: None,
        }
    }
}

/// One line's view of its table.
#[derive(Clone, Copy)]
pub(crate) struct Lane<'a> {
    pub reel: &'a Reel,
    pub table: &'a Table,
    /// How long a turn takes on FIR. A loop of FAD's has the length there that was set.
    pub samples: f64,
    pub pass: Pass,
    pub channel: usize,
    /// The one that recorded it.
    pub engine: usize,
    /// If there is one, a turn is its two passes.
    pub cut: Option<Cut>,
}

impl Lane<'_> {
    /// Its own pass and the one that follows, in turns. After both, it repeats.
    pub fn passes(&self) -> [f64; 2] {
        match self.reel.take.twist.crosses {
            true => [self.pass.len, 1.0 - self.pass.len],
            false => [1.0; 2],
        }
    }

    /// How long those took to record, in samples at a rate.
    pub fn pass_samples(&self, sample_rate_hz: f64) -> [f64; 2] {
        let samples = self.samples * (sample_rate_hz / self.reel.take.sample_rate_hz);
        self.passes().map(|turns| turns * samples)
    }

    /// The cells of a turn.
    pub fn cells(&self) -> usize {
        (self.cut).map_or(self.table.cells, |cut| cut.cells[0] + cut.cells[1])
    }

    /// Fills `out` from a cell of a level on, round and round.
    #[inline(always)]
    pub fn copy(&self, level: usize, first: i64, out: &mut [f32]) {
        let whole = |first: i64, out: &mut [f32]| self.copy_cells(level, first, out, self.gain());
        match &self.cut {
            Some(cut) => cut.copy(first, out, &whole),
            None => whole(first, out),
        }
    }

    /// The sum of so many cells of the whole loop, as they would be copied.
    pub fn sum(&self, first: i64, len: usize) -> f64 {
        let mut sum = 0.0;
        self.go_round(0, first, len, |cells, mean, sign| {
            let mean = f64::from(mean) * cells.len() as f64;
            sum += (self.reel.sum(cells) - mean) * f64::from(sign * self.gain());
        });
        sum
    }

    /// A shared table holds the right channel's pass as the left one hears it.
    #[inline(always)]
    fn gain(&self) -> f32 {
        match self.reel.take.twist.crosses && self.channel == 1 {
            true => self.reel.take.twist.sign(),
            false => 1.0,
        }
    }

    #[inline(always)]
    fn copy_cells(&self, level: usize, first: i64, out: &mut [f32], gain: f32) {
        let mut done = 0;
        self.go_round(level, first, out.len(), |cells, mean, sign| {
            let (out, cells) = (&mut out[done..], &self.reel.cells[cells]);
            (out.iter_mut().zip(cells)).for_each(|(to, cell)| *to = (cell - mean) * (gain * sign));
            done += cells.len();
        });
    }

    /// Visits the stretches of the reel that so many cells of a level lie in, with the mean to take off
    /// each, and its sign.
    #[inline(always)]
    fn go_round(
        &self,
        level: usize,
        first: i64,
        mut len: usize,
        mut visit: impl FnMut(Range<usize>, f32, f32),
    ) {
        let (table, twist) = (self.table, self.reel.take.twist);
        let flip = if twist.crosses { 1.0 } else { twist.sign() };
        let (start, mean) = match level {
            // A table that flips has no DC, whatever its mean.
            0 => (
                table.start,
                f32::from(flip > 0.0) * (table.sum / table.cells as f64) as f32,
            ),
            _ => (table.levels_start + table.level_cells(level - 1), 0.0),
        };
        let cells = table.cells >> level;
        let (mut at, mut sign) = (first.rem_euclid(2 * cells as i64) as usize, 1.0);
        while len > 0 {
            if at >= cells {
                (at, sign) = (at - cells, sign * flip);
            }
            let part = len.min(cells - at);
            visit(start + at..start + at + part, mean, sign);
            (at, len) = (at + part, len - part);
        }
    }
}
