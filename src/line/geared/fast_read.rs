//! Clean's read for a head that plays faster than the tape was written, and so would alias.
//!
//! The speed is the delay at which a place was written, over the time that a lap takes the head now.

use super::course::{Course, Extent};
use super::tape::Tape;
use crate::line::fad::{LAP, Phase, Scratch, before, phase_of};
use crate::line::kernel::anti_alias::{self, Cells, MOST_TAPS, Reads, TOP_SPEED, Table};
use crate::line::kernel::{MAX_CROSSED, Quality};
use crate::simd::{BLOCK, Block, MOST_LANES, hold, seldom};
use fearless_simd::Simd;
use fearless_simd_macros::simd;

const _: () = assert!(MOST_TAPS + MOST_LANES <= MAX_CROSSED);

pub(crate) struct FastRead {
    /// Only a line that knows its sample rate has one.
    table: Option<&'static Table>,
    /// Whether the plan needs the stretched kernel, and if so how long a run may be.
    pub longest_run: Option<usize>,
    /// At each planned sample: that kernel's share, and its stretch in laps a sample.
    shares: Block<f32>,
    stretches: Block<f32>,
}

impl FastRead {
    pub fn new(tape: &Tape) -> Self {
        Self {
            table: tape.band.map(|_| Table::shared()),
            longest_run: None,
            shares: Block::default(),
            stretches: Block::default(),
        }
    }

    /// Finds the plan's speeds, if any may be high.
    #[inline(always)]
    pub fn plan<S: Simd>(&mut self, simd: S, tape: &Tape, course: Course, extent: Extent) {
        let onset_delay = anti_alias::ONSET_SPEEDS[0] * extent.shortest_lap;
        self.longest_run = None;
        if self.table.is_some()
            && extent.rooms[1] > anti_alias::ONSET_DELAYS_SAMPLES[0]
            && !tape.fade.is_at(Quality::Classic)
            && tape.log.any_above(onset_delay, extent.phases)
        {
            seldom(|| self.share_out(simd, tape, course, extent));
        }
    }

    #[simd]
    fn share_out<S: Simd>(&mut self, _simd: S, tape: &Tape, course: Course, extent: Extent) {
        let (len, mut written) = (tape.pointer.end - tape.pointer.now, Block::<f64>::default());
        let len = len.min(BLOCK);
        tape.log
            .delays_at(&course.phases[..len], &mut written[..len]);
        let (laps, rooms) = (&course.laps_samples[..len], &course.rooms_samples[..len]);
        let mut is_any_high = false;
        for n in 0..len {
            self.shares[n] = anti_alias::share(written[n] / laps[n], rooms[n]);
            self.stretches[n] = (hold(written[n] / TOP_SPEED, laps[n], f64::MAX) as f32).recip();
            is_any_high |= self.shares[n] > 0.0;
        }
        self.longest_run = is_any_high.then(|| anti_alias::longest_run(extent.rooms[0]));
    }

    /// Whether it has a share in any of the `len` samples after those `played`.
    #[inline(always)]
    pub fn has_share(&self, played: usize, len: usize) -> bool {
        self.longest_run.is_some()
            && (self.shares[played..][..len].iter()).fold(false, |any, &share| any | (share > 0.0))
    }

    /// Reads a run that lies in the gear `reading`, and comes after the samples `played`. If the
    /// ordinary kernel has a share in it, `read_plainly` is called first.
    #[allow(clippy::too_many_arguments)]
    #[simd]
    pub fn read<S: Simd>(
        &self,
        simd: S,
        tape: &Tape,
        reading: usize,
        course: Course,
        [played, len]: [usize; 2],
        scratch: &mut Scratch,
        out: &mut [f32],
        read_plainly: impl FnOnce(&mut Scratch, &mut [f32]),
    ) {
        let (len, cells) = (len.min(BLOCK), tape.gears[reading].ring.cells());
        let (phases, turns) = (&course.phases[..len], &course.turns[..len]);
        let (laps, lap_start) = (&course.laps_samples[..len], phases[0] - phases[0] % LAP);
        let (shares, stretches) = (
            &self.shares[played..][..len],
            &self.stretches[played..][..len],
        );
        let mut reads = Reads::default();
        for n in 0..len {
            // Under one cell a sample nothing can fold.
            reads.shares[n] = shares[n] * f32::from(laps[n] <= cells as f64);
            reads.put(n, turns[n] * cells as f64, stretches[n] * cells as f32);
            let lap = phases[n].wrapping_sub(lap_start) as i64 >> LAP.ilog2();
            reads.firsts[n] += lap as i32 * cells as i32;
        }
        reads.prepare(tape.fade, out, len, |out| read_plainly(scratch, out));
        let Scratch { positions, values } = scratch;
        let mut source = Gearing {
            tape,
            reading,
            lap_start,
            positions: &mut **positions,
        };
        if let Some(table) = self.table {
            reads.play(simd, table, &mut source, &mut **values, out, 0..len);
        }
    }
}

/// The tape as the cells of one ring, counted from the start of a lap.
///
/// The rings overlap at a seam only by an ordinary kernel's reach. So beyond a seam, a cell is what the
/// other ring plays at its place.
struct Gearing<'a> {
    tape: &'a Tape,
    reading: usize,
    lap_start: Phase,
    /// Working space.
    positions: &'a mut [f64],
}

impl Gearing<'_> {
    /// Where a cell is on the ring, and the phase of the one so many after it in the same lap.
    #[inline(always)]
    fn find(&self, cell: i64) -> (usize, impl Fn(usize) -> Phase + use<>) {
        let cells = self.tape.gears[self.reading].ring.cells() as i64;
        let start = (self.lap_start).wrapping_add_signed(cell.div_euclid(cells) * LAP as i64);
        let (cell, turns_a_cell) = (cell.rem_euclid(cells) as i32, (cells as f64).recip());
        let turns = move |after: usize| f64::from(cell + after as i32) * turns_a_cell;
        (cell as usize, move |after| {
            start.wrapping_add(phase_of(turns(after)))
        })
    }
}

impl Cells for Gearing<'_> {
    #[inline(always)]
    fn unbroken(&self, first: i64, len: usize) -> Option<&[f32]> {
        let (ring, (first, phase_at)) = (&self.tape.gears[self.reading].ring, self.find(first));
        let (gear, seam) = self.tape.log.gear_at(phase_at(0));
        let has_no_seam = gear == Some(self.reading)
            && first + len <= ring.cells()
            && seam.is_none_or(|seam| before(phase_at(len - 1), seam));
        ring.unbroken_cells(first, len).filter(|_| has_no_seam)
    }

    #[inline(always)]
    fn copy<S: Simd>(&mut self, simd: S, first: i64, out: &mut [f32], len: usize) {
        let (gears, mut done) = (&self.tape.gears, 0);
        let cells = gears[self.reading].ring.cells();
        while done < len {
            let (cell, phase_at) = self.find(first + done as i64);
            let (gear, seam) = self.tape.log.gear_at(phase_at(0));
            let laps_to = |seam: Phase| seam.wrapping_sub(phase_at(0)) as f64 / LAP as f64;
            let to_seam = seam.map_or(len, |seam| (laps_to(seam) * cells as f64) as usize + 1);
            let (part, out) = (to_seam.min(len - done).min(cells - cell), &mut out[done..]);
            match gear {
                None => out[..part].fill(0.0),
                Some(gear) if gear == self.reading => {
                    gears[gear].ring.copy_cells(cell, &mut out[..part])
                }
                Some(gear) => {
                    let phases = [phase_at(0), phase_of((cells as f64).recip())];
                    (gears[gear].ring).read_evenly(simd, phases, self.positions, out, part)
                }
            }
            done += part;
        }
    }
}
