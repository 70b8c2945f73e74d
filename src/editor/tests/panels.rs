//! Switches, menus, presets, and the window as a whole.

use super::{Call, Rig, assert_near};
use crate::bridge::lock;
use crate::editor::{layout, size};
use crate::effect::{DelaySync, Engine, PRESETS, Quality, Shape, Voices};
use egui::accesskit::Role;
use egui::{Color32, Event, Key, Modifiers, Rect, vec2};
use egui_kittest::kittest::Queryable;
use std::sync::atomic::Ordering;

#[test]
fn opening_playing_and_hovering_write_nothing() {
    let mut rig = Rig::new(&[("delay", 333.3), ("rate_sync", 5.0), ("feedback", -40.0)]);
    rig.play(0.5, 0.5);
    for label in ["Delay", "Rate", "Rate Sync", "Preset", "Bypass", "Resize"] {
        rig.hover(label);
    }
    assert_eq!(rig.host.take_calls(), []);
    assert_eq!(*lock(&rig.host.params.preset), "");
    assert_eq!(*lock(&rig.host.params.editor_size), None);
}

#[test]
fn every_parameter_has_a_control_that_changes_it_and_a_hint() {
    let mut rig = Rig::new(&[]);
    let usage = rig.hint();
    for parameter in crate::effect::parameters::ALL {
        let (id, name) = (parameter.id, parameter.name);
        let last = parameter.text(parameter.range().high);
        let has = |rig: &Rig, role| rig.harness.query_by_role_and_label(role, name).is_some();
        let label = if has(&rig, Role::Slider) {
            rig.drag(name, vec2(0.0, if id == "high_cut" { 30.0 } else { -30.0 }));
            name.to_owned()
        } else if has(&rig, Role::CheckBox) {
            rig.click(name);
            name.to_owned()
        } else if has(&rig, Role::ComboBox) {
            rig.click(name);
            rig.click(&last);
            name.to_owned()
        } else {
            rig.click(&format!("{name} {last}"));
            format!("{name} {last}")
        };
        assert!(!rig.host.one_gesture(id).is_empty());

        rig.hover(&label);
        let hint = rig
            .texts()
            .into_iter()
            .find(|(_, rect)| layout::HINT.intersects(*rect));
        let (text, rect) = hint.unwrap();
        assert!(
            text != usage && layout::HINT.expand(1.0).contains_rect(rect),
            "{label}"
        );
    }
    let set = rig.settings();
    assert_eq!((set.engine, set.quality), (Engine::Fir, Quality::Classic));
    assert_eq!(
        (set.shape, set.voices, set.delay_sync),
        (Shape::Random, Voices::Four, DelaySync::Whole)
    );
    rig.harness.check_accessibility();
}

#[test]
fn a_click_beside_a_menu_closes_it_and_does_nothing_else() {
    let mut rig = Rig::new(&[]);
    for beside in ["Bypass", "Mix"] {
        rig.click("Delay Sync");
        assert!(rig.shows("1/8D"));
        rig.click(beside);
        assert!(!rig.shows("1/8D"));
    }
    rig.click("Preset");
    rig.drag("Mix", vec2(0.0, -30.0));
    rig.key(Modifiers::NONE, Key::Escape);
    assert!(!rig.shows("Tape Echo"));
    assert_eq!(rig.host.take_calls(), []);
}

#[test]
fn next_walks_through_every_preset_and_leaves_bypass_alone() {
    let mut rig = Rig::new(&[("bypass", 1.0), ("dither", 1.0)]);
    for preset in PRESETS.iter().cycle().skip(1).take(PRESETS.len()) {
        rig.click("Next preset");
        assert_eq!(rig.text("Preset"), preset.name);
        assert_eq!(*lock(&rig.host.params.preset), preset.name);
        for ((id, value), (_, wanted)) in rig.settings().values().zip(preset.settings.values()) {
            let wanted = if id == "bypass" { 1.0 } else { wanted };
            assert_near(value, wanted, 1e-4 * wanted.abs().max(1.0));
        }
        let calls = rig.host.take_calls();
        for (index, call) in calls.iter().enumerate() {
            if let Call::Set(id, _) = call {
                assert!(calls[..index].contains(&Call::Begin(id.clone())));
                assert!(calls[index..].contains(&Call::End(id.clone())));
            }
        }
    }
    rig.click("Previous preset");
    assert_eq!(rig.text("Preset"), PRESETS.last().unwrap().name);
}

#[test]
fn an_edited_preset_is_marked_until_it_is_chosen_again() {
    let mut rig = Rig::new(&[]);
    rig.click("Preset");
    rig.click("Tape Echo");
    rig.click("Bypass");
    rig.host.modulate("mix", 0.2);
    rig.harness.step();
    assert_eq!(rig.text("Preset"), "Tape Echo");

    rig.host.set("depth", 0.36);
    rig.harness.step();
    assert_eq!(rig.text("Preset"), "Tape Echo *");
    rig.click("Preset");
    rig.click("Tape Echo");
    assert_eq!(rig.text("Preset"), "Tape Echo");
}

#[test]
fn a_preset_shows_at_once_in_a_host_that_returns_nothing() {
    let mut rig = Rig::new(&[]);
    rig.host.idle.store(true, Ordering::Relaxed);
    rig.click("Preset");
    rig.click("Slapback");
    assert_eq!(
        [rig.text("Preset"), rig.text("Delay")],
        ["Slapback", "95.00 ms"]
    );
}

#[test]
fn a_saved_name_that_is_no_preset_is_not_shown() {
    let mut rig = Rig::new(&[]);
    *lock(&rig.host.params.preset) = "\0?".repeat(10_000);
    rig.harness.step();
    assert_eq!(rig.text("Preset"), "Custom");
    rig.click("Next preset");
    assert_eq!(rig.text("Preset"), PRESETS[0].name);
}

#[test]
fn depth_shows_its_sweep_in_milliseconds() {
    assert!(Rig::new(&[]).shows("9.60 – 14.4 ms"));
    assert!(Rig::new(&[("delay", 1500.0), ("depth", 100.0)]).shows("0.100 – 2000 ms"));
}

#[test]
fn feedback_shows_the_time_to_fall_by_60_db() {
    // A tenth a pass is 20 dB, so three passes.
    assert!(Rig::new(&[("delay", 500.0), ("feedback", -10.0)]).shows("decay 1.5 s"));
    assert!(Rig::new(&[("feedback", 100.0)]).shows("endless"));
    assert!(Rig::new(&[]).shows("no repeats"));
}

#[test]
fn a_synced_knob_fades_and_shows_the_value_in_force() {
    let ink = |rig: &Rig, label: &str| -> Color32 {
        let found = rig.shapes().find_map(|shape| match shape {
            egui::Shape::Text(text) if text.galley.text() == label => Some(text),
            _ => None,
        });
        let text = found.unwrap();
        let colour = text.galley.rows[0].visuals.mesh.vertices[0].color;
        colour.gamma_multiply(text.opacity_factor)
    };
    let mut rig = Rig::new(&[]);
    assert_eq!(ink(&rig, "Delay"), ink(&rig, "Glide"));

    rig.transport.tempo_bpm = Some(100.0);
    for (menu, length) in [("Delay Sync", "1/8"), ("Rate Sync", "1/1")] {
        rig.click(menu);
        rig.click(length);
    }
    rig.send(Event::PointerGone);
    rig.play(0.5, 0.1);
    assert_eq!(
        [rig.text("Delay"), rig.text("Rate")],
        ["300.0 ms", "0.417 Hz"]
    );
    assert!(rig.shows("240 – 360 ms"));
    for label in ["Delay", "Rate"] {
        assert!(ink(&rig, label).a() < ink(&rig, "Glide").a() / 2);
    }
    rig.hover("Delay");
    assert_eq!(rig.hint(), "Delay has no effect while Delay Sync is on.");
}

#[test]
fn the_grip_resizes_in_proportion_and_the_size_is_saved() {
    let mut rig = Rig::new(&[]);
    rig.drag("Resize", vec2(450.0, 280.0));
    assert_eq!(*lock(&rig.host.params.editor_size), Some([1350, 840]));
    rig.drag("Resize", vec2(-1200.0, -100.0));
    assert_eq!(*lock(&rig.host.params.editor_size), Some(size::LEAST));
}

#[test]
fn a_loaded_size_is_held_within_the_limits() {
    let mut rig = Rig::new(&[]);
    for (loaded, expected) in [
        ([1080, 672], [1080, 672]),
        ([0, 0], size::LEAST),
        ([u32::MAX; 2], size::GREATEST),
    ] {
        *lock(&rig.host.params.editor_size) = Some(loaded);
        rig.harness.run_steps(3);
        let window = rig.harness.ctx.viewport_rect().size();
        assert_eq!([window.x as u32, window.y as u32], expected);
    }
}

#[test]
fn no_text_is_cut_off_or_runs_into_other_text() {
    let mut cases: Vec<Vec<_>> = PRESETS
        .iter()
        .map(|p| p.settings.values().collect())
        .collect();
    cases.push(vec![
        ("delay", 0.1),
        ("depth", 100.0),
        ("rate", 20.0),
        ("feedback", -99.9),
        ("engine", 1.0),
    ]);
    cases.push(vec![
        ("delay", 2000.0),
        ("depth", 100.0),
        ("rate", 20.0),
        ("output", 12.0),
        ("high_cut", 19_000.0),
    ]);
    for scale in [0.8, 1.0, 2.0] {
        for (index, values) in cases.iter().enumerate() {
            let mut rig = Rig::sized(layout::SIZE * scale, values);
            // The star makes the name as long as it gets.
            *lock(&rig.host.params.preset) = PRESETS[index % PRESETS.len()].name.into();
            rig.host.set("glide", 5000.0);
            rig.play(0.9, 0.3);
            let window = Rect::from_min_size(egui::Pos2::ZERO, layout::SIZE * scale);
            let texts = rig.texts();
            for (index, (text, rect)) in texts.iter().enumerate() {
                assert!(window.contains_rect(*rect), "{text:?} leaves the window");
                // FIR's two pointers may meet.
                for (other, other_rect) in texts[..index].iter().filter(|(other, _)| other != "R") {
                    assert!(
                        !rect.shrink(0.5).intersects(other_rect.shrink(0.5)),
                        "{text:?} runs into {other:?} at {scale}"
                    );
                }
            }
        }
    }
}
