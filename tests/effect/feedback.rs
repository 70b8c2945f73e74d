//! The loop: its gain, its DC blocker, its limiter, and the tail that it leaves.

use crate::*;
use fadline_measure::tone::fit;

#[test]
fn each_echo_is_the_one_before_times_the_feedback() {
    let mut input = fade_in(sine(1000.0, 0.99, RATE, 2400), 480);
    input.resize(SECOND, 0.0);
    for engine in ENGINES {
        for feedback_percent in [-100.0, -50.0, 70.0] {
            let out = mono(
                &input,
                with!(wet(), engine, delay_ms: 100.0, feedback_percent),
            );
            for pass in 1..=5 {
                let echo = fit(&out[4800 * pass..][..2000], 600, 1000.0 / RATE);
                let expected = 0.99 * f64::from(feedback_percent / 100.0).powi(pass as i32 - 1);
                assert!((echo.amplitude * echo.phase_radians.cos() / expected - 1.0).abs() < 1e-3);
            }
        }
    }
}

#[test]
fn the_first_pass_is_neither_limited_nor_blocked() {
    for engine in ENGINES {
        let out = mono(
            &[8.0; 9000],
            with!(wet(), engine, delay_ms: 100.0, feedback_percent: 100.0),
        );
        assert!(out[4900..].iter().all(|x| (x - 8.0).abs() < 1e-4));
    }
}

#[test]
fn dc_does_not_build_up() {
    let out = mono(
        &[0.25; SECOND],
        with!(wet(), delay_ms: 5.0, feedback_percent: 90.0),
    );
    assert!((out[SECOND - 1] - 0.25).abs() < 1e-3);
}

#[test]
fn the_limiter_is_linear_to_full_scale_then_bends_smoothly_below_6_db() {
    // A lone sample at a whole delay on FIR comes round unfiltered, so its echo is the limiter's.
    let second_echo = |level: f32| {
        let settings = with!(wet(), engine: Engine::Fir, delay_ms: 1.0, feedback_percent: 100.0);
        mono(&impulse(level, 100), settings)[96]
    };
    let slope = second_echo(0.01) / 0.01;
    assert!((slope - 1.0).abs() < 1e-3);
    assert!((second_echo(1.0) - slope).abs() < 1e-6);
    assert!(
        (second_echo(1.02) - 1.02 * slope).abs() < 1e-4,
        "no corner at the knee"
    );
    let echoes = [1.5, 2.0, 4.0, 20.0, 100.0].map(second_echo);
    assert!(echoes.is_sorted() && echoes[0] < 1.47 && db(echoes[4].into()) <= 6.0);
}

#[test]
fn full_feedback_stays_bounded_for_ten_minutes_on_any_input() {
    let square: Vec<f32> = sine(100.0, 1.0, RATE, SECOND)
        .iter()
        .map(|x| x.signum())
        .collect();
    let inputs = [
        vec![1.0; SECOND],
        noise(1, 1.0, SECOND),
        square,
        sine(1000.0, 1.0, RATE, SECOND),
    ];
    for feedback_percent in [100.0, -100.0] {
        // Each channel has its own loops, so two runs cover all four inputs on both engines.
        for pair in inputs.chunks(2) {
            let mut effect = Effect::new(RATE, 2).unwrap();
            for second in 0..600 {
                let engine = ENGINES[second % 2];
                let settings =
                    with!(wet(), engine, feedback_percent, delay_ms: 10.0, depth_percent: 0.5);
                let out = play_in_blocks(
                    &mut effect,
                    [&pair[0], &pair[1]],
                    &changes([(0, settings)]),
                    || 512,
                );
                // The input and the limiter's ceiling make 3, and a sinc overshoots by under 2.2.
                assert!(peak(&out.concat()) < 6.6, "after {second} s");
            }
            assert_eq!(effect.tail_seconds(), f64::INFINITY);
        }
    }
}

#[test]
fn the_reported_tail_covers_the_decay_which_ends_in_exact_zeros() {
    let mut random = fastrand::Rng::with_seed(5);
    let mut cases: Vec<Settings> = PRESETS.iter().map(|preset| preset.settings).collect();
    cases.extend((0..40).map(|_| with!(random_settings(&mut random), bypass: false)));
    cases.extend([
        with!(wet(), delay_ms: 0.1, feedback_percent: -99.9),
        with!(wet(), delay_ms: 0.1, feedback_percent: 99.0, high_cut_hz: 500.0),
        with!(wet(), delay_ms: 0.45, feedback_percent: 99.0, low_cut_hz: 21.0),
        with!(wet(), delay_ms: 2000.0, feedback_percent: 50.0),
    ]);
    for settings in cases {
        let loud: Vec<f32> = noise(1, 0.5, SECOND / 2).iter().map(|x| x + 0.5).collect();
        let (out, tail) = ring_out(&loud, &changes([(0, settings)]), SECOND);
        assert!(
            db(peak(&out[tail..])) < -110.0,
            "cut off at {:.0} dB: {settings:?}",
            db(peak(&out[tail..]))
        );
        assert!(out.iter().all(|x| !x.is_subnormal()));
        assert_eq!(peak(&out[tail + SECOND / 2..]), 0.0, "{settings:?}");
    }
}

#[test]
fn the_reported_tail_is_not_much_longer_than_the_decay() {
    for (feedback_percent, passes) in [(0.0, 1.0), (50.0, 20.0), (-90.0, 131.0)] {
        let mut effect = Effect::new(RATE, 1).unwrap();
        let settings = with!(wet(), delay_ms: 500.0, feedback_percent);
        effect.process(&mut [&mut [0.0]], &settings, &Transport::default());
        let decay_seconds = 0.5 * passes;
        assert!((decay_seconds..1.15 * decay_seconds + 0.1).contains(&effect.tail_seconds()));
    }
}

#[test]
fn short_of_full_feedback_no_loop_sustains_itself() {
    // Whole delays are the hard case, since the pointer then meets the same places on every lap.
    // Dropping in from a longer delay gives each its own phase, and some the higher gear.
    for quality in QUALITIES {
        for feedback_percent in [88.0, 92.0, -96.0, 99.99] {
            for delay in (5..=33).chain([46, 60, 63, 64, 65, 66, 127, 128, 129]) {
                let settings = with!(wet(), quality, feedback_percent, delay_ms: delay as f32 / 48.0, glide_ms: 10.0);
                let mut input = vec![0.0; 4800];
                input.extend(noise(delay as u64, 1e-3, delay));
                // A little hiss keeps the runaway guard from ending the loop.
                input.extend(noise(1, 1e-8, 3999 * delay));
                let steps = changes([
                    (0, with!(settings, delay_ms: 1.3 * settings.delay_ms)),
                    (99, settings),
                ]);
                let [out] = play(RATE, [&input], &steps);
                let (early, late) = (
                    rms(&out[4800..][..200 * delay]),
                    rms(&out[out.len() - 200 * delay..]),
                );
                assert!(
                    late < 0.3 * early,
                    "{quality:?} at {feedback_percent} %, {delay} samples"
                );
            }
        }
    }
}

/// Plays `input` and then silence, and returns the silence's output and the tail in samples.
fn ring_out(input: &[f32], steps: &[Change], beyond: usize) -> (Vec<f32>, usize) {
    let mut effect = Effect::new(RATE, 1).unwrap();
    play_in_blocks(&mut effect, [input], steps, || 512);
    let tail = (effect.tail_seconds() * RATE) as usize;
    let last = changes([(0, steps[steps.len() - 1].1)]);
    let [out] = play_in_blocks(&mut effect, [&vec![0.0; tail + beyond]], &last, || 512);
    (out, tail)
}

#[test]
fn a_loop_that_the_sweep_keeps_going_is_faded_out_within_the_tail() {
    for (engine, delay_ms, depth_percent, shape, rate_hz, feedback_percent) in [
        (Engine::Fir, 12.0, 90.0, Shape::Triangle, 18.0, 95.0),
        (Engine::Fad, 70.0, 90.0, Shape::Square, 11.0, 95.0),
        (Engine::Fir, 70.0, 30.0, Shape::RampUp, 18.0, -90.0),
    ] {
        let settings = with!(
            wet(),
            engine,
            delay_ms,
            depth_percent,
            shape,
            rate_hz,
            feedback_percent
        );
        let (out, tail) = ring_out(
            &noise(1, 0.25, SECOND / 4),
            &changes([(0, settings)]),
            SECOND,
        );
        assert!(
            peak(&out[tail - SECOND..]) > 0.5,
            "this case no longer runs away: {settings:?}"
        );
        assert_eq!(peak(&out[tail..]), 0.0, "{settings:?}");
    }
}

#[test]
fn sound_after_a_long_silence_finds_the_loop_closed() {
    let settings = with!(wet(), engine: Engine::Fir, delay_ms: 0.125, feedback_percent: 70.0);
    let burst = noise(1, 0.25, 4800);
    let late = mono(
        &[&vec![0.0; 3 * SECOND + 77], &burst[..]].concat(),
        settings,
    );
    assert!(peak_difference_db(&late[3 * SECOND + 77..], &mono(&burst, settings)) < -130.0);
}

#[test]
fn the_tail_covers_feedback_just_turned_down_and_a_filter_near_the_nyquist_frequency() {
    let input = noise(1, 0.5, SECOND);
    for delay_ms in [12.0, 500.0] {
        let from = with!(wet(), delay_ms, feedback_percent: 70.0);
        let steps = changes([(0, from), (SECOND - 1, with!(from, feedback_percent: 0.0))]);
        let (out, tail) = ring_out(&input, &steps, SECOND);
        assert!(db(peak(&out[tail..])) < -120.0, "{delay_ms} ms");
    }
    let mut effect = Effect::new(1000.0, 1).unwrap();
    let steps = changes([(0, with!(wet(), high_cut_hz: 500.0))]);
    play_in_blocks(&mut effect, [&input], &steps, || 512);
    let [out] = play_in_blocks(&mut effect, [&[0.0; 2000]], &steps, || 512);
    assert!(db(peak(&out[(1000.0 * effect.tail_seconds()) as usize..])) < -120.0);
}
