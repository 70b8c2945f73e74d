//! Everything that ends as a delay curve. Start at `sweep`.
//!
//! ```text
//! transport → steady_tempo → glide ─┬→ sweep → spline → dither → delays, places
//! lfo, wow ─────────────────────────┤
//! crossfade (FIR only) ─────────────┘
//! ```

mod crossfade;
mod delays;
mod dither;
mod glide;
mod late_tempo;
mod lfo;
mod places;
mod spline;
mod steady_tempo;
mod sweep;
mod transport;
mod wow;

pub use transport::Transport;

pub(crate) use {
    delays::{ByLine, Delays},
    glide::Underway,
    late_tempo::LateTempo,
    lfo::Lfo,
    places::{ALL_HEADS, Courses, EARLY, Grid, REVERSE, ReverseClocks, Wanted},
    spline::{MAX_STEP, grid_step},
    steady_tempo::SteadyTempo,
    sweep::Sweep,
    transport::sweep_ends_ms,
    wow::{MOST_WANDER, MOST_WOW_MS},
};
