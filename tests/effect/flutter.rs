//! A tone keeps its level through a sweep. A cosine on the left and a sine on the right give that level
//! at every sample. With `--nocapture`, it prints the figures in docs/performance.md.

use crate::*;

/// The furthest that the level strays after the first second, in dB.
fn flutter_db(rate: f64, hz: f64, settings: Settings) -> f64 {
    let [cos, sin] = [f64::cos, f64::sin].map(|wave| {
        let sample = |n: usize| (0.25 * wave(TAU * hz * n as f64 / rate)) as f32;
        Vec::from_iter((0..3 * rate as usize).map(sample))
    });
    let [left, right] = play(rate, [&cos, &sin], &changes([(0, settings)]));
    let levels = left
        .iter()
        .zip(right)
        .map(|(left, right)| left.hypot(right));
    let strays = levels.map(|level| db(f64::from(level) / 0.25).abs());
    strays.skip(rate as usize).max_by(f64::total_cmp).unwrap()
}

fn assert_within(most_db: f64, [delay_ms, depth_percent, rate_hz]: [f32; 3]) {
    let sweep = with!(wet(), delay_ms, depth_percent, rate_hz, stereo_phase_degrees: 0.0);
    let worst_db = [44_100.0, RATE].map(|rate| {
        let figures = ENGINES.into_iter().flat_map(|engine| {
            (1..=18).map(move |khz| flutter_db(rate, 1e3 * f64::from(khz), with!(sweep, engine)))
        });
        figures.max_by(f64::total_cmp).unwrap()
    });
    println!("{delay_ms} ms ± {depth_percent} %, at 44.1 and 48 kHz: {worst_db:.3?} dB");
    assert!(worst_db.iter().all(|&db| db <= most_db), "{worst_db:.3?}");
}

#[test]
fn a_tone_keeps_its_level_down_to_a_tenth_of_a_millisecond() {
    assert_within(0.3, [1.0, 90.0, 0.5]);
}

#[test]
fn a_tone_keeps_its_level_down_to_three_tenths_of_a_millisecond() {
    assert_within(0.03, [2.5, 88.0, 0.5]);
}

#[test]
fn a_tone_keeps_its_level_in_a_chorus() {
    assert_within(0.005, [12.0, 25.0, 1.0]);
}
