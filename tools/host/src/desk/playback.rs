//! An audio thread that runs a plugin at the pace of a sound card.

use crate::{Change, Parameter, Processor, lock};
use anyhow::{Context, Result, anyhow, ensure};
use std::f64::consts::TAU;
use std::sync::{Arc, Mutex, MutexGuard};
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
    /// The parameters that are automated, each with a few points a block.
    pub lanes: Vec<&'static str>,
    /// Whether to stop and start processing before the next block.
    pub must_restart: bool,
    pub frames_played: usize,
    stopping: bool,
}

pub struct Playback {
    deck: Arc<Mutex<Deck>>,
    thread: JoinHandle<Result<()>>,
}

impl Playback {
    pub fn start(processor: Processor) -> Self {
        let deck = Arc::new(Mutex::new(Deck {
            processor,
            input: Input::Chord,
            lanes: Vec::new(),
            must_restart: false,
            frames_played: 0,
            stopping: false,
        }));
        let shared = deck.clone();
        let thread = thread::spawn(move || play(&shared));
        Self { deck, thread }
    }

    /// Holds the audio thread between two blocks.
    pub fn deck(&self) -> MutexGuard<'_, Deck> {
        lock(&self.deck)
    }

    /// Whether the audio thread has failed.
    pub fn has_ended(&self) -> bool {
        self.thread.is_finished()
    }

    /// Returns straight after one last block.
    pub fn stop(self) -> Result<Processor> {
        self.deck().stopping = true;
        self.thread.thread().unpark();
        (self.thread.join()).map_err(|_| anyhow!("the audio thread panicked"))??;
        let deck = Arc::into_inner(self.deck).context("the deck is still shared")?;
        Ok(deck
            .into_inner()
            .unwrap_or_else(|poisoned| poisoned.into_inner())
            .processor)
    }
}

fn play(deck: &Mutex<Deck>) -> Result<()> {
    let block = Duration::from_secs_f64(BLOCK_FRAMES as f64 / SAMPLE_RATE_HZ);
    let mut due = Instant::now();
    loop {
        due += block;
        thread::park_timeout(due.saturating_duration_since(Instant::now()));
        let mut deck = lock(deck);
        if std::mem::take(&mut deck.must_restart) {
            deck.processor.stop();
        }
        if deck.input != Input::Nothing {
            deck.play_block()?;
        }
        if deck.stopping {
            deck.processor.stop();
            return Ok(());
        }
    }
}

impl Deck {
    fn play_block(&mut self) -> Result<()> {
        let input: [f32; BLOCK_FRAMES] = match self.input {
            Input::Chord => std::array::from_fn(|frame| chord(self.frames_played + frame)),
            _ => [0.0; BLOCK_FRAMES],
        };
        for frame in (0..BLOCK_FRAMES).step_by(BLOCK_FRAMES / 8) {
            let place = 0.5 + 0.4 * ((self.frames_played + frame) as f64 / 5000.0).sin();
            for parameter in self.lanes.iter().map(|id| Parameter::by_id(id)) {
                (self.processor).send_at(frame, Change::Ramp(parameter, place * parameter.top()));
            }
        }
        let (layout, mut output) = (self.processor.layout, [[f32::NAN; BLOCK_FRAMES]; 2]);
        let output = &mut output[..layout.outputs()];
        (self.processor).process(&mut [input; 2][..layout.inputs()], output)?;
        ensure!(
            output.as_flattened().iter().all(|x| x.is_finite()),
            "a bad sample came out"
        );
        self.frames_played += BLOCK_FRAMES;
        Ok(())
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
