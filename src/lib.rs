//! Delay effects on the fractionally-addressed delay (FAD) line of D. Rocchesso,
//! "Fractionally-addressed delay lines", IEEE Transactions on Speech and Audio Processing, 2000.
//!
//! - [`line`](mod@line) holds the paper's building blocks.
//! - [`effect`] makes a chorus, flanger, vibrato and echo of them, driven by plain settings.
//!
//! The default feature `plugin` wraps the effect as a VST3 and CLAP plugin. Without it, the crate is
//! a small DSP library.

#![warn(missing_docs)]
// The exceptions are `plugin::layer`, which speaks to hosts, and the exports of `web::sound`.
#![deny(unsafe_code)]
// Every other build leaves out some of what only the plugin uses.
#![cfg_attr(not(feature = "plugin"), allow(dead_code, unused_imports))]

#[forbid(unsafe_code)]
pub mod effect;
#[forbid(unsafe_code)]
pub mod line;
#[forbid(unsafe_code)]
mod phrase;
#[forbid(unsafe_code)]
mod simd;

#[cfg(feature = "instance")]
mod bridge;
#[cfg(feature = "editor")]
mod editor;
#[cfg(feature = "instance")]
mod instance;
#[cfg(feature = "plugin")]
mod plugin;
#[cfg(feature = "editor")]
mod presets;
#[cfg(web)]
mod web;

#[cfg(feature = "standalone")]
pub use plugin::run_standalone;

/// Runs the README's example as a test.
#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
