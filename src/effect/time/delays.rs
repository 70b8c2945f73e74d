//! What all of this folder ends in.

use crate::effect::parameters::{MAX_CHANNELS, MAX_VOICES};
use crate::simd::Block;

/// By voice, and then by channel.
pub(crate) type ByLine<T> = [[T; MAX_CHANNELS]; MAX_VOICES];

/// A channel's delay curves for one block.
pub(crate) struct Delays<'a> {
    pub fad: &'a Block<f64>,
    pub fir: &'a Block<f64>,
    /// The curve that FIR is fading to, and its share at each sample.
    pub next: Option<(&'a Block<f64>, &'a Block<f32>)>,
}

impl Delays<'_> {
    /// FAD's delay at a sample, and those of FIR's two pointers.
    #[inline(always)]
    pub fn at(&self, n: usize) -> [f64; 3] {
        [
            self.fad,
            self.fir,
            self.next.map_or(self.fir, |(next, _)| next),
        ]
        .map(|delays| delays[n])
    }
}
