//! A loop cut short: the start of each of its two passes, with a new splice.
//!
//! The splice is made among the cells, so that a cut is as periodic as the whole, and is read the
//! same way. It holds no sound: `whole` copies cells of the loop that it is cut from.

use super::splice::{faded, splice_samples};

const CHUNK: usize = 256;

/// In eight lanes, which the compiler can add at once.
#[inline(always)]
pub(crate) fn sum_of(cells: &[f32]) -> f64 {
    let mut sums = [0.0; 8];
    let mut add = |cells: &[f32]| {
        (sums.iter_mut().zip(cells)).for_each(|(sum, &cell)| *sum += f64::from(cell));
    };
    let (groups, rest) = cells.as_chunks::<8>();
    groups.iter().for_each(|group| add(group));
    add(rest);
    sums.iter().sum()
}

#[derive(Clone, Copy)]
pub(crate) struct Cut {
    /// Where each pass starts in the whole loop, and how much of it is played.
    starts: [i64; 2],
    pub cells: [usize; 2],
    /// How long after the start of the whole loop's pass that is.
    skipped_cells: usize,
    fade_cells: usize,
    mean: f32,
}

impl Cut {
    /// Each pass is silent for its first `silent_cells`, of which the cut keeps only enough for its
    /// splice. `sum` adds up cells of the whole.
    pub fn new(
        starts: [i64; 2],
        cells: [usize; 2],
        silent_cells: usize,
        longest_fade_cells: usize,
        whole: impl Fn(i64, &mut [f32]),
        sum: impl Fn(i64, usize) -> f64,
    ) -> Self {
        let fade_cells = splice_samples(cells[0].min(cells[1]) as f64, longest_fade_cells);
        let skipped_cells = silent_cells.saturating_sub(fade_cells);
        let mut cut = Self {
            starts: starts.map(|start| start + skipped_cells as i64),
            cells,
            skipped_cells,
            fade_cells,
            mean: 0.0,
        };
        let mut total = 0.0;
        for (pass, from) in [0, cells[0]].into_iter().enumerate() {
            for first in (0..fade_cells).step_by(CHUNK) {
                let spliced = &mut [0.0; CHUNK][..CHUNK.min(fade_cells - first)];
                cut.copy((from + first) as i64, spliced, &whole);
                total += sum_of(spliced);
            }
            total += sum(
                cut.starts[pass] + fade_cells as i64,
                cells[pass] - fade_cells,
            );
        }
        cut.mean = (total / (cells[0] + cells[1]) as f64) as f32;
        cut
    }

    /// How late it must be played, for its sound to come when the whole loop's would.
    pub fn skipped_turns(&self) -> f64 {
        self.skipped_cells as f64 / (self.cells[0] + self.cells[1]) as f64
    }

    pub fn copy(&self, first: i64, mut out: &mut [f32], whole: &impl Fn(i64, &mut [f32])) {
        let at = first.rem_euclid((self.cells[0] + self.cells[1]) as i64) as usize;
        let (mut pass, mut at) = (at.checked_sub(self.cells[0])).map_or((0, at), |at| (1, at));
        while !out.is_empty() {
            let len = out.len().min(self.cells[pass] - at).min(CHUNK);
            let part;
            (part, out) = out.split_at_mut(len);
            whole(self.starts[pass] + at as i64, part);
            if at < self.fade_cells {
                let last = &mut [0.0; CHUNK][..len.min(self.fade_cells - at)];
                whole(
                    self.starts[1 - pass] + (self.cells[1 - pass] + at) as i64,
                    last,
                );
                for ((cell, last), done) in part.iter_mut().zip(last).zip(at..) {
                    *cell = *last + (*cell - *last) * faded(done, self.fade_cells);
                }
            }
            part.iter_mut().for_each(|cell| *cell -= self.mean);
            at += len;
            if at == self.cells[pass] {
                (pass, at) = (1 - pass, 0);
            }
        }
    }
}
