//! The audio thread's part of an instance.

use super::keyboard::{Gesture, Keyboard};
use crate::bridge::keeper::address;
use crate::bridge::{Values, feed};
use crate::effect::{Effect, Settings, Transport, Underway};
use crate::line::SizeError;
use std::panic::resume_unwind;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::thread;

/// Making an effect takes a few hundred kilobytes of stack, which a host's thread may not have: Ardour
/// activates a plugin on its audio thread. So it is done on a thread of our own, wherever there can be one.
fn new_effect(sample_rate_hz: f64, channels: usize) -> Result<Effect, SizeError> {
    const STACK_BYTES: usize = 2 << 20;
    let make = move || Effect::new(sample_rate_hz, channels);
    match thread::Builder::new().stack_size(STACK_BYTES).spawn(make) {
        Ok(maker) => (maker.join()).unwrap_or_else(|panic| resume_unwind(panic)),
        Err(_) => make(),
    }
}

pub struct Player {
    values: Arc<Values>,
    /// The values as last read, with their revision and count of loads.
    settings: Settings,
    seen: (u64, u32),
    keyboard: Keyboard,
    /// The address of the reel that the keeper was last told of, unless it has to be told anew.
    kept: Option<Option<usize>>,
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
            settings: Settings::DEFAULT,
            seen: (0, 0),
            keyboard: Keyboard::default(),
            kept: Some(None),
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
        let fits = |effect: &Effect| {
            effect.sample_rate_hz() == sample_rate_hz && self.channels == channels
        };
        if !self.effect.as_ref().is_some_and(fits) {
            let mut effect = new_effect(sample_rate_hz, channels[1])?;
            if let Some(reel) = self.effect.as_ref().and_then(Effect::reel) {
                self.values.keeper.lend(reel);
                effect.load(Some(reel.clone()));
            }
            // The keeper must not be left with the last hold on the old effect's own reel.
            while !self.values.keeper.set_playing(effect.reel()) {}
            (self.kept, self.effect) = (None, Some(effect));
        }
        self.channels = channels;
        self.feed.set_sample_rate(sample_rate_hz);
        Ok(())
    }

    pub(super) fn is_active(&self) -> bool {
        self.effect.is_some()
    }

    /// A frozen loop stays, and so does the note that sets its pitch.
    pub(super) fn reset(&mut self) {
        self.effect.iter_mut().for_each(Effect::restart);
        let has_loop = self.effect.as_ref().and_then(Effect::reel).is_some();
        let note = self.keyboard.unbent().filter(|_| has_loop);
        self.keyboard.reset(note);
        (self.is_underway, self.transport.note) = (false, note);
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

    /// Takes what is played on the keys, as of the next sample.
    pub fn take(&mut self, gesture: Gesture) {
        self.keyboard.take(gesture);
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
        if frames == 0 {
            return;
        }
        self.read_values();
        // A loop that is released before it has been heard again takes its note with it.
        if !self.is_underway && !self.settings.freeze {
            self.keyboard.forget_given();
        }
        self.transport.note = self.keyboard.play();
        if let Some(effect) = &mut self.effect {
            (self.feed).process(effect, channels, &self.settings, &self.transport);
            self.transport = (self.transport).after(frames as f64 / effect.sample_rate_hz());
            self.is_underway = true;
        }
        self.tell_keeper();
    }

    /// In the middle of a load, the old values play on.
    pub(super) fn read_values(&mut self) {
        let (values, Some(effect)) = (&*self.values, &mut self.effect) else {
            return;
        };
        let now @ (_, loads) = (values.revision(), values.loads());
        if now == self.seen {
            return;
        }
        let Some(settings) = values.settings_after(loads) else {
            return;
        };
        if loads != self.seen.1 {
            let Some(arrival) = values.keeper.take_arrival(loads) else {
                return;
            };
            let playing = effect.reel().map(address);
            effect.load(arrival.and_then(|arrival| {
                self.keyboard.reset(arrival.frozen.note);
                self.kept = None;
                (playing.is_none() || playing != arrival.twin).then_some(arrival.frozen.reel)
            }));
        }
        (self.settings, self.seen) = (settings, now);
        if values.keeper.must_clear.swap(false, Relaxed) {
            effect.clear();
            self.tell_keeper();
        }
    }

    /// Lets a project save the loop. The effect records no other until the keeper has let go of it.
    fn tell_keeper(&mut self) {
        let (keeper, reel) = (
            &self.values.keeper,
            self.effect.as_ref().and_then(Effect::reel),
        );
        keeper.set_note(self.keyboard.unbent());
        if self.kept != Some(reel.map(address)) && keeper.set_playing(reel) {
            let is_recorded = self.kept.replace(reel.map(address)).is_some() && reel.is_some();
            if is_recorded {
                self.values.mark_unsaved();
            }
        }
    }
}
