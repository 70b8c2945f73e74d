//! Changes that must not click, beyond the jumps of each parameter that the host tests make.

use crate::*;
use fadline_measure::spectrum::peak_above_db;

/// The peak above 6 kHz, in dBFS, when `changes` act under a 110 Hz tone at −12 dBFS.
pub fn click_db(len: usize, changes: &[Change]) -> f64 {
    let tone = fade_in(sine(110.0, from_db(-12.0), RATE, len), 2400);
    let [left, right] = play(RATE, [&tone, &tone], changes);
    peak_above_db(&left, 6000.0, RATE).max(peak_above_db(&right, 6000.0, RATE))
}

fn there_and_back(a: Settings, b: Settings) -> f64 {
    click_db(26_000, &changes([(0, a), (7013, b), (17_077, a)]))
}

#[test]
fn any_shape_changes_to_any_other() {
    for from in SHAPES {
        for to in SHAPES {
            let base = with!(Settings::default(), rate_hz: 3.0, mix_percent: 100.0);
            let click = there_and_back(with!(base, shape: from), with!(base, shape: to));
            assert!(click < -70.0, "{from:?} to {to:?}: {click:.1} dBFS");
        }
    }
}

#[test]
fn any_short_preset_changes_to_any_other() {
    let short = |preset: &&Preset| {
        preset.settings.delay_ms < 100.0 && preset.settings.delay_sync == DelaySync::Off
    };
    let presets: Vec<&Preset> = PRESETS.iter().filter(short).collect();
    assert!(presets.len() > 12);
    let mut faults = Vec::new();
    for (index, a) in presets.iter().enumerate() {
        for b in &presets[..index] {
            // A long fall of Delay takes the tone so high that Drive's harmonics would count.
            let is_far = (a.settings.delay_ms / b.settings.delay_ms).log2().abs() > 3.0;
            let [from, to] = [a, b].map(|preset| match is_far {
                true => with!(preset.settings, drive_percent: 0.0),
                false => preset.settings,
            });
            let click = there_and_back(from, to);
            if click > -70.0 {
                faults.push(format!("{} and {}: {click:.1} dBFS", a.name, b.name));
            }
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn switches_may_turn_back_at_any_time() {
    let base = with!(Settings::default(), feedback_percent: 50.0);
    for other in [
        with!(base, bypass: true),
        with!(base, voices: Voices::Four),
        with!(base, freeze: true),
        with!(base, freeze: true, engine: Engine::Fir),
        with!(base, retime: Retime::Fade, delay_ms: 15.0, engine: Engine::Fir),
        with!(base, send_percent: 0.0, ping_pong_percent: -100.0, duck_percent: 100.0),
        with!(base, drive_percent: 100.0, keep_dry: true),
        with!(base, feedback_percent: 100.0),
        with!(base, through_zero: true, invert: true, difference: true),
        with!(base, low_cut_hz: 2000.0, high_cut_hz: 500.0),
        with!(base, quality: Quality::Classic, dither: true, engine: Engine::Fir),
    ] {
        let mut at = 3000;
        let toggles = [1, 50, 300, 480, 959, 961, 2000, 6000, 100, 700]
            .into_iter()
            .flat_map(|gap| {
                at += gap + 1500;
                let on = at;
                at += gap;
                [(on, other), (at, base)]
            });
        let click = click_db(SECOND, &changes([(0, base)].into_iter().chain(toggles)));
        assert!(click < -70.0, "{click:.1} dBFS with {other:?}");
    }
}

#[test]
fn a_switch_that_turns_back_at_its_fastest_leaves_no_corner() {
    let base = with!(Settings::default(), mix_percent: 100.0);
    let half = Settings::default();
    for (from, to) in [
        (base, with!(base, invert: true)),
        (base, with!(base, bypass: true)),
        (base, with!(base, difference: true)),
        (base, with!(base, low_cut_hz: 2000.0)),
        (half, with!(half, through_zero: true)),
    ] {
        // Over a whole cycle of the tone.
        for at in (7000..7440).step_by(20) {
            let click = click_db(12_000, &changes([(0, from), (at, to), (at + 480, from)]));
            assert!(click < -70.0, "{click:.1} dBFS at {at} with {to:?}");
        }
    }
}
