//! The tail, and telling a CLAP host when it changes.

use super::{Layer, with_layer};
use crate::instance::ENDLESS;
use clap_sys::ext::tail::clap_plugin_tail;
use clap_sys::plugin::clap_plugin;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU32, AtomicU64};

/// While the tail keeps changing, as under automation, the host hears of it this often.
const NOTICE_SECONDS: f64 = 0.25;

pub(super) static EXTENSION: clap_plugin_tail = clap_plugin_tail { get: Some(tail) };

unsafe extern "C" fn tail(plugin: *const clap_plugin) -> u32 {
    // SAFETY: the host's contract.
    unsafe { with_layer(plugin, 0, |layer| Some(layer.instance.tail_frames())) }
}

impl Layer {
    /// Tells the host if the tail has changed, now that so many more frames have been played. The
    /// last block before a sleep cannot wait.
    pub(super) fn tell_of_tail(&self, frames: u32, is_last: bool) {
        let notice = &self.tail_notice;
        let wait_frames = notice.wait_frames.load(Relaxed).saturating_sub(frames);
        notice.wait_frames.store(wait_frames, Relaxed);
        // CLAP takes the notice on the audio thread alone, and an inactive plugin has none.
        if (wait_frames > 0 && !is_last) || !notice.is_active.load(Relaxed) {
            return;
        }
        let causes = self.instance.tail_fingerprint();
        if notice.causes.load(Relaxed) == causes {
            return;
        }
        notice.causes.store(causes, Relaxed);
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
    /// What that was last checked against, so that a block with nothing new need not work it out.
    causes: AtomicU64,
    /// How long until it may be told again.
    wait_frames: AtomicU32,
}

impl TailNotice {
    /// A host asks by itself when it activates the plugin, and so knows `tail_frames`.
    pub fn set_active(&self, is_active: bool, tail_frames: u32) {
        self.is_active.store(is_active, Relaxed);
        self.told_frames.store(tail_frames, Relaxed);
        self.causes.store(0, Relaxed);
        self.hurry();
    }

    /// Lets the next change be told at once.
    pub fn hurry(&self) {
        self.wait_frames.store(0, Relaxed);
    }

    pub fn is_endless(&self) -> bool {
        self.told_frames.load(Relaxed) == ENDLESS
    }
}
