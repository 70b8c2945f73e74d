//! The lap ahead of the pointer, for a reader that races round it before it is written over.

use super::tape::Tape;
use crate::line::fad::{LAP, Phase, before, earlier, phase_of, turns_of};
use fearless_simd::Simd;

/// A lap on the dense ring is copied to half as many cells, if that leaves so many.
const LEAST_CELLS_A_SAMPLE: f64 = 1.15;

/// What a tape held at one moment.
#[derive(Clone, Copy, Default)]
pub(crate) struct Lap {
    start: Phase,
    /// The cells that it needs, and the longest delay at which any of it was written.
    pub cells: usize,
    pub longest_delay: f64,
}

impl Lap {
    /// How far its start is from the next cell of a ring of so many, in cells.
    pub fn to_next_cell(self, cells: f64) -> f64 {
        let position = turns_of(self.start) * cells;
        position.ceil() - position
    }
}

/// All of these are for the time between two plans.
impl Tape {
    pub(crate) fn largest_ring_cells(&self) -> usize {
        self.gears[self.gears.len() - 1].ring.cells()
    }

    pub(crate) fn lap_ahead(&self) -> Lap {
        let start = self.pointer.phase();
        let (gear, longest_delay) = self.log.highest_from(start);
        let ring = &self.gears[gear].ring;
        let halves =
            ring.is_dense && ring.cells() as f64 >= 2.0 * LEAST_CELLS_A_SAMPLE * longest_delay;
        Lap {
            start,
            cells: ring.cells() >> usize::from(halves),
            longest_delay,
        }
    }

    pub(crate) fn laps_since(&self, lap: Lap) -> f64 {
        self.pointer.phase().wrapping_sub(lap.start) as f64 / LAP as f64
    }

    /// Reads up to `most` evenly spaced places of a lap, with Clean's kernel. Returns how many, since
    /// the last may not have been written yet. `positions` is working space.
    #[inline(always)]
    pub(crate) fn read_lap<S: Simd>(
        &self,
        simd: S,
        lap: Lap,
        [first_laps, step_laps]: [f64; 2],
        positions: &mut [f64],
        out: &mut [f32],
        most: usize,
    ) -> usize {
        let first = (lap.start).wrapping_add_signed((first_laps * LAP as f64) as i64);
        let step = phase_of(step_laps.min(1.0));
        let (gear, seam) = self.log.gear_at(first);
        let ring = gear.map(|gear| &self.gears[gear].ring);
        let unwritten = ring.map(|ring| ring.readable_to(self.written_to()));
        let count = match unwritten.into_iter().chain(seam).reduce(earlier) {
            Some(limit) if !before(first, limit) => 0,
            Some(limit) => limit.wrapping_sub(first).div_ceil(step).min(most as u64) as usize,
            None => most,
        };
        match ring {
            Some(ring) => ring.read_evenly(simd, [first, step], positions, out, count),
            None => out[..count].fill(0.0),
        }
        count
    }
}
