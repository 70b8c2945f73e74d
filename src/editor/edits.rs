//! Makes the user's changes, in balanced gestures.

use crate::bridge::Values;
use crate::effect::parameters::{ALL, BYPASS, COUNT};
use crate::effect::{Parameter, Settings};
use std::sync::Arc;
use std::time::Duration;

/// Turns of the wheel or presses of a key that come closer than this make one gesture.
const BURST_SECONDS: f64 = 0.4;
/// Normalised values this close are the same, but for rounding on the way through the host.
const SAME: f32 = 1e-5;

#[derive(Clone, Copy)]
struct Gesture {
    /// Where the user has the control. Automation, or the host's echo of an earlier step, may put
    /// the parameter elsewhere meanwhile.
    normalised: f32,
    /// When a burst of steps is over. A drag ends with its release.
    ends_at_seconds: Option<f64>,
}

pub struct Edits {
    values: Arc<Values>,
    gestures: [Option<Gesture>; COUNT],
    now_seconds: f64,
}

impl Edits {
    pub fn new(values: Arc<Values>) -> Self {
        Self {
            values,
            gestures: [None; COUNT],
            now_seconds: 0.0,
        }
    }

    /// Starts a frame, and ends the bursts that are over.
    pub fn begin_frame(&mut self, now_seconds: f64) {
        self.now_seconds = now_seconds;
        for parameter in ALL {
            if self.seconds_left(parameter).is_some_and(|left| left <= 0.0) {
                self.release(parameter);
            }
        }
    }

    /// How soon a frame is needed to end a burst, if one is under way.
    pub fn next_deadline(&self) -> Option<Duration> {
        let bursts = ALL.iter().filter_map(|each| self.seconds_left(each));
        Some(Duration::from_secs_f64(bursts.reduce(f64::min)?.max(0.0)))
    }

    fn seconds_left(&self, parameter: &Parameter) -> Option<f64> {
        Some(self.gestures[parameter.index]?.ends_at_seconds? - self.now_seconds)
    }

    /// The normalised value that the user has set, without the host's modulation.
    pub fn shown(&self, parameter: &Parameter) -> f32 {
        match self.gestures[parameter.index] {
            Some(gesture) => gesture.normalised,
            None => self.values.normalised(parameter),
        }
    }

    /// The normalised value with the host's modulation.
    pub fn modulated(&self, parameter: &Parameter) -> f32 {
        (self.shown(parameter) + self.values.modulation(parameter)).clamp(0.0, 1.0)
    }

    /// One step of a drag. The first that changes anything begins the gesture.
    pub fn drag(&mut self, parameter: &Parameter, normalised: f32) {
        self.send(parameter, normalised, None);
    }

    /// Ends a gesture, if one is under way.
    pub fn release(&mut self, parameter: &Parameter) {
        if self.gestures[parameter.index].take().is_some() {
            self.values.release(parameter);
        }
    }

    /// A change that is a gesture by itself.
    pub fn set(&mut self, parameter: &Parameter, normalised: f32) {
        self.drag(parameter, normalised);
        self.release(parameter);
    }

    /// One step of the wheel or a key.
    pub fn nudge(&mut self, parameter: &Parameter, step: f32) {
        let ends_at_seconds = Some(self.now_seconds + BURST_SECONDS);
        self.send(parameter, self.shown(parameter) + step, ends_at_seconds);
    }

    fn send(&mut self, parameter: &Parameter, normalised: f32, ends_at_seconds: Option<f64>) {
        let normalised = normalised.clamp(0.0, 1.0);
        if (normalised - self.shown(parameter)).abs() >= f32::EPSILON {
            self.values.edit(parameter, normalised);
            self.gestures[parameter.index] = Some(Gesture {
                normalised,
                ends_at_seconds,
            });
        }
    }

    /// Sets everything but Bypass, as edits that the host can record and undo.
    pub fn apply(&mut self, preset: &Settings) {
        for (parameter, normalised) in self.differences(preset) {
            self.drag(parameter, normalised);
        }
        self.release_all();
    }

    /// Whether everything but Bypass is as the preset has it.
    pub fn matches(&self, preset: &Settings) -> bool {
        self.differences(preset).is_empty()
    }

    /// The parameters that differ from a preset, each with the preset's normalised value.
    fn differences(&self, preset: &Settings) -> Vec<(&'static Parameter, f32)> {
        (ALL.into_iter().zip(preset.plain_values()))
            .map(|(parameter, plain)| (parameter, parameter.normalise(plain)))
            .filter(|&(each, wanted)| each != BYPASS && (wanted - self.shown(each)).abs() > SAME)
            .collect()
    }

    /// Ends every gesture that is under way.
    pub fn release_all(&mut self) {
        ALL.into_iter().for_each(|each| self.release(each));
    }
}

/// A window that closes in mid-drag must not leave the host recording automation.
impl Drop for Edits {
    fn drop(&mut self) {
        self.release_all();
    }
}
