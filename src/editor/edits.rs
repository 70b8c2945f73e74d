//! Sends the user's changes to the host, in balanced gestures, and remembers them until they
//! come back.
//!
//! A host returns a change through the audio thread, which under VST3 may be much later or, in an
//! idle host, not until playback starts. Meanwhile the editor shows what it sent.

use crate::effect::Settings;
use crate::plugin::params::Parameters;
use nice_plug::context::gui::GuiContext;
use nice_plug::prelude::{Param, ParamPtr, Params};
use std::sync::Arc;
use std::time::Duration;

/// Turns of the wheel or presses of a key that come closer than this make one gesture.
const BURST_SECONDS: f64 = 0.4;
/// A host that has run this much audio without returning a change has overruled it.
const ECHO_SECONDS: f64 = 0.5;
/// Normalised values this close are the same, but for rounding on the way through the host.
const SAME: f32 = 1e-5;

#[derive(Clone, Copy, PartialEq)]
enum Gesture {
    None,
    Held,
    Burst { ends_at_seconds: f64 },
}

struct Sent {
    normalised: f32,
    /// What the parameter held at the time. Any other value is the host's answer.
    before: f32,
    at_audio_seconds: f64,
}

/// One parameter. Its pointer leads into the [`Parameters`] that [`Edits`] keeps alive.
struct Slot {
    id: String,
    param: ParamPtr,
    gesture: Gesture,
    sent: Option<Sent>,
}

impl Slot {
    /// The effect takes the default for a NaN, so that is what the editor shows.
    fn held_by_host(&self) -> f32 {
        // SAFETY: see `Slot`.
        let [held, default] = unsafe {
            [
                self.param.unmodulated_normalized_value(),
                self.param.default_normalized_value(),
            ]
        };
        if held.is_nan() { default } else { held }
    }

    fn normalise(&self, plain: f32) -> f32 {
        // SAFETY: see `Slot`.
        unsafe { self.param.preview_normalized(plain) }
    }

    fn shown(&self) -> f32 {
        (self.sent.as_ref()).map_or_else(|| self.held_by_host(), |sent| sent.normalised)
    }

    fn send(&mut self, host: &GuiContext, gesture: Gesture, normalised: f32, audio_seconds: f64) {
        let normalised = normalised.clamp(0.0, 1.0);
        if (normalised - self.shown()).abs() < f32::EPSILON {
            return;
        }
        self.sent = Some(Sent {
            normalised,
            before: self.held_by_host(),
            at_audio_seconds: audio_seconds,
        });
        // SAFETY: see `Slot`.
        unsafe {
            if std::mem::replace(&mut self.gesture, gesture) == Gesture::None {
                host.raw_begin_set_parameter(self.param);
            }
            host.raw_set_parameter_normalized(self.param, normalised);
        }
    }

    fn end(&mut self, host: &GuiContext) {
        if std::mem::replace(&mut self.gesture, Gesture::None) != Gesture::None {
            // SAFETY: see `Slot`.
            unsafe { host.raw_end_set_parameter(self.param) };
        }
    }
}

pub struct Edits {
    params: Arc<Parameters>,
    host: GuiContext,
    slots: Vec<Slot>,
    now_seconds: f64,
    audio_seconds: f64,
}

impl Edits {
    pub fn new(params: Arc<Parameters>, host: GuiContext) -> Self {
        let slot = |(id, param, _group)| Slot {
            id,
            param,
            gesture: Gesture::None,
            sent: None,
        };
        Self {
            slots: params.param_map().into_iter().map(slot).collect(),
            params,
            host,
            now_seconds: 0.0,
            audio_seconds: 0.0,
        }
    }

    /// Starts a frame: ends the bursts that are over, and forgets what the host has answered.
    pub fn begin_frame(&mut self, now_seconds: f64, audio_seconds: f64) {
        (self.now_seconds, self.audio_seconds) = (now_seconds, audio_seconds);
        for slot in &mut self.slots {
            if matches!(slot.gesture, Gesture::Burst { ends_at_seconds } if ends_at_seconds <= now_seconds)
            {
                slot.end(&self.host);
            }
            let held = slot.held_by_host();
            let answered = |sent: &mut Sent| {
                held != sent.before || audio_seconds > sent.at_audio_seconds + ECHO_SECONDS
            };
            if slot.gesture == Gesture::None {
                slot.sent.take_if(answered);
            }
        }
    }

    /// How soon a frame is needed to end a burst, if one is under way.
    pub fn next_deadline(&self) -> Option<Duration> {
        let left = |slot: &Slot| match slot.gesture {
            Gesture::Burst { ends_at_seconds } => Some(ends_at_seconds - self.now_seconds),
            _ => None,
        };
        let seconds = self.slots.iter().filter_map(left).reduce(f64::min)?;
        Some(Duration::from_secs_f64(seconds.max(0.0)))
    }

    /// The normalised value that the user has set, without the host's modulation.
    pub fn shown(&self, param: &impl Param) -> f32 {
        let slot = self.slots.iter().find(|slot| slot.param == param.as_ptr());
        slot.map_or_else(|| param.unmodulated_normalized_value(), Slot::shown)
    }

    /// The normalised value with the host's modulation.
    pub fn modulated(&self, param: &impl Param) -> f32 {
        let offset = param.modulated_normalized_value() - param.unmodulated_normalized_value();
        let offset = if offset.is_nan() { 0.0 } else { offset };
        (self.shown(param) + offset).clamp(0.0, 1.0)
    }

    /// The settings in force, with the changes that are still on their way for those that the
    /// editor draws.
    pub fn settings(&self) -> Settings {
        let p = &*self.params;
        Settings {
            engine: self.plain(&p.engine.engine).0,
            difference: self.plain(&p.engine.difference),
            delay_ms: self.plain(&p.time.delay),
            delay_sync: self.plain(&p.time.delay_sync).0,
            depth_percent: self.plain(&p.sweep.depth),
            rate_hz: self.plain(&p.sweep.rate),
            rate_sync: self.plain(&p.sweep.rate_sync).0,
            shape: self.plain(&p.sweep.shape).0,
            voices: self.plain(&p.sweep.voices).0,
            feedback_percent: self.plain(&p.feedback.feedback),
            low_cut_hz: self.plain(&p.feedback.low_cut),
            high_cut_hz: self.plain(&p.feedback.high_cut),
            through_zero: self.plain(&p.output.through_zero),
            invert: self.plain(&p.output.invert),
            mix_percent: self.plain(&p.output.mix),
            output_db: self.plain(&p.output.output),
            bypass: self.plain(&p.output.bypass),
            ..p.settings()
        }
    }

    fn plain<P: Param>(&self, param: &P) -> P::Plain {
        param.preview_plain(self.modulated(param))
    }

    /// One step of a drag. The first that changes anything begins the gesture.
    pub fn drag(&mut self, param: &impl Param, normalised: f32) {
        self.send(param, Gesture::Held, normalised);
    }

    /// Ends a drag.
    pub fn release(&mut self, param: &impl Param) {
        if let Some(slot) = find(&mut self.slots, param) {
            slot.end(&self.host);
        }
    }

    /// A change that is a gesture by itself.
    pub fn set(&mut self, param: &impl Param, normalised: f32) {
        self.drag(param, normalised);
        self.release(param);
    }

    /// One step of the wheel or a key.
    pub fn nudge(&mut self, param: &impl Param, step: f32) {
        let ends_at_seconds = self.now_seconds + BURST_SECONDS;
        self.send(
            param,
            Gesture::Burst { ends_at_seconds },
            self.shown(param) + step,
        );
    }

    fn send(&mut self, param: &impl Param, gesture: Gesture, normalised: f32) {
        if let Some(slot) = find(&mut self.slots, param) {
            slot.send(&self.host, gesture, normalised, self.audio_seconds);
        }
    }

    /// Sets everything but Bypass. It goes through the parameters, because loading a state from the
    /// editor would allocate and block on the audio thread.
    pub fn apply(&mut self, preset: &Settings) {
        for (index, normalised) in self.differences(preset) {
            self.slots[index].send(&self.host, Gesture::Held, normalised, self.audio_seconds);
        }
        self.release_all();
    }

    /// Whether everything but Bypass is as the preset has it.
    pub fn matches(&self, preset: &Settings) -> bool {
        self.differences(preset).is_empty()
    }

    /// The slots that differ from a preset, each with the preset's normalised value.
    fn differences(&self, preset: &Settings) -> Vec<(usize, f32)> {
        let difference = |(id, plain)| {
            let index = self.slots.iter().position(|slot| slot.id == id)?;
            let slot = &self.slots[index];
            let normalised = slot.normalise(plain);
            (id != "bypass" && (normalised - slot.shown()).abs() > SAME)
                .then_some((index, normalised))
        };
        preset.values().filter_map(difference).collect()
    }

    /// Ends every gesture that is under way.
    pub fn release_all(&mut self) {
        for slot in &mut self.slots {
            slot.end(&self.host);
        }
    }
}

fn find<'a>(slots: &'a mut [Slot], param: &impl Param) -> Option<&'a mut Slot> {
    slots.iter_mut().find(|slot| slot.param == param.as_ptr())
}

/// A window that closes in mid-drag must not leave the host recording automation.
impl Drop for Edits {
    fn drop(&mut self) {
        self.release_all();
    }
}
