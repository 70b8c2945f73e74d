//! Finding and loading presets.

use super::{CLIPBOARD, Call, Rig, assert_near};
use crate::bridge::lock;
use crate::editor::keys::{self, Need};
use crate::effect::PRESETS;
use egui::accesskit::Role;
use egui::epaint::text::{FallbackRequest, MissingGlyphPolicy};
use egui::{Event, Key, Modifiers, OutputCommand, vec2};
use egui_kittest::kittest::{NodeT, Queryable};
use std::fs;
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// Puts a preset in the folder, as another program would.
pub fn write(folder: &Path, name: &str, delay_ms: u32) {
    let path = folder.join(format!("{name}.fadline"));
    fs::create_dir_all(path.parent().unwrap()).unwrap();
    fs::write(
        path,
        format!(r#"{{"format": 1, "values": {{"delay": {delay_ms}}}}}"#),
    )
    .unwrap();
}

impl Rig {
    /// The presets that the browser has in view.
    pub fn rows(&self) -> Vec<String> {
        let rows = self.harness.query_all_by_role(Role::MenuItem);
        let labels = rows.filter_map(|row| row.accesskit_node().label());
        labels
            .filter(|label| !label.starts_with("Group "))
            .collect()
    }
}

#[test]
fn next_walks_through_every_preset_and_leaves_bypass_and_freeze_alone() {
    let mut rig = Rig::new(&[("bypass", 1.0), ("freeze", 1.0), ("dither", 1.0)]);
    for preset in PRESETS.iter().cycle().skip(1).take(PRESETS.len()) {
        rig.click("Next preset");
        assert_eq!(rig.text("Preset"), preset.name);
        assert_eq!(lock(&rig.host.params.preset).name, preset.name);
        for ((id, value), (_, wanted)) in rig.settings().values().zip(preset.settings.values()) {
            let wanted = if ["bypass", "freeze"].contains(&id) {
                1.0
            } else {
                wanted
            };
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
    rig.load("Tape Echo");
    rig.click("Bypass");
    rig.host.modulate("mix", 0.2);
    rig.harness.step();
    assert_eq!(rig.text("Preset"), "Tape Echo");

    rig.host.set("depth", 0.36);
    rig.harness.step();
    assert_eq!(rig.text("Preset"), "Tape Echo *");
    rig.load("Tape Echo");
    assert_eq!(rig.text("Preset"), "Tape Echo");
}

#[test]
fn a_preset_shows_at_once_in_a_host_that_returns_nothing() {
    let mut rig = Rig::new(&[]);
    rig.host.idle.store(true, Ordering::Relaxed);
    rig.load("Slapback");
    assert_eq!(
        [rig.text("Preset"), rig.text("Delay")],
        ["Slapback", "95.00 ms"]
    );
}

#[test]
fn a_saved_name_is_shown_even_with_no_such_preset_unless_it_is_garbage() {
    let mut rig = Rig::new(&[]);
    lock(&rig.host.params.preset).name = "From another machine".into();
    rig.harness.step();
    assert_eq!(rig.text("Preset"), "From another machine");
    lock(&rig.host.params.preset).name = "\0?".repeat(10_000);
    rig.harness.step();
    assert_eq!(rig.text("Preset"), "Custom");
    rig.click("Next preset");
    assert_eq!(rig.text("Preset"), PRESETS[0].name);
}

#[test]
fn a_locked_mix_stays_and_does_not_count_as_an_edit() {
    let mut rig = Rig::new(&[("mix", 100.0)]);
    rig.click("Lock Mix");
    assert!(rig.host.params.mix_locked.load(Ordering::Relaxed));
    rig.load("Tape Echo");
    assert_eq!(
        [rig.text("Preset"), rig.text("Mix")],
        ["Tape Echo", "100 %"]
    );
    rig.click("Lock Mix");
    assert_eq!(rig.text("Preset"), "Tape Echo *");
}

#[test]
fn the_arrow_keys_play_presets_and_change_the_group() {
    let mut rig = Rig::new(&[]);
    rig.click("Preset");
    rig.harness.check_accessibility();
    for (key, place) in [
        (Key::ArrowDown, 1),
        (Key::ArrowUp, 0),
        (Key::ArrowUp, PRESETS.len() - 1),
    ] {
        rig.press(key);
        assert_eq!(rig.text("Preset"), PRESETS[place].name);
        assert!(rig.has(PRESETS[place].name), "it is out of view");
    }
    let second = PRESETS.chunk_by(|a, b| a.group == b.group).nth(1).unwrap();
    for key in [Key::ArrowRight, Key::ArrowRight, Key::ArrowDown] {
        rig.press(key);
    }
    assert_eq!(rig.rows(), Vec::from_iter(second.iter().map(|it| it.name)));
    rig.press(Key::Enter);
    assert_eq!(rig.text("Preset"), second[0].name);
    assert_eq!(
        (rig.has("Search"), rig.keys_needed()),
        (false, Need::Nothing)
    );
}

#[test]
fn a_search_finds_words_in_names_and_groups_whatever_their_case_and_accents() {
    let folder = tempfile::tempdir().unwrap();
    write(folder.path(), "Zoë/Café Wall", 111);
    write(folder.path(), "Zoë/Garden", 222);
    let mut rig = Rig::with_presets(folder.path());
    rig.click("Preset");
    rig.click(&format!("Group {}", PRESETS[0].group));
    rig.type_text("ZOE");
    assert_eq!(rig.rows(), ["Café Wall", "Garden"]);
    rig.type_text(" cafe!");
    assert!(rig.shows("No preset has all of those words."));
    rig.press(Key::ArrowDown);
    rig.press(Key::Backspace);
    rig.press(Key::Enter);
    rig.settle();
    assert_eq!(
        [rig.text("Preset"), rig.text("Delay")],
        ["Café Wall", "111.0 ms"]
    );
}

#[test]
fn the_space_bar_stays_with_the_host_until_a_search_has_begun() {
    let mut rig = Rig::new(&[]);
    rig.click("Preset");
    rig.type_text(" ");
    assert_eq!(
        (rig.text("Search").as_str(), rig.keys_needed()),
        ("", Need::List)
    );
    let stroke = |key| Event::Key {
        key,
        physical_key: None,
        pressed: true,
        repeat: false,
        modifiers: Modifiers::NONE,
    };
    let events = [
        stroke(Key::Space),
        stroke(Key::E),
        Event::Text("e".into()),
        stroke(Key::Space),
    ];
    let passed = String::from_iter(keys::hosts_strokes(&events, Need::List).map(|it| it.key));
    assert_eq!(passed, " ");
    rig.type_text("e ");
    assert_eq!(
        (rig.text("Search").as_str(), rig.keys_needed()),
        ("e ", Need::Text)
    );
}

#[test]
fn a_file_from_outside_appears_and_a_broken_one_says_why_and_is_passed() {
    let folder = tempfile::tempdir().unwrap();
    let mut rig = Rig::with_presets(folder.path());
    rig.click("Preset");
    write(folder.path(), "A", 111);
    fs::write(folder.path().join("B.fadline"), r#"{"format": 1, "val"#).unwrap();
    write(folder.path(), "C", 333);
    rig.settle();
    rig.click("Group My presets");
    assert_eq!(rig.rows(), ["A", "B", "C"]);
    for (name, delay, fails) in [
        ("A", "111.0 ms", false),
        ("A", "111.0 ms", true),
        ("C", "333.0 ms", false),
    ] {
        rig.press(Key::ArrowDown);
        rig.settle();
        assert_eq!([rig.text("Preset"), rig.text("Delay")], [name, delay]);
        assert_eq!(rig.hint() == "Cannot load B.fadline: it is cut off.", fails);
    }
}

#[test]
fn of_5000_presets_only_those_in_view_are_drawn_and_all_can_be_reached() {
    let folder = tempfile::tempdir().unwrap();
    (0..5000).for_each(|index| {
        write(
            folder.path(),
            &format!("Bank {}/Take {index}", index / 50),
            100,
        )
    });
    let mut rig = Rig::with_presets(folder.path());
    rig.click("Preset");
    assert!(rig.shapes().count() < 2000 && rig.rows().len() == 18);
    rig.hover(PRESETS[0].name);
    rig.wheel(-1.0, Modifiers::NONE);
    assert_eq!(rig.rows()[0], PRESETS[3].name);
    rig.drag("Scroll Presets", vec2(0.0, 300.0));
    assert_eq!(rig.rows()[17], "Take 4999");
    rig.drag("Scroll Groups", vec2(0.0, 300.0));
    rig.click("Group Bank 98");
    assert_eq!(rig.rows()[0], "Take 4900");
    rig.type_text("take 4321");
    assert_eq!(rig.rows(), ["Take 4321"]);
}

#[test]
fn settings_are_copied_as_text_and_pasted_as_one_step() {
    let mut from = Rig::new(&[("delay", 321.0), ("shape", 3.0), ("freeze", 1.0)]);
    from.click("Preset");
    let place = from.hover("Copy");
    from.button(place, true);
    from.harness
        .input_mut()
        .events
        .push(super::button(place, false));
    from.harness.step();
    let [OutputCommand::CopyText(text)] = &from.harness.output().platform_output.commands[..]
    else {
        panic!("nothing was copied");
    };

    let mut rig = Rig::new(&[]);
    rig.click("Preset");
    for (clipboard, message) in [
        (
            Ok("Dear Sam".into()),
            "Cannot paste what is on the clipboard: it is not a Fadline preset.",
        ),
        (
            Err("it is busy".into()),
            "Cannot read any text from the clipboard: it is busy.",
        ),
    ] {
        CLIPBOARD.set(clipboard);
        rig.click("Paste");
        assert_eq!(
            (rig.hint().as_str(), rig.host.take_calls()),
            (message, vec![])
        );
    }
    CLIPBOARD.set(Ok(text.clone()));
    rig.click("Paste");
    assert_eq!(
        [rig.text("Preset"), rig.text("Delay")],
        ["Pasted", "321.0 ms"]
    );
    assert_eq!(
        (rig.settings().shape, rig.settings().freeze),
        (from.settings().shape, false)
    );
    rig.click("Close");
    rig.click("Undo");
    assert_eq!(
        [rig.text("Preset"), rig.text("Delay")],
        [PRESETS[0].name, "12.00 ms"]
    );

    // This is how Ctrl-V arrives.
    rig.click("Preset");
    rig.send(Event::Paste(text.clone()));
    assert_eq!([rig.text("Search"), rig.text("Delay")], ["", "321.0 ms"]);
}

#[test]
fn an_unusable_file_shows_why_and_the_arrows_in_the_header_pass_it() {
    let folder = tempfile::tempdir().unwrap();
    write(folder.path(), "A", 111);
    fs::write(folder.path().join("Bank.zip"), b"PK\x03\x04").unwrap();
    let mut rig = Rig::with_presets(folder.path());
    rig.click("Previous preset");
    rig.settle();
    assert_eq!(rig.text("Preset"), "A");
    rig.click("Preset");
    assert!(rig.has("Bank.zip") && rig.shows("it is a zip, so unpack it first"));
}

#[test]
fn an_ignored_id_is_named_until_the_next_preset() {
    let folder = tempfile::tempdir().unwrap();
    let text = r#"{"format": 1, "values": {"delay": 99, "feedbak": 41}}"#;
    fs::write(folder.path().join("Typo.fadline"), text).unwrap();
    let mut rig = Rig::with_presets(folder.path());
    rig.load("Typo");
    rig.send(Event::PointerGone);
    assert_eq!(rig.hint(), "Loaded “Typo”, but ignored “feedbak”.");
    rig.click("Next preset");
    rig.send(Event::PointerGone);
    assert!(!rig.hint().contains("feedbak"));
}

#[test]
fn only_a_name_in_another_script_has_the_systems_fonts_read() {
    let mut rig = Rig::new(&[]);
    let is_asked = Arc::new(AtomicBool::new(false));
    let witness = is_asked.clone();
    let provider = move |_: &FallbackRequest<'_>| {
        witness.store(true, Ordering::Relaxed);
        None
    };
    rig.harness.ctx.set_font_providers(vec![Arc::new(provider)]);
    for label in ["Depth", "Delay Sync", "Save", "Preset"] {
        rig.play(0.5, 0.1);
        rig.click(label);
        rig.press(Key::Escape);
    }
    assert!(!is_asked.load(Ordering::Relaxed));
    (rig.harness.ctx).set_missing_glyph_policy(MissingGlyphPolicy::Tofu);
    lock(&rig.host.params.preset).name = "やまびこ".into();
    rig.harness.run_steps(2);
    assert!(is_asked.load(Ordering::Relaxed));
}
