//! The VST3 bundle: the tests of both formats, and what only VST3 has.

#[path = "both/mod.rs"]
mod both;

use both::rig::*;
use fadline::effect::PRESETS;
use fadline_host::{Change, Format, Layout, Parameter, Plugin};
use fadline_measure::signal::noise;
use xtask::bundle::Profile;

pub const FORMAT: Format = Format::Vst3;

#[test]
fn it_sounds_exactly_like_the_clap_in_every_layout() {
    let input = noise(1, 0.25, SECOND / 2);
    let automation = [
        (3001, Change::set("delay", 40.0)),
        (5003, Change::choose("engine", "FIR")),
    ];
    for layout in Layout::ALL {
        let mut clap = Plugin::load(&Format::Clap.bundle(Profile::Release).unwrap()).unwrap();
        clap.flush(busy()).unwrap();
        let expected = Rig::activate(clap, layout, RATE_HZ).automate(&input, &automation);
        assert_eq!(
            Rig::new(layout, RATE_HZ, &busy()).automate(&input, &automation),
            expected
        );
    }
}

/// Output runs from 0 to −24 dB in a straight line, with a point at the end of each long block.
#[test]
fn automation_is_straight_lines_between_points() {
    const BLOCK: usize = 12_000;
    let mut rig = Rig::mono(&set(&[("mix", 0.0)]));
    rig.audio.block_frames = BLOCK;
    let (output, line_db) = (Parameter::by_id("output"), |n: f64| {
        -24.0 * (n + 1.0) / RATE_HZ
    });
    let points = (BLOCK - 1..SECOND).step_by(BLOCK);
    let points = points.map(|n| (n, Change::Ramp(output, output.to_clap(line_db(n as f64)))));
    let levels = rig.automate(&vec![1.0; SECOND], &Vec::from_iter(points));
    // Two lags that cover 90 % in 15 ms trail a line by twice their time constant.
    let lag_frames = 2.0 * 0.015 / 3.89 * RATE_HZ;
    for (n, level) in levels.into_iter().enumerate().skip(2000) {
        let error_db = 20.0 * f64::from(level).log10() - line_db(n as f64 - lag_frames);
        assert!(error_db.abs() < 0.01, "{error_db} dB off at {n}");
    }
}

#[test]
fn a_choice_steps_at_its_point() {
    let (input, shape) = (noise(1, 0.25, 8000), Parameter::by_id("shape"));
    let [stepped, ramped] = [Change::Set(shape, 6.0), Change::Ramp(shape, 6.0)]
        .map(|change| Rig::mono(&[]).automate(&input, &[(4000, change)]));
    assert_eq!(ramped, stepped);
}

#[test]
fn a_restart_empties_the_lines() {
    let mut rig = Rig::mono(&busy());
    rig.play(&noise(1, 0.25, 8000));
    rig.audio.stop();
    assert_eq!(rig.play(&[0.0; 8000]), [0.0; 8000]);
}

#[test]
fn a_value_from_the_hosts_own_control_is_saved_on_a_sleeping_track() {
    let mut rig = Rig::mono(&[]);
    rig.play(&[0.0]);
    rig.plugin.flush(set(&[("feedback", 100.0)])).unwrap();
    assert_eq!(rig.plugin.value("feedback").unwrap(), 100.0);
    assert_eq!(
        saved_json(&mut rig.plugin)["params"]["feedback"]["f32"],
        100.0
    );
    assert_eq!(rig.audio.tail_frames(), None);
    // No block ever brings it.
    let mut plugin = rig.deactivate();
    assert_eq!(plugin.value("feedback").unwrap(), 100.0);
}

/// A host shows automation on the controller late, and in coarse steps.
#[test]
fn the_controllers_copy_of_automation_is_not_heard() {
    let (input, mut rig) = (noise(1, 0.25, 8000), Rig::mono(&[]));
    let mut output = rig.play(&input[..4000]);
    rig.plugin.flush(set(&[("mix", 10.0)])).unwrap();
    rig.plugin.save().unwrap();
    output.extend(rig.play(&input[4000..]));
    assert_eq!(output, Rig::mono(&[]).play(&input));
}

/// A host may ask once, and cannot be told that the tail has grown.
#[test]
fn the_tail_is_the_claps_but_never_under_twenty_seconds() {
    let long = set(&[("delay", 2000.0), ("feedback", 80.0)]);
    let presets = PRESETS.iter().map(|it| Change::all(&it.settings).collect());
    for changes in presets.chain([long]) {
        let [mut vst3, mut clap] = [Rig::stereo(&changes), Rig::clap(&changes)];
        for (frames, automation) in [(0, &[][..]), (1000, &[(900, Change::set("delay", 1.0))])] {
            for rig in [&mut vst3, &mut clap] {
                rig.automate(&noise(4, 0.25, frames), automation);
            }
            let exact = clap.audio.tail_frames();
            let expected = exact.map(|frames| frames.max(20 * SECOND));
            assert_eq!(vst3.audio.tail_frames(), expected);
        }
    }
}

#[test]
fn an_unusable_rate_is_refused_at_set_up_and_the_plugin_still_activates() {
    let mut plugin = load();
    let refusal = plugin.activate(Layout::Stereo, 1_234_567.8, 512).err();
    let refusal = format!("{:#}", refusal.unwrap());
    assert!(refusal.contains("setupProcessing"), "{refusal}");
    plugin.vst3().unwrap().activate_as_it_is().unwrap();
}

/// Such a buffer may hold what is left of a fade, or of another track.
#[test]
fn an_input_that_is_flagged_as_silent_counts_as_zeros() {
    let (hiss, zeros) = (noise(1, 0.25, 4000), vec![0.0; 4000]);
    for (flags, meant) in [
        (0b01, [&zeros, &hiss]),
        (0b10, [&hiss, &zeros]),
        (0b11, [&zeros, &zeros]),
    ] {
        let mut rig = Rig::stereo(&[]);
        rig.audio.silent_inputs = flags;
        let output = rig.audio.render(&[&hiss, &hiss], &[]).unwrap();
        assert_eq!(output, Rig::stereo(&[]).audio.render(&meant, &[]).unwrap());
    }
}
