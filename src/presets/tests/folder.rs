use super::echo;
use crate::effect::PRESETS;
use crate::presets::IfTaken::{Refuse, Replace};
use crate::presets::{Entry, Error, Folder, atomic};
use std::fs;
use std::io::{self, Write};
use tempfile::TempDir;

fn empty() -> (TempDir, Folder) {
    let home = tempfile::tempdir().unwrap();
    let folder = Folder::at(home.path().join("Fadline/Presets"));
    (home, folder)
}

fn own(folder: &Folder) -> Vec<String> {
    let entries = folder.listing(&folder.files(|| true));
    let shown = |entry: &Entry| format!("{}|{}", entry.group, entry.name);
    entries[PRESETS.len()..].iter().map(shown).collect()
}

#[test]
fn a_name_is_safe_or_refused() {
    let (home, folder) = empty();
    let long = "é".repeat(128);
    for name in [
        "", " ", "a/b", "..\\b", "../b", "..", ".b", "a:b", "a?", "a\nb", "CON", "nul.1", "Com1 ",
        "lpt²", &long,
    ] {
        let outcome = folder.save("", name, &echo(1.0), Replace);
        assert!(matches!(outcome, Err(Error::Name(_))), "{name:?}");
    }
    for group in ["..", "a/../..", "aux", "dots.", "C:"] {
        let outcome = folder.save(group, "a", &echo(1.0), Replace);
        assert!(matches!(outcome, Err(Error::Name(_))), "{group:?}");
    }
    assert_eq!(fs::read_dir(home.path()).unwrap().count(), 0);

    for name in ["v1.2", "Wait...", "Écho 日本", "Console", "COM10"] {
        let entry = folder.save("", name, &echo(2.0), Refuse).unwrap();
        assert_eq!((&*entry.name, entry.read().unwrap()), (name, echo(2.0)));
    }
    let entry = folder
        .save(" A / B", " Dub.fadline", &echo(2.0), Refuse)
        .unwrap();
    assert_eq!([entry.group, entry.name], ["A/B", "Dub"]);
}

#[test]
fn a_taken_name_is_reported_however_it_is_spelled() {
    let (_home, folder) = empty();
    let first = folder.save("Dub", "Écho", &echo(1.0), Refuse).unwrap();
    for name in ["Écho", "éCHO ", "E\u{301}cho"] {
        let outcome = folder.save("dub", name, &echo(2.0), Refuse);
        assert!(matches!(outcome, Err(Error::Taken(entry)) if entry == first));
    }
    assert_eq!(first.read().unwrap(), echo(1.0));
    assert_eq!(
        folder.save("dub", "écho", &echo(2.0), Replace).unwrap(),
        first
    );
    assert_eq!(first.read().unwrap(), echo(2.0));
    assert_eq!(own(&folder), ["Dub|Écho"]);
}

#[test]
fn a_rename_replaces_only_when_told_to() {
    let (_home, folder) = empty();
    let a = folder.save("", "a", &echo(1.0), Refuse).unwrap();
    let b = folder.save("", "b", &echo(2.0), Refuse).unwrap();
    let a = folder.rename(&a, "", "A", Refuse).unwrap();
    assert!(matches!(
        folder.rename(&a, "", "B", Refuse),
        Err(Error::Taken(_))
    ));
    assert_eq!(own(&folder), ["|A", "|b"]);
    folder.rename(&a, "", "B", Replace).unwrap();
    assert_eq!(b.read().unwrap(), echo(1.0));
    let moved = folder.rename(&b, "New", "c", Refuse).unwrap();
    assert_eq!(own(&folder), ["New|c"]);

    folder.delete(&moved).unwrap();
    let message = moved.read().unwrap_err().to_string();
    assert_eq!(message, "Cannot load c.fadline: there is no such file.");
    let factory = Entry::factory().next().unwrap();
    assert!(matches!(folder.delete(&factory), Err(Error::Factory)));
}

#[test]
fn files_from_outside_are_listed_as_people_sort_them() {
    let (_home, folder) = empty();
    for file in [
        "z 10.fadline",
        "Z 2.FADLINE",
        "e\u{301}.fadline",
        "f.fadline",
        "._f.fadline",
        "f.txt",
        "a/b/c.fadline",
        ".git/d.fadline",
    ] {
        let path = folder.path().unwrap().join(file);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, "").unwrap();
    }
    #[cfg(unix)]
    std::os::unix::fs::symlink("..", folder.path().unwrap().join("a/loop")).unwrap();
    assert_eq!(own(&folder), ["|é", "|f", "|Z 2", "|z 10", "a/b|c"]);
}

#[test]
fn a_failed_save_loses_nothing_and_says_why() {
    let (_home, folder) = empty();
    let entry = folder.save("", "a", &echo(1.0), Refuse).unwrap();
    let path = entry.path().unwrap();
    for (kind, cause) in [
        (io::ErrorKind::StorageFull, "the disk is full"),
        (io::ErrorKind::ReadOnlyFilesystem, "the disk is read-only"),
    ] {
        let outcome = atomic::write(path, |file| file.write_all(b"{").and(Err(kind.into())));
        let message = Error::disk("save", path)(outcome.unwrap_err()).to_string();
        assert_eq!(message, format!("Cannot save a.fadline: {cause}."));
    }
    let mut permissions = fs::metadata(path).unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(path, permissions).unwrap();
    let error = folder.save("", "a", &echo(2.0), Replace).unwrap_err();
    assert!(error.to_string().contains("marked read-only"), "{error}");

    assert_eq!(entry.read().unwrap(), echo(1.0));
    assert_eq!(fs::read_dir(folder.path().unwrap()).unwrap().count(), 1);
}
