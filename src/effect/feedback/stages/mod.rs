//! What the loop does between reading a line and writing it, one file a stage.
//!
//! To add one, write a type that implements `Stage`, and name it here and in `chains.rs`.

mod brake;
mod chains;
mod cut;
mod damping;
mod dc_blocker;
mod drive;
mod stage;
#[cfg(test)]
mod trial;

pub(crate) use {
    brake::MOST_LAG,
    chains::{WayBack, WayBackMemory, WayIn, WayInMemory, WetMemory, WetStages},
    cut::{most_gain, pole_radians},
    drive::{DRIVE_LATENCY, plan_amendments},
    stage::{Frequency, Pair, Run},
};
