//! The reads that pay only with sixteen lanes. Skip this folder at first: it gives what the tables give,
//! but sooner.

mod fir_read;
mod whole_rows;

pub(crate) use {fir_read::Places, whole_rows::whole_rows};
