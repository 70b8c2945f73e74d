//! The delay curves: Depth, Rate, Shape, Phase, Stereo Phase, Voices and Dither.

use crate::*;
use fadline_measure::oracle::{fad_source_times, fir_source_times, sine_at};

/// On FIR the true delay is the curve itself: here 5 to 15 ms, twice a second.
fn base() -> Settings {
    with!(wet(), engine: Engine::Fir, delay_ms: 10.0, depth_percent: 50.0, rate_hz: 2.0)
}

fn curves(settings: Settings) -> [Vec<f64>; 2] {
    heard_delays_ms(RATE, 2 * SECOND, 20.0, &changes([(0, settings)]))
}

fn triangle(cycles: f64) -> f64 {
    (TAU * cycles).sin().asin() / (TAU / 4.0)
}

#[test]
fn the_smooth_shapes_follow_their_formulas_at_any_sample_rate() {
    type Formula = fn(f64) -> f64;
    let shapes: [(Shape, Formula, f64); 3] = [
        (Shape::Sine, |c| 10.0 + 5.0 * (TAU * c).sin(), 2e-4),
        // The spline rounds a corner off by a third of a grid step.
        (Shape::Triangle, |c| 10.0 + 5.0 * triangle(c), 0.02),
        (
            Shape::Exponential,
            |c| 5.0 * 3f64.powf(0.5 + 0.5 * triangle(c)),
            0.03,
        ),
    ];
    for rate in [44_100.0, 48_000.0, 192_000.0] {
        for (shape, formula, tolerance_ms) in shapes {
            let settings = with!(base(), shape, phase_degrees: 30.0, stereo_phase_degrees: 120.0);
            let heard = heard_delays_ms(rate, rate as usize, 20.0, &changes([(0, settings)]));
            for (delays, degrees) in heard.iter().zip([30.0, 150.0]) {
                let error =
                    largest_error(delays, rate, 4000, |t| formula(2.0 * t + degrees / 360.0));
                assert!(
                    error < tolerance_ms,
                    "{shape:?} at {rate} Hz: off by {error} ms"
                );
            }
        }
    }
}

#[test]
fn the_square_and_the_ramps_go_from_end_to_end_with_rounded_edges() {
    // Each edge takes 15 ms, which is 0.03 cycles.
    let rise = |c: f64| (c.fract() - 0.015) / 0.97;
    let shapes: [(Shape, &dyn Fn(f64) -> f64); 3] = [
        (Shape::Square, &|c| if c.fract() < 0.5 { 15.0 } else { 5.0 }),
        (Shape::RampUp, &|c| 5.0 + 10.0 * rise(c)),
        (Shape::RampDown, &|c| 15.0 - 10.0 * rise(c)),
    ];
    for (shape, formula) in shapes {
        let [delays, _] = curves(with!(base(), shape));
        for n in 1000..delays.len() - 2 {
            let cycles = 2.0 * n as f64 / RATE;
            if (cycles + 0.02) % 0.5 > 0.04 {
                assert!(
                    (delays[n] - formula(cycles)).abs() < 1e-3,
                    "{shape:?} at {cycles}"
                );
            }
            let bend = delays[n] - 2.0 * delays[n + 1] + delays[n + 2];
            assert!(bend.abs() < 3e-4, "{shape:?} has a corner at {cycles}");
        }
    }
}

#[test]
fn random_is_straight_lines_between_two_values_a_cycle() {
    let settings = with!(base(), shape: Shape::Random, rate_hz: 10.0);
    let [left, right] = curves(settings);
    let values: Vec<f64> = (1..39)
        .map(|k| {
            let at = |offset: usize| left[2400 * k + offset];
            assert!(
                (at(1200) - 0.5 * (at(200) + at(2200))).abs() < 1e-3,
                "line {k} is bent"
            );
            at(0)
        })
        .collect();
    assert!(values.iter().all(|value| (5.0..=15.0).contains(value)));
    assert!(values.iter().any(|&value| value < 7.0) && values.iter().any(|&value| value > 13.0));
    let corners = values
        .windows(3)
        .filter(|v| (v[0] - 2.0 * v[1] + v[2]).abs() > 0.3);
    assert!(corners.count() > 30);
    // Stereo Phase and Phase shift the walk in time: 90° is 1200 samples.
    assert!(
        largest_error(&right[..SECOND], RATE, 1000, |t| left
            [(t * RATE).round() as usize + 1200])
            < 0.03
    );
    let [later, _] = curves(with!(settings, phase_degrees: 360.0));
    assert!(
        largest_error(&later[..SECOND], RATE, 1000, |t| left
            [(t * RATE).round() as usize + 4800])
            < 1e-3
    );
}

#[test]
fn each_voice_has_its_own_random_walk() {
    // If voice 1 of 2 shared voice 0's walk, it would be that walk half a cycle on.
    let input = sine(300.0, 0.5, RATE, SECOND);
    let walk = with!(base(), shape: Shape::Random);
    let [a, b] = [0.0, 180.0].map(|phase_degrees| mono(&input, with!(walk, phase_degrees)));
    let second: Vec<f32> = (mono(&input, with!(walk, voices: Voices::Two))
        .iter()
        .zip(&a))
    .map(|(both, first)| both * 2f32.sqrt() - first)
    .collect();
    assert!(
        (peak(&second[2000..]) - 0.5).abs() < 1e-3,
        "what is left is one whole voice"
    );
    assert!(peak_difference_db(&second, &b) > -10.0 && peak_difference_db(&second, &a) > -10.0);
}

#[test]
fn each_end_of_the_sweep_is_held_within_the_range() {
    for (delay_ms, [short, long]) in [(1.0, [0.1, 2.0]), (1500.0, [0.1, 2000.0])] {
        let settings = with!(base(), delay_ms, depth_percent: 100.0, rate_hz: 0.05);
        let [delays, _] = heard_delays_ms(RATE, 21 * SECOND, long, &changes([(0, settings)]));
        let formula = |t: f64| short + (long - short) * (0.5 + 0.5 * (TAU * 0.05 * t).sin());
        assert!(largest_error(&delays, RATE, 3 * SECOND, formula) < 1e-4 * long);
    }
}

#[test]
fn voices_spread_round_the_cycle_and_sum_at_equal_power() {
    let input = sine(500.0, 0.25, RATE, SECOND);
    for (voices, count) in [(Voices::Two, 2), (Voices::Three, 3), (Voices::Four, 4)] {
        for engine in ENGINES {
            let settings = with!(base(), voices, engine, phase_degrees: 45.0);
            for (channel, out) in play(RATE, [&input, &input], &changes([(0, settings)]))
                .iter()
                .enumerate()
            {
                let mut expected = vec![0.0; SECOND];
                for voice in 0..count {
                    let degrees = 45.0
                        + (360.0 * f64::from(voice) + 90.0 * channel as f64) / f64::from(count);
                    let delays: Vec<f64> = (0..SECOND)
                        .map(|n| {
                            480.0 + 240.0 * (TAU * (2.0 * n as f64 / RATE + degrees / 360.0)).sin()
                        })
                        .collect();
                    let times = match engine {
                        Engine::Fad => fad_source_times(&delays),
                        Engine::Fir => fir_source_times(&delays),
                    };
                    let heard = sine_at(&times, 500.0 / RATE, 0.25 / f64::from(count).sqrt());
                    expected
                        .iter_mut()
                        .zip(heard)
                        .for_each(|(sum, x)| *sum += x);
                }
                let error = peak_difference_db(&out[1000..], &expected[1000..]);
                assert!(
                    error < -80.0,
                    "{count} voices, {engine:?}, channel {channel}: {error:.1} dB"
                );
            }
        }
    }
}

#[test]
fn a_voice_that_joins_starts_empty() {
    // A burst goes into four voices. Three leave, and come back before its echo is due.
    let echo = with!(wet(), delay_ms: 1000.0, voices: Voices::Four);
    let steps = changes([
        (0, echo),
        (4800, with!(echo, voices: Voices::One)),
        (24_000, echo),
    ]);
    let mut input = sine(1000.0, 0.5, RATE, 2400);
    input.resize(2 * SECOND, 0.0);
    let [out] = play(RATE, [&input], &steps);
    assert!(
        (peak(&out) - 0.25).abs() < 0.005,
        "only the first voice plays it, at half gain"
    );
}

#[test]
fn dither_is_a_70_hz_triangle_of_half_a_sample() {
    for rate in [44_100.0, 192_000.0] {
        let settings = with!(base(), depth_percent: 0.0, delay_ms: 1.0, dither: true);
        let [delays, _] = heard_delays_ms(rate, 20_000, 2.0, &changes([(0, settings)]));
        let error_ms = largest_error(&delays, rate, 1000, |t| {
            1.0 + 500.0 / rate * triangle(70.0 * t)
        });
        assert!(error_ms / 1000.0 * rate < 0.005, "{error_ms} ms");
    }
}

#[test]
fn dither_evens_out_the_treble_of_classic_fir() {
    let input = sine(12_000.0, 0.5, RATE, SECOND / 2 + 4800);
    let spread_db = |dither: bool| {
        let levels = (0..10).map(|tenths| {
            let delay_ms = (480.0 + 0.1 * tenths as f32) / 48.0;
            let settings =
                with!(wet(), engine: Engine::Fir, quality: Quality::Classic, delay_ms, dither);
            db(rms(&mono(&input, settings)[4800..]))
        });
        levels.clone().fold(f64::MIN, f64::max) - levels.fold(f64::MAX, f64::min)
    };
    // At a quarter of the sample rate and d = 0.5 the gain is |0.75 + 0.5j|: −0.9 dB.
    assert!((spread_db(false) - 0.902).abs() < 0.01);
    assert!(spread_db(true) < 0.01);
}
