//! The DSP's folders stay small, and its imports run one way.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

const ROOMS: [&str; 3] = ["simd", "line", "effect"];

fn src() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("src")
}

/// Every folder, with its files. Tests may import anything, so they are left out.
fn folders(folder: PathBuf) -> Vec<(PathBuf, Vec<PathBuf>)> {
    let entries = fs::read_dir(&folder)
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let (inner, files): (Vec<_>, _) = entries.partition(|path| path.is_dir());
    let inner = inner.into_iter().filter(|path| !path.ends_with("tests"));
    inner.flat_map(folders).chain([(folder, files)]).collect()
}

fn all_folders() -> Vec<(PathBuf, Vec<PathBuf>)> {
    ROOMS
        .iter()
        .flat_map(|room| folders(src().join(room)))
        .collect()
}

#[test]
fn no_folder_has_more_than_a_dozen_files() {
    for (folder, files) in all_folders() {
        assert!(files.len() <= 12, "{folder:?} has {}", files.len());
    }
}

/// For each file or folder, those beside it that it imports from. A `mod.rs` only re-exports, so what
/// it names does not count, and nothing within its folder may import through it.
fn imports() -> BTreeMap<PathBuf, BTreeSet<PathBuf>> {
    let mut imports = BTreeMap::<_, BTreeSet<_>>::new();
    let files = all_folders().into_iter().flat_map(|(_, files)| files);
    for file in files.filter(|file| !file.ends_with("mod.rs")) {
        for line in fs::read_to_string(&file).unwrap().lines() {
            let (mut used, rest) = match line.split_once("::") {
                Some(("use crate", rest)) => (src(), rest),
                Some(("use super", rest)) => (file.parent().unwrap().into(), rest),
                _ => continue,
            };
            used.extend(rest.trim_end_matches(';').split("::"));
            let own = file.with_extension("");
            let shared = (own.iter().zip(&used)).take_while(|(a, b)| a == b).count();
            let [from, to] =
                [own, used].map(|path| PathBuf::from_iter(path.iter().take(shared + 1)));
            assert!(
                to.is_dir() || to.with_extension("rs").is_file(),
                "{file:?}: {line}"
            );
            imports.entry(from).or_default().insert(to);
        }
    }
    imports
}

#[test]
fn no_imports_make_a_circle_and_the_lines_know_nothing_of_the_effect() {
    let mut left = imports();
    assert_eq!(left[&src().join("line")], [src().join("simd")].into());
    assert_eq!(
        left[&src().join("effect")],
        ["line", "simd"].map(|room| src().join(room)).into()
    );
    while !left.is_empty() {
        let is_leaf = |from: &&PathBuf| left[*from].iter().all(|to| !left.contains_key(to));
        let leaf = left.keys().find(is_leaf).cloned();
        left.remove(&leaf.unwrap_or_else(|| panic!("there is a circle among {left:#?}")));
    }
}
