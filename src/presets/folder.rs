//! The folder of a user's presets. Every call here waits for the disk.

use super::{EXTENSION, Entry, Error, atomic, format, name};
use crate::effect::Settings;
use etcetera::base_strategy::{BaseStrategy, choose_native_strategy};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::{env, fs};
use walkdir::WalkDir;

/// Names a folder to use in place of `Fadline` in the user's data folder.
const DATA_VARIABLE: &str = "FADLINE_DATA";

/// Deeper than anyone sorts presets. It bounds the harm of a link to a whole disk.
const MOST_LEVELS: usize = 8;

/// What a save or a rename does if another preset has the name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum IfTaken {
    /// It gives [`Error::Taken`].
    Refuse,
    Replace,
}

/// The folder need not exist: the first save makes it.
#[derive(Clone, Debug)]
pub struct Folder(Option<PathBuf>);

/// Where Fadline keeps a user's files, unless there is no home folder.
pub fn data_folder() -> Option<PathBuf> {
    match env::var_os(DATA_VARIABLE).filter(|folder| !folder.is_empty()) {
        Some(folder) => std::path::absolute(folder).ok(),
        None => Some(choose_native_strategy().ok()?.data_dir().join("Fadline")),
    }
}

impl Folder {
    /// `Fadline/Presets` in the user's data folder, or `Presets` in `FADLINE_DATA`. Unit tests get
    /// no folder, so that none of them can touch a developer's presets.
    pub fn of_user() -> Self {
        let data = data_folder().filter(|_| !cfg!(test));
        Self(data.map(|data| data.join("Presets")))
    }

    #[cfg(test)]
    pub fn at(path: impl Into<PathBuf>) -> Self {
        Self(Some(path.into()))
    }

    pub fn path(&self) -> Result<&Path, Error> {
        self.0.as_deref().ok_or(Error::NoFolder)
    }

    /// Every preset's file, in no order. Hidden ones are left out, such as the `._NAME.fadline`
    /// that a Mac leaves on other systems' disks. It ends early once `go_on` says no.
    pub(super) fn files(&self, go_on: impl Fn() -> bool) -> Vec<PathBuf> {
        let Some(root) = &self.0 else {
            return Vec::new();
        };
        let walk = WalkDir::new(root).min_depth(1).max_depth(MOST_LEVELS);
        (walk.follow_links(true).into_iter())
            .filter_entry(|found| !found.file_name().as_encoded_bytes().starts_with(b"."))
            .take_while(|_| go_on())
            .flatten()
            .filter(|found| found.file_type().is_file())
            .filter(|found| name::without_extension(&found.file_name().to_string_lossy()).is_some())
            .map(|found| found.into_path())
            .collect()
    }

    /// The factory presets, and then these files by group and name.
    pub(super) fn listing(&self, files: &[PathBuf]) -> Vec<Entry> {
        let mut own: Vec<Entry> = files.iter().map(|path| self.entry(path.clone())).collect();
        own.sort_by_cached_key(|Entry { group, name, .. }| {
            let [group, name] = [group, name].map(|text| (name::sort_key(text), text.clone()));
            (group, name)
        });
        Entry::factory().chain(own).collect()
    }

    /// The preset in a file, which has a group if it lies in one of the subfolders.
    pub fn entry(&self, path: PathBuf) -> Entry {
        let within = || path.parent()?.strip_prefix(self.0.as_ref()?).ok();
        let folders = within().into_iter().flatten();
        let folders: Vec<_> = folders.map(|folder| folder.to_string_lossy()).collect();
        Entry {
            group: name::composed(&folders.join("/")),
            ..Entry::file(path.clone())
        }
    }

    /// `group` is empty for the top of the folder. A preset that is replaced keeps its spelling.
    pub fn save(
        &self,
        group: &str,
        name: &str,
        settings: &Settings,
        if_taken: IfTaken,
    ) -> Result<Entry, Error> {
        let path = self.place(group, name, None, if_taken)?;
        let text = format::to_text(settings);
        atomic::write(&path, |file| file.write_all(text.as_bytes()))
            .map_err(Error::disk("save", &path))?;
        Ok(self.entry(path))
    }

    /// Gives a preset another name, another group, or both.
    pub fn rename(
        &self,
        entry: &Entry,
        group: &str,
        name: &str,
        if_taken: IfTaken,
    ) -> Result<Entry, Error> {
        let from = entry.path().ok_or(Error::Factory)?;
        let to = self.place(group, name, Some(from), if_taken)?;
        (to.parent().map_or(Ok(()), fs::create_dir_all))
            .and_then(|()| fs::rename(from, &to))
            .map_err(Error::disk("rename", from))?;
        Ok(self.entry(to))
    }

    pub fn delete(&self, entry: &Entry) -> Result<(), Error> {
        let path = entry.path().ok_or(Error::Factory)?;
        fs::remove_file(path).map_err(Error::disk("delete", path))
    }

    /// The file for a preset of this name. The one that is `moving` there is in nobody's way.
    fn place(
        &self,
        group: &str,
        name: &str,
        moving: Option<&Path>,
        if_taken: IfTaken,
    ) -> Result<PathBuf, Error> {
        let mut folder = self.path()?.to_owned();
        for part in group.split('/').filter(|part| !part.trim().is_empty()) {
            folder = child(&folder, part, name::check_folder(part), None)?.0;
        }
        let file_name = |name: &str| format!("{name}.{EXTENSION}");
        let checked = name::check(name).map(|name| file_name(&name));
        match child(&folder, &file_name(name), checked, moving)? {
            (path, true) if if_taken == IfTaken::Refuse => Err(Error::Taken(self.entry(path))),
            (path, _) => Ok(path),
        }
    }
}

/// The path of a name within `folder`, and whether it exists. A name that is there already, in any
/// letter case, is taken as it is, even if it came from outside and we would not have allowed it.
fn child(
    folder: &Path,
    typed: &str,
    checked: Result<String, name::BadName>,
    except: Option<&Path>,
) -> Result<(PathBuf, bool), Error> {
    let spellings = [Some(typed), checked.as_deref().ok()];
    let wanted = spellings.map(|spelling| spelling.map(name::folded));
    let present = (fs::read_dir(folder).into_iter().flatten().flatten())
        .map(|found| {
            (
                found.file_name().to_string_lossy().into_owned(),
                found.path(),
            )
        })
        .filter(|(name, path)| {
            !name.starts_with('.')
                && Some(path.as_path()) != except
                && wanted.contains(&Some(name::folded(name)))
        })
        // Linux can hold both "Echo" and "echo".
        .max_by_key(|(name, _)| name::composed(name) == typed);
    match present {
        Some((_, path)) => Ok((path, true)),
        None => Ok((folder.join(checked?), false)),
    }
}
