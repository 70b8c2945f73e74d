//! The work behind each `cargo xtask` command, as a library that the host tests share.

pub mod bench;
pub mod paper;
pub mod plot;
pub mod screenshot;
