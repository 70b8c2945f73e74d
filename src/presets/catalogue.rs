//! The list of every preset. A file is read only when it is new or has changed.

use super::{Entry, Folder, Source, name, trash};
use crate::bridge::Situation;
use std::cmp::Reverse;
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant, SystemTime};
use walkdir::WalkDir;

/// Deeper than anyone sorts presets. It bounds the harm of a link to a whole disk.
const MOST_LEVELS: usize = 8;
/// What Windows leaves in folders, and hides in its own way.
const LITTER: [&str; 2] = ["desktop.ini", "thumbs.db"];

/// A file's length, and when it was last changed.
type Stamp = Option<(u64, SystemTime)>;

#[derive(Default)]
pub struct Catalogue {
    files: HashMap<PathBuf, (Stamp, Option<Entry>)>,
    /// How long the last look at the folder took, without the reading.
    pub looking_time: Duration,
}

impl Catalogue {
    /// The list, if it has changed: the factory's presets, the user's by group and name, and the Trash
    /// from its newest. It ends early once `go_on` says no.
    pub fn update(&mut self, folder: &Folder, go_on: impl Fn() -> bool) -> Option<Arc<[Entry]>> {
        let (root, started) = (folder.path().ok()?, Instant::now());
        let own = files(root, &go_on).map(|file| (file, false));
        let discarded = files(&root.join(trash::FOLDER), &go_on).map(|file| (file, true));
        let found = Vec::from_iter(own.chain(discarded));
        self.looking_time = started.elapsed();

        let mut known = std::mem::take(&mut self.files);
        let mut has_changed = known.len() != found.len();
        for ((path, stamp), is_discarded) in found.into_iter().take_while(|_| go_on()) {
            let same = known.remove(&path).filter(|(old, _)| *old == stamp);
            has_changed |= same.is_none();
            let listed = same.unwrap_or_else(|| match is_discarded {
                true => (stamp, trash::entry(root, path.clone())),
                false => (stamp, Some(examined(folder.entry(path.clone())))),
            });
            self.files.insert(path, listed);
        }
        has_changed.then(|| self.list())
    }

    fn list(&self) -> Arc<[Entry]> {
        let mut files = Vec::from_iter(self.files.values().filter_map(|(_, it)| it.clone()));
        files.sort_by_cached_key(|entry| {
            let discarded_at = match &entry.source {
                Source::Trash(discarded) => Some(Reverse(discarded.at)),
                _ => None,
            };
            let names = [&entry.group, &entry.name].map(|it| (name::sort_key(it), it.clone()));
            (discarded_at, names, entry.path().map(Path::to_owned))
        });
        Entry::factory().chain(files).collect()
    }
}

fn examined(entry: Entry) -> Entry {
    let flaw = entry.read(&Situation::default()).err();
    Entry {
        flaw: flaw.map(|error| error.cause()),
        ..entry
    }
}

/// Hidden files are left out, such as the `._NAME.fadline` that a Mac leaves on other systems' disks.
fn files<G: Fn() -> bool>(
    root: &Path,
    go_on: G,
) -> impl Iterator<Item = (PathBuf, Stamp)> + use<G> {
    let is_hidden = |name: &std::ffi::OsStr| {
        name.as_encoded_bytes().starts_with(b".")
            || LITTER.iter().any(|it| name.eq_ignore_ascii_case(it))
    };
    let walk = WalkDir::new(root).min_depth(1).max_depth(MOST_LEVELS);
    (walk.follow_links(true).into_iter())
        .filter_entry(move |found| !is_hidden(found.file_name()))
        .take_while(move |_| go_on())
        .flatten()
        .filter(|found| found.file_type().is_file())
        .map(|found| {
            let facts = found.metadata().ok();
            let stamp = facts.and_then(|facts| Some((facts.len(), facts.modified().ok()?)));
            (found.into_path(), stamp)
        })
}
