//! A producer's desk: a track that plays on an audio thread, and its editor on a virtual screen.

mod image;
mod isolation;
mod playback;
mod screen;
mod track;

pub use image::Image;
pub use isolation::{Pulse, Usage, isolated};
pub use playback::{Deck, Input};
pub use screen::{Screen, Window};
pub use track::Track;
