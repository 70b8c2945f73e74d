//! What a broken plugin earlier in the chain may send.

use super::rig::*;
use fadline_host::{Change, Layout, PARAMETERS};
use fadline_measure::level::peak;
use fadline_measure::signal::noise;

const BAD: [f32; 6] = [
    f32::NAN,
    f32::INFINITY,
    f32::NEG_INFINITY,
    f32::MAX,
    -1e30,
    1e6,
];

/// Noise with a run of each kind of bad sample near its start.
fn spoiled(clean: &[f32]) -> Vec<f32> {
    let mut input = clean.to_vec();
    for (run, bad) in input[1000..].chunks_mut(100).zip(BAD) {
        run[..40].fill(bad);
    }
    input
}

#[test]
fn bad_samples_never_come_out() {
    let input = spoiled(&noise(5, 0.25, SECOND / 4));
    let modes = [
        vec![],
        busy(),
        set(&[("bypass", 1.0)]),
        set(&[("mix", 0.0)]),
        set(&[("difference", 1.0)]),
    ];
    for layout in Layout::ALL {
        for changes in &modes {
            let top = peak(&Rig::new(layout, RATE_HZ, changes).play(&input));
            assert!(top < 4.0, "{layout:?} after {changes:?}: a peak of {top}");
        }
    }
}

#[test]
fn bad_samples_do_not_stay_in_the_loop() {
    let clean = noise(6, 0.1, 5 * SECOND);
    let later = 1600 + 4 * SECOND;
    for engine in ENGINES {
        for (delay_ms, feedback) in [(20.0, 80.0), (20.0, -80.0), (0.1, 80.0)] {
            let mut changes = set(&[
                ("delay", delay_ms),
                ("feedback", feedback),
                ("low_cut", 60.0),
            ]);
            changes.push(Change::choose("engine", engine));
            let [output, expected] =
                [&spoiled(&clean), &clean].map(|x| Rig::mono(&changes).play(x));
            let case = format!("{engine}, {delay_ms} ms, {feedback} %");
            assert_within(-80.0, &output[later..], &expected[later..], &case);
        }
    }
}

/// The processor's flush-to-zero mode misses samples that are only copied.
#[test]
fn subnormals_never_come_out() {
    let input = noise(7, 1.0, 4000)
        .iter()
        .map(|x| x * 2.0 * f32::MIN_POSITIVE)
        .collect::<Vec<_>>();
    assert!(input.iter().any(|x| x.is_subnormal()));
    for layout in Layout::ALL {
        for changes in [vec![], set(&[("bypass", 1.0)]), set(&[("mix", 0.0)])] {
            let output = Rig::new(layout, RATE_HZ, &changes).play(&input);
            assert!(
                !output.iter().any(|x| x.is_subnormal()),
                "{layout:?} after {changes:?}"
            );
        }
    }
}

#[test]
fn an_impossible_parameter_value_spoils_neither_the_sound_nor_the_project() {
    let input = noise(8, 0.25, 4000);
    for parameter in PARAMETERS {
        for value in [-3.0, 1e9, f64::INFINITY, f64::NAN] {
            let case = format!("{} at {value}", parameter.id);
            let mut rig = Rig::stereo(&[]);
            let output = rig.automate(&input, &[(700, Change::raw(parameter.id, value))]);
            assert!(peak(&output) < 8.0, "{case}");
            let restored = load().restore(&rig.plugin.save().unwrap());
            assert!(restored.is_ok(), "{case} saves a state that does not load");
        }
    }
}
