//! The paper's line, made fast: a `pointer` goes round a `ring`, and writes at its `crossings`.
//! `farrow_write` is the quick way to do that on Clean.

mod crossings;
mod farrow_write;
mod line;
mod phase;
mod pointer;
mod ring;

pub use line::FadLine;

pub(crate) use {
    phase::{LAP, Phase, before, earlier, phase_of, turns_of},
    pointer::{PAST, Pointer, travel},
    ring::{Ring, Scratch},
};
