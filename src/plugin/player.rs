//! The audio thread's part of an instance.

use crate::bridge::{Values, feed};
use crate::effect::{Effect, Settings, Transport, Underway};
use crate::line::SizeError;
use std::sync::Arc;

pub struct Player {
    values: Arc<Values>,
    /// The values as last read, with their revision.
    settings: (u64, Settings),
    feed: feed::Sender,
    /// Made when the host activates the plugin, since its size depends on the sample rate.
    effect: Option<Effect>,
    /// How many go in, and how many come out.
    channels: [usize; 2],
    /// The song at the next sample.
    transport: Transport,
    /// Whether any audio has been played since a reset.
    is_underway: bool,
    /// What the host's count of frames should be at the next block.
    host_frames: Option<u64>,
}

impl Player {
    pub(super) fn new(values: Arc<Values>, feed: feed::Sender) -> Self {
        Self {
            values,
            settings: Default::default(),
            feed,
            effect: None,
            channels: [0; 2],
            transport: Transport::default(),
            is_underway: false,
            host_frames: None,
        }
    }

    pub(super) fn activate(
        &mut self,
        sample_rate_hz: f64,
        channels: [usize; 2],
    ) -> Result<(), SizeError> {
        // Hosts activate again and again, mostly with nothing changed.
        let fits = |effect: &Effect| effect.sample_rate_hz() == sample_rate_hz;
        let reusable =
            (self.effect.take()).filter(|effect| fits(effect) && self.channels == channels);
        self.effect = Some(reusable.map_or_else(|| Effect::new(sample_rate_hz, channels[1]), Ok)?);
        self.channels = channels;
        self.feed.set_sample_rate(sample_rate_hz);
        Ok(())
    }

    pub(super) fn is_active(&self) -> bool {
        self.effect.is_some()
    }

    pub(super) fn reset(&mut self) {
        self.effect.iter_mut().for_each(Effect::reset);
        (self.is_underway, self.transport.note) = (false, None);
    }

    pub(super) fn underway(&self) -> Underway {
        let effect = self.effect.as_ref().filter(|_| self.is_underway);
        effect.map(Effect::underway).unwrap_or_default()
    }

    pub(super) fn transport(&self) -> &Transport {
        &self.transport
    }

    /// Whether the output is silent, and stays so until there is input or a new value.
    pub fn is_resting(&self) -> bool {
        self.effect.as_ref().is_some_and(Effect::is_resting)
    }

    /// Whether a host may leave blocks out until then.
    pub fn may_sleep(&self) -> bool {
        self.effect.as_ref().is_some_and(Effect::may_sleep)
    }

    /// Makes up for the frames that a host has left out, by its count of all frames so far.
    pub fn catch_up(&mut self, host_frames: Option<u64>, block_frames: usize) {
        let next = host_frames.map(|now| now.saturating_add(block_frames as u64));
        let expected = std::mem::replace(&mut self.host_frames, next);
        if let (Some(effect), Some(now), Some(expected)) = (&mut self.effect, host_frames, expected)
            && now > expected
        {
            effect.skip_silence((now - expected) as usize);
        }
    }

    /// Takes a note, as of the next sample. A velocity of 0 is MIDI's way to end one.
    pub fn strike(&mut self, note: f64, velocity: f64) {
        if velocity > 0.0 && note.is_finite() {
            self.transport.note = Some(note);
        }
    }

    pub fn channels(&self) -> [usize; 2] {
        self.channels
    }

    /// On a mono to stereo track, gives the right channel the left's input.
    pub fn spread_mono(&self, channels: &mut [&mut [f32]]) {
        if let ([1, 2], [left, right]) = (self.channels, channels) {
            right
                .iter_mut()
                .zip(&**left)
                .for_each(|(to, from)| *to = *from);
        }
    }

    /// Takes the host's word on the song, as of the next sample. Some hosts leave the tempo out now
    /// and then, as when they stop. The last one holds, or a synced echo would bend each time.
    pub fn follow(&mut self, transport: Transport) {
        self.transport = Transport {
            tempo_bpm: transport.known_tempo_bpm().or(self.transport.tempo_bpm),
            note: self.transport.note,
            ..transport
        };
    }

    /// Plays the channels in place, at the present values.
    pub fn play(&mut self, channels: &mut [&mut [f32]]) {
        let frames = channels.first().map_or(0, |channel| channel.len());
        if let (Some(effect), 1..) = (&mut self.effect, frames) {
            let revision = self.values.revision();
            if self.settings.0 != revision {
                self.settings = (revision, self.values.settings());
            }
            (self.feed).process(effect, channels, &self.settings.1, &self.transport);
            self.transport = (self.transport).after(frames as f64 / effect.sample_rate_hz());
            self.is_underway = true;
        }
    }
}
