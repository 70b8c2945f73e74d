//! Copies the lines' last lap onto the reel, a little in each block.
//!
//! It races round the lap ahead of the writing, and then makes the levels. The lines meanwhile keep
//! what they play, so the lap's two ends agree where they meet.
//!
//! FAD's pointer could go round in four samples, and a block has no time to copy seconds of sound. So
//! until the lap is copied, the pointer is held to a [pace](MOST_CELLS_PASSED) that the copying can keep.

use super::first_lap::QUIETEST_SOUND;
use super::play::FadPlayhead;
use super::reel::{FAD, FIR, LINES, Pass, Reel, Table, Take, index};
use crate::effect::parameters::MAX_VOICES;
use crate::effect::time::ByLine;
use crate::line::geared::{Lap, READABLE_SAMPLES, Tape};
use crate::line::{Place, fir};
use crate::simd::{BLOCK, Block};
use fearless_simd::Simd;
use fearless_simd_macros::simd;
use std::ops::Range;

/// No lap shrinks by much more than a quarter in a block this long.
pub(crate) const SHORT_BLOCK: usize = 32;

/// The longest block that is a small part of a lap, however that shrinks.
pub(crate) fn short_block(lap_samples: f64) -> usize {
    ((lap_samples / 8.0) as usize).min(SHORT_BLOCK)
}

/// The cells that it copies of each table for each sample played, shared among the voices.
const CELLS_A_SAMPLE: usize = 64;
/// The most cells of its table that FAD's pointer may pass in a sample. That is over three octaves up.
const MOST_CELLS_PASSED: f64 = 24.0;
/// A sweep that is already falling goes a little beyond that pace before it is held.
const MOST_CELLS_A_BLOCK: usize = SHORT_BLOCK * (CELLS_A_SAMPLE + 16 * MOST_CELLS_PASSED as usize);
/// No table is smaller, so that each has a level for the shortest delay.
const LEAST_CELLS: usize = 16;
/// FIR's longest kernel reads nothing younger than this.
const YOUNGEST_SAMPLES: f64 = 24.0;

/// One channel of a voice, as it has been since Freeze came on.
#[derive(Clone, Copy, Default)]
pub(crate) struct Closing {
    pub splice_samples: usize,
    /// How far FAD's pointer has come, and what lies ahead of it when the dub starts.
    pub fad: FadPlayhead,
    pub fad_lap: Lap,
    pub fir_lap_samples: f64,
}

/// The part of a table that one line fills.
#[derive(Clone, Default)]
struct Job {
    /// Those that are left.
    cells: Range<usize>,
    /// Where in the table the lap begins, and its length, in cells.
    from: f64,
    len: f64,
    fad_lap: Lap,
    fir_lap_samples: f64,
}

/// The table that a line fills, and its share of that.
fn table_for(
    take: &Take,
    [voice, channel, engine]: [usize; 3],
    lines: &ByLine<Closing>,
) -> (Table, f64) {
    // The channels that share the table, and each one's length.
    let sharers = match take.twist.crosses {
        true => 0..2,
        false => channel..channel + 1,
    };
    let weight = |channel: usize| match engine {
        FAD => take.set_samples[channel],
        _ => lines[voice][channel].fir_lap_samples,
    };
    let total: f64 = sharers.clone().map(weight).sum();
    let mut table = Table::new((total - 1e-3).ceil() as usize, total);
    if engine == FAD {
        table = Table::default();
        for channel in sharers.clone() {
            let lap = lines[voice][channel].fad_lap;
            table.cells = table.cells.max(sharers.len() * lap.cells);
            table.samples = (table.samples).max(lap.longest_delay * total / weight(channel));
        }
    }
    table.cells = table.cells.max(LEAST_CELLS);
    (table, weight(channel) / total)
}

#[derive(Default)]
pub(crate) struct Dub {
    jobs: [Job; LINES],
    cells_a_sample: usize,
    done_samples: usize,
    /// When the copying ends, and when the levels do.
    copied_samples: usize,
    end_samples: usize,
    pub has_sound: bool,
    head: fir::ReadHead,
    places: Block<f64>,
    values: Block<f32>,
}

impl Dub {
    pub fn new() -> Self {
        Self {
            head: fir::ReadHead::lossless(),
            ..Self::default()
        }
    }

    /// The cells of a reel: enough for one engine's longest loops, which are those of FAD's first voice.
    pub fn room_for(tape: &Tape, channels: usize) -> usize {
        channels * tape.largest_ring_cells().max(2 * MAX_VOICES * LEAST_CELLS)
    }

    /// As much of a take as fits in so many cells: all of it, or the engine that is `heard`, or that
    /// engine's first voice.
    pub fn fitting(take: Take, heard: usize, cells: usize, lines: &ByLine<Closing>) -> Take {
        let only_engine = Some(heard);
        let fits = |take: &Take| {
            let named = take.lines().filter(|&it| take.table_of(it) == index(it));
            named
                .map(|it| table_for(take, it, lines).0.cells)
                .sum::<usize>()
                <= cells
        };
        let least = Take {
            only_engine,
            voices: 1,
            ..take
        };
        [
            take,
            Take {
                only_engine,
                ..take
            },
        ]
        .into_iter()
        .find(fits)
        .unwrap_or(least)
    }

    /// The shortest delay at which each FAD line of a take can be copied.
    pub fn least_delays(take: &Take, lines: &ByLine<Closing>) -> ByLine<f64> {
        let mut delays = ByLine::default();
        for this @ [voice, channel, _] in take.lines().filter(|line| line[2] == FAD) {
            let (table, share) = table_for(take, this, lines);
            delays[voice][channel] = share * table.cells as f64 / MOST_CELLS_PASSED;
        }
        delays
    }

    /// Plans the tables. The lines have been closing for `closed_samples`.
    pub fn start(
        &mut self,
        reel: &mut Reel,
        take: Take,
        lines: &ByLine<Closing>,
        closed_samples: usize,
    ) {
        reel.take = take;
        for [voice, channel, engine] in take.lines() {
            let this = index([voice, channel, engine]);
            let (table, share) = table_for(&take, [voice, channel, engine], lines);
            let closing = lines[voice][channel];
            let (cells, fad_lap) = (table.cells as f64, closing.fad_lap);
            let (from, filled) = match (take.twist.crosses, channel) {
                // A table that has the ring's own cells is a copy of it.
                (false, _) if engine == FAD => (-fad_lap.to_next_cell(cells), 0..table.cells),
                (false, _) => (0.0, 0..table.cells),
                (true, 0) => (0.0, 0..(share * cells) as usize),
                (true, _) => (
                    (1.0 - share) * cells,
                    self.jobs[this - 2].cells.end..table.cells,
                ),
            };
            let laps = match engine {
                FAD => closing.fad.laps(),
                _ => closed_samples as f64 / closing.fir_lap_samples,
            };
            reel.tables[take.table_of([voice, channel, engine])] = table;
            reel.passes[this] = Pass {
                start: (from / cells - laps * share).rem_euclid(2.0),
                len: share,
            };
            self.jobs[this] = Job {
                cells: filled.start..filled.end + usize::from(filled.end < table.cells),
                from,
                len: share * cells,
                fad_lap,
                fir_lap_samples: closing.fir_lap_samples,
            };
        }
        reel.lay_out();
        self.cells_a_sample = CELLS_A_SAMPLE / take.voices;
        let most = |cells: &dyn Fn([usize; 3]) -> usize| {
            (take.lines().map(cells).max().unwrap_or(0)).div_ceil(self.cells_a_sample)
        };
        let table = |line| reel.tables[take.table_of(line)];
        let copied_samples =
            READABLE_SAMPLES + 2 * SHORT_BLOCK + most(&|line| self.jobs[index(line)].cells.len());
        let levels_samples = most(&|line| table(line).level_cells(table(line).levels));
        (self.copied_samples, self.end_samples) =
            (copied_samples, copied_samples + 1 + levels_samples);
        (self.done_samples, self.has_sound) = (0, false);
    }

    /// The samples until it is done.
    pub fn left_samples(&self) -> usize {
        self.end_samples - self.done_samples
    }

    /// Whether it still needs what the lines hold.
    pub fn is_copying(&self) -> bool {
        self.done_samples < self.copied_samples
    }

    /// Does the work of a block, before that is played.
    #[simd]
    pub fn work<'a, S: Simd>(
        &mut self,
        simd: S,
        reel: &mut Reel,
        lines: impl Fn(usize, usize) -> (&'a Tape, &'a fir::WriteHead),
        len: usize,
    ) {
        for line @ [voice, channel, engine] in reel.take.lines() {
            let ((tape, writer), job) = (lines(voice, channel), self.jobs[index(line)].clone());
            let lead_laps = match engine {
                FIR => 0.0,
                _ => tape.laps_since(job.fad_lap) + 2.0 * len as f64 / tape.pointer.delay_samples(),
            };
            let paced = (self.done_samples + len) * self.cells_a_sample;
            let due = job
                .cells
                .end
                .min(paced + (job.from + lead_laps * job.len) as usize);
            let (table, mut next) = (reel.take.table_of(line), job.cells.start);
            let sign = match reel.take.twist.crosses && channel == 1 {
                true => reel.take.twist.sign(),
                false => 1.0,
            };
            while next < due {
                let laps = [(next as f64 - job.from) / job.len, job.len.recip()];
                let most = BLOCK.min(due - next);
                let count = match engine {
                    FAD => tape.read_lap(
                        simd,
                        job.fad_lap,
                        laps,
                        &mut *self.places,
                        &mut *self.values,
                        most,
                    ),
                    _ => self.read_past(simd, writer, job.fir_lap_samples, laps, most),
                };
                if count == 0 {
                    break;
                }
                let cells = &mut reel.cells[reel.tables[table].start + next..];
                let mut has_sound = false;
                for (cell, value) in cells.iter_mut().zip(&self.values[..count]) {
                    *cell = sign * value;
                    has_sound |= value.abs() >= QUIETEST_SOUND;
                }
                self.has_sound |= has_sound;
                next += count;
            }
            debug_assert!(
                next - job.cells.start <= MOST_CELLS_A_BLOCK,
                "the pointer has outrun the dub"
            );
            reel.add_to_sums(table, job.cells.start..next);
            self.jobs[index(line)].cells.start = next;
        }
        let made =
            |samples: usize| samples.saturating_sub(self.copied_samples) * self.cells_a_sample;
        let cells = made(self.done_samples)..made(self.done_samples + len);
        for table in reel.take.tables().filter(|_| !cells.is_empty()) {
            reel.make_levels(table, cells.clone());
        }
        self.done_samples += len;
    }

    /// The longest that the next block may be: a small part of each lap that it still races round, and
    /// such that no level is made before its table is whole.
    pub fn room(&self, take: &Take, delay_samples: impl Fn(usize, usize) -> f64) -> usize {
        let left = match self.is_copying() {
            true => self.copied_samples - self.done_samples,
            false => self.left_samples(),
        };
        let races = |line: &[usize; 3]| line[2] == FAD && !self.jobs[index(*line)].cells.is_empty();
        let laps = (take.lines().filter(races)).map(|line| delay_samples(line[0], line[1]));
        left.min(short_block(laps.fold(f64::INFINITY, f64::min)))
    }

    /// FIR's counterpart of [`Tape::read_lap`].
    #[inline(always)]
    fn read_past<S: Simd>(
        &mut self,
        simd: S,
        writer: &fir::WriteHead,
        lap_samples: f64,
        [first_laps, step_laps]: [f64; 2],
        most: usize,
    ) -> usize {
        let oldest = (1.0 - first_laps) * lap_samples + self.done_samples as f64;
        let step = step_laps * lap_samples;
        let count = most.min(((oldest - YOUNGEST_SAMPLES) / step + 1.0) as usize);
        // A head takes each sample to be read one later than the last.
        for (place, n) in self.places[..count].iter_mut().zip(0..) {
            *place = oldest + f64::from(n) * (1.0 - step);
        }
        if count > 0 {
            self.places.pad(count);
            self.head.idle(None);
            (self.head).plan(simd, writer, &self.places, Place::WholeLap, count);
            self.head.read(simd, writer, &mut *self.values, count);
        }
        count
    }
}
