//! A block of audio from a CLAP host, and the tail.

use super::params::events;
use super::{Layer, with_layer};
use crate::effect::Transport;
use crate::plugin::layer::buffers::{Buffers, Bus, NO_BUS};
use crate::plugin::layer::{self, guard_audio};
use clap_sys::audio_buffer::clap_audio_buffer;
use clap_sys::events::*;
use clap_sys::ext::tail::clap_plugin_tail;
use clap_sys::fixedpoint::{CLAP_BEATTIME_FACTOR, CLAP_SECTIME_FACTOR};
use clap_sys::plugin::clap_plugin;
use clap_sys::process::{
    CLAP_PROCESS_CONTINUE, CLAP_PROCESS_ERROR, clap_process, clap_process_status,
};
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU32};

/// While the tail keeps changing, as under automation, the host hears of it this often.
const NOTICE_SECONDS: f64 = 0.25;

pub(super) static TAIL: clap_plugin_tail = clap_plugin_tail { get: Some(tail) };

pub(super) unsafe extern "C" fn process(
    plugin: *const clap_plugin,
    block: *const clap_process,
) -> clap_process_status {
    // SAFETY: the host's contract.
    guard_audio(CLAP_PROCESS_ERROR, || unsafe {
        with_layer(plugin, CLAP_PROCESS_ERROR, |layer| {
            let block = block.as_ref()?;
            layer.deliver_edits(block.out_events);
            layer.play(block)?;
            layer.tell_of_tail(block.frames_count);
            Some(CLAP_PROCESS_CONTINUE)
        })
    })
}

unsafe extern "C" fn tail(plugin: *const clap_plugin) -> u32 {
    // SAFETY: the host's contract.
    unsafe { with_layer(plugin, 0, |layer| Some(layer.instance.tail_frames())) }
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
    unsafe { ((*ports).data32, (*ports).channel_count as usize) }
}

impl Layer {
    /// Plays the block piece by piece, from each event to the next.
    ///
    /// # Safety
    ///
    /// `block` must be the host's.
    unsafe fn play(&self, block: &clap_process) -> Option<()> {
        let frames = block.frames_count as usize;
        // SAFETY: the caller vouches for all that the block points to.
        self.instance.with_player(|player| unsafe {
            let input = bus(block.audio_inputs, block.audio_inputs_count);
            let output = bus(block.audio_outputs, block.audio_outputs_count);
            if output != NO_BUS {
                (*block.audio_outputs).constant_mask = 0;
            }
            let mut buffers = Buffers::new(player, [input, output], frames);
            player.follow(block.transport.as_ref().map(transport).unwrap_or_default());
            let mut done = 0;
            for event in events(block.in_events) {
                let due = event.frame().clamp(done, frames);
                buffers.play(player, done..due);
                done = due;
                match event.read::<clap_event_transport>(CLAP_EVENT_TRANSPORT) {
                    Some(song) => player.follow(transport(&song)),
                    None => self.take_value(event),
                }
            }
            buffers.play(player, done..frames);
        })
    }

    /// Tells the host if the tail has changed, now that so many more frames have been played.
    pub(super) fn tell_of_tail(&self, frames: u32) {
        let notice = &self.tail_notice;
        let wait_frames = notice.wait_frames.load(Relaxed).saturating_sub(frames);
        notice.wait_frames.store(wait_frames, Relaxed);
        // CLAP takes the notice on the audio thread alone, and an inactive plugin has none.
        if wait_frames > 0 || !notice.is_active.load(Relaxed) {
            return;
        }
        let tail = self.instance.tail_frames();
        if notice.told_frames.swap(tail, Relaxed) != tail {
            let pause_frames = NOTICE_SECONDS * self.instance.sample_rate_hz();
            notice.wait_frames.store(pause_frames as u32, Relaxed);
            (self.host).call(self.host.extensions().tail.and_then(|tail| tail.changed));
        }
    }
}

/// What the host has been told of the tail.
#[derive(Default)]
pub(super) struct TailNotice {
    is_active: AtomicBool,
    told_frames: AtomicU32,
    /// How long until it may be told again.
    wait_frames: AtomicU32,
}

impl TailNotice {
    /// A host asks by itself when it activates the plugin, and so knows `tail_frames`.
    pub fn set_active(&self, is_active: bool, tail_frames: u32) {
        self.is_active.store(is_active, Relaxed);
        self.told_frames.store(tail_frames, Relaxed);
        self.hurry();
    }

    /// Lets the next change be told at once.
    pub fn hurry(&self) {
        self.wait_frames.store(0, Relaxed);
    }
}
