//! The delay, the two engines' laws, and the layouts.

use super::rig::*;
use fadline_host::{Change, Layout};
use fadline_measure::level::{peak, peak_difference_db};
use fadline_measure::signal::{noise, sine};
use fadline_measure::tone::frequency_hz;

#[test]
fn the_measured_delay_is_the_set_delay() {
    for rate_hz in [44_100.0, 96_000.0] {
        for delay_ms in [0.1, 0.37, 12.0, 333.3, 2000.0] {
            for (engine, quality) in [
                ("FAD", "Clean"),
                ("FAD", "Classic"),
                ("FIR", "Clean"),
                ("FIR", "Classic"),
            ] {
                let mut changes = plain_delay(engine, delay_ms);
                changes.push(Change::choose("quality", quality));
                let mut rig = Rig::new(Layout::Mono, rate_hz, &changes);
                // The value reaches the plugin as 32 bits, which the taper's fifth power coarsens.
                let held_ms = saved_json(&mut rig.plugin)["params"]["delay"]["f32"]
                    .as_f64()
                    .unwrap();
                assert!(
                    (held_ms / delay_ms - 1.0).abs() < 5e-7,
                    "{delay_ms} ms is held as {held_ms}"
                );
                let expected = held_ms / 1000.0 * rate_hz;
                let error = rig.measure_delay(expected) - expected;
                assert!(
                    error.abs() < 0.02,
                    "{engine} {quality}, {delay_ms} ms at {rate_hz} Hz: {error} samples off"
                );
                assert_eq!(rig.plugin.latency_frames().unwrap(), 0);
            }
        }
    }
}

#[test]
fn a_falling_delay_transposes_fad_by_e_to_the_k_and_fir_by_one_plus_k() {
    let input = sine(440.0, 0.5, RATE_HZ, 3 * SECOND);
    for k in [0.1f64, 0.3, -0.25] {
        let delay_ms = |frame: usize| 1000.0 * (1.0 - k * frame as f64 / RATE_HZ);
        let ramp: Vec<_> = (0..input.len())
            .step_by(64)
            .map(|frame| (frame, Change::set("delay", delay_ms(frame))))
            .collect();
        for (engine, law) in [("FAD", k.exp()), ("FIR", 1.0 + k)] {
            let output = Rig::mono(&plain_delay(engine, 1000.0)).automate(&input, &ramp);
            let ratio = frequency_hz(&output[2 * SECOND..], RATE_HZ) / 440.0;
            assert!(
                (ratio / law - 1.0).abs() < 0.002,
                "{engine}, k = {k}: {ratio}, not {law}"
            );
        }
    }
}

#[test]
fn an_engine_switch_is_silent_and_lands_on_what_the_other_engine_would_play() {
    let (input, switch) = (low_tone(2 * SECOND), SECOND + 137);
    let render = |first: &str, second: &str| {
        let mut changes = set(&[("delay", 180.0), ("feedback", 50.0), ("depth", 5.0)]);
        changes.push(Change::choose("engine", first));
        let automation = [
            (SECOND / 2, Change::set("delay", 120.0)),
            (switch, Change::choose("engine", second)),
            (switch + 300, Change::set("delay", 150.0)),
        ];
        Rig::stereo(&changes).channels(&input, &automation)
    };
    let landed = switch + SECOND / 50;
    for (from, to) in [("FAD", "FIR"), ("FIR", "FAD")] {
        let (switched, before, after) = (render(from, to), render(from, from), render(to, to));
        let click_db = click_db(&switched);
        assert!(
            click_db < -80.0,
            "{from} to {to} clicks at {click_db:.1} dBFS"
        );
        for ((switched, before), after) in switched.iter().zip(&before).zip(&after) {
            assert!(
                peak_difference_db(&before[landed..], &after[landed..]) > -30.0,
                "the engines agree anyway"
            );
            assert_eq!(switched[..switch], before[..switch]);
            assert_within(-100.0, &switched[landed..], &after[landed..], to);
        }
    }
}

#[test]
fn each_layout_routes_its_channels() {
    let input = noise(1, 0.25, SECOND / 2);
    let stereo = Rig::stereo(&[]).channels(&input, &[]);
    assert!(
        peak_difference_db(&stereo[0], &stereo[1]) > -20.0,
        "Stereo Phase does not part the channels"
    );

    let spread = Rig::new(Layout::MonoToStereo, RATE_HZ, &[]).play(&input);
    assert_within(-120.0, &spread, &stereo.concat(), "mono to stereo");
    assert_within(-120.0, &Rig::mono(&[]).play(&input), &stereo[0], "mono");

    let silence = vec![0.0; input.len()];
    for (inputs, heard) in [([&input, &silence], 0), ([&silence, &input], 1)] {
        let output = Rig::stereo(&[]).audio.render(&inputs, &[]).unwrap();
        assert_within(-120.0, &output[heard], &stereo[heard], "one side");
        assert_eq!(
            peak(&output[1 - heard]),
            0.0,
            "a channel leaks into the other"
        );
    }
}
