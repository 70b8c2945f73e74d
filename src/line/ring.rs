//! The paper's ring: B cells, read and then written by one fractional pointer.
//!
//! At each sample the pointer moves on by I = B/T cells. It reads at its new place, and every cell
//! that it has crossed gets the input as it was at the very time of the crossing.
//!
//! Interpolating the input takes `half` later samples, so the writing trails the pointer by that
//! many. This adds no delay, since a cell is not needed until the next lap, and it leaves the old
//! cells just behind the pointer for the read kernel. It asks that 1 ≤ I ≤ 3.

use super::band::Band;
use super::block::{BLOCK, Block, LANES, groups, groups_mut};
use super::circle::Circle;
use super::kernel::{Kernel, POSITION_BIAS};
use super::pointer::{LAP, Phase, Pointer, phase_of, turns_of};
use super::quality::QualityFade;
use fearless_simd::{f64x4, prelude::*};

/// The most cells that one run can cross, rounded up to a power of two.
const MAX_CROSSED: usize = 4 * BLOCK;
/// A whole number with this added has its value in the lowest bits.
const INTEGER_BIAS: f64 = (1u64 << 52) as f64;

/// Working space, which the rings of one line share.
#[derive(Clone, Default)]
pub(super) struct Scratch {
    /// For each sample: how many cells the run has crossed before it, when it crosses its first
    /// one, and the time from one cell to the next.
    crossed: Block<f64>,
    first_time: Block<f64>,
    cell_time: Block<f64>,
    positions: Block<f64, { MAX_CROSSED + LANES }>,
    values: Block<f32, { MAX_CROSSED + LANES }>,
}

#[derive(Clone)]
pub(super) struct Ring {
    /// Cell c is stored at c + `read.half()` − 1, so that the window for a position starts at the
    /// position's whole part.
    circle: Circle,
    read: Kernel,
    write: Kernel,
    /// How many samples the writing trails the pointer by: at least the write kernel's half-length.
    trail: usize,
    /// The read kernel's half-length as a phase.
    reach: Phase,
    /// How many of the pointer's latest steps have not been written.
    pub backlog: usize,
}

impl Ring {
    /// Both kernels must fit between the pointer and its own trail, which half-lengths of up to
    /// B/4 do for any I up to 3.
    pub fn new(cells: usize, band: Band, longest_read_half: usize) -> Self {
        let read = Kernel::within(longest_read_half.min(cells / 4), band);
        let write = Kernel::within(cells / 4, band);
        Self {
            circle: Circle::new(cells),
            read,
            write,
            trail: write.half(),
            reach: phase_of(read.half() as f64 / cells as f64),
            backlog: 0,
        }
    }

    /// Makes the writing trail the pointer by at least `steps`.
    pub fn lengthen_trail(&mut self, steps: usize) {
        self.trail = self.trail.max(steps);
    }

    /// Makes the writing trail by so many steps more than its kernel needs.
    pub fn wait_for(&mut self, steps: usize) {
        self.trail = self.write.half() + steps;
    }

    /// Chooses whether Clean writes with the kernel that leaves no far images in the cells.
    pub fn use_fitted_write(&mut self, is_fitted: bool) {
        self.write = self.write.fitted(is_fitted);
    }

    /// B.
    #[inline(always)]
    pub fn cells(&self) -> usize {
        self.circle.len()
    }

    /// How many cells the read kernel looks at on each side.
    pub fn read_half(&self) -> usize {
        self.read.half()
    }

    pub fn clear(&mut self) {
        self.circle.clear();
    }

    /// Starts writing behind a pointer with a silent past, whatever the cells hold. Returns the
    /// phase from which the next lap may be read. Before it there was only silence.
    pub fn start(&mut self, pointer: &Pointer) -> Phase {
        self.backlog = self.trail - 1;
        let written = turns_of(self.written_to(pointer));
        self.circle.silence_before(self.index_after(written));
        self.whole_to(pointer)
    }

    /// The phase up to which the cells hold this lap's input.
    #[inline(always)]
    pub fn written_to(&self, pointer: &Pointer) -> Phase {
        pointer.phases[pointer.now - self.backlog - 1]
    }

    /// The phase up to which the read kernel finds only this lap's input.
    pub fn whole_to(&self, pointer: &Pointer) -> Phase {
        self.written_to(pointer).wrapping_sub(self.reach)
    }

    /// How far the pointer can go before the read kernel would need a cell beyond `written_to`.
    #[inline(always)]
    pub fn readable_to(&self, written_to: Phase) -> Phase {
        written_to.wrapping_add(LAP - self.reach)
    }

    /// Reads the next `len` samples.
    #[inline(always)]
    pub fn read<S: Simd>(
        &self,
        simd: S,
        pointer: &Pointer,
        fade: QualityFade,
        scratch: &mut Scratch,
        out: &mut [f32],
        len: usize,
    ) {
        let cells = self.cells() as f64;
        let turns = groups::<_, 4>(&pointer.turns[pointer.now..], len);
        for (position, turns) in groups_mut(&mut *scratch.positions, len)
            .iter_mut()
            .zip(turns)
        {
            (f64x4::load_array_ref(simd, turns).mul_add(cells, POSITION_BIAS))
                .store_array(position);
        }
        let (cells, positions) = (self.circle.cells(), &*scratch.positions);
        (self.read).interpolate(simd, fade, cells, positions, out, len, |n| n as f32);
    }

    /// Reads `len` values with Clean's kernel, each at the phase that `phase_at` gives for it.
    #[inline(always)]
    pub fn read_at<S: Simd>(
        &self,
        simd: S,
        phase_at: impl Fn(usize) -> Phase,
        scratch: &mut Scratch,
        out: &mut [f32],
        len: usize,
    ) {
        for (n, position) in scratch.positions[..len].iter_mut().enumerate() {
            *position = turns_of(phase_at(n)) * self.cells() as f64 + POSITION_BIAS;
        }
        (self.read).interpolate_clean(simd, self.circle.cells(), &*scratch.positions, out, len);
    }

    /// Copies at most B cells, from cell `first` on and round the ring.
    #[inline(always)]
    pub fn copy_cells(&self, first: usize, out: &mut [f32]) {
        (self.circle).load((first + self.read.half() - 1) % self.cells(), out);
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
        let (half, trail) = (self.write.half(), self.trail);
        self.backlog += len;
        let steps = (self.backlog + 1).saturating_sub(trail).min(most);
        let from = pointer.now - self.backlog - 1;
        self.backlog -= steps;

        let count = self.find_crossings(simd, pointer, from, steps, scratch);
        let Scratch {
            positions, values, ..
        } = scratch;
        // A cell falls due when the pointer is a trail beyond it.
        let first_due = POSITION_BIAS + (pointer.now - len) as f64 - (half + trail - 1) as f64;
        let due = |cell: usize| (positions[cell] - first_due) as f32;
        let inputs = &*pointer.inputs;
        (self.write).interpolate(simd, fade, inputs, &**positions, &mut **values, count, due);
        self.circle
            .store(self.index_after(pointer.turns[from]), &values[..count]);
        steps
    }

    /// Lists the time at which the pointer crossed each cell in the `steps` after slot `from`, as
    /// positions for the write kernel, and counts them.
    #[inline(always)]
    fn find_crossings<S: Simd>(
        &self,
        simd: S,
        pointer: &Pointer,
        from: usize,
        steps: usize,
        scratch: &mut Scratch,
    ) -> usize {
        let cells = self.cells() as f64;
        let lanes = f64x4::load_array(simd, [0.0, 1.0, 2.0, 3.0]);
        let start_cell = (f64x4::splat(simd, pointer.turns[from]) * cells).floor();
        let mut time = lanes + (POSITION_BIAS + (from + 1 - self.write.half()) as f64);

        // One step more than is written, since its count of crossed cells is the total.
        let len = steps + 1;
        let turns = groups::<_, 4>(&pointer.turns[from..], len);
        let delays = groups::<_, 4>(&pointer.delays[from + 1..], len);
        let crossed = groups_mut::<_, 4>(&mut *scratch.crossed, len);
        let first_time = groups_mut::<_, 4>(&mut *scratch.first_time, len);
        let cell_time = groups_mut::<_, 4>(&mut *scratch.cell_time, len);
        for group in 0..turns.len() {
            let position = f64x4::load_array_ref(simd, &turns[group]) * cells;
            let cell = position.floor();
            let count = cell - start_cell;
            let count = count.simd_lt(0.0).select(count + cells, count);
            let per_cell = f64x4::load_array_ref(simd, &delays[group]) * (1.0 / cells);
            (count + INTEGER_BIAS).store_array(&mut crossed[group]);
            ((cell - position + 1.0).mul_add(per_cell, time)).store_array(&mut first_time[group]);
            per_cell.store_array(&mut cell_time[group]);
            time += 4.0;
        }

        // Each step lists four cells with no branch. The next step overwrites those not crossed.
        let count_at = |step: usize| scratch.crossed[step].to_bits() as usize % MAX_CROSSED;
        for step in 0..steps {
            let times = lanes.mul_add(scratch.cell_time[step], scratch.first_time[step]);
            times.store_slice(&mut scratch.positions[count_at(step)..][..4]);
        }
        count_at(steps).min(self.cells())
    }

    /// Where the first cell after a place on the ring is stored.
    #[inline(always)]
    fn index_after(&self, turns: f64) -> usize {
        let cell = (turns * self.cells() as f64) as usize;
        self.circle.wrap(cell + self.read.half())
    }

    /// The last cell at or before a place on the ring.
    pub fn cell_at(&self, turns: f64) -> f32 {
        let index = self.index_after(turns) + self.cells() - 1;
        self.circle.cells()[self.circle.wrap(index)]
    }

    /// Changes B to `cells`, by adding silence just ahead of the pointer or dropping the cells
    /// there. `cells` lies between four times the kernels' half-length and the B it was made with.
    pub fn resize(&mut self, pointer: &mut Pointer, cells: usize) {
        let turns = turns_of(pointer.phase());
        let between_cells = (turns * self.cells() as f64).fract();
        let ratio = cells as f64 / self.cells() as f64;
        self.circle
            .splice(self.index_after(turns), cells, self.read.half());
        pointer.rescale(ratio, phase_of(between_cells / cells as f64));
        self.reach = phase_of(self.read.half() as f64 / cells as f64);
        // Rounding may have moved a crossing into the step before, so that step is written again.
        self.backlog = self.trail;
    }
}
