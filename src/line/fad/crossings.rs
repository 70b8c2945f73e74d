//! When the pointer crossed each cell of a ring, and what the input was then.
//!
//! A step of the pointer crosses up to three cells, or four by rounding. To avoid a branch, every
//! step lists as many crossings as it could have, and the next step overwrites those too many.

use super::pointer::Pointer;
use crate::line::kernel::{MAX_CROSSED, POSITION_BIAS};
use crate::simd::{load, store};
use fearless_simd::{f64x4, prelude::*};

/// A whole number with this added has its value in the lowest bits.
const INTEGER_BIAS: f64 = (1u64 << 52) as f64;

/// Some steps of the pointer on one ring.
#[derive(Clone, Copy)]
pub(crate) struct Crossings<'a> {
    /// Where each step starts, and its delay. Both go on for a vector beyond the last.
    turns: &'a [f64],
    delays: &'a [f64],
    pub steps: usize,
    cells: usize,
    /// How far beyond a whole position each cell lies.
    offset: f64,
}

impl<'a> Crossings<'a> {
    /// The `steps` after slot `from`, on a ring of `cells`.
    #[inline(always)]
    pub fn new(pointer: &'a Pointer, cells: usize, from: usize, steps: usize) -> Self {
        Self {
            turns: &pointer.turns[from..],
            delays: &pointer.delays[from + 1..],
            steps,
            cells,
            offset: 0.0,
        }
    }

    #[inline(always)]
    pub fn moved(self, offset: f64) -> Self {
        Self { offset, ..self }
    }

    /// How many cells are crossed.
    #[inline(always)]
    pub fn count(&self) -> usize {
        let cell =
            |step: usize| (self.turns[step] * self.cells as f64 - self.offset).floor() as i32;
        let (first, last) = (cell(0), cell(self.steps));
        (last + if last < first { self.cells as i32 } else { 0 } - first) as usize
    }

    /// Lists the crossings as positions for a kernel, whose window for the first step starts at
    /// `first_window`.
    #[inline(always)]
    pub fn list<S: Simd>(&self, simd: S, first_window: usize, positions: &mut [f64]) {
        let lanes = f64x4::load_array(simd, [0.0, 1.0, 2.0, 3.0]);
        let mut windows =
            S::f64s::from_fn(simd, |lane| (first_window + lane) as f64) + POSITION_BIAS;
        let (positions, mut listed) = (&mut positions[..MAX_CROSSED + 4], 0);
        for step in (0..self.steps).step_by(S::f64s::LEN) {
            let [counts, first_times, cell_times] = self.at(simd, step);
            let (counts, first_times) = ((counts + INTEGER_BIAS).to_bits(), first_times + windows);
            for lane in 0..S::f64s::LEN {
                store(
                    lanes.mul_add(cell_times[lane], first_times[lane]),
                    positions,
                    listed % MAX_CROSSED,
                );
                listed += counts[lane] as usize % 8;
            }
            windows += S::f64s::LEN as f64;
        }
    }

    /// For a vector of steps: the number of the first cell that each crosses, counted from the first
    /// step's, how far into the step that is, and the time from one cell to the next.
    #[inline(always)]
    pub fn firsts<S: Simd>(&self, simd: S, step: usize) -> [S::f32s; 3] {
        let size = self.cells as f64;
        let turns = &self.turns[step..][..S::f32s::LEN];
        let delays = &self.delays[step..][..S::f32s::LEN];
        let early = load::<S, S::f64s>(simd, turns, 0) * size - self.offset;
        let late = load::<S, S::f64s>(simd, turns, S::f64s::LEN) * size - self.offset;
        let cells = [early.floor(), late.floor()];
        let beyond: S::f32s = (early - cells[0]).narrow(late - cells[1]);
        let delays: S::f32s =
            load::<S, S::f64s>(simd, delays, 0).narrow(load(simd, delays, S::f64s::LEN));
        let cell_time = delays * (1.0 / size) as f32;
        let number =
            cells[0].narrow(cells[1]) - (self.turns[0] * size - self.offset).floor() as f32;
        let number = number.simd_lt(0.0).select(number + size as f32, number);
        [number, (-beyond).mul_add(cell_time, cell_time), cell_time]
    }

    /// For a vector of steps: how many cells each crosses, how far into it the first is crossed,
    /// and the time from one cell to the next.
    #[inline(always)]
    fn at<S: Simd>(&self, simd: S, step: usize) -> [S::f64s; 3] {
        let size = self.cells as f64;
        let position = load::<S, S::f64s>(simd, self.turns, step) * size - self.offset;
        let cell = position.floor();
        let count =
            (load::<S, S::f64s>(simd, self.turns, step + 1) * size - self.offset).floor() - cell;
        let cell_time = load::<S, S::f64s>(simd, self.delays, step) * (1.0 / size);
        let count = count.simd_lt(0.0).select(count + size, count);
        [count, (cell - position + 1.0) * cell_time, cell_time]
    }
}
