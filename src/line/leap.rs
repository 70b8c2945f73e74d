//! Clean's read of a geared line that plays faster than it was written.
//!
//! The speed is the delay at the pointer's last pass over the delay now.

use super::block::{Block, LANES};
use super::marks::Marks;
use super::pointer::{LAP, Phase, Pointer, before};
use super::quality::{Quality, QualityFade};
use super::ring::{Ring, Scratch};
use super::seams::Seams;
use super::stretch::{self, HALF_SAMPLES, MOST_STRETCH, MOST_TAPS, TOP_SPEED};
use fearless_simd::Simd;
use fearless_simd_macros::simd;

/// How many steps the writing must trail the pointer by, so that the stretched kernel finds the
/// last lap's cells behind it: its own reach at the fastest change of delay, and an ordinary
/// kernel's beyond that for cells from another ring.
const TRAIL_STEPS: usize = 2 * HALF_SAMPLES;

/// Larger rings, which hold every delay from 20 ms at 44.1 kHz, are written with no far images. At
/// 48 kHz smaller ones share FIR's table, which keeps a chorus within the first-level cache.
pub(super) const MOST_UNFITTED_CELLS: usize = 1024;

pub(super) struct Leap {
    pub marks: Marks,
    /// The speed at each planned sample.
    speeds: Block<f64>,
    /// The pointer's slot of the first of them, unless none is fast enough to matter.
    first_slot: Option<usize>,
    window: Block<f32, { MOST_TAPS + LANES }>,
}

impl Leap {
    pub fn new(longest_delay_samples: f64) -> Self {
        Self {
            marks: Marks::new(longest_delay_samples),
            speeds: Block::default(),
            first_slot: None,
            window: Block::default(),
        }
    }

    /// Makes `ring` fit to be read this way, if it is large enough for that to happen.
    pub fn prepare(ring: &mut Ring) {
        if ring.cells() as f64 > stretch::ONSET_DELAYS_SAMPLES[0] {
            ring.lengthen_trail(TRAIL_STEPS);
        }
        ring.use_fitted_write(ring.cells() > MOST_UNFITTED_CELLS);
    }

    /// Finds the speeds of what `pointer` has just planned, if any may be high.
    #[inline(always)]
    pub fn plan(&mut self, pointer: &Pointer, fade: QualityFade) {
        self.first_slot = None;
        let onset_delay = stretch::ONSET_SPEEDS[0] * pointer.shortest_delay;
        if pointer.longest_delay > stretch::ONSET_DELAYS_SAMPLES[0]
            && !fade.is_at(Quality::Classic)
            && (self.marks).any_above(onset_delay, pointer.phases[pointer.end - 1])
        {
            self.find_speeds(pointer);
        }
    }

    fn find_speeds(&mut self, pointer: &Pointer) {
        let planned = pointer.now..pointer.end;
        (self.marks).delays_at(&pointer.phases[planned.clone()], &mut *self.speeds);
        for (speed, &delay_samples) in self.speeds.iter_mut().zip(&pointer.delays[planned]) {
            *speed /= delay_samples;
            if stretch::share(*speed, delay_samples) > 0.0 {
                self.first_slot = Some(pointer.now);
            }
        }
    }

    /// Whether the plan needs the stretched kernel.
    #[inline(always)]
    pub fn is_planned(&self) -> bool {
        self.first_slot.is_some()
    }

    /// Puts the stretched kernel's share of the next `len` samples in place of as much of `out`.
    /// `ring_of` gives each gear's ring.
    #[simd]
    #[allow(clippy::too_many_arguments)]
    pub fn read<'a, S: Simd>(
        &mut self,
        simd: S,
        pointer: &Pointer,
        fade: QualityFade,
        seams: &Seams,
        ring_of: impl Fn(usize) -> &'a Ring,
        scratch: &mut Scratch,
        out: &mut [f32],
    ) {
        let (Some(first_slot), Some(reading)) = (self.first_slot, seams.reading) else {
            return;
        };
        let ring = ring_of(reading);
        let cells = ring.cells() as f64;
        let cell_phase = LAP as f64 / cells;
        for (n, (slot, out)) in (pointer.now..).zip(out).enumerate() {
            let (speed, delay_samples) = (self.speeds[slot - first_slot], pointer.delays[slot]);
            let share = stretch::share(speed, delay_samples) * fade.clean_share(n);
            let increment = cells / delay_samples;
            // Under one cell a sample nothing can fold. The marks say otherwise only where a closed
            // lap was joined.
            if share == 0.0 || increment < 1.0 {
                continue;
            }
            let stretch = (increment * (TOP_SPEED / speed).min(1.0)).clamp(1.0, MOST_STRETCH);
            let half = stretch::half_cells(stretch);
            let position = pointer.turns[slot] * cells;
            let fraction = position - position.floor();
            let first_cell = position as usize + ring.cells() + 1 - half;
            let phase_at = |tap: usize| {
                let away = (tap + 1) as f64 - half as f64 - fraction;
                pointer.phases[slot].wrapping_add_signed((away * cell_phase) as i64)
            };

            // The rings overlap at a seam only by an ordinary kernel's reach. So beyond a seam, the
            // window is filled with what the other ring plays at the places of this one's cells.
            let has_no_seam = matches!(seams.gear_at(phase_at(0)), (gear, seam)
                if gear == Some(reading) && seam.is_none_or(|seam| before(phase_at(2 * half), seam)));
            let unbroken = ring
                .unbroken_cells(first_cell, 2 * half)
                .filter(|_| has_no_seam);
            let mut tap = unbroken.map_or(0, <[f32]>::len);
            while tap < 2 * half {
                let (gear, seam) = seams.gear_at(phase_at(tap));
                let to_seam = |seam: Phase| seam.wrapping_sub(phase_at(tap)) as f64 / cell_phase;
                let len = seam.map_or(MOST_TAPS, |seam| to_seam(seam) as usize + 1);
                let (len, window) = (len.min(2 * half - tap), &mut self.window[tap..]);
                match gear {
                    None => window[..len].fill(0.0),
                    Some(gear) if gear == reading => {
                        ring.copy_cells(first_cell + tap, &mut window[..len]);
                    }
                    Some(gear) => {
                        ring_of(gear).read_at(simd, |k| phase_at(tap + k), scratch, window, len);
                    }
                }
                tap += len;
            }
            let value = stretch::interpolate(
                simd,
                unbroken.unwrap_or(&self.window[..2 * half]),
                fraction,
                stretch,
            );
            *out = value * share + *out * (1.0 - share);
        }
    }
}
