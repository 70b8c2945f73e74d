//! The classic line: a write head that takes a sample at a time, and read heads behind it.

mod fast_read;
mod line;
mod read_head;
mod write_head;

pub use line::FirLine;

pub(crate) use {
    read_head::{ReadHead, delay_at},
    write_head::WriteHead,
};
