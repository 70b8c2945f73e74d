//! What lets the DSP be written once and run on any processor: the choice of instruction set, blocks
//! that are laid out for vectors, the making of large buffers, and a little mathematics.

mod block;
mod heap;
mod math;
mod path;

pub(crate) use {
    block::{BLOCK, Block, LANES, MOST_LANES, groups, groups_mut, load, padded, starts, store},
    heap::{boxed, listed, mapped_silence},
    math::{SILENCE, flush, hold, polynomial, s_curve, usable, within},
    path::{Path, UnknownPath, dispatch, seldom},
};
