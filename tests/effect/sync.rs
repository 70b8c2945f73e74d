//! Tempo sync.

use crate::clicks::click_db;
use crate::*;
use fadline_measure::tone::centroid_samples;

/// The quarter notes in a name such as "1/8D".
fn beats(name: &str) -> f64 {
    let (top, bottom) = name.trim_end_matches(['T', 'D']).split_once('/').unwrap();
    let kind = if name.ends_with('T') {
        2.0 / 3.0
    } else if name.ends_with('D') {
        1.5
    } else {
        1.0
    };
    4.0 * top.parse::<f64>().unwrap() / bottom.parse::<f64>().unwrap() * kind
}

fn swept() -> Settings {
    with!(wet(), engine: Engine::Fir, delay_ms: 10.0, depth_percent: 50.0, rate_sync: RateSync::Quarter)
}

#[test]
fn every_synced_delay_is_its_note_length_halved_until_it_fits() {
    use DelaySync::*;
    let notes = [
        SixtyFourth,
        ThirtySecondTriplet,
        ThirtySecond,
        SixteenthTriplet,
        Sixteenth,
        SixteenthDotted,
        EighthTriplet,
        Eighth,
        EighthDotted,
        QuarterTriplet,
        Quarter,
        QuarterDotted,
        HalfTriplet,
        Half,
        HalfDotted,
        Whole,
    ];
    let names = "1/64 1/32T 1/32 1/16T 1/16 1/16D 1/8T 1/8 1/8D 1/4T 1/4 1/4D 1/2T 1/2 1/2D 1/1";
    for tempo in [
        None,
        Some(25.0),
        Some(87.5),
        Some(174.0),
        Some(f64::NAN),
        Some(0.0),
    ] {
        for (delay_sync, name) in notes.into_iter().zip(names.split(' ')) {
            let mut seconds = beats(name) * 60.0 / tempo.filter(|&bpm| bpm > 0.0).unwrap_or(120.0);
            while seconds > 2.0 {
                seconds /= 2.0;
            }
            let song = [(
                0,
                with!(wet(), delay_sync, engine: Engine::Fir),
                transport(tempo, None),
            )];
            let [out] = play(RATE, [&impulse(1.0, 2 * SECOND + 50)], &song);
            let error = centroid_samples(&out) - seconds * RATE;
            assert!(
                error.abs() < 0.02,
                "{name} at {tempo:?}: off by {error} samples"
            );
        }
    }
}

#[test]
fn every_synced_rate_is_its_note_length() {
    use RateSync::*;
    let notes = [
        SixteenWholes,
        EightWholes,
        FourWholes,
        TwoWholes,
        Whole,
        HalfDotted,
        Half,
        HalfTriplet,
        QuarterDotted,
        Quarter,
        QuarterTriplet,
        EighthDotted,
        Eighth,
        EighthTriplet,
        SixteenthDotted,
        Sixteenth,
        SixteenthTriplet,
        ThirtySecond,
    ];
    let names =
        "16/1 8/1 4/1 2/1 1/1 1/2D 1/2 1/2T 1/4D 1/4 1/4T 1/8D 1/8 1/8T 1/16D 1/16 1/16T 1/32";
    for (tempo, position) in [(None, None), (Some(71.0), None), (Some(140.0), Some(13.25))] {
        for (rate_sync, name) in notes.into_iter().zip(names.split(' ')) {
            let song = [(0, with!(swept(), rate_sync), transport(tempo, position))];
            let [delays, _] = heard_delays_ms(RATE, 2 * SECOND, 20.0, &song);
            let cycles = |t: f64| {
                (position.unwrap_or(0.0) + t * tempo.unwrap_or(120.0) / 60.0) / beats(name)
            };
            let error = largest_error(&delays, RATE, 1000, |t| {
                10.0 + 5.0 * (TAU * cycles(t)).sin()
            });
            // The spline shrinks the fastest sweep by 0.1 %. An error of 0.1 % in the rate would
            // show as 0.001 of the angle reached.
            let tolerance = 5.0 * 1e-4 * TAU * (cycles(2.0) - cycles(0.0)) + 1e-4;
            assert!(error < tolerance, "{name} at {tempo:?}: off by {error} ms");
        }
    }
}

#[test]
fn the_song_position_decides_the_phase_wherever_playback_started() {
    let playing = |beats: f64| transport(Some(120.0), Some(beats));
    for shape in SHAPES {
        let settings = with!(swept(), shape);
        // Each of these ends at beat 8.
        let last_second = |len: usize, song: &[Change]| {
            let [_, right] = heard_delays_ms(RATE, len, 20.0, song);
            right[len - SECOND..].to_vec()
        };
        let expected = last_second(4 * SECOND, &[(0, settings, playing(0.0))]);
        let idle = (0, settings, transport(Some(120.0), None));
        for heard in [
            last_second(SECOND + 2400, &[(0, settings, playing(5.9))]),
            last_second(2 * SECOND + 7200, &[idle, (7200, settings, playing(4.0))]),
            last_second(
                3 * SECOND,
                &[
                    (0, settings, playing(40.3)),
                    (SECOND, settings, playing(4.0)),
                ],
            ),
        ] {
            let error = largest_error(&heard, RATE, 0, |t| expected[(t * RATE).round() as usize]);
            assert!(error < 2e-3, "{shape:?}: off by {error} ms");
        }
    }
}

#[test]
fn a_synced_lfo_runs_on_when_the_song_stops() {
    let song = [
        (0, swept(), transport(Some(90.0), Some(0.4))),
        (20_000, swept(), transport(Some(90.0), None)),
    ];
    let [delays, _] = heard_delays_ms(RATE, SECOND, 20.0, &song);
    assert!(
        largest_error(&delays, RATE, 1000, |t| 10.0
            + 5.0 * (TAU * (0.4 + 1.5 * t)).sin())
            < 1e-3
    );
}

#[test]
fn a_loop_point_does_not_click() {
    for shape in SHAPES {
        for engine in ENGINES {
            let settings = with!(swept(), shape, engine, feedback_percent: 40.0);
            let lap = |n: usize| (n * 13_001, settings, transport(Some(120.0), Some(0.2)));
            let click = click_db(SECOND, &[lap(0), lap(1), lap(2), lap(3)]);
            assert!(click < -70.0, "{shape:?} on {engine:?}: {click:.1} dBFS");
        }
    }
}

#[test]
fn a_late_tempo_that_is_far_from_120_brings_back_no_old_audio() {
    let synced = with!(wet(), delay_sync: DelaySync::Whole);
    // The second is too quiet to be written, but counts as sound.
    for (tempo_bpm, level) in [1.0, 300.0, 9999.0]
        .into_iter()
        .flat_map(|bpm| [(bpm, 0.0), (bpm, 1e-30)])
    {
        let mut effect = Effect::new(RATE, 1).unwrap();
        play_in_blocks(
            &mut effect,
            [&noise(1, 0.5, 4000)],
            &changes([(0, synced)]),
            || 512,
        );
        effect.reset();
        let steps = [
            (0, synced, Transport::default()),
            (3, synced, transport(Some(tempo_bpm), None)),
        ];
        let [out] = play_in_blocks(&mut effect, [&vec![level; 3 * SECOND]], &steps, || 512);
        assert_eq!(peak(&out), 0.0, "{tempo_bpm} bpm");
    }
}
