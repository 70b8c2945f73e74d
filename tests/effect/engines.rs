//! The switch between the engines, and their difference.

use crate::*;
use fadline_measure::spectrum::peak_above_db;

#[test]
fn a_switch_is_silent_and_lands_on_what_the_other_engine_would_have_played() {
    let base = with!(Settings::default(), feedback_percent: 60.0, high_cut_hz: 9000.0, voices: Voices::Two);
    check_switch(base);
    check_switch(with!(base, ping_pong_percent: 70.0, offset_percent: -25.0, drive_percent: 60.0));
    check_switch(with!(base, retime: Retime::Fade, envelope_percent: 10.0, duck_percent: 20.0));
    // With nothing in the loop, the engine that is not heard is not read either.
    check_switch(Settings::default());
}

fn check_switch(base: Settings) {
    let tone = fade_in(sine(110.0, 0.25, RATE, 2 * SECOND), 4800);
    let (at, fade) = (SECOND + 100, 960);
    let render = |input: &[f32], before: Engine, after: Engine| {
        let automation = changes((0..input.len()).step_by(100).map(|n| {
            let delay_ms = 40.0 + 30.0 * (n as f32 * 1e-4).sin();
            (
                n,
                with!(base, delay_ms, engine: if n < at { before } else { after }),
            )
        }));
        let [_, right] = play(RATE, [input, input], &automation);
        right
    };
    for [from, to] in [ENGINES, [Engine::Fir, Engine::Fad]] {
        let click = peak_above_db(&render(&tone, from, to), 6000.0, RATE);
        assert!(click < -80.0, "{click:.1} dBFS");

        let input = noise(1, 0.25, 2 * SECOND);
        let [switched, old, new] =
            [(from, to), (from, from), (to, to)].map(|(a, b)| render(&input, a, b));
        assert_eq!(switched[..at], old[..at]);
        assert_eq!(switched[at + fade..], new[at + fade..]);
        assert!(peak_difference_db(&old[at..], &new[at..]) > -20.0);
        // An S-curve whose gains sum to one.
        let expected: Vec<f32> = (0..fade)
            .map(|n| {
                let x = (n + 1) as f32 / fade as f32;
                old[at + n] + (new[at + n] - old[at + n]) * x * x * (3.0 - 2.0 * x)
            })
            .collect();
        assert!(peak_difference_db(&switched[at..at + fade], &expected) < -120.0);
    }
}

#[test]
fn difference_is_fad_minus_fir_whatever_the_mix() {
    let input = noise(2, 0.25, SECOND);
    let base = with!(wet(), depth_percent: 30.0, feedback_percent: 40.0);
    let [fad, fir] = ENGINES.map(|engine| mono(&input, with!(base, engine)));
    let expected: Vec<f32> = fad.iter().zip(&fir).map(|(fad, fir)| fad - fir).collect();
    for (mix_percent, engine) in [(0.0, Engine::Fad), (35.0, Engine::Fir)] {
        let out = mono(&input, with!(base, difference: true, mix_percent, engine));
        assert!(peak_difference_db(&out, &expected) < -120.0);
    }
}
