//! A FIR line's buffer and its write pointer.

use super::band::{Band, Ladder};
use super::block::BLOCK;
use super::circle::Circle;
use super::kernel::MAX_TAPS;
use super::quality::{Quality, QualityFade};

/// The latest input, which any number of [taps](super::Tap) may read.
#[derive(Clone)]
pub struct Reel {
    pub(super) circle: Circle,
    pub(super) ladder: Ladder,
    /// Whether a fast read gets the stretched kernel.
    pub(super) stretches: bool,
    pub(super) fade: QualityFade,
    /// The write pointer: where the next sample goes.
    pub(super) head: usize,
    /// How many samples back the buffer holds anything of use. A window of silence lies behind
    /// those, and no tap goes further, so the rest never has to be cleared.
    pub(super) history: usize,
    /// How many of the latest samples came from [`Self::rest`].
    rested: usize,
}

impl Reel {
    pub(super) fn new(longest_delay_samples: f64, quality: Quality, band: Option<Band>) -> Self {
        Self {
            circle: Circle::new(longest_delay_samples as usize + 2 * MAX_TAPS + BLOCK),
            ladder: Ladder::new(band.unwrap_or_default()),
            stretches: band.is_some(),
            fade: QualityFade::new(quality),
            head: 0,
            history: 0,
            rested: 0,
        }
    }

    #[inline(always)]
    pub(super) fn write(&mut self, input: &[f32]) {
        if self.history == 0 {
            self.fade.finish();
        }
        self.circle.store(self.head, input);
        self.head = self.circle.wrap(self.head + input.len());
        self.history = (self.history + input.len()).min(self.circle.len() - MAX_TAPS - 2);
        self.fade.advance(input.len());
        self.rested = 0;
    }

    /// Takes so many samples of silence. Once it holds nothing else, that costs nothing.
    pub fn rest(&mut self, samples: usize) {
        let rested = self.rested.saturating_add(samples);
        if rested >= self.history {
            self.erase_older_than(0);
        } else {
            for done in (0..samples).step_by(BLOCK) {
                self.write(&[0.0; BLOCK][..BLOCK.min(samples - done)]);
            }
        }
        self.rested = rested;
    }

    /// Adds to the input from `age` samples ago on.
    #[inline(always)]
    pub fn amend(&mut self, age: usize, amounts: &[f32]) {
        let forgotten = age.saturating_sub(self.history);
        if let Some(amounts) = amounts.get(forgotten..) {
            self.circle.add(self.index_of(age - forgotten), amounts);
        }
    }

    /// Erases all but the latest `samples`, at a cost that does not depend on how much that is.
    pub(super) fn erase_older_than(&mut self, samples: usize) {
        if samples < self.history {
            self.history = samples;
            self.circle.silence_before(self.index_of(samples));
        }
    }

    /// Where the input of `age` samples ago is.
    #[inline(always)]
    pub(super) fn index_of(&self, age: usize) -> usize {
        self.circle.wrap(self.head + self.circle.len() - age)
    }

    /// The input of `age` samples ago, from 1 up, or silence if the reel does not hold it.
    #[inline(always)]
    pub fn sample_at(&self, age: usize) -> f32 {
        if age > self.history {
            return 0.0;
        }
        self.circle.cells()[self.index_of(age)]
    }
}
