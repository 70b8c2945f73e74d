//! The tail that the host is told of, against the real decay.

use super::rig::*;
use fadline::effect::PRESETS;
use fadline_host::{Change, Layout};
use fadline_measure::level::{db, peak};
use fadline_measure::signal::noise;

/// Plays a burst, and returns the tail then reported and the next `more` frames beyond it.
fn ring_out(rig: &mut Rig, automation: &[(usize, Change)], more: usize) -> (Vec<f32>, Vec<f32>) {
    rig.automate(&noise(4, 0.25, SECOND), automation);
    let tail = rig.audio.tail_frames().expect("the tail is endless");
    let mut reported = rig.play(&vec![0.0; tail + more]);
    let beyond = reported.split_off(tail);
    (reported, beyond)
}

#[test]
fn every_preset_has_died_away_when_its_tail_ends() {
    for preset in PRESETS {
        for engine in ENGINES {
            let mut rig = Rig::mono(&Change::all(&preset.settings).collect::<Vec<_>>());
            let (_, beyond) = ring_out(
                &mut rig,
                &[(0, Change::choose("engine", engine))],
                2 * SECOND,
            );
            let left_db = db(peak(&beyond));
            assert!(
                left_db < -100.0,
                "{} on {engine}: {left_db:.1} dBFS",
                preset.name
            );
        }
    }
}

#[test]
fn an_echo_fills_most_of_its_tail_and_ends_in_exact_zeros() {
    for (delay_ms, feedback) in [(2000.0, 0.0), (400.0, 50.0), (90.0, -90.0)] {
        for engine in ENGINES {
            let mut rig = Rig::mono(
                &[
                    plain_delay(engine, delay_ms),
                    set(&[("feedback", feedback)]),
                ]
                .concat(),
            );
            let (reported, beyond) = ring_out(&mut rig, &[], 90 * SECOND);
            let case = format!("{engine}, {delay_ms} ms, {feedback} %");
            let is_least = reported.len() as f64 == LEAST_TAIL_SECONDS * RATE_HZ;
            assert!(
                is_least || db(peak(&reported[reported.len() / 2..])) > -120.0,
                "{case}: the tail is too long"
            );
            assert!(db(peak(&beyond)) < -110.0, "{case}: the tail is too short");
            assert_eq!(peak(&beyond[85 * SECOND..]), 0.0, "{case}");
            assert!(!beyond.iter().any(|x| x.is_subnormal()), "{case}");
        }
    }
}

#[test]
fn the_tail_covers_a_delay_that_is_still_gliding() {
    for (from_ms, to_ms) in [(900.0, 1.0), (1.0, 900.0)] {
        for engine in ENGINES {
            let slow = set(&[("glide", 5000.0), ("feedback", 40.0)]);
            let mut rig = Rig::mono(&[plain_delay(engine, from_ms), slow].concat());
            let (_, beyond) = ring_out(
                &mut rig,
                &[(SECOND - 1, Change::set("delay", to_ms))],
                2 * SECOND,
            );
            assert!(
                db(peak(&beyond)) < -100.0,
                "{engine}, {from_ms} to {to_ms} ms"
            );
        }
    }
}

#[test]
fn the_tail_is_up_to_date_after_one_sample_and_endless_at_full_feedback() {
    let mut rig = Rig::mono(&plain_delay("FAD", 1000.0));
    rig.play(&[0.0]);
    assert!(rig.audio.tail_frames().unwrap() >= SECOND);
    for (feedback, endless) in [(100.0, true), (50.0, false), (-100.0, true)] {
        rig.automate(&[0.0], &[(0, Change::set("feedback", feedback))]);
        assert_eq!(rig.audio.tail_frames().is_none(), endless, "{feedback} %");
    }
}

#[test]
fn the_tail_is_right_before_the_first_block_after_a_restart_and_straight_after_a_load() {
    // Each pass of 0.5 s loses 3.1 dB, so 120 dB take 19.4 s.
    let echo = state_after([plain_delay("FAD", 500.0), set(&[("feedback", 70.0)])].concat());
    let assert_seconds = |rig: &mut Rig, expected: std::ops::Range<f64>, moment: &str| {
        let seconds = rig.audio.tail_frames().unwrap() as f64 / 96_000.0;
        let is_least = seconds == LEAST_TAIL_SECONDS && expected.end <= seconds;
        assert!(
            is_least || expected.contains(&seconds),
            "{moment}: {seconds} s"
        );
    };
    let mut plugin = load();
    plugin.restore(&echo).unwrap();
    let mut rig = Rig::activate(plugin, Layout::Stereo, 96_000.0);
    assert_seconds(&mut rig, 19.4..22.0, "once active");
    rig.play(&[0.5]);
    assert_seconds(&mut rig, 19.4..22.0, "after a block");
    rig.audio.stop();
    assert_seconds(&mut rig, 19.4..22.0, "once stopped");
    rig.audio.reset();
    assert_seconds(&mut rig, 19.4..22.0, "after a reset");
    rig.plugin.restore(&state_after([])).unwrap();
    assert_seconds(&mut rig, 0.0144..0.2, "after a chorus is loaded");
    rig.play(&[0.5]);
    rig.plugin.restore(&echo).unwrap();
    // The chorus's Depth of 20 % has yet to let go.
    assert_seconds(&mut rig, 19.4..26.0, "after the echo is loaded");
}
