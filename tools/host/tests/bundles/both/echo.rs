//! The controls for echoes, loops and notes. `tests/effect` holds the library to theory, so here the
//! bundles are held to the library, and notes to their sample.

use super::rig::*;
use fadline::effect::{Effect, Engine, Retime, Settings, Transport, Tuning};
use fadline_host::Change;
use fadline_measure::level::peak_difference_db;
use fadline_measure::signal::{fade_in, sine};

#[test]
fn each_control_does_what_it_does_in_the_library() {
    let inputs = [330.0, 470.0].map(|hz| fade_in(sine(hz, 0.1, RATE_HZ, SECOND / 2), 500));
    let controls: [fn(&mut Settings); 10] = [
        |settings| settings.send_percent = 25.0,
        |settings| settings.ping_pong_percent = -75.0,
        |settings| settings.offset_percent = 25.0,
        |settings| settings.freeze = true,
        |settings| settings.duck_percent = 50.0,
        |settings| settings.drive_percent = 75.0,
        |settings| settings.envelope_percent = -25.0,
        |settings| (settings.retime, settings.delay_ms) = (Retime::Fade, 20.0),
        |settings| settings.tuning = Tuning::Exact,
        |settings| settings.keep_dry = true,
    ];
    for engine in [Engine::Fad, Engine::Fir] {
        for (index, control) in controls.iter().enumerate() {
            let mut before = Settings::default();
            (before.engine, before.feedback_percent, before.low_cut_hz) = (engine, 50.0, 60.0);
            let mut after = before;
            control(&mut after);
            let in_library = |after: &Settings| {
                let (mut effect, [mut left, mut right]) =
                    (Effect::new(RATE_HZ, 2).unwrap(), inputs.clone());
                for (part, settings) in [(0..7001, &before), (7001..SECOND / 2, after)] {
                    let channels = &mut [&mut left[part.clone()], &mut right[part]];
                    effect.process(channels, settings, &Transport::default());
                }
                [left, right].concat()
            };
            let expected = in_library(&after);
            assert!(peak_difference_db(&expected, &in_library(&before)) > -50.0);
            let jump = Vec::from_iter(Change::all(&after).map(|change| (7001, change)));
            let mut rig = Rig::stereo(&Vec::from_iter(Change::all(&before)));
            let output = rig.audio.render(&inputs, &jump).unwrap().concat();
            assert_within(
                -90.0,
                &output,
                &expected,
                &format!("control {index} on {engine:?}"),
            );
        }
    }
}

fn keyboard(engine: &str) -> Rig {
    Rig::mono(
        &[
            plain_delay(engine, 10.0),
            vec![Change::choose("tuning", "Notes")],
        ]
        .concat(),
    )
}

#[test]
fn the_last_note_sets_the_delay_until_a_reset() {
    for engine in ENGINES {
        let mut rig = keyboard(engine);
        assert!((rig.measure_delay(1000.0) - 480.0).abs() < 0.01);
        let notes = [
            Change::NoteOn(69),
            Change::NoteOn(45),
            Change::NoteOff(45),
            Change::NoteOff(69),
        ];
        rig.automate(&vec![0.0; SECOND], &notes.map(|note| (100, note)));
        assert!((rig.measure_delay(1000.0) - RATE_HZ / 110.0).abs() < 0.01);
        assert!((rig.plugin.value("delay").unwrap() - 10.0).abs() < 1e-4);
        rig.audio.reset();
        assert!((rig.measure_delay(1000.0) - 480.0).abs() < 0.01);
    }
}

#[test]
fn a_note_counts_from_its_very_sample() {
    // Through FIR, this ramp reads out the time that is being played.
    let clock: Vec<f32> = (0..4000).map(|n| n as f32 / 4096.0).collect();
    let delay_at = |n: usize, frame: usize| {
        let output = keyboard("FIR").automate(&clock, &[(frame, Change::NoteOn(21))]);
        n as f64 - 4096.0 * f64::from(output[n])
    };
    let slope = delay_at(3001, 1000) - delay_at(3000, 1000);
    assert!(slope > 0.1, "the glide is not under way");
    for later in [1, 2, 23, 24, 25, 31, 32, 100] {
        let lag_samples = (delay_at(3000 - later, 1000) - delay_at(3000, 1000 + later)) / slope;
        assert!(
            lag_samples.abs() < 0.1,
            "{later} samples later, the glide is {lag_samples} off"
        );
    }
}
