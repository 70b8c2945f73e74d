//! Shift. Start at `shifter`: a *tap* runs along the last few milliseconds of the signal at another
//! speed, and is spliced back wherever `matching` finds that the waveforms agree.

mod high_pass;
mod low_pass;
mod matching;
mod shifter;
mod stage;

pub(crate) use {high_pass::SHIFT_CORNER_HZ, shifter::MOST_LATE_SECONDS, stage::Shift};
