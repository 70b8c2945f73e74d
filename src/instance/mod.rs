//! One instance of the effect with its values, as all of a host's threads share it. It knows no
//! framework, so the plugin, the app and the page all play through it.

pub mod keyboard;
mod player;

pub use player::Player;

use crate::bridge::{Situation, Values, feed, lock};
use crate::effect::{Settings, Tail, Transport, Underway};
use crate::line::SizeError;
use atomic_float::AtomicF64;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex, TryLockError};

/// Both formats' word for a tail that never ends.
pub const ENDLESS: u32 = u32::MAX;

pub struct Instance {
    pub values: Arc<Values>,
    /// The editor's end of the display data.
    pub display: feed::Receiver,
    /// Activation waits for this. The audio thread only ever tries it, and finds it taken only in
    /// a host that activates in the middle of a block.
    player: Mutex<Player>,
    must_reset: AtomicBool,

    // What the tail needs beside the values. The audio thread writes the last four.
    sample_rate_hz: AtomicF64,
    /// Each is NaN until the host has told one.
    tempo_bpm: AtomicF64,
    note: AtomicF64,
    underway_delay_ms: AtomicF64,
    underway_depth: AtomicF64,
}

impl Default for Instance {
    fn default() -> Self {
        let values = Arc::<Values>::default();
        let (feed, display) = feed::channel(values.repaint.clone());
        Self {
            player: Mutex::new(Player::new(values.clone(), feed)),
            values,
            display,
            must_reset: false.into(),
            sample_rate_hz: 48_000.0.into(),
            tempo_bpm: f64::NAN.into(),
            note: f64::NAN.into(),
            underway_delay_ms: 0.0.into(),
            underway_depth: 0.0.into(),
        }
    }
}

impl Instance {
    /// Gets ready to play, with so many channels in and out.
    pub fn activate(&self, sample_rate_hz: f64, channels: [usize; 2]) -> Result<(), SizeError> {
        lock(&self.player).activate(sample_rate_hz, channels)?;
        self.expect_sample_rate(sample_rate_hz)?;
        self.values.is_mono.store(channels[1] == 1, Relaxed);
        self.reset();
        Ok(())
    }

    /// A VST3 host names the rate before it activates, and may ask for the tail in between.
    pub fn expect_sample_rate(&self, sample_rate_hz: f64) -> Result<(), SizeError> {
        SizeError::check_sample_rate(sample_rate_hz)?;
        self.sample_rate_hz.store(sample_rate_hz, Relaxed);
        Ok(())
    }

    pub fn sample_rate_hz(&self) -> f64 {
        self.sample_rate_hz.load(Relaxed)
    }

    /// Has the next block start afresh. Hosts ask for this from any thread.
    pub fn reset(&self) {
        self.must_reset.store(true, Relaxed);
        self.publish(Underway::default());
        self.note.store(f64::NAN, Relaxed);
    }

    /// Gives the audio thread the player for one block, unless the plugin is not active.
    pub fn with_player<T>(&self, work: impl FnOnce(&mut Player) -> T) -> Option<T> {
        let mut player = match self.player.try_lock() {
            Ok(player) => player,
            Err(TryLockError::WouldBlock) => return None,
            // The last block panicked halfway.
            Err(TryLockError::Poisoned(poisoned)) => {
                self.player.clear_poison();
                self.reset();
                poisoned.into_inner()
            }
        };
        if !player.is_active() {
            return None;
        }
        if self.must_reset.swap(false, Relaxed) {
            player.reset();
        }
        // A loaded note must not come after those of this block.
        player.read_values();
        let result = work(&mut player);
        self.publish(player.underway());
        let transport = player.transport();
        (self.tempo_bpm).store(transport.tempo_bpm.unwrap_or(f64::NAN), Relaxed);
        self.note.store(transport.note.unwrap_or(f64::NAN), Relaxed);
        Some(result)
    }

    fn publish(&self, Underway { delay_ms, depth }: Underway) {
        self.underway_delay_ms.store(delay_ms, Relaxed);
        self.underway_depth.store(depth, Relaxed);
    }

    /// The tail at the present values, whether or not a block has been played with them.
    pub fn tail_frames(&self) -> u32 {
        self.tail_frames_at(&self.values.settings())
    }

    /// A number that changes when the tail may have, and costs far less to find.
    pub fn tail_fingerprint(&self) -> u64 {
        let others = [
            &self.tempo_bpm,
            &self.note,
            &self.underway_delay_ms,
            &self.underway_depth,
        ];
        (others.into_iter()).fold(self.values.revision(), |print, each| {
            print.rotate_left(13) ^ each.load(Relaxed).to_bits()
        })
    }

    fn transport(&self) -> Transport {
        Transport {
            tempo_bpm: Some(self.tempo_bpm.load(Relaxed)),
            playing_at_beats: None,
            note: Some(self.note.load(Relaxed)),
        }
    }

    pub fn situation(&self) -> Situation {
        Situation {
            settings: self.values.settings(),
            transport: self.transport(),
            sample_rate_hz: self.sample_rate_hz(),
            is_mono: self.values.is_mono.load(Relaxed),
            ..Situation::default()
        }
    }

    pub fn tail_frames_at(&self, settings: &Settings) -> u32 {
        let transport = self.transport();
        let underway = Underway {
            delay_ms: self.underway_delay_ms.load(Relaxed),
            depth: self.underway_depth.load(Relaxed),
        };
        let sample_rate_hz = self.sample_rate_hz();
        let seconds = Tail::new(settings, &transport, underway, sample_rate_hz).seconds();
        // CLAP takes anything from `i32::MAX` up as endless, and so do we.
        match (seconds * sample_rate_hz).ceil() {
            frames if frames < f64::from(i32::MAX) => frames as u32,
            _ => ENDLESS,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::panic::{AssertUnwindSafe, catch_unwind};

    #[test]
    fn a_thread_with_a_small_stack_can_activate_it() {
        let instance = Instance::default();
        let small = std::thread::Builder::new().stack_size(128 << 10);
        std::thread::scope(|scope| {
            let activating = small.spawn_scoped(scope, || instance.activate(44_100.0, [2, 2]));
            assert!(activating.unwrap().join().unwrap().is_ok());
        });
    }

    #[test]
    fn after_a_panic_in_a_block_the_next_one_starts_afresh() {
        let instance = Instance::default();
        instance.activate(48_000.0, [1, 1]).unwrap();
        let play = |level: f32| {
            let mut samples = [level; 1000];
            (instance.with_player(|player| player.play(&mut [&mut samples]))).unwrap();
            samples
        };
        play(0.5);
        assert!(catch_unwind(AssertUnwindSafe(|| instance.with_player(|_| panic!()))).is_err());
        assert_eq!(play(0.0), [0.0; 1000]);
    }
}
