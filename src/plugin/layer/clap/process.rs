//! A block of audio from a CLAP host.

use super::params::{Event, events};
use super::{Layer, with_layer};
use crate::effect::Transport;
use crate::plugin::layer::buffers::{Buffers, Bus, NO_BUS};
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
            let may_sleep = layer.play(block)?;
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

/// The key and the velocity of a note's start, in either of CLAP's dialects.
fn note(event: Event) -> Option<(f64, f64)> {
    // SAFETY: each kind goes with its type.
    let (own, midi) = unsafe {
        (
            event.read::<clap_event_note>(CLAP_EVENT_NOTE_ON),
            event.read::<clap_event_midi>(CLAP_EVENT_MIDI),
        )
    };
    match (own, midi.map(|midi| midi.data)) {
        // In CLAP's own, even the softest note is a note.
        (Some(note), _) if note.key >= 0 => Some((note.key.into(), 1.0)),
        (_, Some([0x90..=0x9f, key, velocity])) => Some((key.into(), velocity.into())),
        _ => None,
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
                } else if let Some((note, velocity)) = note(event) {
                    player.strike(note, velocity);
                } else {
                    self.take_value(event);
                }
            }
            buffers.play(player, done..frames);
            player.may_sleep()
        })
    }
}
