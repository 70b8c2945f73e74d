//! What the demo does to the plugin's parameters, and when.

use super::preset::Preset;
use fadline::effect::Settings;
use fadline_host::Change;
use std::ops::Range;

/// The delays that the automation steps through. Until its pointer has gone round, FAD transposes by
/// the ratio of a step, here fifths and fourths. FIR only chirps while the step lasts.
const DELAYS_MS: [f64; 4] = [480.0, 320.0, 480.0, 640.0];
const STEP_SECONDS: f64 = 0.9;
const SWITCH_SECONDS: f64 = 2.0;

/// Which engine a take plays.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Engines {
    Fad,
    Fir,
    /// FAD first, then each in turn.
    Switch,
}

/// The settings and automation that all takes share.
pub struct Score {
    settings: Vec<Change>,
    /// The time between steps of the delay. A preset is played as it is, with none.
    step_frames: Option<u64>,
    switch_frames: u64,
}

impl Score {
    pub fn new(preset: Option<&Preset>, sample_rate_hz: u32, input_frames: Option<u64>) -> Self {
        // Even a short file gets a step and a switch.
        let period = |seconds: f64| {
            let frames = (seconds * f64::from(sample_rate_hz)) as u64;
            frames.min(input_frames.unwrap_or(u64::MAX) / 2).max(1)
        };
        Self {
            settings: preset.map_or_else(echo, |preset| preset.changes.clone()),
            step_frames: preset.is_none().then(|| period(STEP_SECONDS)),
            switch_frames: period(SWITCH_SECONDS),
        }
    }

    /// The changes that fall within `frames` of a take, timed from the first of them.
    pub fn changes(&self, engines: Engines, frames: Range<u64>) -> Vec<(usize, Change)> {
        let mut changes = Vec::new();
        for (offset, frame) in frames.enumerate() {
            let turn = |period: u64| (frame % period == 0).then_some((frame / period) as usize);
            if frame == 0 {
                changes.extend(self.settings.iter().map(|&change| (0, change)));
            }
            if let Some(step) = self.step_frames.and_then(turn) {
                changes.push((
                    offset,
                    Change::set("delay", DELAYS_MS[step % DELAYS_MS.len()]),
                ));
            }
            if let Some(turn) = turn(self.switch_frames) {
                let is_fir =
                    engines == Engines::Fir || (engines == Engines::Switch && turn % 2 == 1);
                changes.push((
                    offset,
                    Change::choose("engine", if is_fir { "FIR" } else { "FAD" }),
                ));
            }
        }
        changes
    }
}

fn echo() -> Vec<Change> {
    let mut settings = Settings::default();
    settings.glide_ms = 60.0;
    settings.depth_percent = 0.0;
    settings.feedback_percent = 35.0;
    Change::all(&settings).collect()
}
