//! The effect against its contract, through the public API. Tests run at 48 kHz unless they say
//! otherwise.

mod cleanness;
mod clicks;
mod delay;
mod determinism;
mod drive;
mod engines;
mod feedback;
mod follower;
mod freeze;
mod leaps;
mod mix;
mod presets;
mod released;
mod rest;
mod retime;
mod routing;
mod safety;
mod stability;
mod sweep;
mod sync;
mod tail;
mod tone;
mod tuning;

use fadline::effect::*;
use fadline_measure::level::*;
use fadline_measure::signal::*;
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

/// Any settings, with short delays the likeliest.
fn random_settings(random: &mut fastrand::Rng) -> Settings {
    let mut number = |low: f32, high: f32, power: i32| {
        let place = (1.2 * random.f32() - 0.1).clamp(0.0, 1.0);
        low + (high - low) * place.powi(power)
    };
    let numbers = with!(
        Settings::default(),
        delay_ms: number(0.1, 2000.0, 9),
        glide_ms: number(10.0, 5000.0, 6),
        depth_percent: number(0.0, 100.0, 2),
        rate_hz: number(0.01, 20.0, 4),
        phase_degrees: number(0.0, 360.0, 1),
        stereo_phase_degrees: number(0.0, 180.0, 1),
        feedback_percent: number(-80.0, 80.0, 1),
        low_cut_hz: number(20.0, 2000.0, 3),
        high_cut_hz: number(500.0, 20_000.0, 2),
        width_percent: number(0.0, 200.0, 1),
        mix_percent: number(0.0, 100.0, 1),
        output_db: number(-24.0, 0.0, 1),
    );
    with!(
        numbers,
        engine: ENGINES[random.usize(..2)],
        quality: QUALITIES[random.usize(..2)],
        difference: random.u8(..5) == 0,
        delay_sync: [DelaySync::Off, DelaySync::Off, DelaySync::SixtyFourth][random.usize(..3)],
        rate_sync: [RateSync::Off, RateSync::Eighth, RateSync::Whole][random.usize(..3)],
        shape: SHAPES[random.usize(..7)],
        voices: [Voices::One, Voices::Two, Voices::Three, Voices::Four][random.usize(..4)],
        dither: random.bool(),
        through_zero: random.bool(),
        invert: random.bool(),
        bypass: random.u8(..6) == 0,
        send_percent: 100.0 - sometimes(random, 0.0, 100.0),
        ping_pong_percent: sometimes(random, -100.0, 100.0),
        offset_percent: sometimes(random, -50.0, 50.0),
        freeze: random.u8(..5) == 0,
        duck_percent: sometimes(random, 0.0, 100.0),
        drive_percent: sometimes(random, 0.0, 100.0),
        envelope_percent: sometimes(random, -100.0, 100.0),
        retime: [Retime::Glide, Retime::Fade][random.usize(..2)],
        tuning: [Tuning::Free, Tuning::Exact, Tuning::Notes][random.usize(..3)],
        keep_dry: random.bool(),
    )
}

/// Zero half of the time.
fn sometimes(random: &mut fastrand::Rng, low: f32, high: f32) -> f32 {
    let value = (low + (high - low) * (1.2 * random.f32() - 0.1)).clamp(low, high);
    if random.bool() { value } else { 0.0 }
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
