//! The loop's stages, in the order in which the signal passes them. A new stage is a new line here.

use super::brake::Brake;
use super::cut::{HighCut, LowCut};
use super::damping::Damping;
use super::dc_blocker::DcBlocker;
use super::drive::Drive;
use super::stage::{Frequency, Kept, Pair, Run, Stage, chain, only_first_ask};
use crate::effect::parameters::Settings;
use crate::effect::time::Transport;
use fearless_simd::Simd;
use num_complex::Complex64 as Complex;

chain! {
    /// What the lines play passes these. They shape the wet signal, and so every repeat too.
    WetStages, WetMemory {
        #[cfg(test)]
        trial: super::trial::Trial,
        low_cut: LowCut,
        high_cut: HighCut,
    }
}

chain! {
    /// Only what goes round again passes these.
    WayBack, WayBackMemory {
        brake: Brake,
        dc_blocker: DcBlocker,
        damping: Damping,
    }
}

chain! {
    /// All that is written passes these: the input, and what has come back.
    WayIn, WayInMemory {
        drive: Drive,
    }
}

const _: () = assert!(
    only_first_ask(WetStages::ASKS_EARLY, true)
        && only_first_ask(WayBack::ASKS_EARLY, false)
        && only_first_ask(WayIn::ASKS_EARLY, false),
    "a stage that reads the lines early would skip every stage before it, so it must come first"
);
