//! What a voice is given in one channel, and its working space there.

use super::heads::Rack;
use super::stages::Pair;
use crate::effect::freeze::Splice;
use crate::effect::time::Delays;
use crate::line::geared::Tape;
use crate::simd::{Block, boxed};

/// One channel's signals for one block.
pub(crate) struct Port<'a> {
    pub channel: usize,
    pub delays: Delays<'a>,
    pub dry: &'a Block<f32>,
    pub signals: &'a mut Signals,
}

/// A channel's voices share it. Each pair is FAD's and then FIR's.
pub(crate) struct Signals {
    /// What a voice has played in this block.
    pub wet: [Block<f32>; 2],
    /// How much of each of Drive's amendments counts in this block.
    pub amendment_shares: Block<f32>,
    pub splice: Splice,
    pub rack: Box<Rack>,
    // The rest hold one run, from their start.
    /// What goes round again, unless that is just the wet signal.
    pub back: [Block<f32>; 2],
    pub inputs: [Block<f32>; 2],
    /// What a frozen line writes again.
    pub kept: [Block<f32>; 2],
    pub spare: Block<f32>,
}

impl Signals {
    /// For lines like this one.
    pub fn new(tape: &Tape) -> Self {
        Self {
            wet: Default::default(),
            amendment_shares: Block::default(),
            splice: Splice::default(),
            rack: boxed(|| Rack::new(tape)),
            back: Default::default(),
            inputs: Default::default(),
            kept: Default::default(),
            spare: Block::default(),
        }
    }
}

/// A pair of blocks from a sample on.
#[inline(always)]
pub(crate) fn pair_from([fad, fir]: &mut [Block<f32>; 2], start: usize) -> Pair<'_> {
    [&mut fad[start..], &mut fir[start..]]
}
