//! What pays only with sixteen lanes: above all, Clean's long kernels as polynomials. Skip this folder at
//! first: it gives what the tables give, but sooner.

mod fad_write;
mod farrow;
mod fir_read;
mod whole_rows;

pub(crate) use {
    fad_write::{Stepping, write_crossings},
    farrow::{AnyFarrow, Farrow, with_farrow},
    fir_read::Places,
    whole_rows::whole_rows,
};
