//! The work behind each `cargo xtask` command, as a library that the host tests share.

pub mod bench;
pub mod bundle;
pub mod demo;
pub mod host;
pub mod install;
pub mod package;
pub mod paper;
pub mod plot;
pub mod python;
pub mod screenshot;
pub mod system;
pub mod test;
pub mod workspace;

mod files;
