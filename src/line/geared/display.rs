//! What the editor shows of a geared line.

use super::{Gear, GearedFadLine};
use crate::line::pointer::{LAP, before, phase_of};

impl GearedFadLine {
    /// The pointer's phase in laps, which wraps at 4096.
    pub(crate) fn laps(&self) -> f64 {
        self.engaged
            .map_or(0.0, |_| self.pointer.phase() as f64 / LAP as f64)
    }

    /// The size of the ring being written.
    pub(crate) fn cells(&self) -> usize {
        self.gears[self.engaged.unwrap_or(0)].ring.cells()
    }

    /// While the lap is closed, the delay at which what is now playing was written.
    pub(crate) fn closed_delay_samples(&self) -> Option<f64> {
        self.engaged?;
        self.leap
            .as_ref()?
            .marks
            .closed_delay_at(self.pointer.phase())
    }

    /// What the pointer will read when it next comes to `turns`.
    pub(crate) fn cell_at(&self, turns: f64) -> f32 {
        if self.engaged.is_none() {
            return 0.0;
        }
        let now = self.pointer.phase();
        let then = now.wrapping_add(phase_of(turns).wrapping_sub(now) % LAP);
        match self.seams.gear_at(then).0.map(|gear| &self.gears[gear]) {
            // The cells just behind the pointer are yet to be written, and may be from before a reset.
            Some(Gear {
                ring, steps_left, ..
            }) if *steps_left == 0
                || before(then, ring.written_to(&self.pointer).wrapping_add(LAP)) =>
            {
                ring.cell_at(turns)
            }
            _ => 0.0,
        }
    }
}
