//! An audio thread that runs a plugin at the pace of a sound card.

use crate::Processor;
use anyhow::Result;
use std::f64::consts::TAU;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

pub const SAMPLE_RATE_HZ: f64 = 48_000.0;
pub const BLOCK_FRAMES: usize = 512;

/// What the host gives the plugin.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Input {
    Chord,
    Silence,
    /// No blocks at all, as in an idle host.
    Nothing,
}

pub struct Deck {
    pub processor: Processor,
    pub input: Input,
    pub frames_played: usize,
    stopping: bool,
}

pub struct Playback {
    deck: Arc<Mutex<Deck>>,
    thread: Option<JoinHandle<()>>,
}

impl Playback {
    pub fn start(processor: Processor) -> Self {
        let deck = Arc::new(Mutex::new(Deck {
            processor,
            input: Input::Chord,
            frames_played: 0,
            stopping: false,
        }));
        let shared = deck.clone();
        let thread = thread::spawn(move || play(&shared).expect("the plugin processes audio"));
        Self {
            deck,
            thread: Some(thread),
        }
    }

    /// Holds the audio thread between two blocks.
    pub fn deck(&self) -> MutexGuard<'_, Deck> {
        hold(&self.deck)
    }
}

impl Drop for Playback {
    fn drop(&mut self) {
        self.deck().stopping = true;
        // A panic there has printed itself, and whatever waited for the audio has failed.
        drop(self.thread.take().map(JoinHandle::join));
    }
}

fn hold(deck: &Mutex<Deck>) -> MutexGuard<'_, Deck> {
    deck.lock().unwrap_or_else(PoisonError::into_inner)
}

fn play(deck: &Mutex<Deck>) -> Result<()> {
    let block = Duration::from_secs_f64(BLOCK_FRAMES as f64 / SAMPLE_RATE_HZ);
    let mut due = Instant::now();
    loop {
        due += block;
        thread::sleep(due.saturating_duration_since(Instant::now()));
        let mut deck = hold(deck);
        if deck.stopping {
            deck.processor.stop();
            return Ok(());
        }
        let input: [f32; BLOCK_FRAMES] = match deck.input {
            Input::Chord => std::array::from_fn(|frame| chord(deck.frames_played + frame)),
            Input::Silence => [0.0; BLOCK_FRAMES],
            Input::Nothing => continue,
        };
        (deck.processor).process(&mut [input; 2], &mut [[0.0; BLOCK_FRAMES]; 2])?;
        deck.frames_played += BLOCK_FRAMES;
    }
}

/// An open chord on A, struck three times a second.
fn chord(frame: usize) -> f32 {
    let seconds = frame as f64 / SAMPLE_RATE_HZ;
    let age = (3.0 * seconds).fract();
    let level = 0.04 + 0.2 * ((-3.0 * age).exp() - (-60.0 * age).exp());
    let notes = [(110.0, 1.0), (164.8, 0.7), (277.2, 0.5), (440.0, 0.25)];
    let sum: f64 = notes
        .iter()
        .map(|(hz, gain)| gain * (TAU * hz * seconds).sin())
        .sum();
    (level * sum) as f32
}
