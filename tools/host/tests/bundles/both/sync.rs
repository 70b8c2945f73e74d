//! Tempo sync, through the host's transport.

use super::rig::*;
use fadline_host::{Change, Transport};
use fadline_measure::oracle::{fir_source_times, sine_at};
use fadline_measure::signal::{impulse, sine};
use std::f64::consts::TAU;

#[test]
fn a_synced_delay_follows_the_tempo_or_takes_120() {
    let stopped = |tempo_bpm| Transport {
        tempo_bpm,
        ..Transport::default()
    };
    for (transport, note, expected_ms) in [
        (Some(Transport::playing(90.0, 0.0)), "1/8D", 500.0),
        (
            Some(Transport::playing(174.0, 7.3)),
            "1/4T",
            40_000.0 / 174.0,
        ),
        (Some(stopped(Some(133.3))), "1/16", 15_000.0 / 133.3),
        (Some(stopped(Some(50.0))), "1/1", 4800.0 / 4.0),
        (Some(stopped(None)), "1/4", 500.0),
        (Some(stopped(Some(0.0))), "1/4", 500.0),
        (None, "1/8", 250.0),
    ] {
        for engine in ENGINES {
            let mut rig = Rig::mono(&plain_delay(engine, 12.0));
            rig.audio.send([Change::choose("delay_sync", note)]);
            rig.audio.transport = transport;
            let delay_ms = rig.measure_delay(2.0 * RATE_HZ) / RATE_HZ * 1000.0;
            assert!(
                (delay_ms / expected_ms - 1.0).abs() < 1e-3,
                "{note} under {transport:?}: {delay_ms} ms"
            );
        }
    }
}

#[test]
fn a_synced_delay_follows_a_change_of_tempo() {
    let mut rig = Rig::mono(&plain_delay("FAD", 12.0));
    rig.audio.send([Change::choose("delay_sync", "1/4")]);
    for tempo_bpm in [120.0, 150.0] {
        rig.audio.transport = Some(Transport::playing(tempo_bpm, 0.0));
        rig.play(&vec![0.0; 2 * SECOND]);
        let beat_samples = 60.0 / tempo_bpm * RATE_HZ;
        assert!((rig.measure_delay(beat_samples) / beat_samples - 1.0).abs() < 1e-3);
    }
}

/// The first block has no tempo, and the Glide is slow.
#[test]
fn a_tempo_that_comes_late_is_taken_at_once_and_one_that_goes_is_kept() {
    for (engine, first_block) in ENGINES
        .into_iter()
        .flat_map(|each| [(each, 0.0), (each, 1e-4)])
    {
        let mut rig = Rig::mono(&[plain_delay(engine, 12.0), set(&[("glide", 2000.0)])].concat());
        rig.audio.send([Change::choose("delay_sync", "1/4")]);
        rig.play(&[first_block; 256]);
        for transport in [Some(Transport::playing(90.0, 0.0)), None] {
            rig.audio.transport = transport;
            let echo = rig.play(&impulse(0.5, SECOND));
            let arrival = (0..SECOND).max_by(|&a, &b| echo[a].abs().total_cmp(&echo[b].abs()));
            // With sound in it, a line takes two milliseconds to change its speed.
            let case = format!("{engine} after {first_block}, under {transport:?}");
            assert!(
                arrival.unwrap().abs_diff(32_000) <= if first_block == 0.0 { 0 } else { 48 },
                "{case}: {arrival:?}"
            );
        }
    }
}

#[test]
fn a_tempo_that_comes_while_the_echo_sounds_does_not_click() {
    for engine in ENGINES {
        let (input, mut rig) = (low_tone(2 * SECOND), Rig::mono(&plain_delay(engine, 12.0)));
        rig.audio.send([Change::choose("delay_sync", "1/16")]);
        let mut output = rig.play(&input[..20_011]);
        rig.audio.transport = Some(Transport::playing(90.0, 0.0));
        output.extend(rig.play(&input[20_011..]));
        let click_db = click_db(&[output]);
        assert!(click_db < -70.0, "{engine}: {click_db:.1} dBFS");
    }
}

/// A sine LFO of one cycle a half note, sweeping the FIR line from 5 to 15 ms.
fn synced_vibrato(transport: Option<Transport>) -> Rig {
    let mut rig = Rig::mono(&plain_delay("FIR", 10.0));
    (rig.audio).send([
        Change::set("depth", 50.0),
        Change::choose("rate_sync", "1/2"),
    ]);
    rig.audio.transport = transport;
    rig
}

#[test]
fn a_synced_lfo_is_where_the_song_position_puts_it() {
    let input = sine(200.0, 0.5, RATE_HZ, 3 * SECOND);
    for (transport, tempo_bpm, start_beats) in [
        (Some(Transport::playing(120.0, 0.0)), 120.0, 0.0),
        (Some(Transport::playing(87.5, 1.3)), 87.5, 1.3),
        (Some(Transport::playing(171.0, 1000.6)), 171.0, 1000.6),
        (Some(Transport::playing(100.0, -3.5)), 100.0, -3.5),
        // With no beats, the seconds serve.
        (
            Some(Transport {
                position_beats: None,
                position_seconds: Some(10.5),
                ..Transport::playing(100.0, 0.0)
            }),
            100.0,
            17.5,
        ),
        // With no position, it runs free from its Phase.
        (
            Some(Transport {
                position_beats: None,
                ..Transport::playing(140.0, 0.0)
            }),
            140.0,
            0.0,
        ),
        (
            Some(Transport {
                playing: false,
                ..Transport::playing(140.0, 5.5)
            }),
            140.0,
            0.0,
        ),
        (None, 120.0, 0.0),
    ] {
        let delays: Vec<f64> = (0..input.len())
            .map(|n| start_beats + n as f64 / RATE_HZ * tempo_bpm / 60.0)
            .map(|beats| 480.0 + 240.0 * (TAU * beats / 2.0).sin())
            .collect();
        let expected = sine_at(&fir_source_times(&delays), 200.0 / RATE_HZ, 0.5);
        // Events cut the host's blocks, and the plugin has to move the position on for each part.
        let cuts: Vec<_> = (100..input.len())
            .step_by(777)
            .map(|n| (n, Change::set("mix", 100.0)))
            .collect();
        let output = synced_vibrato(transport).automate(&input, &cuts);
        assert_within(
            -80.0,
            &output[2000..],
            &expected[2000..],
            &format!("{transport:?}"),
        );
    }
}

#[test]
fn a_loop_point_does_not_click_and_the_lfo_finds_the_song_again() {
    let (input, loop_frame) = (low_tone(3 * SECOND), 36_000);
    let mut rig = synced_vibrato(Some(Transport::playing(120.0, 0.0)));
    let mut output = rig.play(&input[..loop_frame]);
    rig.audio.transport = Some(Transport::playing(120.0, 0.5));
    output.extend(rig.play(&input[loop_frame..]));

    let unbroken = synced_vibrato(Some(Transport::playing(120.0, -1.0))).play(&input);
    assert_within(
        -80.0,
        &output[2 * SECOND..],
        &unbroken[2 * SECOND..],
        "after the loop",
    );
    let click_db = click_db(&[output]);
    assert!(click_db < -70.0, "{click_db:.1} dBFS");
}
