//! Both ends of a channel: its input, and what is heard of the dry signal and the voices.

mod channel;
mod controls;
mod duck;
mod follower;
mod mix;

pub(crate) use {
    channel::{Channel, route},
    controls::OutputControls,
    follower::{Follower, LONGEST_FALL_SECONDS},
    mix::Gains,
};
