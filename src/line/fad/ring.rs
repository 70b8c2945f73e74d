//! The paper's ring: B cells, read and then written by one fractional pointer.
//!
//! At each sample the pointer moves on by I = B/T cells. It reads at its new place, and every cell
//! that it has crossed gets the input as it was at the very time of the crossing.
//!
//! Interpolating the input takes `half` later samples, so the writing trails the pointer by that
//! many. This adds no delay, since a cell is not needed until the next lap, and it leaves the old
//! cells just behind the pointer for the read kernel. It asks that 1 ≤ I ≤ 3, unless it is dense.

use super::crossings::Crossings;
use super::farrow_write::write_crossings;
use super::phase::{LAP, Phase, before, phase_of, turns_of};
use super::pointer::Pointer;
use crate::line::circular_buffer::CircularBuffer;
use crate::line::kernel::{
    Band, Kernel, MAX_CROSSED, POSITION_BIAS, Quality, QualityFade, with_farrow,
};
use crate::simd::{
    Block, LANES, MOST_LANES, groups, groups_mut, load, padded, seldom, starts, store,
};
use fearless_simd::prelude::*;
use fearless_simd_macros::simd;

/// Working space, which the rings and the heads of one line share.
#[derive(Clone, Default)]
pub(crate) struct Scratch {
    pub positions: Block<f64, { MAX_CROSSED + LANES }>,
    pub values: Block<f32, { MAX_CROSSED + MOST_LANES }>,
}

#[derive(Clone)]
pub(crate) struct Ring {
    /// Cell c is stored at c + `read.half()` − 1, so that the window for a position starts at the
    /// position's whole part.
    buffer: CircularBuffer,
    read: Kernel,
    write: Kernel,
    /// How many samples the writing trails the pointer by: at least the write kernel's half-length.
    trail: usize,
    /// The read kernel's half-length as a phase.
    reach: Phase,
    /// How many of the pointer's latest steps have not been written.
    pub backlog: usize,
    /// Whether I may go up to 6. The even and the odd cells are then written as two rings.
    pub is_dense: bool,
}

impl Ring {
    /// Both kernels must fit between the pointer and its own trail, which half-lengths of up to
    /// B/4 do for any I up to 3.
    pub fn new(cells: usize, band: Band, longest_read_half: usize) -> Self {
        let read = Kernel::within(longest_read_half.min(cells / 4), band);
        let write = Kernel::within(cells / 4, band);
        Self {
            buffer: CircularBuffer::new(cells),
            read,
            write,
            trail: write.half(),
            reach: phase_of(read.half() as f64 / cells as f64),
            backlog: 0,
            is_dense: false,
        }
    }

    /// Makes the writing trail the pointer by at least `steps`.
    pub fn lengthen_trail(&mut self, steps: usize) {
        self.trail = self.trail.max(steps);
    }

    /// Chooses whether Clean writes with the kernel that leaves no far images in the cells.
    pub fn use_fitted_write(&mut self, is_fitted: bool) {
        self.write = self.write.fitted(is_fitted);
    }

    /// The ring's size B.
    #[inline(always)]
    pub fn cells(&self) -> usize {
        self.buffer.len()
    }

    /// How many cells the read kernel looks at on each side.
    pub fn read_half(&self) -> usize {
        self.read.half()
    }

    pub fn clear(&mut self) {
        self.buffer.clear();
    }

    /// Starts writing behind a pointer with a silent past, whatever the cells hold. Returns the
    /// phase from which the next lap may be read. Before it there was only silence.
    pub fn start(&mut self, pointer: &Pointer) -> Phase {
        self.backlog = self.trail - 1;
        let written = turns_of(self.written_to(pointer));
        self.buffer.silence_before(self.index_after(written));
        self.written_to(pointer).wrapping_sub(self.reach)
    }

    /// The phase up to which the cells hold this lap's input.
    #[inline(always)]
    pub fn written_to(&self, pointer: &Pointer) -> Phase {
        pointer.phases[pointer.now - self.backlog - 1]
    }

    /// How far the pointer can go before the read kernel would need a cell beyond `written_to`.
    #[inline(always)]
    pub fn readable_to(&self, written_to: Phase) -> Phase {
        written_to.wrapping_add(LAP - self.reach)
    }

    /// Reads `len` samples, at these places round the ring.
    #[inline(always)]
    pub fn read<S: Simd>(
        &self,
        simd: S,
        turns: &[f64],
        fade: QualityFade,
        scratch: &mut Scratch,
        out: &mut [f32],
        len: usize,
    ) {
        let cells = self.cells() as f64;
        let turns = &turns[..padded(len)];
        for at in starts::<S, S::f64s>(len) {
            let turns: S::f64s = load(simd, turns, at);
            store(
                turns.mul_add(cells, POSITION_BIAS),
                &mut *scratch.positions,
                at,
            );
        }
        let (cells, positions) = (self.buffer.cells(), &*scratch.positions);
        (self.read).interpolate(simd, fade, cells, positions, out, len, |n| n as f32);
    }

    /// Reads `len` values with Clean's kernel, from the phase `first` on and a `step` apart.
    #[inline(always)]
    pub fn read_evenly<S: Simd>(
        &self,
        simd: S,
        [first, step]: [Phase; 2],
        positions: &mut [f64],
        out: &mut [f32],
        len: usize,
    ) {
        let mut phase = first;
        for position in &mut positions[..len] {
            *position = turns_of(phase) * self.cells() as f64 + POSITION_BIAS;
            phase = phase.wrapping_add(step);
        }
        (self.read).interpolate_clean(simd, self.buffer.cells(), positions, out, len);
    }

    /// So many cells from cell `first` on, if they lie side by side.
    #[inline(always)]
    pub fn unbroken_cells(&self, first: usize, len: usize) -> Option<&[f32]> {
        (self.buffer).unbroken(
            self.buffer
                .wrap(self.buffer.wrap(first) + self.read.half() - 1),
            len,
        )
    }

    /// Copies at most B cells, from cell `first` on and round the ring.
    #[inline(always)]
    pub fn copy_cells(&self, first: usize, out: &mut [f32]) {
        (self.buffer).load((first + self.read.half() - 1) % self.cells(), out);
    }

    /// Drops the steps whose cells would be written again before the writing had caught up.
    pub fn skip_to_last_lap(&mut self, pointer: &Pointer) {
        let due = pointer.now - self.backlog - 1..=pointer.now - self.trail;
        if let Some(unwritten @ [.., end]) = pointer.phases.get(due) {
            let lap_start = end.wrapping_sub(LAP + self.reach);
            self.backlog -= unwritten
                .partition_point(|&phase| before(phase, lap_start))
                .saturating_sub(1);
        }
    }

    /// Catches up with a pointer that has just advanced by `len`, writing at most `most` steps.
    /// Returns how many it wrote.
    #[inline(always)]
    pub fn write<S: Simd>(
        &mut self,
        simd: S,
        pointer: &Pointer,
        fade: QualityFade,
        scratch: &mut Scratch,
        len: usize,
        most: usize,
    ) -> usize {
        self.backlog += len;
        let steps = (self.backlog + 1).saturating_sub(self.trail).min(most);
        let from = pointer.now - self.backlog - 1;
        self.backlog -= steps;
        if steps == 0 {
            return 0;
        }
        if self.is_dense {
            seldom(|| self.write_halves(simd, pointer, fade, scratch, [len, from, steps]));
        } else {
            let crossings = Crossings::new(pointer, self.cells(), from, steps);
            let values = self.cross(simd, pointer, fade, scratch, crossings, [len, from]);
            self.buffer
                .store(self.index_after(pointer.turns[from]), values);
        }
        steps
    }

    #[simd]
    fn write_halves<S: Simd>(
        &mut self,
        simd: S,
        pointer: &Pointer,
        fade: QualityFade,
        scratch: &mut Scratch,
        [len, from, steps]: [usize; 3],
    ) {
        let cell = (pointer.turns[from] * self.cells() as f64) as usize;
        for parity in 0..2 {
            let crossings =
                Crossings::new(pointer, self.cells() / 2, from, steps).moved(0.5 * parity as f64);
            let values = self.cross(simd, pointer, fade, scratch, crossings, [len, from]);
            let first = self.index_after(pointer.turns[from]) + (cell + 1 + parity) % 2;
            self.buffer.store_every_other(first, values);
        }
    }

    /// The input at the crossings of the steps after slot `from`.
    #[inline(always)]
    fn cross<'a, S: Simd>(
        &self,
        simd: S,
        pointer: &Pointer,
        fade: QualityFade,
        Scratch { positions, values }: &'a mut Scratch,
        crossings: Crossings,
        [len, from]: [usize; 2],
    ) -> &'a [f32] {
        let (half, trail, count) = (self.write.half(), self.trail, crossings.count());
        let (inputs, first_window) = (&*pointer.inputs, from + 1 - half);
        let farrow = self
            .write
            .farrow()
            .filter(|_| !fade.is_at(Quality::Classic));
        if let Some(farrow) = farrow {
            let inputs = &inputs[first_window..];
            with_farrow!(farrow, farrow => write_crossings(simd, farrow, &crossings, inputs, &mut **values));
        }
        if farrow.is_none() || fade.settled().is_none() {
            crossings.list(simd, first_window, &mut **positions);
            // A cell falls due when the pointer is a trail beyond it.
            let first_due = POSITION_BIAS + (pointer.now - len) as f64 - (half + trail - 1) as f64;
            let due = |cell: usize| (positions[cell] - first_due) as f32;
            if farrow.is_some() {
                let (positions, values) = (
                    groups(&**positions, count),
                    groups_mut(&mut **values, count),
                );
                (self.write).blend_classic(simd, fade, inputs, positions, values, due);
            } else {
                (self.write).interpolate(
                    simd,
                    fade,
                    inputs,
                    &**positions,
                    &mut **values,
                    count,
                    due,
                );
            }
        }
        &values[..count]
    }

    /// Where the first cell after a place on the ring is stored.
    #[inline(always)]
    fn index_after(&self, turns: f64) -> usize {
        let cell = (turns * self.cells() as f64) as usize;
        self.buffer.wrap(cell + self.read.half())
    }

    /// Of `count` cells at even steps round the ring, copies those from number `first` on.
    pub fn look(&self, first: usize, count: usize, looks: &mut [f32]) {
        // A window's worth is copied after the last cell, so none of these has to wrap.
        let cells = &self.buffer.cells()[self.read.half() - 1..][..self.cells()];
        let step = ((cells.len() as u64) << 32) / count as u64;
        for (look, number) in looks.iter_mut().zip(first as u64..) {
            *look = cells[((number * step) >> 32) as usize];
        }
    }

    /// Changes B to `cells`, by adding silence just ahead of the pointer or dropping the cells
    /// there. `cells` lies between four times the kernels' half-length and the B it was made with.
    pub fn resize(&mut self, pointer: &mut Pointer, cells: usize) {
        let turns = turns_of(pointer.phase());
        let between_cells = (turns * self.cells() as f64).fract();
        let ratio = cells as f64 / self.cells() as f64;
        self.buffer
            .splice(self.index_after(turns), cells, self.read.half());
        pointer.rescale(ratio, phase_of(between_cells / cells as f64));
        self.reach = phase_of(self.read.half() as f64 / cells as f64);
        // Rounding may have moved a crossing into the step before, so that step is written again.
        self.backlog = self.trail;
    }
}
