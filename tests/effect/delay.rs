//! Delay and Glide.

use crate::*;
use fadline_measure::tone::{centroid_samples, fit, frequency_hz};

#[test]
fn the_measured_delay_is_the_set_delay() {
    for rate in [44_100.0, 48_000.0, 96_000.0, 192_000.0] {
        for delay_ms in [0.1, 0.37, 12.0, 333.3, 2000.0] {
            let expected = f64::from(delay_ms) / 1000.0 * rate;
            for (engine, quality) in ENGINES.into_iter().flat_map(|e| QUALITIES.map(|q| (e, q))) {
                let settings = with!(wet(), delay_ms, engine, quality);
                let case = format!("{delay_ms} ms at {rate} Hz, {engine:?} {quality:?}");
                // An impulse settles the whole samples, and a tone's phase the fraction.
                let len = expected as usize + 3000;
                let coarse = centroid_samples(&mono_at(rate, &impulse(1.0, len), settings));
                assert!((coarse - expected).abs() < 0.5, "{case}: {coarse}");
                let out = mono_at(rate, &sine(0.01 * rate, 0.5, rate, len), settings);
                let late = -fit(&out, len - 2900, 0.01).phase_radians / TAU / 0.01 - expected;
                let error = (late + 50.0).rem_euclid(100.0) - 50.0;
                assert!(error.abs() < 0.002, "{case}: off by {error} samples");
            }
        }
    }
}

#[test]
fn the_floor_is_four_samples_at_low_rates() {
    for engine in ENGINES {
        let out = mono_at(
            8000.0,
            &impulse(1.0, 50),
            with!(wet(), delay_ms: 0.1, engine),
        );
        assert!((centroid_samples(&out) - 4.0).abs() < 1e-3);
    }
}

#[test]
fn a_falling_delay_transposes_fad_by_e_to_the_k_and_fir_by_one_plus_k() {
    for k in [-0.2, 0.1, 0.44] {
        for (engine, expected) in [(Engine::Fad, f64::exp(k)), (Engine::Fir, 1.0 + k)] {
            let ramp = changes((0..2 * SECOND).step_by(64).map(|n| {
                let delay_ms = 1000.0 * (0.99 - k * n as f64 / RATE) as f32;
                (n, with!(wet(), delay_ms, engine, glide_ms: 20.0))
            }));
            let [out] = play(RATE, [&sine(1000.0, 0.5, RATE, 2 * SECOND)], &ramp);
            let ratio = frequency_hz(&out[3 * SECOND / 2..], RATE) / 1000.0;
            assert!(
                (ratio / expected - 1.0).abs() < 1e-4,
                "{engine:?}, k = {k}: {ratio}"
            );
        }
    }
}

#[test]
fn glide_is_the_time_to_cover_nine_tenths_with_no_corner_or_overshoot() {
    for rate in [44_100.0, 192_000.0] {
        for glide_ms in [10.0, 100.0, 1000.0] {
            let from = with!(wet(), engine: Engine::Fir, delay_ms: 10.0, glide_ms);
            let at = (0.05 * rate) as usize + 7;
            let steps = changes([(0, from), (at, with!(from, delay_ms: 14.0))]);
            let [delays, _] = heard_delays_ms(rate, 2 * rate as usize, 20.0, &steps);
            let samples = delays[at..]
                .iter()
                .position(|&delay| delay >= 13.6)
                .unwrap();
            let ratio = 1000.0 * samples as f64 / rate / f64::from(glide_ms);
            assert!(
                (ratio - 1.0).abs() < 0.01,
                "{glide_ms} ms at {rate} Hz: {ratio}"
            );
            // A first-order glide would have covered 4.5 % after a fiftieth of its time.
            assert!(delays[at + samples / 50] < 10.02);
            assert!(delays[at..].iter().all(|&delay| delay < 14.001));
        }
    }
}

#[test]
fn a_change_of_delay_counts_from_its_very_sample() {
    let from = with!(wet(), engine: Engine::Fir, delay_ms: 10.0, glide_ms: 20.0);
    let halfway = |at: usize| {
        let steps = changes([(0, from), (at, with!(from, delay_ms: 14.0))]);
        let [delays, _] = heard_delays_ms(RATE, 4000, 20.0, &steps);
        let n = at
            + delays[at..]
                .iter()
                .position(|&delay| delay >= 12.0)
                .unwrap();
        (n - at) as f64 - (delays[n] - 12.0) / (delays[n] - delays[n - 1])
    };
    let lags: Vec<f64> = (2000..2040).map(halfway).collect();
    assert!(
        lags.iter().all(|lag| (lag - lags[0]).abs() < 0.25),
        "{lags:?}"
    );
}

/// A day at 1 kHz takes seconds. Set FADLINE_DAY_RATE_HZ for another rate.
#[test]
fn after_a_day_the_delay_and_the_lfo_are_still_exact() {
    let rate: f64 =
        std::env::var("FADLINE_DAY_RATE_HZ").map_or(1000.0, |rate| rate.parse().unwrap());
    let minute = sine(rate / 100.0, 0.5, rate, 60 * rate as usize);
    let settings = with!(wet(), delay_ms: 333.3, depth_percent: 1.0, rate_hz: 0.5);
    let mut effect = Effect::new(rate, 1).unwrap();
    let mut next_minute = |settings| {
        let [out] = play_in_blocks(&mut effect, [&minute], &changes([(0, settings)]), || 4096);
        out
    };
    for _ in 0..24 * 60 {
        next_minute(settings);
    }
    let delays: Vec<f64> = (0..minute.len())
        .map(|n| {
            f64::from(333.3f32) / 1000.0 * rate * (1.0 + 0.01 * (TAU * 0.5 * n as f64 / rate).sin())
        })
        .collect();
    use fadline_measure::oracle::*;
    for (engine, times) in [
        (Engine::Fad, fad_source_times(&delays)),
        (Engine::Fir, fir_source_times(&delays)),
    ] {
        let (out, from) = (next_minute(with!(settings, engine)), rate as usize);
        let error_db = peak_difference_db(&out[from..], &sine_at(&times, 0.01, 0.5)[from..]);
        let error_samples = from_db(error_db) / (0.5 * TAU * 0.01);
        assert!(
            error_samples < 0.002,
            "{engine:?}: off by {error_samples} samples"
        );
    }
}
