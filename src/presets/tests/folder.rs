use super::echo;
use crate::presets::IfTaken::{Refuse, Replace};
use crate::presets::catalogue::Catalogue;
use crate::presets::disk::atomic;
use crate::presets::{Entry, Error, Folder, Home};
use std::fs;
use std::io::{self, Write};
use tempfile::TempDir;

pub fn empty() -> (TempDir, Folder) {
    let home = tempfile::tempdir().unwrap();
    let folder = Folder::at(home.path().join("Fadline/Presets"));
    (home, folder)
}

pub fn listed(folder: &Folder, home: Home) -> Vec<Entry> {
    let entries = Catalogue::default()
        .update(folder, || true)
        .unwrap_or_default();
    (entries.iter().filter(|entry| entry.home() == home).cloned()).collect()
}

pub fn own(folder: &Folder) -> Vec<String> {
    let shown = |entry: &Entry| format!("{}|{}", entry.group, entry.name);
    listed(folder, Home::User).iter().map(shown).collect()
}

#[test]
fn a_name_is_safe_or_refused() {
    let (home, folder) = empty();
    let long = "é".repeat(128);
    for name in [
        "", " ", "..\\b", "../b", "..", ".b", "a\nb", "CON", "nul.1", "Com1 ", "lpt²", &long,
    ] {
        let outcome = folder.save("", name, &echo(1.0), Replace);
        assert!(matches!(outcome, Err(Error::Name(_))), "{name:?}");
    }
    for group in ["..", "a/../..", "aux", "dots."] {
        let outcome = folder.save(group, "a", &echo(1.0), Replace);
        assert!(matches!(outcome, Err(Error::Name(_))), "{group:?}");
    }
    assert_eq!(fs::read_dir(home.path()).unwrap().count(), 0);

    let marks = [
        "Dub 1/8",
        "a/../../b",
        r#"12" 3:2? <*|\\>"#,
        "100%",
        "5%2F",
        "%25",
    ];
    for name in ["v1.2", "Wait...", "Écho 日本", "Console", "COM10"]
        .into_iter()
        .chain(marks)
    {
        let entry = folder.save("", name, &echo(2.0), Refuse).unwrap();
        assert_eq!((&*entry.name, entry.settings().unwrap()), (name, echo(2.0)));
        let path = entry.path().unwrap();
        assert_eq!(path.parent(), folder.path().ok());
        let file_name = path.file_name().unwrap().to_str().unwrap();
        assert!(
            !file_name.contains(|c| r#"\:*?"<>|"#.contains(c)),
            "{file_name}"
        );
        let again = folder.save("", name, &echo(3.0), Refuse);
        assert!(matches!(again, Err(Error::Taken(taken)) if *taken == entry));
    }
    assert!(folder.path().unwrap().join("Dub 1%2F8.fadline").exists());
    let entry = folder.save("C:", "a", &echo(2.0), Refuse).unwrap();
    assert!(entry.group == "C:" && entry.path().unwrap().starts_with(home.path()));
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
        assert!(matches!(outcome, Err(Error::Taken(entry)) if *entry == first));
    }
    assert_eq!(first.settings().unwrap(), echo(1.0));
    assert_eq!(
        folder.save("dub", "écho", &echo(2.0), Replace).unwrap(),
        first
    );
    assert_eq!(first.settings().unwrap(), echo(2.0));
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
    assert_eq!(b.settings().unwrap(), echo(1.0));
    let moved = folder.rename(&b, "New", "c", Refuse).unwrap();
    assert_eq!(own(&folder), ["New|c"]);

    folder.delete(&moved).unwrap();
    let message = moved.settings().unwrap_err().to_string();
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
        "Thumbs.db",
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
fn any_file_is_listed_and_one_that_cannot_be_used_says_why() {
    let (_home, folder) = empty();
    let slap = folder.save("", "Slap", &echo(1.0), Refuse).unwrap();
    let preset = fs::read(slap.path().unwrap()).unwrap();
    let zip = [&b"PK\x03\x04"[..], &[0; 2 << 20]].concat();
    let files: [(&str, &[u8], Option<&str>); 7] = [
        ("Bank.zip", &zip, Some("it is a zip, so unpack it first")),
        ("Bare", &preset, None),
        ("Cut.fadline", &preset[..40], Some("it is cut off")),
        ("Mail.fadline.txt", &preset, None),
        (
            "Notes.txt",
            b"Buy strings",
            Some("it is not a Fadline preset"),
        ),
        ("Slap.fadline", &preset, None),
        ("Slap.json", &preset, None),
    ];
    for (name, bytes, _) in files {
        fs::write(folder.path().unwrap().join(name), bytes).unwrap();
    }
    let entries = listed(&folder, Home::User);
    assert_eq!(
        Vec::from_iter(entries.iter().map(|it| (&*it.name, it.flaw.as_deref()))),
        files.map(|(name, _, flaw)| (name.trim_end_matches(".fadline"), flaw))
    );

    folder.replace(&entries[6], &echo(2.0)).unwrap();
    let moved = folder
        .rename(&entries[6], "Old", "Slap.json", Refuse)
        .unwrap();
    assert!(moved.path().unwrap().ends_with("Old/Slap.json"));
    assert_eq!(
        [moved.settings().unwrap(), slap.settings().unwrap()],
        [echo(2.0), echo(1.0)]
    );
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

    assert_eq!(entry.settings().unwrap(), echo(1.0));
    assert_eq!(fs::read_dir(folder.path().unwrap()).unwrap().count(), 1);
}
