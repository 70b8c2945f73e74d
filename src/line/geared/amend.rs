//! Late corrections to the input. The writing trails the pointer, so the latest samples can still
//! be changed, and a stage that needs to look ahead adds nothing to the delay.

use super::{Gear, GearedFadLine};
use crate::line::leap::MOST_UNFITTED_CELLS;

/// Larger rings trail by enough as it is. Smaller ones have no room to.
const CELLS: usize = 128;

impl GearedFadLine {
    /// The shortest delay at which no ring of under [`CELLS`] is still being written.
    pub(crate) const SHORTEST_AMENDABLE_SAMPLES: f64 = 80.0;

    /// Has the writing wait until the input is so many samples older: 16 at most. What is amended is
    /// distortion, with loud harmonics above the band, so the rings then leave no far images of those.
    pub(crate) fn expect_amendments(&mut self, unsettled: usize) {
        for Gear { ring, .. } in &mut self.gears {
            if ring.cells() == CELLS {
                ring.wait_for(unsettled);
            }
            if (CELLS..=MOST_UNFITTED_CELLS).contains(&ring.cells()) {
                ring.use_fitted_write(unsettled > 0);
            }
        }
    }

    /// Adds to the input from `age` samples ago on.
    #[inline(always)]
    pub(crate) fn amend(&mut self, age: usize, amounts: &[f32]) {
        let past = &mut self.pointer.inputs[self.pointer.now - age..];
        (past.iter_mut().zip(amounts)).for_each(|(input, amount)| *input += amount);
    }
}
