//! Where the files of presets lie: on a system's disks, or in a browser's storage. Each of the two
//! has the same functions, and nothing else in `presets` knows which is there.

#[cfg(not(target_family = "wasm"))]
pub mod atomic;
#[cfg(target_family = "wasm")]
mod browser;
#[cfg(not(target_family = "wasm"))]
mod system;

#[cfg(target_family = "wasm")]
pub use browser::*;
#[cfg(not(target_family = "wasm"))]
pub use system::*;
