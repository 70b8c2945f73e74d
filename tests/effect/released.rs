//! Projects saved by release 0.1.0 must keep their sound.

use crate::*;

/// What that release played of the noise below, in mono. A line has a preset's name, an engine, and
/// every `STRIDE`th sample in units of 2⁻¹². It is a record, so it is never written anew.
const RELEASED: &str = include_str!("released.txt");
const STRIDE: usize = 241;

/// The echoes have since been given Keep Dry, and the resonators Exact. A project keeps its values.
fn as_released(preset: &Preset) -> Settings {
    let mix_percent = match preset.name {
        "Tape Echo" | "Slapback" => 33.0,
        "Dotted Eighths" | "Dub Spiral" => 35.0,
        _ => preset.settings.mix_percent,
    };
    with!(preset.settings, mix_percent, keep_dry: false, tuning: Tuning::Free)
}

#[test]
fn every_released_preset_is_within_30_db_of_what_it_played() {
    let input = band_noise(1, 0.5, [500.0, 9000.0], RATE, 3 * SECOND);
    assert_eq!(RELEASED.lines().count(), 44);
    for line in RELEASED.lines() {
        let [name, engine, samples] = line.split(';').collect::<Vec<_>>()[..] else {
            panic!("a line of released.txt does not have three parts");
        };
        let preset = PRESETS.iter().find(|preset| preset.name == name).unwrap();
        let engine = ENGINES[usize::from(engine == "FIR")];
        let out = mono(&input, with!(as_released(preset), engine));
        let then: Vec<f32> = (samples.split(' '))
            .map(|x| x.parse::<f32>().unwrap() / 4096.0)
            .collect();
        assert_eq!(then.len(), out.len().div_ceil(STRIDE));
        let change: Vec<f32> = (out.iter().step_by(STRIDE).zip(&then))
            .map(|(now, then)| now - then)
            .collect();
        let change_db = db(rms(&change) / rms(&then));
        println!("{name} on {engine:?}: {change_db:.0} dB");
        assert!(change_db < -30.0, "{name} on {engine:?}: {change_db:.1} dB");
    }
}
