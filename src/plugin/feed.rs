//! Carries display data from the audio thread to the editor, without locks.

use crate::effect::{Effect, Settings, Transport};

pub(crate) struct Sender;
pub(crate) struct Receiver;

pub(crate) fn channel() -> (Sender, Receiver) {
    (Sender, Receiver)
}

impl Sender {
    pub fn process(
        &mut self,
        effect: &mut Effect,
        channels: &mut [&mut [f32]],
        settings: &Settings,
        transport: &Transport,
    ) {
        effect.process(channels, settings, transport);
    }
}
