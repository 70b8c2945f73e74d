//! The list of every preset. A file is read only when it is new or has changed.

use super::disk::{Stamp, files};
use super::{Entry, Folder, Source, name, trash};
use crate::bridge::Situation;
use std::cmp::Reverse;
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use web_time::{Duration, Instant};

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
        let own = files(root, &go_on).into_iter();
        let discarded = files(&root.join(trash::FOLDER), &go_on).into_iter();
        let found = Vec::from_iter(
            own.map(|it| (it, false))
                .chain(discarded.map(|it| (it, true))),
        );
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
