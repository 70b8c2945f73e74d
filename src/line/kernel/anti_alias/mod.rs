//! The kernel that keeps an upward shift from folding.
//!
//! A read that runs faster than the signal was written is a decimation, and needs a low-pass filter
//! at the output's Nyquist frequency. So the sinc is *stretched* by the number of cells that the read
//! passes in one sample (Zavalishin and Parker, DAFx-18).
//!
//! `limits` says when it acts, `table` holds its weights, and `reads` applies those to a run.

mod limits;
mod reads;
mod table;

pub(crate) use {
    limits::{
        HALF_SAMPLES, MOST_TAPS, ONSET_DELAYS_SAMPLES, ONSET_SPEEDS, TOP_SPEED, longest_run, rise,
        share,
    },
    reads::{Cells, Reads},
    table::Table,
};
