//! The paper's experiments, run on the library.

pub mod analysis;
mod phrase;

pub use phrase::phrase;
