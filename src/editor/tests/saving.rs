//! Saving, renaming and deleting presets.

use super::browser::write;
use super::{Rig, assert_near};
use crate::editor::keys::Need;
use crate::editor::layout;
use crate::effect::PRESETS;
use crate::presets::Folder;
use egui::epaint::text::MissingGlyphPolicy;
use egui::{Event, Key, Modifiers};
use std::fs;
use std::path::Path;

pub fn saved_delay_ms(folder: &Path, name: &str) -> Option<u32> {
    let entry = Folder::at(folder).entry(folder.join(format!("{name}.fadline")));
    Some(entry.settings().ok()?.delay_ms.round() as u32)
}

impl Rig {
    /// Types over what the dialog's field holds, and presses Enter.
    pub fn answer(&mut self, text: &str) {
        self.key(Modifiers::COMMAND, Key::A);
        self.send(Event::Text(text.into()));
        self.press(Key::Enter);
        self.settle();
    }

    /// Reads for a moment, and clicks.
    pub fn confirm(&mut self, button: &str) {
        self.wait(0.7);
        self.click(button);
        self.settle();
    }
}

#[test]
fn a_preset_is_saved_in_a_group_without_modulation_and_known_to_the_next_window() {
    let folder = tempfile::tempdir().unwrap();
    let mut rig = Rig::with_presets(folder.path());
    rig.host.set("delay", 250.0);
    rig.host.modulate("delay", 0.1);
    rig.click("Save");
    assert_eq!(
        (rig.text("Name").as_str(), rig.keys_needed()),
        (PRESETS[0].name, Need::Text)
    );
    rig.type_text("Big Room");
    rig.press(Key::Tab);
    rig.answer("Vocals");
    assert_eq!(saved_delay_ms(folder.path(), "Vocals/Big Room"), Some(250));
    assert_eq!(
        [rig.text("Preset"), rig.hint()],
        ["Big Room", "Saved “Big Room”."]
    );
    assert_eq!(
        (rig.keys_needed(), rig.host.take_calls()),
        (Need::Nothing, vec![])
    );

    drop(rig.harness);
    let mut rig = Rig::open(rig.host, layout::SIZE, Folder::at(folder.path()));
    rig.host.set("delay", 260.0);
    rig.settle();
    assert_eq!(rig.text("Preset"), "Big Room *");
}

#[test]
fn saving_over_a_preset_asks_first() {
    let folder = tempfile::tempdir().unwrap();
    write(folder.path(), "Mine", 100);
    write(folder.path(), "Other", 200);
    let mut rig = Rig::with_presets(folder.path());
    rig.load("Mine");
    rig.host.set("delay", 300.0);
    for (answer, delay_ms, name) in [("Cancel", 100, "Mine *"), ("Replace", 300, "Mine")] {
        rig.click("Save");
        assert!(rig.shows("“Mine” in My presets"));
        rig.confirm(answer);
        assert_eq!(saved_delay_ms(folder.path(), "Mine"), Some(delay_ms));
        assert_eq!(rig.text("Preset"), name);
    }

    rig.click("Save");
    rig.click("Save as…");
    rig.answer("other");
    rig.confirm("Cancel");
    assert_eq!(rig.text("Name"), "other");
    rig.confirm("Save preset");
    assert_eq!(saved_delay_ms(folder.path(), "Other"), Some(200));
    rig.confirm("Replace");
    assert_eq!(saved_delay_ms(folder.path(), "Other"), Some(300));
    assert_eq!(rig.text("Preset"), "Other");
    rig.click("Preset");
    assert!(rig.has("Other"), "the search for the first preset hides it");
}

#[test]
fn a_bad_name_or_a_failing_disk_is_explained_and_what_was_typed_stays() {
    let parent = tempfile::tempdir().unwrap();
    let folder = parent.path().join("Presets");
    fs::write(&folder, "in the way").unwrap();
    let mut rig = Rig::with_presets(&folder);
    rig.click("Save");
    for (name, cause) in [
        (".b", "dot"),
        ("CON", "Windows"),
        ("Good", "a file is in the place of its folder"),
    ] {
        rig.answer(name);
        let texts = rig.texts_in(layout::DIALOG);
        assert!(
            texts
                .iter()
                .any(|text| text.contains(cause) && text.ends_with('.')),
            "{texts:?}"
        );
        assert_eq!(
            [rig.text("Name"), rig.text("Preset")],
            [name, PRESETS[0].name]
        );
    }
    fs::remove_file(&folder).unwrap();
    rig.confirm("Save preset");
    assert_eq!(saved_delay_ms(&folder, "Good"), Some(12));
}

#[test]
fn renaming_and_deleting_ask_before_a_preset_is_lost_and_leave_the_sound() {
    let folder = tempfile::tempdir().unwrap();
    write(folder.path(), "First", 100);
    write(folder.path(), "Second", 200);
    let files = || ["First", "Second", "Third"].map(|name| saved_delay_ms(folder.path(), name));
    let mut rig = Rig::with_presets(folder.path());
    rig.click("Preset");
    rig.click("Delete…");
    assert_eq!(
        rig.hint(),
        "Only presets of your own can be renamed or deleted."
    );

    rig.click("Group My presets");
    rig.confirm("First");
    rig.click("Rename…");
    rig.answer("Third");
    assert_eq!(files(), [None, Some(200), Some(100)]);
    assert!(rig.text("Preset") == "Third" && rig.has("Third") && !rig.has("First"));
    rig.click("Rename…");
    rig.answer("Second");
    assert_eq!(files(), [None, Some(200), Some(100)]);
    rig.confirm("Replace");
    assert_eq!(files(), [None, Some(100), None]);

    for (answer, left) in [("Cancel", Some(100)), ("Delete", None)] {
        rig.click("Delete…");
        rig.confirm(answer);
        assert_eq!(
            (files(), rig.has("Second")),
            ([None, left, None], left.is_some())
        );
    }
    assert_near(rig.settings().delay_ms, 100.0, 1e-3);
}

#[test]
fn a_preset_of_ones_own_may_have_a_factory_presets_name() {
    let folder = tempfile::tempdir().unwrap();
    write(folder.path(), PRESETS[1].name, 777);
    let mut rig = Rig::with_presets(folder.path());
    for (arrow, is_own) in [
        ("Previous preset", true),
        ("Next preset", false),
        ("Next preset", false),
    ] {
        rig.confirm(arrow);
        rig.confirm("Undo");
        rig.confirm("Redo");
        assert!(!rig.text("Preset").ends_with('*'));
        rig.click("Save");
        assert_eq!(rig.has("Replace"), is_own);
        rig.click("Cancel");
    }
    assert_eq!(rig.text("Preset"), PRESETS[1].name);
}

#[test]
fn the_trash_gives_back_what_was_replaced_and_what_was_deleted() {
    let folder = tempfile::tempdir().unwrap();
    write(folder.path(), "Vocals/Slap", 100);
    let saved = || saved_delay_ms(folder.path(), "Vocals/Slap");
    let mut rig = Rig::with_presets(folder.path());
    rig.load("Slap");
    rig.host.set("delay", 300.0);
    rig.click("Save");
    rig.confirm("Replace");
    assert_eq!(saved(), Some(300));

    rig.click("Preset");
    rig.click("Group Trash");
    assert!(rig.shows("Vocals, replaced just now"));
    rig.confirm("Slap");
    assert_eq!(rig.text("Delay"), "100.0 ms");
    rig.click("Restore…");
    rig.answer("Old Slap");
    assert_eq!(saved_delay_ms(folder.path(), "Vocals/Old Slap"), Some(100));
    assert!(rig.text("Preset") == "Old Slap" && !rig.has("Group Trash"));

    rig.confirm("Slap");
    rig.click("Delete…");
    rig.confirm("Delete");
    assert_eq!(saved(), None);
    rig.click("Group Trash");
    rig.confirm("Slap");
    rig.click("Restore…");
    rig.confirm("Restore");
    assert_eq!(saved(), Some(300));
    rig.click("Close");
    rig.click("Save");
    assert!(rig.shows("“Slap” in Vocals"));
}

#[test]
fn neither_a_double_click_nor_a_held_key_answers_the_question_that_it_raises() {
    let folder = tempfile::tempdir().unwrap();
    write(folder.path(), "Mine", 100);
    let mut rig = Rig::with_presets(folder.path());
    rig.click("Save");
    rig.type_text("Mine");
    let place = rig.hover("Save preset");
    rig.wait(1.0);
    for _ in 0..2 {
        rig.button(place, true);
        rig.button(place, false);
        rig.settle();
    }
    assert!(rig.has("Replace"));
    for (key, button) in [(Key::Escape, "Save preset"), (Key::Enter, "Replace")] {
        for _ in 0..4 {
            rig.harness.key_down(key);
            rig.settle();
        }
        rig.harness.key_up(key);
        assert!(rig.has(button), "{key:?}");
    }
    assert_eq!(saved_delay_ms(folder.path(), "Mine"), Some(100));
}

#[test]
fn saved_numbers_are_as_they_were_typed_or_stepped_to() {
    let folder = tempfile::tempdir().unwrap();
    let mut rig = Rig::with_presets(folder.path());
    for (knob, text) in [("Delay", "90"), ("Feedback", "1"), ("Rate", "0.35")] {
        rig.enter(knob, text);
    }
    rig.click("Mix");
    (0..30).for_each(|_| rig.press(Key::ArrowUp));
    rig.click("Save");
    rig.answer("Mine");
    let text = fs::read_to_string(folder.path().join("Mine.fadline")).unwrap();
    for line in [
        "delay\": 90,",
        "feedback\": 1,",
        "rate\": 0.35,",
        "mix\": 80,",
    ] {
        assert!(text.contains(line), "{text}");
    }
}

#[test]
fn a_name_is_typed_and_shown_in_any_script() {
    let folder = tempfile::tempdir().unwrap();
    let mut rig = Rig::with_presets(folder.path());
    // This machine may have no font for some. The tests in a real window look at the letters.
    (rig.harness.ctx).set_missing_glyph_policy(MissingGlyphPolicy::Tofu);
    let names = [
        "Dub 1/8",
        "やまびこ",
        "메아리",
        "صدى طويل",
        "הֵד ארוך 2",
        "B♭ ♪ 🎸",
        "प्रतिध्वनि",
    ];
    for name in names {
        rig.click("Preset");
        rig.click("Save as…");
        rig.type_text(&format!("{name}x"));
        for key in [
            Key::Home,
            Key::ArrowRight,
            Key::End,
            Key::Backspace,
            Key::Enter,
        ] {
            rig.press(key);
        }
        rig.settle();
        assert_eq!(rig.text("Preset"), name);
        rig.click("Close");
    }
}
