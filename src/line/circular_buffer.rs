//! A circular buffer in which every kernel's window is contiguous.

use super::kernel::MAX_TAPS;
use crate::simd::{MOST_LANES, mapped_silence};

/// Enough for a vector of windows.
const COPIED: usize = MAX_TAPS + MOST_LANES;

/// `len` cells, and after them a copy of the first few, so that a window never has to wrap.
#[derive(Clone)]
pub(crate) struct CircularBuffer {
    cells: Box<[f32]>,
    len: usize,
}

impl CircularBuffer {
    pub fn new(len: usize) -> Self {
        let cells = mapped_silence(len + COPIED);
        Self { cells, len }
    }

    pub fn clear(&mut self) {
        self.cells.fill(0.0);
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.len
    }

    #[inline(always)]
    pub fn cells(&self) -> &[f32] {
        &self.cells
    }

    /// Brings an index below `2 × len` onto the circle.
    #[inline(always)]
    pub fn wrap(&self, index: usize) -> usize {
        if index >= self.len {
            index - self.len
        } else {
            index
        }
    }

    /// Stores at most `len` values from `start` on.
    #[inline(always)]
    pub fn store(&mut self, start: usize, values: &[f32]) {
        let end = start + values.len();
        if start >= COPIED && end <= self.len {
            return self.cells[start..end].copy_from_slice(values);
        }
        let (head, tail) = values.split_at(values.len().min(self.len - start));
        self.cells[start..start + head.len()].copy_from_slice(head);
        if !tail.is_empty() {
            self.cells[..tail.len()].copy_from_slice(tail);
        }
        self.cells.copy_within(..COPIED, self.len);
    }

    /// Stores values in every other cell from `start` on, which is below `2 × len`.
    #[inline(always)]
    pub fn store_every_other(&mut self, start: usize, values: &[f32]) {
        let start = self.wrap(start);
        let (head, tail) = values.split_at(values.len().min((self.len - start).div_ceil(2)));
        for (start, values) in [(start, head), (start % 2, tail)] {
            (self.cells[start..].iter_mut().step_by(2).zip(values))
                .for_each(|(cell, value)| *cell = *value);
        }
        if !tail.is_empty() || start < COPIED {
            self.cells.copy_within(..COPIED, self.len);
        }
    }

    /// Adds a few values to the cells from `start` on.
    #[inline(always)]
    pub fn add(&mut self, start: usize, amounts: &[f32]) {
        for (n, amount) in amounts.iter().enumerate() {
            let index = self.wrap(start + n);
            self.cells[index] += amount;
            if index < COPIED {
                self.cells[self.len + index] = self.cells[index];
            }
        }
    }

    /// So many cells from `start` on, unless they go round the end.
    #[inline(always)]
    pub fn unbroken(&self, start: usize, len: usize) -> Option<&[f32]> {
        self.cells[..self.len].get(start..start + len)
    }

    /// Fills `values`, which are at most `len`, from `start` on.
    #[inline(always)]
    pub fn load(&self, start: usize, values: &mut [f32]) {
        let (head, tail) = values.split_at_mut(values.len().min(self.len - start));
        head.copy_from_slice(&self.cells[start..start + head.len()]);
        tail.copy_from_slice(&self.cells[..tail.len()]);
    }

    /// Silences one window's worth of cells, up to but not including `end`.
    pub fn silence_before(&mut self, end: usize) {
        let count = self.len.min(MAX_TAPS + 1);
        let start = self.wrap(end + self.len - count);
        self.store(start, &[0.0; MAX_TAPS + 1][..count]);
    }

    /// Opens the circle just before cell `cut`, adds silence there or drops the cells that follow
    /// until `len` remain, and closes it with the cut just before cell `new_cut`. `len` is at most
    /// the length that the circle was made with.
    pub fn splice(&mut self, cut: usize, len: usize, new_cut: usize) {
        let kept = len.min(self.len);
        self.cells[..self.len].rotate_left(cut);
        self.cells
            .copy_within(self.len - kept..self.len, len - kept);
        self.cells[..len - kept].fill(0.0);
        self.cells[..len].rotate_right(new_cut);
        self.cells.copy_within(..COPIED, len);
        self.len = len;
    }
}
