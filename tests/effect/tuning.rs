//! Exact tuning, and notes.

use crate::*;
use fadline_measure::tone::fit;

fn string(engine: Engine, tuning: Tuning) -> Settings {
    with!(wet(), engine, tuning, feedback_percent: 99.0, low_cut_hz: 30.0, high_cut_hz: 5000.0)
}

/// How far from `hz` the loop rings once a tone there has stopped, from its phase over 40 cycles.
fn cents_off(hz: f64, settings: Settings, song: Transport) -> f64 {
    let cycles = |count: f64| (count * RATE / hz) as usize;
    let mut input = fade_in(sine(hz, 0.01, RATE, cycles(8.0)), cycles(4.0));
    input.reverse();
    let mut input = fade_in(input, cycles(4.0));
    input.resize(cycles(40.0), 0.0);
    let [out] = play(RATE, [&input], &[(0, settings, song)]);
    let phase = |from: f64| fit(&out[..cycles(from + 16.0)], cycles(from), hz / RATE).phase_radians;
    let turns = (phase(20.0) - phase(16.0)) / TAU;
    1200.0 * (1.0 + (turns - turns.round()) / 4.0).log2()
}

#[test]
fn on_exact_and_on_notes_the_loop_rings_within_3_cents() {
    let mut worst = [0f64; 2];
    for engine in ENGINES {
        for note in (45..=88).chain([89]).map(f64::from) {
            let hz = 440.0 * ((note - 69.0) / 12.0).exp2();
            let by_delay = |tuning| with!(string(engine, tuning), delay_ms: (1000.0 / hz) as f32);
            for cents in [
                cents_off(hz, by_delay(Tuning::Exact), after_note(60.0)),
                cents_off(hz, by_delay(Tuning::Notes), Transport::default()),
                cents_off(
                    hz,
                    with!(string(engine, Tuning::Notes), delay_sync: DelaySync::Half),
                    after_note(note),
                ),
                cents_off(
                    hz,
                    with!(by_delay(Tuning::Exact), feedback_percent: 100.0),
                    after_note(60.0),
                ),
            ] {
                assert!(
                    cents.abs() < 3.0,
                    "{cents:.2} cents at {hz} Hz on {engine:?}"
                );
                worst[0] = worst[0].max(cents.abs());
            }
            worst[1] = worst[1].max(cents_off(hz, by_delay(Tuning::Free), after_note(60.0)).abs());
        }
    }
    println!(
        "At worst {:.2} cents, and {:.0} on Free",
        worst[0], worst[1]
    );
    assert!(worst[1] > 50.0);
}

#[test]
fn negative_feedback_is_tuned_an_octave_down() {
    for hz in [110.0, 660.0] {
        let pipe = with!(string(Engine::Fad, Tuning::Exact), feedback_percent: -99.0, delay_ms: (500.0 / hz) as f32);
        assert!(cents_off(hz, pipe, Transport::default()).abs() < 3.0);
    }
}

#[test]
fn exact_leaves_an_echo_on_time() {
    let echo = with!(string(Engine::Fir, Tuning::Exact), delay_ms: 400.0, feedback_percent: 0.0, low_cut_hz: 100.0);
    let out = mono(&impulse(1.0, SECOND), echo);
    let arrives = out.iter().position(|x| x.abs() > 0.05).unwrap();
    assert!(arrives.abs_diff(19_200) < 48, "{arrives}");
}

#[test]
fn a_note_glides_from_its_very_sample_as_a_change_of_delay_does() {
    let input = noise(1, 0.1, SECOND / 2);
    for engine in ENGINES {
        for at in [5000, 5001, 5017] {
            let keys = with!(string(engine, Tuning::Notes), feedback_percent: 50.0);
            // This note's period is 8 ms.
            let note = after_note(69.0 + 12.0 * (125.0f64 / 440.0).log2());
            let [played] = play(
                RATE,
                [&input],
                &[(0, keys, Transport::default()), (at, keys, note)],
            );
            let [turned] = play(
                RATE,
                [&input],
                &changes([(0, keys), (at, with!(keys, delay_ms: 8.0))]),
            );
            assert!(peak_difference_db(&played, &turned) < -120.0);
        }
    }
}
