//! Fadline on a web page, as two WebAssembly modules. The scripts in the repository's `web/page`
//! load them.
//!
//! [`sound`] plays in an audio worklet, and [`page`] shows the editor. Memory that both could use
//! needs headers which static hosts do not send, so each has values and a feed of its own, and
//! [`message`]s keep those in step.

#[cfg(not(target_feature = "simd128"))]
compile_error!("the page needs wasm32 with simd128. Use `cargo xtask web`, with no RUSTFLAGS");

mod message;
#[cfg(feature = "web-page")]
mod page;
// Only for the names of its exports.
#[allow(unsafe_code)]
#[cfg(feature = "web-sound")]
mod sound;
