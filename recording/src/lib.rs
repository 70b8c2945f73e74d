//! Reads the audio files that people have. Start at [`Container`].
//!
//! `container` finds out what a file is, and whether all of it is there. `wav` and `apple` deal
//! with the headers that symphonia cannot. Then `pcm` reads plain samples, and `codecs` decodes with
//! symphonia. What those pass up is [`Undecodable`]: the demo gives it to ffmpeg, and the page to
//! the browser.

mod apple;
mod bytes;
mod chunks;
mod codecs;
mod container;
mod pcm;
mod source;
mod wav;
#[cfg(target_family = "wasm")]
mod web;

pub use chunks::Order;
pub use container::Container;
pub use pcm::{Encoding, Pcm};
pub use source::{Piece, Source, Undecodable};
