use super::echo;
use super::folder::{empty, listed, own};
use crate::presets::IfTaken::{Refuse, Replace};
use crate::presets::{Error, Home};
use std::fs;

#[test]
fn whatever_is_replaced_or_deleted_can_be_brought_back() {
    let (_home, folder) = empty();
    let slap = folder.save("Vocals", "Slap", &echo(1.0), Refuse).unwrap();
    folder.replace(&slap, &echo(2.0)).unwrap();
    folder.save("vocals", "slap", &echo(3.0), Replace).unwrap();
    // Saving the same again loses nothing.
    folder.replace(&slap, &echo(3.0)).unwrap();
    let other = folder.save("", "Other", &echo(4.0), Refuse).unwrap();
    folder.rename(&other, "Vocals", "Slap", Replace).unwrap();
    folder.delete(&slap).unwrap();
    assert_eq!(own(&folder), [""; 0]);

    let trash = listed(&folder, Home::Trash);
    let mut held = Vec::from_iter(trash.iter().map(|it| it.settings().unwrap().delay_ms));
    held.sort_by(f32::total_cmp);
    assert_eq!(held, [1.0, 2.0, 3.0, 4.0]);
    for (index, entry) in trash.iter().enumerate() {
        let settings = entry.settings().unwrap();
        let restore = |if_taken| folder.rename(entry, &entry.group, &entry.name, if_taken);
        if index > 0 {
            assert!(matches!(restore(Refuse), Err(Error::Taken(_))));
        }
        assert_eq!(restore(Replace).unwrap(), slap);
        assert_eq!(slap.settings().unwrap(), settings);
    }
    assert_eq!(listed(&folder, Home::Trash).len(), 3);
}

#[test]
fn a_file_comes_back_byte_for_byte_under_its_own_name() {
    let (_home, folder) = empty();
    let path = folder.path().unwrap().join("Bank.zip");
    fs::create_dir_all(folder.path().unwrap()).unwrap();
    fs::write(&path, b"PK\x03\x04\xff").unwrap();
    folder.delete(&folder.entry(path.clone())).unwrap();
    let entry = listed(&folder, Home::Trash).remove(0);
    folder.rename(&entry, "", &entry.name, Refuse).unwrap();
    assert_eq!(fs::read(path).unwrap(), b"PK\x03\x04\xff");
}

#[test]
fn nothing_is_replaced_or_deleted_unless_it_can_be_kept() {
    let (_home, folder) = empty();
    let [a, b] = ["a", "b"].map(|name| folder.save("", name, &echo(1.0), Refuse).unwrap());
    fs::write(folder.path().unwrap().join(".trash"), "in the way").unwrap();
    assert!(folder.replace(&a, &echo(2.0)).is_err());
    assert!(folder.rename(&b, "", "a", Replace).is_err());
    assert!(folder.delete(&a).is_err());
    assert_eq!(
        [a, b].map(|entry| entry.settings().unwrap()),
        [echo(1.0); 2]
    );
}

#[test]
fn a_file_under_another_ending_shares_its_name_with_no_other() {
    let (_home, folder) = empty();
    let root = folder.path().unwrap();
    fs::create_dir_all(root.join("Room")).unwrap();
    for name in ["Slap.json", "Echo"] {
        fs::write(root.join(name), "{format: 1, values: {}}").unwrap();
        let save = |if_taken| folder.save("", name, &echo(1.0), if_taken);
        assert!(matches!(save(Refuse), Err(Error::Taken(_))));
        assert_eq!(save(Replace).unwrap().path().unwrap(), root.join(name));
    }
    let slap = folder.entry(root.join("Slap.json"));
    let tight = folder.rename(&slap, "", "Tight.json", Refuse).unwrap();
    assert_eq!(tight.path().unwrap(), root.join("Tight.json"));
    // A group is no preset, and a preset no group.
    folder.save("", "Room", &echo(1.0), Refuse).unwrap();
    folder.save("Tight", "Room", &echo(1.0), Refuse).unwrap();
    folder.save("", "Tight", &echo(1.0), Refuse).unwrap();
}

#[cfg(target_os = "linux")]
#[test]
fn a_preset_comes_back_to_a_group_on_another_disk() {
    let (_home, folder) = empty();
    let (root, other) = (
        folder.path().unwrap(),
        tempfile::tempdir_in("/dev/shm").unwrap(),
    );
    fs::create_dir_all(root).unwrap();
    std::os::unix::fs::symlink(other.path(), root.join("Band")).unwrap();
    let slap = folder.save("Band", "Slap", &echo(1.0), Refuse).unwrap();
    folder.delete(&slap).unwrap();
    let entry = listed(&folder, Home::Trash).remove(0);
    assert_eq!(folder.rename(&entry, "Band", "Slap", Refuse).unwrap(), slap);
    assert_eq!(slap.settings().unwrap(), echo(1.0));
    assert_eq!(listed(&folder, Home::Trash), []);
}
