//! The work behind each `cargo xtask` command, as a library that the host tests share.

pub mod bench;
pub mod bundle;
pub mod host;
pub mod paper;
pub mod plot;
pub mod python;
pub mod screenshot;
pub mod workspace;

mod files;
