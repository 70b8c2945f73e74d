//! Clean's long kernels as polynomials, which pay only with sixteen lanes. Skip this folder at first:
//! it gives what the tables give, but sooner.

mod fad_write;
mod farrow;
mod fir_read;

pub(crate) use {
    fad_write::{Stepping, write_crossings},
    farrow::{AnyFarrow, Farrow, with_farrow},
    fir_read::Places,
};
