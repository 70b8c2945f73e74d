//! The work behind `cargo xtask demo`, `paper`, `bench` and `screenshot`.

pub mod bench;
pub mod demo;
pub mod paper;
pub mod plot;
#[cfg(target_os = "linux")]
pub mod screenshot;
