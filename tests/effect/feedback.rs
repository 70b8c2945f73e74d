//! The loop: its gain, its tuning, DC, and its limiter.

use crate::*;
use fadline_measure::spectrum::Spectrum;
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
    for engine in ENGINES {
        for delay_ms in [0.5, 5.0, 50.0] {
            for feedback_percent in [50.0, 90.0, 99.9, 100.0, -90.0, -100.0] {
                let settings = with!(wet(), engine, delay_ms, feedback_percent);
                let out = mono(&vec![0.01; 4 * SECOND], settings);
                // Left to itself, the loop would settle at 1/(1 − g) times the input.
                let mean = out[3 * SECOND..].iter().sum::<f32>() / SECOND as f32;
                assert!((0.0..0.0105).contains(&mean), "{mean} with {settings:?}");
            }
        }
    }
}

#[test]
fn with_the_cuts_off_a_loop_rings_at_one_over_the_delay() {
    for engine in ENGINES {
        for hz in [55.0, 110.0, 220.0, 440.0, 880.0, 1760.0] {
            let period = RATE / hz;
            let settings =
                with!(wet(), engine, delay_ms: (1000.0 / hz) as f32, feedback_percent: 97.0);
            let out = mono(&impulse(1.0, (100.0 * period) as usize), settings);
            // How far the fundamental's phase slips over 40 periods.
            let [early, late] = [20.0, 60.0].map(|periods| {
                let [from, to] =
                    [periods + 0.5, periods + 40.0 - 0.5].map(|at| (at * period) as usize);
                fit(&out[..to], from, hz / RATE).phase_radians
            });
            let slip_cycles = ((late - early) / TAU + 0.5).rem_euclid(1.0) - 0.5;
            let cents = 1200.0 * (1.0 + slip_cycles / 40.0).log2();
            println!("{engine:?} at {hz} Hz: {cents:.3} cents");
            assert!(cents.abs() < 2.0, "{engine:?} at {hz} Hz: {cents:.1} cents");
        }
    }
}

#[test]
fn bass_loses_no_more_on_a_repeat_than_the_feedback_takes() {
    let mut input = fade_in(sine(60.0, 0.5, RATE, 2400), 2400);
    input.extend(input.clone().iter().rev());
    input.resize(12 * SECOND, 0.0);
    let out = mono(
        &input,
        with!(wet(), delay_ms: 100.0, feedback_percent: 99.0),
    );
    let [early, late] = [15, 115].map(|pass| rms(&out[4800 * pass..][..4800]));
    assert!((db(late / early) - 100.0 * db(0.99)).abs() < 0.02);
}

#[test]
fn taking_out_the_dc_adds_nothing_to_a_tone() {
    // The DC is found at 1500 points a second, so tones near that rate could fold down.
    for hz in [100.0, 1495.0, 3004.0] {
        let settings = with!(wet(), engine: Engine::Fir, delay_ms: 1.0, feedback_percent: 50.0);
        let out = mono(&sine(hz, 0.25, RATE, 3 * SECOND), settings);
        let cleanness_db = Spectrum::of(&out[SECOND..], RATE).signal_to_rest_db(hz);
        assert!(cleanness_db > 95.0, "{hz} Hz: {cleanness_db:.1} dB");
    }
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
