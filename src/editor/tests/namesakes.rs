//! Presets that share a name, and which of them Save aims at.

use super::Rig;
use super::browser::write;
use super::saving::saved_delay_ms;
use crate::bridge::{Origin, PresetId, lock};
use crate::editor::layout;
use crate::presets::Folder;
use egui::{Event, Key, Modifiers};
use std::path::Path;
use tempfile::TempDir;

fn two_slaps() -> (TempDir, Rig) {
    let folder = tempfile::tempdir().unwrap();
    write(folder.path(), "Guitars/Slap", 140);
    write(folder.path(), "Vocals/Slap", 90);
    let rig = Rig::with_presets(folder.path());
    (folder, rig)
}

impl Rig {
    /// Loads the first preset that a search finds.
    fn pick(&mut self, words: &str) {
        self.click("Preset");
        self.key(Modifiers::COMMAND, Key::A);
        self.send(Event::Text(words.into()));
        self.press(Key::Enter);
        self.settle();
    }

    fn reopened(self, folder: &Path) -> Self {
        drop(self.harness);
        let mut rig = Self::open(self.host, layout::SIZE, Folder::at(folder));
        rig.settle();
        rig
    }

    /// The preset that Save offers to replace.
    fn aim(&mut self) -> Option<String> {
        self.settle();
        self.click("Save");
        let texts = self.texts_in(layout::DIALOG);
        self.press(Key::Escape);
        texts.into_iter().find(|text| text.contains("” in "))
    }
}

#[test]
fn save_aims_at_the_loaded_preset_in_a_new_window_in_either_slot_and_after_undo() {
    let (folder, mut rig) = two_slaps();
    rig.pick("guitars slap");
    rig.pick("vocals slap");
    rig.click("Slot B");
    rig.pick("guitars slap");
    rig.click("Slot A");
    let mut rig = rig.reopened(folder.path());
    assert_eq!(rig.aim().unwrap(), "“Slap” in Vocals");
    for (button, group) in [
        ("Undo", "Guitars"),
        ("Redo", "Vocals"),
        ("Slot B", "Guitars"),
    ] {
        rig.click(button);
        assert_eq!(rig.aim().unwrap(), format!("“Slap” in {group}"), "{button}");
        assert_eq!(rig.text("Preset"), "Slap");
    }
}

#[test]
fn a_rename_reaches_undo_and_the_other_slot_and_spares_a_namesake() {
    let (_folder, mut rig) = two_slaps();
    rig.pick("guitars slap");
    rig.pick("vocals slap");
    rig.click("Slot B");
    rig.click("Preset");
    rig.click("Rename…");
    rig.answer("Tight");
    rig.click("Close");
    for (button, aim) in [
        ("Slot A", "“Tight” in Vocals"),
        ("Undo", "“Slap” in Guitars"),
        ("Redo", "“Tight” in Vocals"),
    ] {
        rig.click(button);
        assert_eq!(rig.aim().unwrap(), aim, "{button}");
    }
}

#[test]
fn an_edited_factory_preset_or_a_pasted_one_aims_at_no_file() {
    let folder = tempfile::tempdir().unwrap();
    let mut rig = Rig::with_presets(folder.path());
    rig.load("Tape Echo");
    write(folder.path(), "Tape Echo", 777);
    write(folder.path(), "Pasted", 777);
    rig.host.set("delay", 100.0);
    let mut rig = rig.reopened(folder.path());
    assert_eq!((rig.aim(), &*rig.text("Preset")), (None, "Tape Echo *"));
    rig.click("Preset");
    rig.send(Event::Paste(r#"{"format": 1, "values": {}}"#.into()));
    rig.click("Close");
    assert_eq!((rig.aim(), &*rig.text("Preset")), (None, "Pasted"));
}

#[test]
fn with_only_a_name_save_asks_which_group_unless_one_preset_alone_has_it() {
    let (folder, mut rig) = two_slaps();
    write(folder.path(), "Drums/Room", 30);
    write(folder.path(), "Tape Echo", 777);
    for (name, aim) in [
        ("Room", Some("“Room” in Drums")),
        ("Tape Echo", None),
        ("Slap", None),
    ] {
        *lock(&rig.host.params.preset) = PresetId::new(name, Origin::Unknown);
        assert_eq!(rig.aim().as_deref(), aim, "{name}");
    }
    rig.click("Save");
    assert!(
        rig.texts_in(layout::DIALOG)
            .concat()
            .contains("Give the group.")
    );
    rig.press(Key::Tab);
    rig.answer("Vocals");
    rig.confirm("Replace");
    let delays = ["Guitars/Slap", "Vocals/Slap"].map(|name| saved_delay_ms(folder.path(), name));
    assert_eq!(delays, [Some(140), Some(12)]);
}

#[test]
fn a_bare_name_does_not_fall_to_the_namesake_that_is_left() {
    let (_folder, mut rig) = two_slaps();
    *lock(&rig.host.params.preset) = PresetId::new("Slap", Origin::Unknown);
    rig.click("Slot B");
    rig.pick("vocals slap");
    rig.click("Preset");
    rig.click("Rename…");
    rig.answer("Tight");
    rig.click("Close");
    rig.click("Slot A");
    assert_eq!((rig.aim(), &*rig.text("Preset")), (None, "Slap"));
}

#[test]
fn restoring_a_preset_leaves_its_namesake_in_the_other_slot_alone() {
    let (home, mut rig) = two_slaps();
    let folder = Folder::at(home.path());
    for file in ["Guitars/Slap.fadline", "Vocals/Slap.fadline"] {
        folder
            .delete(&folder.entry(home.path().join(file)))
            .unwrap();
    }
    rig = rig.reopened(home.path());
    // B starts as a copy of A, so its arrow goes on to the second.
    for slot in ["Slot A", "Slot B"] {
        rig.click(slot);
        rig.click("Preset");
        rig.click("Group Trash");
        rig.press(Key::ArrowDown);
        rig.settle();
        rig.click("Close");
    }
    rig.click("Preset");
    rig.click("Restore…");
    rig.confirm("Restore");
    rig.click("Close");
    assert!(rig.aim().is_some());
    rig.click("Slot A");
    assert_eq!(rig.aim(), None);
}
