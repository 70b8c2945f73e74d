//! The follower, as Duck and Envelope show it.

use crate::*;

fn loudness(level: f64) -> f64 {
    ((db(level) + 48.0) / 36.0).clamp(0.0, 1.0)
}

#[test]
fn duck_lowers_the_wet_signal_by_the_louder_channels_level() {
    let quiet = sine(3000.0, from_db(-70.0), RATE, SECOND / 2);
    for level_db in [-60.0, -48.0, -39.0, -30.0, -12.0, 0.0] {
        let loud = sine(997.0, from_db(level_db), RATE, SECOND / 2);
        for (engine, duck_percent) in [(Engine::Fad, 100.0), (Engine::Fir, 40.0)] {
            let [left, _] = stereo([&quiet, &loud], with!(wet(), engine, duck_percent));
            let expected_db = -0.24 * f64::from(duck_percent) * loudness(from_db(level_db));
            let error_db = tone_db(&left[SECOND / 4..], 3000.0) + 70.0 - expected_db;
            assert!(
                error_db.abs() < 0.02,
                "{error_db} dB off at {level_db} dBFS"
            );
        }
    }
}

#[test]
fn the_follower_rises_in_5_ms_and_falls_in_200_and_duck_stays_outside_the_loop() {
    let level = from_db(-15.0);
    let burst: Vec<f32> = (0..2 * SECOND)
        .map(|n| f32::from((SECOND / 2..SECOND).contains(&n)) * level as f32)
        .collect();
    let floor = vec![1e-5; 2 * SECOND];
    let echo = with!(wet(), feedback_percent: -50.0, mix_percent: 100.0);
    let [ducked, plain] =
        [100.0, 0.0].map(|duck_percent| stereo([&floor, &burst], with!(echo, duck_percent)));
    let heard = |n: usize| -db(f64::from(ducked[0][n] / plain[0][n])) / 24.0;
    for ms in [1, 5, 15, 100] {
        let expected = loudness(level * (1.0 - (-(ms as f64) / 5.0).exp()));
        assert!(
            (heard(SECOND / 2 + 48 * ms) - expected).abs() < 0.01,
            "{ms} ms up"
        );
    }
    for ms in [50, 200, 600, 900] {
        let expected = loudness(level * (-(ms as f64) / 200.0).exp());
        assert!(
            (heard(SECOND + 48 * ms) - expected).abs() < 0.01,
            "{ms} ms down"
        );
    }
    assert_eq!(ducked[0][2 * SECOND - 1], plain[0][2 * SECOND - 1]);
}

/// The left channel's delay in milliseconds, while the right has a steady level.
fn delays_ms(level_db: f64, settings: Settings) -> Vec<f64> {
    let clock: Vec<f32> = (0..SECOND).map(|n| n as f32 * 2f32.powi(-26)).collect();
    let [left, _] = stereo([&clock, &vec![from_db(level_db) as f32; SECOND]], settings);
    (left.iter().enumerate())
        .map(|(n, &x)| (n as f64 - f64::from(x) * 2f64.powi(26)) / 48.0)
        .collect()
}

#[test]
fn envelope_moves_the_delay_by_up_to_two_octaves_before_the_sweep() {
    for engine in ENGINES {
        for (level_db, envelope_percent) in [
            (-55.0, 100.0),
            (-30.0, 100.0),
            (-6.0, 100.0),
            (-6.0, -100.0),
            (-21.0, -40.0),
        ] {
            let expected = 12.0 * 4f64.powf(envelope_percent / 100.0 * loudness(from_db(level_db)));
            let settings = with!(wet(), engine, envelope_percent: envelope_percent as f32);
            let error = largest_error(&delays_ms(level_db, settings), RATE, SECOND / 2, |_| {
                expected
            });
            assert!(
                error < 0.005,
                "{error} ms off at {level_db} dBFS: {settings:?}"
            );
        }
    }
    let swept = with!(wet(), engine: Engine::Fir, envelope_percent: 50.0, depth_percent: 25.0, rate_hz: 3.0);
    let expected = |seconds: f64| 24.0 * (1.0 + 0.25 * (TAU * 3.0 * seconds).sin());
    assert!(largest_error(&delays_ms(-6.0, swept), RATE, SECOND / 2, expected) < 0.005);
}

#[test]
fn through_zeros_dry_line_does_not_follow_the_envelope() {
    let dry = with!(wet(), mix_percent: 0.0, through_zero: true, envelope_percent: 100.0);
    assert!(largest_error(&delays_ms(-6.0, dry), RATE, SECOND / 2, |_| 12.0) < 0.005);
}
