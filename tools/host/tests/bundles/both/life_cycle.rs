//! Blocks, resets, activations and sample rates: nothing that a host does between samples may be heard.

use super::rig::*;
use fadline_host::{Change, Layout};
use fadline_measure::level::peak;
use fadline_measure::signal::noise;

fn input() -> Vec<f32> {
    noise(9, 0.25, SECOND / 2)
}

fn automation() -> Vec<(usize, Change)> {
    vec![
        (3001, Change::set("delay", 40.0)),
        (5003, Change::choose("engine", "FIR")),
        (5004, Change::choose("voices", "4")),
        (9000, Change::choose("quality", "Classic")),
        (12_345, Change::set("high_cut", 900.0)),
        (15_001, Change::choose("shape", "Square")),
        (17_777, Change::choose("engine", "FAD")),
    ]
}

#[test]
fn the_block_size_is_not_heard() {
    let expected = Rig::stereo(&busy()).automate(&input(), &automation());
    // The plugin was promised blocks of at most 512.
    for block_frames in [1, 7, 33, 511, 513, 4096, 24_000] {
        let mut rig = Rig::stereo(&busy());
        rig.audio.block_frames = block_frames;
        let output = rig.automate(&input(), &automation());
        assert_within(
            -100.0,
            &output,
            &expected,
            &format!("blocks of {block_frames}"),
        );
    }
}

#[test]
fn a_changing_block_size_is_not_heard() {
    let (input, mut random) = (input(), fastrand::Rng::with_seed(1));
    let mut rig = Rig::mono(&busy());
    let mut output = Vec::new();
    while output.len() < input.len() {
        let longest = [3, 70, 1500][random.usize(..3)];
        let start = output.len();
        let end = input.len().min(start + random.usize(1..=longest));
        let due = automation()
            .into_iter()
            .filter(|(frame, _)| (start..end).contains(frame));
        let due: Vec<_> = due.map(|(frame, change)| (frame - start, change)).collect();
        rig.audio.block_frames = end - start;
        output.extend(rig.automate(&input[start..end], &due));
    }
    let expected = Rig::mono(&busy()).automate(&input, &automation());
    assert_within(-100.0, &output, &expected, "changing blocks");
}

#[test]
fn every_way_of_starting_over_sounds_like_a_new_instance() {
    type Restart = fn(Rig) -> Rig;
    let restarts: [(&str, Restart); 3] = [
        ("a reset", |mut rig| {
            rig.audio.reset();
            rig
        }),
        ("another activation", |rig| {
            Rig::activate(rig.deactivate(), Layout::Stereo, RATE_HZ)
        }),
        ("a reopened project", |mut rig| {
            let mut plugin = load();
            plugin.restore(&rig.plugin.save().unwrap()).unwrap();
            Rig::activate(plugin, Layout::Stereo, RATE_HZ)
        }),
    ];
    let changed: Vec<_> = automation().into_iter().map(|(_, change)| change).collect();
    let expected = Rig::stereo(&[busy(), changed].concat()).play(&input());
    for (name, restart) in restarts {
        let mut rig = Rig::stereo(&busy());
        rig.automate(&noise(10, 1.0, 17_801), &automation());
        assert_within(-100.0, &restart(rig).play(&input()), &expected, name);
    }
}

/// Mono is the left channel of stereo, and mono to stereo is stereo with both inputs alike.
#[test]
fn the_layouts_agree_with_each_other() {
    let narrow = [busy(), set(&[("width", 100.0)])].concat();
    let [mono, spread, stereo] =
        Layout::ALL.map(|layout| Rig::new(layout, RATE_HZ, &narrow).channels(&input(), &[]));
    assert_eq!(mono[0], stereo[0]);
    assert_eq!(spread, stereo);
    assert_ne!(stereo[0], stereo[1]);
}

#[test]
fn one_instance_runs_at_every_rate_and_layout_in_turn() {
    let rates_hz = [
        48_000.0, 1000.0, 768_000.0, 8000.0, 12_345.678, 192_000.0, 44_100.0,
    ];
    let mut plugin = load();
    plugin.flush(busy()).unwrap();
    for (rate_hz, layout) in rates_hz.into_iter().zip(Layout::ALL.into_iter().cycle()) {
        let mut rig = Rig::activate(plugin, layout, rate_hz);
        let expected = Rig::new(layout, rate_hz, &busy()).play(&input());
        assert!(peak(&expected) < 2.0);
        assert_within(
            -100.0,
            &rig.play(&input()),
            &expected,
            &format!("{rate_hz} Hz"),
        );
        plugin = rig.deactivate();
    }
}

#[test]
fn both_ends_of_the_delay_are_right_at_both_ends_of_the_sample_rate() {
    for (rate_hz, delay_ms, expected) in [
        (1000.0, 0.1, 4.0),
        (1000.0, 2000.0, 2000.0),
        (768_000.0, 0.1, 76.8),
        (768_000.0, 2000.0, 1_536_000.0),
    ] {
        for engine in ENGINES {
            let delay = Rig::new(Layout::Mono, rate_hz, &plain_delay(engine, delay_ms))
                .measure_delay(expected);
            assert!(
                (delay - expected).abs() < 0.02,
                "{engine}, {delay_ms} ms at {rate_hz} Hz: {delay}"
            );
        }
    }
}

#[test]
fn a_rate_out_of_range_is_refused_and_does_no_harm() {
    let mut rig = Rig::stereo(&[]);
    let expected = rig.play(&input());
    let mut plugin = rig.deactivate();
    for rate_hz in [999.0, 768_001.0, 0.0, -48_000.0, 1e300, f64::NAN] {
        assert!(
            plugin.activate(Layout::Stereo, rate_hz, 512).is_err(),
            "{rate_hz} Hz"
        );
    }
    assert_eq!(
        Rig::activate(plugin, Layout::Stereo, RATE_HZ).play(&input()),
        expected
    );
}

#[test]
fn instances_share_nothing() {
    let expected = Rig::mono(&busy()).play(&input());
    let (mut rig, mut neighbour) = (Rig::mono(&busy()), Rig::mono(&busy()));
    let mut output = Vec::new();
    for (turn, block) in input().chunks(1024).enumerate() {
        neighbour.automate(
            &noise(11, 1.0, 900),
            &[(5, Change::set("delay", 1.0 + turn as f64))],
        );
        output.extend(rig.play(block));
        if turn == 9 {
            neighbour = Rig::new(Layout::Stereo, 96_000.0, &[]);
        }
    }
    assert_eq!(output, expected);
}

/// Windows has 1088 thread-local slots, and a library that is really loaded anew takes more.
#[test]
fn a_host_may_load_and_unload_the_library_any_number_of_times() {
    let first = load().save().unwrap();
    for _ in 0..1100 {
        assert_eq!(load().save().unwrap(), first);
    }
}
