//! Freeze. Start at `steps`, which has its states.
//!
//! ```text
//! lines ─ dub ─→ reel ─→ play ─ splice ─→ wet signal, and the lines again
//!                 ↕      ↑
//!               saved   cut
//! ```
//!
//! A frozen loop is copied out of the lines onto a *reel*, which nothing then changes. So it loses
//! nothing, outlives the lines, and can be saved by another thread while it plays. The lines go on
//! being written with it, and so are ready when it is released.

mod control;
mod cut;
mod dub;
mod first_lap;
mod play;
mod reel;
mod saved;
mod splice;
mod status;
mod steps;

pub(crate) use {
    control::Freeze,
    first_lap::QUIETEST_SOUND,
    reel::{Reel, Twist},
    splice::{HeadSplice, Splice},
    status::{Frozen, Status},
};
