//! A project saved by the first release must load, and sound, the same for good.

use super::rig::*;
use fadline_host::{Change, PARAMETERS};
use hound::{SampleFormat, WavReader, WavSpec, WavWriter};
use serde_json::Value;
use std::f64::consts::TAU;
use xtask::workspace;

const STATE: &str = include_str!("../../../../../tests/fixtures/state-1.json");
const AUDIO: &str = "tests/fixtures/state-1.wav";

fn reopened() -> Rig {
    let mut rig = Rig::stereo(&[]);
    rig.plugin.restore(&framed(STATE)).unwrap();
    rig
}

#[test]
fn the_saved_state_moves_every_parameter_to_its_saved_value() {
    let saved: Value = serde_json::from_str(STATE).unwrap();
    let (loaded, defaults) = (saved_json(&mut reopened().plugin), saved_json(&mut load()));
    // Later parameters are not in this state, and keep their defaults.
    let params = saved["params"].as_object().unwrap();
    assert!((23..=PARAMETERS.len()).contains(&params.len()));
    for (id, value) in params {
        assert_eq!(loaded["params"][id], *value, "{id}");
        assert_ne!(defaults["params"][id], *value, "{id}");
    }
    for (key, value) in saved["fields"].as_object().unwrap() {
        assert_eq!(loaded["fields"][key], *value, "{key}");
    }
}

#[test]
fn the_saved_state_sounds_as_it_did() {
    // A chirp from 100 Hz to 10 kHz.
    let input: Vec<f32> = (0..SECOND / 6)
        .map(|n| n as f64 / RATE_HZ)
        .map(|t| (0.25 * (TAU * (100.0 + 29_700.0 * t) * t).sin()) as f32)
        .collect();
    // Some switches hide other parameters, so they go off in turn, each stage from a reset.
    let stages: [&[&str]; 4] = [
        &["bypass"],
        &["difference"],
        &["delay_sync", "rate_sync"],
        &["engine", "quality"],
    ];
    let mut rig = reopened();
    let mut output = Vec::new();
    for ids in stages {
        rig.audio.reset();
        rig.audio.send(ids.iter().map(|id| Change::raw(id, 0.0)));
        // One move of Delay lets Glide be heard.
        let moves = [
            (4000, Change::set("delay", 9.0)),
            (6000, Change::set("delay", 7.5)),
        ];
        let channels = rig.channels(&input, &moves);
        output.extend(
            channels[0]
                .iter()
                .zip(&channels[1])
                .flat_map(|(&l, &r)| [l, r]),
        );
    }

    let path = workspace::root().join(AUDIO);
    if std::env::var_os("FADLINE_WRITE_FIXTURE").is_some() {
        let format = WavSpec {
            channels: 2,
            sample_rate: SECOND as u32,
            bits_per_sample: 32,
            sample_format: SampleFormat::Float,
        };
        let mut writer = WavWriter::create(&path, format).unwrap();
        output.iter().for_each(|&x| writer.write_sample(x).unwrap());
        writer.finalize().unwrap();
    }
    let expected: Result<Vec<f32>, _> = WavReader::open(&path).unwrap().into_samples().collect();
    // The margin is for processors that round differently.
    assert_within(-80.0, &output, &expected.unwrap(), AUDIO);
}
