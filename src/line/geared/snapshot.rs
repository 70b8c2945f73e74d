//! A look at a tape between two plans, which changes nothing.

use super::gears::Gear;
use super::tape::Tape;
use crate::line::fad::{LAP, before, earlier};

impl Tape {
    /// The pointer's phase in laps, which wraps at 4096.
    pub(crate) fn laps(&self) -> f64 {
        self.engaged
            .map_or(0.0, |_| self.pointer.phase() as f64 / LAP as f64)
    }

    /// The size of the ring being written.
    pub(crate) fn cells(&self) -> usize {
        self.gears[self.engaged.unwrap_or(0)].ring.cells()
    }

    /// How old the sound at the pointer is, in samples, if that is known, and the delay at which it
    /// was written. An empty tape has neither.
    pub(crate) fn last_pass(&self) -> Option<(Option<f64>, f64)> {
        self.engaged.map(|_| self.log.last_pass(&self.pointer))
    }

    /// Fills `looks` with what the pointer will read at even steps round the ring, from turn 0 on.
    pub(crate) fn look<const N: usize>(&self, looks: &mut [f32; N]) {
        if self.engaged.is_none() {
            return looks.fill(0.0);
        }
        let (now, step) = (self.pointer.phase(), LAP / N as u64);
        let first = (now % LAP).div_ceil(step) as usize;
        // Each stretch has one ring, and does not go past turn 0.
        let mut done = first;
        while done < first + N {
            let phase = (now - now % LAP).wrapping_add(done as u64 * step);
            let (gear, mut end) = self.log.gear_at(phase);
            let mut gear = gear.map(|gear| &self.gears[gear]);
            // The cells just behind the pointer are yet to be written, and may be from before a reset.
            if let Some(Gear {
                ring,
                steps_left: 1..,
                ..
            }) = gear
            {
                let unwritten = ring.written_to(&self.pointer).wrapping_add(LAP);
                match before(phase, unwritten) {
                    true => end = Some(end.map_or(unwritten, |seam| earlier(seam, unwritten))),
                    false => gear = None,
                }
            }
            let to_end = end.map_or(N, |end| end.wrapping_sub(phase).div_ceil(step) as usize);
            let start = done % N;
            let looks = &mut looks[start..N.min(start + to_end.clamp(1, first + N - done))];
            match gear {
                Some(gear) => gear.ring.look(start, N, looks),
                None => looks.fill(0.0),
            }
            done += looks.len();
        }
    }
}
