//! A producer's desk: a track that plays on an audio thread, and on Linux its editor on a virtual
//! screen.

mod image;
mod isolation;
pub mod places;
mod playback;
#[cfg(target_os = "linux")]
mod screen;
#[cfg(target_os = "linux")]
mod track;

pub use image::Image;
pub use isolation::{Pulse, Usage, isolated};
pub use playback::{BLOCK_FRAMES, Deck, Input, Playback, SAMPLE_RATE_HZ};
#[cfg(target_os = "linux")]
pub use {
    screen::{Screen, Window},
    track::Track,
};
