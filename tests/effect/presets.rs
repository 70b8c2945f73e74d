//! The factory presets.

use crate::*;

/// Pink noise, by Voss's sum of held random values, each held twice as long as the last.
fn pink_noise(seed: u64, len: usize) -> Vec<f32> {
    let rows: Vec<Vec<f32>> = (0..10)
        .map(|row| noise(seed + row, 0.03, (len >> row) + 1))
        .collect();
    (0..len)
        .map(|n| {
            rows.iter()
                .enumerate()
                .map(|(row, values)| values[n >> row])
                .sum()
        })
        .collect()
}

#[test]
fn every_preset_keeps_the_loudness_of_noise_and_survives_mono() {
    let (len, mut faults) = (12 * SECOND, Vec::new());
    for (colour, input) in [("white", noise(1, 0.1, len)), ("pink", pink_noise(1, len))] {
        for preset in PRESETS {
            for engine in ENGINES {
                let [left, right] = play(
                    RATE,
                    [&input, &input],
                    &changes([(0, with!(preset.settings, engine))]),
                );
                let level = |out: &[f32]| db(rms(&out[3 * SECOND..]) / rms(&input));
                let sum: Vec<f32> = left
                    .iter()
                    .zip(&right)
                    .map(|(l, r)| 0.5 * (l + r))
                    .collect();
                let levels = [level(&left), level(&right), level(&sum)];
                if !(levels[0].abs() < 3.0 && levels[1].abs() < 3.0 && levels[2] > -6.0) {
                    let name = preset.name;
                    faults.push(format!(
                        "{name}, {engine:?}, {colour}: left, right and mono {levels:.1?} dB"
                    ));
                }
            }
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn names_are_unique_and_groups_stand_together() {
    let mut groups: Vec<&str> = PRESETS.iter().map(|preset| preset.group).collect();
    groups.dedup();
    assert_eq!(
        groups,
        [
            "Chorus",
            "Flanger",
            "Vibrato",
            "Echo",
            "Heads",
            "Tape",
            "Space",
            "Loop",
            "Resonator",
            "Hear the difference"
        ]
    );
    let names: std::collections::HashSet<_> = PRESETS
        .iter()
        .map(|preset| preset.name.to_lowercase())
        .collect();
    assert_eq!(names.len(), PRESETS.len());
    assert!(PRESETS.len() >= 50);
    for Preset {
        group,
        name,
        settings,
        ..
    } in PRESETS
    {
        assert!(!settings.bypass && !settings.freeze, "{name}");
        assert!(*group != "Echo" || settings.keep_dry, "{name}");
        assert!(
            *group != "Resonator" || settings.tuning != Tuning::Free,
            "{name}"
        );
    }
}

#[test]
fn no_two_presets_play_alike() {
    // A burst and its echoes, with the dry signal taken away.
    let mut input = pink_noise(1, SECOND);
    input.resize(9 * SECOND, 0.0);
    let wets = PRESETS
        .iter()
        .map(|preset| stereo([&input, &input], with!(preset.settings, mix_percent: 100.0)));
    let wets: Vec<Vec<f32>> = wets
        .map(|wet| wet.concat().into_iter().step_by(11).collect())
        .collect();
    for (index, (a, first)) in wets.iter().zip(PRESETS).enumerate() {
        for (b, second) in wets[..index].iter().zip(PRESETS) {
            let shared: f32 = a.iter().zip(b).map(|(a, b)| a * b).sum();
            let correlation = f64::from(shared) / (rms(a) * rms(b) * a.len() as f64);
            assert!(
                correlation < 0.8,
                "{} and {}: {correlation:.2}",
                first.name,
                second.name
            );
        }
    }
}

fn preset(name: &str) -> Settings {
    PRESETS
        .iter()
        .find(|preset| preset.name == name)
        .unwrap()
        .settings
}

#[test]
fn the_synth_choruses_sweep_as_the_instrument_was_measured_to() {
    for (name, rate_hz) in [("Synth Chorus Light", 0.513), ("Synth Chorus Deep", 0.863)] {
        let settings =
            with!(preset(name), engine: Engine::Fir, mix_percent: 100.0, high_cut_hz: 20_000.0);
        let heard = heard_delays_ms(RATE, 3 * SECOND, 10.0, &changes([(0, settings)]));
        for (delays, sign) in heard.iter().zip([1.0, -1.0]) {
            let triangle = |t: f64| 0.5 + sign * (TAU * rate_hz * t).sin().asin() / (TAU / 2.0);
            assert!(
                largest_error(delays, RATE, 1000, |t| 1.66 + (5.35 - 1.66) * triangle(t)) < 0.005
            );
        }
    }
}

#[test]
fn on_the_square_echo_fad_plays_steady_fifths_and_fir_only_chirps() {
    use fadline_measure::tone::frequency_hz;
    let input = sine(400.0, 0.25, RATE, 4 * SECOND);
    let settings = with!(preset("Leaping Fifths"), mix_percent: 100.0, feedback_percent: 0.0);
    for (engine, expected) in [(Engine::Fad, [2.0 / 3.0, 1.5]), (Engine::Fir, [1.0, 1.0])] {
        let out = mono(&input, with!(settings, engine));
        for (edge, ratio) in [2 * SECOND, 3 * SECOND].into_iter().zip(expected) {
            let heard = frequency_hz(&out[edge + 2400..edge + 16_800], RATE) / 400.0;
            assert!((heard / ratio - 1.0).abs() < 1e-3, "{engine:?}: {heard}");
        }
    }
}

#[test]
fn the_loopers_are_whole_bars_as_far_down_as_the_tape_reaches() {
    for (name, bars, slowest_bpm) in [
        ("One-Bar Looper", 1.0, 60.0),
        ("Four-Bar Looper", 4.0, 120.0),
    ] {
        for bpm in [slowest_bpm, 125.0, 160.0] {
            let settings = with!(preset(name), mix_percent: 100.0);
            let steps = [(0, settings, transport(Some(bpm), None))];
            let [out] = play(RATE, [&impulse(0.5, 9 * SECOND)], &steps);
            assert_eq!(clicks_at(&out), [(bars * 240.0 / bpm * RATE) as usize]);
        }
    }
}

#[test]
fn the_three_head_echo_has_the_spacing_of_the_real_unit() {
    let settings = with!(preset("Three-Head Echo"), mix_percent: 100.0, wow_percent: 0.0);
    let clicks = clicks_at(&mono(&impulse(0.1, SECOND / 2), settings));
    let ratios = Vec::from_iter(
        clicks
            .iter()
            .map(|at| (100 * at + clicks[0] / 2) / clicks[0]),
    );
    assert_eq!(ratios, [100, 191, 276]);
}

#[test]
fn the_docs_list_every_preset_with_its_own_description() {
    let mut list = String::from(
        "# Factory presets\n\n\
         <!-- Written from src/effect/parameters/presets.rs. See development.md. -->\n",
    );
    for group in PRESETS.chunk_by(|a, b| a.group == b.group) {
        list += &format!(
            "\n## {}\n\n| preset | what it is for |\n|---|---|\n",
            group[0].group
        );
        list.extend((group.iter()).map(|it| format!("| {} | {} |\n", it.name, it.description)));
    }
    let page = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/factory-presets.md");
    if std::env::var_os("FADLINE_WRITE_DOCS").is_some() {
        std::fs::write(page, &list).unwrap();
    }
    let written = std::fs::read_to_string(page).unwrap();
    assert!(
        written.lines().eq(list.lines()),
        "it is stale: run this with FADLINE_WRITE_DOCS=1"
    );
}
