//! Undo, redo and the two slots.

use super::Rig;
use crate::editor::layout;
use crate::effect::PRESETS;
use crate::presets::Folder;
use egui::{Modifiers, vec2};

impl Rig {
    fn sound(&self) -> [String; 4] {
        ["Preset", "Mix", "Feedback", "Delay"].map(|label| self.text(label))
    }
}

#[test]
fn a_drag_a_run_of_the_wheel_and_a_preset_are_one_step_each() {
    let mut rig = Rig::new(&[]);
    let mut sounds = vec![rig.sound()];
    rig.drag("Mix", vec2(0.0, -60.0));
    sounds.push(rig.sound());
    for knob in ["Feedback", "Delay"] {
        rig.hover(knob);
        (0..3).for_each(|_| rig.wheel(1.0, Modifiers::NONE));
        sounds.push(rig.sound());
    }
    rig.load("Tape Echo");
    sounds.push(rig.sound());

    for sound in sounds.iter().rev().skip(1) {
        rig.click("Undo");
        assert_eq!(rig.sound(), *sound);
    }
    assert_eq!(rig.hint(), "There is nothing to undo.");
    for sound in &sounds[1..] {
        rig.click("Redo");
        assert_eq!(rig.sound(), *sound);
    }
    assert_eq!(rig.hint(), "There is nothing to redo.");
}

#[test]
fn an_undo_is_a_gesture_for_the_host_and_a_new_edit_ends_what_could_be_redone() {
    let mut rig = Rig::new(&[]);
    rig.hover("Mix");
    rig.wheel(5.0, Modifiers::NONE);
    // The run of the wheel is not over yet.
    rig.click("Undo");
    assert_eq!(rig.text("Mix"), "50.0 %");
    rig.host.take_calls();
    rig.click("Redo");
    assert_eq!(rig.host.one_gesture("mix"), [0.6]);
    rig.click("Undo");
    rig.click("Invert");
    rig.click("Redo");
    assert_eq!(rig.text("Mix"), "50.0 %");
}

#[test]
fn automation_bypass_and_freeze_stay_out_of_the_history() {
    let mut rig = Rig::new(&[]);
    rig.host.set("delay", 100.0);
    rig.drag("Mix", vec2(0.0, -60.0));
    rig.host.set("feedback", 30.0);
    rig.host.set("mix", 10.0);
    rig.click("Freeze");
    rig.click("Bypass");
    rig.click("Undo");
    assert_eq!(rig.sound()[1..], ["50.0 %", "30.0 %", "100.0 ms"]);
    assert_eq!(rig.hint(), "There is nothing to undo.");
    assert!(rig.settings().freeze && rig.settings().bypass);
    rig.click("Redo");
    assert_eq!(rig.text("Mix"), "75.0 %");
}

#[test]
fn each_slot_keeps_its_settings_its_name_and_its_steps_even_in_another_window() {
    let mut rig = Rig::new(&[]);
    rig.drag("Mix", vec2(0.0, -60.0));
    let a = rig.sound();
    rig.click("Slot B");
    assert_eq!(rig.sound(), a);
    rig.load("Tape Echo");
    let b = rig.sound();

    drop(rig.harness);
    let mut rig = Rig::open(rig.host, layout::SIZE, Folder::of_user());
    rig.click("Freeze");
    for (button, sound) in [
        ("Slot A", &a),
        ("Slot A", &a),
        ("Slot B", &b),
        ("Undo", &a),
        ("Redo", &b),
        ("Slot A", &a),
    ] {
        rig.click(button);
        assert_eq!(rig.sound(), *sound, "{button}");
    }
    rig.click("Undo");
    assert_eq!(rig.sound()[..2], [PRESETS[0].name, "50.0 %"]);
    assert!(rig.settings().freeze);
}

#[test]
fn a_copy_to_the_other_slot_is_silent_and_can_be_undone_there() {
    let mut rig = Rig::new(&[]);
    let a = rig.sound();
    rig.click("Slot B");
    rig.load("Tape Echo");
    let b = rig.sound();
    rig.host.take_calls();
    rig.click("Copy B to A");
    rig.click("Slot A");
    assert_eq!((rig.sound(), rig.host.take_calls()), (b, vec![]));
    rig.click("Undo");
    assert_eq!(rig.sound(), a);
}
