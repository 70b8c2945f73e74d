//! A block of audio from a CLAP host.

use super::params::{Event, events};
use super::{Layer, with_layer};
use crate::effect::Transport;
use crate::instance::keyboard::{Address, Gesture};
use crate::plugin::layer::buffers::{Buffers, Bus, NO_BUS};
use crate::plugin::layer::view::Frame;
use crate::plugin::layer::{self, guard_audio};
use clap_sys::audio_buffer::clap_audio_buffer;
use clap_sys::events::*;
use clap_sys::fixedpoint::{CLAP_BEATTIME_FACTOR, CLAP_SECTIME_FACTOR};
use clap_sys::plugin::clap_plugin;
use clap_sys::process::{
    CLAP_PROCESS_CONTINUE, CLAP_PROCESS_ERROR, CLAP_PROCESS_SLEEP, clap_process,
    clap_process_status,
};
use std::sync::atomic::Ordering::Relaxed;

pub(super) unsafe extern "C" fn process(
    plugin: *const clap_plugin,
    block: *const clap_process,
) -> clap_process_status {
    // SAFETY: the host's contract.
    guard_audio(CLAP_PROCESS_ERROR, || unsafe {
        with_layer(plugin, CLAP_PROCESS_ERROR, |layer| {
            let block = block.as_ref()?;
            layer.deliver_edits(block.out_events);
            let was_unsaved = layer.instance.values.is_unsaved();
            let may_sleep = layer.play(block)?;
            if layer.instance.values.is_unsaved() && !was_unsaved {
                layer.host.changed();
            }
            layer.tell_of_tail(block.frames_count, may_sleep);
            let sleeps = may_sleep && !layer.tail_notice.is_endless();
            layer.is_asleep.store(sleeps, Relaxed);
            Some(if sleeps {
                CLAP_PROCESS_SLEEP
            } else {
                CLAP_PROCESS_CONTINUE
            })
        })
    })
}

fn transport(song: &clap_event_transport) -> Transport {
    let has = |flags: u32| song.flags & flags == flags;
    let tempo_bpm = has(CLAP_TRANSPORT_HAS_TEMPO).then_some(song.tempo);
    let beats = song.song_pos_beats as f64 / CLAP_BEATTIME_FACTOR as f64;
    let seconds = song.song_pos_seconds as f64 / CLAP_SECTIME_FACTOR as f64;
    let beats = has(CLAP_TRANSPORT_HAS_BEATS_TIMELINE).then_some(beats);
    let seconds = has(CLAP_TRANSPORT_HAS_SECONDS_TIMELINE).then_some(seconds);
    layer::song(has(CLAP_TRANSPORT_IS_PLAYING), tempo_bpm, beats, seconds)
}

/// What is played on the keys, in either of CLAP's dialects.
fn gesture(event: Event) -> Option<Gesture> {
    let address = |channel: i16, key: i16, id| Address {
        id,
        ..Address::new(channel.into(), key.into())
    };
    // SAFETY: each kind goes with its type.
    unsafe {
        let note = |kind| {
            (event.read::<clap_event_note>(kind)).map(|it| address(it.channel, it.key, it.note_id))
        };
        if let Some(address) = note(CLAP_EVENT_NOTE_ON) {
            // In CLAP's own, even the softest note is a note.
            Some(Gesture::Down(address, 0.0))
        } else if let Some(address) = note(CLAP_EVENT_NOTE_OFF).or(note(CLAP_EVENT_NOTE_CHOKE)) {
            Some(Gesture::Up(address))
        } else if let Some(it) =
            event.read::<clap_event_note_expression>(CLAP_EVENT_NOTE_EXPRESSION)
        {
            (it.expression_id == CLAP_NOTE_EXPRESSION_TUNING)
                .then(|| Gesture::Tune(address(it.channel, it.key, it.note_id), it.value))
        } else {
            Gesture::of_midi(event.read::<clap_event_midi>(CLAP_EVENT_MIDI)?.data)
        }
    }
}

/// The first of `count` ports.
///
/// # Safety
///
/// `ports` must be null or the host's.
unsafe fn bus(ports: *const clap_audio_buffer, count: u32) -> Bus {
    if count == 0 || ports.is_null() {
        return NO_BUS;
    }
    // SAFETY: the caller vouches for it.
    let port = unsafe { &*ports };
    Bus {
        channels: port.data32,
        count: port.channel_count as usize,
        silent: 0,
    }
}

impl Layer {
    /// Asks for blocks again, if the host has been told that it may leave them out.
    pub(super) fn wake(&self) {
        if self.is_asleep.swap(false, Relaxed) {
            self.host.request_process();
        }
    }

    /// Plays the block piece by piece, from each event to the next. Tells whether the host may
    /// leave out the silence that follows.
    ///
    /// # Safety
    ///
    /// `block` must be the host's.
    unsafe fn play(&self, block: &clap_process) -> Option<bool> {
        let frames = block.frames_count as usize;
        // SAFETY: the caller vouches for all that the block points to.
        self.instance.with_player(|player| unsafe {
            let input = bus(block.audio_inputs, block.audio_inputs_count);
            let output = bus(block.audio_outputs, block.audio_outputs_count);
            if !output.channels.is_null() {
                (*block.audio_outputs).constant_mask = 0;
            }
            player.catch_up(block.steady_time.try_into().ok(), frames);
            let mut buffers = Buffers::new(player, [input, output], frames);
            player.follow(block.transport.as_ref().map(transport).unwrap_or_default());
            let mut done = 0;
            for event in events(block.in_events) {
                let due = event.frame().clamp(done, frames);
                buffers.play(player, done..due);
                done = due;
                if let Some(song) = event.read::<clap_event_transport>(CLAP_EVENT_TRANSPORT) {
                    player.follow(transport(&song));
                } else if let Some(gesture) = gesture(event) {
                    player.take(gesture);
                } else {
                    self.take_value(event);
                }
            }
            buffers.play(player, done..frames);
            player.may_sleep()
        })
    }
}
