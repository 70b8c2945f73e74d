//! The effect against its contract, through the public API. Tests run at 48 kHz unless they say
//! otherwise.

mod cleanness;
mod clear;
mod clicks;
mod delay;
mod determinism;
mod diffusion;
mod drive;
mod engines;
mod feedback;
mod first_lap;
mod flutter;
mod follower;
mod freeze;
mod grains;
mod heads;
mod leaps;
mod length;
mod mix;
mod pairs;
mod paths;
mod presets;
#[path = "../support/random.rs"]
mod random;
mod released;
mod rest;
mod retime;
mod reverse;
mod routing;
mod safety;
mod shift;
#[path = "../support/paths.rs"]
mod simd;
mod stability;
mod sweep;
mod sync;
mod tail;
mod tone;
mod tuning;
mod wavering;
mod what_rang;
mod whole_error;
mod wow;

use fadline::effect::*;
use fadline_measure::level::*;
use fadline_measure::signal::*;
use random::random_settings;
use std::f64::consts::TAU;

const RATE: f64 = 48_000.0;
const SECOND: usize = 48_000;
const ENGINES: [Engine; 2] = [Engine::Fad, Engine::Fir];
const QUALITIES: [Quality; 2] = [Quality::Clean, Quality::Classic];
const SHAPES: [Shape; 7] = [
    Shape::Sine,
    Shape::Triangle,
    Shape::Exponential,
    Shape::Square,
    Shape::RampUp,
    Shape::RampDown,
    Shape::Random,
];

/// Settings like `$base`, with some fields changed.
#[macro_export]
macro_rules! with {
    ($base:expr $(, $field:ident $(: $value:expr)?)+ $(,)?) => {{
        let mut settings: Settings = $base;
        $(settings.$field = with!(@value $field $($value)?);)+
        settings
    }};
    (@value $field:ident) => { $field };
    (@value $field:ident $value:expr) => { $value };
}

/// Only the wet signal, at a steady delay.
fn wet() -> Settings {
    with!(Settings::default(), mix_percent: 100.0, depth_percent: 0.0)
}

fn transport(tempo_bpm: Option<f64>, playing_at_beats: Option<f64>) -> Transport {
    let mut transport = Transport::default();
    (transport.tempo_bpm, transport.playing_at_beats) = (tempo_bpm, playing_at_beats);
    transport
}

/// A song in which this was the last note.
fn after_note(note: f64) -> Transport {
    let mut transport = Transport::default();
    transport.note = Some(note);
    transport
}

/// Settings and a transport that hold from a sample on.
type Change = (usize, Settings, Transport);

fn changes(steps: impl IntoIterator<Item = (usize, Settings)>) -> Vec<Change> {
    steps
        .into_iter()
        .map(|(at, settings)| (at, settings, Transport::default()))
        .collect()
}

/// Plays `inputs` in blocks of the sizes that `block_len` gives, cut again at each change.
fn play_in_blocks<const N: usize>(
    effect: &mut Effect,
    inputs: [&[f32]; N],
    changes: &[Change],
    mut block_len: impl FnMut() -> usize,
) -> [Vec<f32>; N] {
    let mut outputs = inputs.map(<[f32]>::to_vec);
    let ends = changes[1..]
        .iter()
        .map(|change| change.0)
        .chain([inputs[0].len()]);
    for (&(from, settings, song), to) in changes.iter().zip(ends) {
        let mut at = from;
        while at < to {
            let end = to.min(at.saturating_add(block_len()));
            let minutes = (at - from) as f64 / effect.sample_rate_hz() / 60.0;
            let beats = song
                .playing_at_beats
                .map(|start| start + minutes * song.tempo_bpm.unwrap_or(120.0));
            let mut block = outputs.each_mut().map(|output| &mut output[at..end]);
            let mut song = song;
            song.playing_at_beats = beats;
            effect.process(&mut block, &settings, &song);
            at = end;
        }
    }
    outputs
}

fn play<const N: usize>(rate: f64, inputs: [&[f32]; N], changes: &[Change]) -> [Vec<f32>; N] {
    play_in_blocks(&mut Effect::new(rate, N).unwrap(), inputs, changes, || 512)
}

fn mono_at(rate: f64, input: &[f32], settings: Settings) -> Vec<f32> {
    let [output] = play(rate, [input], &changes([(0, settings)]));
    output
}

fn stereo(inputs: [&[f32]; 2], settings: Settings) -> [Vec<f32>; 2] {
    play(RATE, inputs, &changes([(0, settings)]))
}

fn frozen(settings: Settings) -> Settings {
    with!(settings, freeze: true)
}

fn mean(signal: &[f32]) -> f64 {
    signal.iter().map(|&x| f64::from(x)).sum::<f64>() / signal.len() as f64
}

/// A sound at a sample, with silence round it.
fn placed(sound: &[f32], at: usize, len: usize) -> Vec<f32> {
    let mut signal = [&vec![0.0; at], sound].concat();
    signal.resize(len, 0.0);
    signal
}

/// Where each click that is over half as loud as the loudest has its peak.
fn clicks_at(signal: &[f32]) -> Vec<usize> {
    let least = 0.5 * peak(signal) as f32;
    let is_peak = |&n: &usize| {
        let near = &signal[n.saturating_sub(50)..signal.len().min(n + 50)];
        signal[n].abs() > least && f64::from(signal[n].abs()) == peak(near)
    };
    (0..signal.len()).filter(is_peak).collect()
}

/// The level in dBFS of a steady tone.
fn tone_db(signal: &[f32], hz: f64) -> f64 {
    db(fadline_measure::tone::fit(signal, 0, hz / RATE).amplitude)
}

fn mono(input: &[f32], settings: Settings) -> Vec<f32> {
    mono_at(RATE, input, settings)
}

/// Each channel's true delay in milliseconds at every sample, from the phase of a tone too low to
/// turn twice within `longest_ms`. It means nothing until the tone has come through.
fn heard_delays_ms(rate: f64, len: usize, longest_ms: f64, changes: &[Change]) -> [Vec<f64>; 2] {
    let radians_per_ms = 0.8 * TAU / longest_ms;
    let angle = |n: usize| radians_per_ms * 1000.0 * n as f64 / rate;
    let [sin, cos] = [f64::sin, f64::cos].map(|wave| {
        let input: Vec<f32> = (0..len).map(|n| wave(angle(n)) as f32).collect();
        play(rate, [&input, &input], changes)
    });
    [0, 1].map(|channel| {
        let heard = |n: usize| f64::from(sin[channel][n]).atan2(cos[channel][n].into());
        (0..len)
            .map(|n| (angle(n) - heard(n)).rem_euclid(TAU) / radians_per_ms)
            .collect()
    })
}

/// The largest distance of `measured[from..]` from what `expected` gives for each time in seconds.
fn largest_error(measured: &[f64], rate: f64, from: usize, expected: impl Fn(f64) -> f64) -> f64 {
    assert!(from < measured.len());
    let errors = (from..measured.len()).map(|n| (measured[n] - expected(n as f64 / rate)).abs());
    errors.max_by(f64::total_cmp).unwrap()
}

/// Every setting and the song position, changed at random times.
fn random_changes(seed: u64, len: usize) -> Vec<Change> {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut changes = Vec::new();
    let mut at = 0;
    while at < len {
        let mut song = transport(
            Some(60.0 + 120.0 * random.f64()),
            random.bool().then(|| 64.0 * random.f64()),
        );
        song.note = random.bool().then(|| 127.0 * random.f64());
        changes.push((at, random_settings(&mut random), song));
        let longest = [40, 1500, 12_000][random.usize(..3)];
        at += random.usize(1..longest);
    }
    changes
}
/// Zero half of the time.
fn sometimes(random: &mut fastrand::Rng, low: f32, high: f32) -> f32 {
    let value = (low + (high - low) * (1.2 * random.f32() - 0.1)).clamp(low, high);
    if random.bool() { value } else { 0.0 }
}

/// Where the middle of a signal's energy lies.
fn centre_samples(signal: &[f32]) -> f64 {
    fadline_measure::tone::centroid_samples(&Vec::from_iter(signal.iter().map(|x| x * x)))
}
