//! Saving, renaming and deleting presets.

use super::browser::write;
use super::{Rig, assert_near};
use crate::editor::keys::Need;
use crate::editor::layout;
use crate::effect::PRESETS;
use crate::presets::{Entry, Folder};
use egui::{Event, Key, Modifiers};
use std::fs;
use std::path::Path;

fn saved_delay_ms(folder: &Path, name: &str) -> Option<u32> {
    let settings = Entry::file(folder.join(format!("{name}.fadline")))
        .read()
        .ok()?;
    Some(settings.delay_ms.round() as u32)
}

impl Rig {
    /// Types over what the dialog's field holds, and presses Enter.
    fn answer(&mut self, text: &str) {
        self.key(Modifiers::COMMAND, Key::A);
        self.send(Event::Text(text.into()));
        self.press(Key::Enter);
        self.settle();
    }

    fn confirm(&mut self, button: &str) {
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
        ("a/b", "/"),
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
        // Undo and redo bring back only the name and the values.
        rig.confirm("Undo");
        rig.confirm("Redo");
        assert!(!rig.text("Preset").ends_with('*'));
        rig.click("Save");
        assert_eq!(rig.has("Replace"), is_own);
        rig.click("Cancel");
    }
    assert_eq!(rig.text("Preset"), PRESETS[1].name);
}
