//! A producer's desk: a track that plays on an audio thread, and its editor on a virtual screen.

mod playback;
mod screen;
mod track;

pub use playback::Input;
pub use screen::{Image, Screen};
pub use track::Track;
