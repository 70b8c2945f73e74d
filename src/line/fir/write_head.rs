//! A FIR line's buffer and its write pointer.

use crate::line::circular_buffer::CircularBuffer;
use crate::line::kernel::anti_alias::Table;
use crate::line::kernel::{Band, Ladder, MAX_TAPS, Quality, QualityFade};
use crate::simd::BLOCK;

/// The latest input, which any number of read heads may read.
#[derive(Clone)]
pub(crate) struct WriteHead {
    pub(crate) buffer: CircularBuffer,
    pub(crate) ladder: Ladder,
    /// The kernel for a fast read, if the line knows its sample rate.
    pub(crate) stretched: Option<&'static Table>,
    pub(crate) fade: QualityFade,
    /// The write pointer: where the next sample goes.
    pub(crate) next: usize,
    /// How many samples back the buffer holds anything of use. A window of silence lies behind
    /// those, and no head goes further, so the rest never has to be cleared.
    pub(crate) history: usize,
    /// How many of the latest samples came from [`Self::write_silence`].
    silent: usize,
}

impl WriteHead {
    pub(crate) fn new(longest_delay_samples: f64, quality: Quality, band: Option<Band>) -> Self {
        Self {
            buffer: CircularBuffer::new(longest_delay_samples as usize + 2 * MAX_TAPS + BLOCK),
            ladder: Ladder::new(band.unwrap_or_default()),
            stretched: band.map(|_| Table::shared()),
            fade: QualityFade::new(quality),
            next: 0,
            history: 0,
            silent: 0,
        }
    }

    #[inline(always)]
    pub fn write(&mut self, input: &[f32]) {
        self.buffer.store(self.next, input);
        self.next = self.buffer.wrap(self.next + input.len());
        self.history = (self.history + input.len()).min(self.longest_history());
        self.fade.advance(input.len());
        self.silent = 0;
    }

    #[inline(always)]
    fn longest_history(&self) -> usize {
        self.buffer.len() - MAX_TAPS - 2
    }

    /// Takes so many samples of silence. Once it holds nothing else, that costs nothing.
    pub fn write_silence(&mut self, samples: usize) {
        let silent = self.silent.saturating_add(samples);
        if self.history == 0 || silent >= self.longest_history() {
            self.empty();
        } else {
            for done in (0..samples).step_by(BLOCK) {
                self.write(&[0.0; BLOCK][..BLOCK.min(samples - done)]);
            }
        }
        self.silent = silent;
    }

    /// Adds to the input from `age` samples ago on.
    #[inline(always)]
    pub fn amend(&mut self, age: usize, amounts: &[f32]) {
        let forgotten = age.saturating_sub(self.history);
        if let Some(amounts) = amounts.get(forgotten..) {
            self.buffer.add(self.index_of(age - forgotten), amounts);
        }
    }

    /// It fades, unless the buffer is empty.
    pub fn set_quality(&mut self, quality: Quality) {
        self.fade.set(quality);
        if self.history == 0 {
            self.fade.finish();
        }
    }

    pub fn empty(&mut self) {
        self.erase_older_than(0);
    }

    /// Erases what is too old for a read at this delay to see.
    pub fn erase_beyond(&mut self, delay_samples: f64) {
        let behind = match self.fade.is_at(Quality::Classic) {
            true => 2,
            false => self.ladder.kernel_at(delay_samples).behind(),
        };
        self.erase_older_than(delay_samples as usize + behind);
    }

    /// Erases all but the latest `samples`, at a cost that does not depend on how much that is.
    fn erase_older_than(&mut self, samples: usize) {
        if samples < self.history {
            self.history = samples;
            self.buffer.silence_before(self.index_of(samples));
        }
        if self.history == 0 {
            self.fade.finish();
        }
    }

    /// Where the input of `age` samples ago is.
    #[inline(always)]
    pub(crate) fn index_of(&self, age: usize) -> usize {
        self.buffer.wrap(self.next + self.buffer.len() - age)
    }

    /// The input of `age` samples ago, from 1 up, or silence if the buffer does not hold it.
    #[inline(always)]
    pub fn sample_at(&self, age: usize) -> f32 {
        if age > self.history {
            return 0.0;
        }
        self.buffer.cells()[self.index_of(age)]
    }
}
