//! Low Cut and High Cut.

use crate::*;
use fadline_measure::tone::fit;

fn gain_db(rate: f64, hz: f64, settings: Settings) -> f64 {
    let out = mono_at(rate, &sine(hz, 0.1, rate, rate as usize), settings);
    db(fit(&out, rate as usize / 2, hz / rate).amplitude / 0.1)
}

#[test]
fn both_are_butterworth_with_the_same_corner_at_any_sample_rate() {
    for rate in [44_100.0, 48_000.0, 96_000.0, 192_000.0] {
        for engine in ENGINES {
            for (low_cut_hz, high_cut_hz) in [
                (30.0, 20_000.0),
                (2000.0, 20_000.0),
                (20.0, 500.0),
                (20.0, 7000.0),
            ] {
                let settings = with!(wet(), engine, low_cut_hz, high_cut_hz);
                let (corner, order) = if low_cut_hz > 20.0 {
                    (low_cut_hz, -4)
                } else {
                    (high_cut_hz, 4)
                };
                for hz in [0.5, 1.0, 2.0].map(|ratio| ratio * f64::from(corner)) {
                    // The bilinear transform's frequency scale.
                    let warp = |hz: f64| (0.5 * TAU * hz / rate).tan();
                    let expected = -0.5 * db(1.0 + (warp(hz) / warp(corner.into())).powi(order));
                    let error = gain_db(rate, hz, settings) - expected;
                    assert!(
                        error.abs() < 0.02,
                        "{corner} Hz corner, {hz} Hz at {rate} Hz: {error} dB"
                    );
                }
            }
        }
    }
}

#[test]
fn at_their_ends_they_are_out_of_circuit() {
    let input = noise(1, 0.5, SECOND);
    let plain = with!(wet(), engine: Engine::Fir, delay_ms: 10.0);
    let cut = with!(plain, low_cut_hz: 300.0, high_cut_hz: 3000.0);
    let [out] = play(RATE, [&input], &changes([(0, cut), (1000, plain)]));
    assert!(peak_difference_db(&out[2000..], &input[2000 - 480..SECOND - 480]) < -130.0);
}

#[test]
fn they_act_again_on_each_pass_round_the_loop() {
    let mut input = sine(1000.0, 0.5, RATE, 4800);
    input.resize(SECOND, 0.0);
    for (low_cut_hz, high_cut_hz) in [(1000.0, 20_000.0), (20.0, 1000.0)] {
        let settings =
            with!(wet(), delay_ms: 200.0, feedback_percent: 100.0, low_cut_hz, high_cut_hz);
        let out = mono(&input, settings);
        for pass in 1..=4 {
            let level = db(rms(&out[9600 * pass + 1200..][..2400]) / rms(&input[..2400]));
            assert!(
                (level + 3.01 * pass as f64).abs() < 0.02,
                "pass {pass}: {level} dB"
            );
        }
    }
}
