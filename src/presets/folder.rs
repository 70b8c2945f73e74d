//! The folder of a user's presets. Every call here waits for the disk, and none loses a preset.

use super::trash::{self, Fate};
use super::{EXTENSION, Entry, Error, Source, disk, format, name};
use crate::effect::Settings;
use std::path::{Path, PathBuf};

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

impl Folder {
    /// `Fadline/Presets` in the user's data folder, or `Presets` in `FADLINE_DATA`. Unit tests get
    /// no folder, so that none of them can touch a developer's presets.
    pub fn of_user() -> Self {
        let data = disk::data_folder().filter(|_| !cfg!(test));
        Self(data.map(|data| data.join("Presets")))
    }

    #[cfg(test)]
    pub fn at(path: impl Into<PathBuf>) -> Self {
        Self(Some(path.into()))
    }

    pub fn path(&self) -> Result<&Path, Error> {
        self.0.as_deref().ok_or(Error::NoFolder)
    }

    /// Opens it in the system's file manager, and returns where it is.
    pub fn show(&self) -> Result<PathBuf, Error> {
        let path = self.path()?;
        match disk::show(path).map_err(Error::disk("make", path))? {
            true => Ok(path.into()),
            false => Err(Error::NoFileManager(path.into())),
        }
    }

    /// The preset in any file. It has a group if it lies in one of the subfolders.
    pub fn entry(&self, path: PathBuf) -> Entry {
        match (self.0.as_ref()).and_then(|root| path.strip_prefix(root).ok()) {
            Some(within) => Entry::named_after(within, Source::File(path.clone())),
            None => Entry::outside(path),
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
        let (path, _) = self.place(group, name, None, if_taken)?;
        self.replace(&self.entry(path), settings)
    }

    /// Saves in that very file. What it held goes to the Trash.
    pub fn replace(&self, entry: &Entry, settings: &Settings) -> Result<Entry, Error> {
        let (path, text) = (
            entry.path().ok_or(Error::Factory)?,
            format::to_text(settings),
        );
        let write = || disk::write(path, &text);
        match disk::exists(path) && !disk::start_of(path).is_ok_and(|held| held == text.as_bytes())
        {
            true => trash::keep(self.path()?, path, Fate::Replaced, write),
            false => write(),
        }
        .map_err(Error::disk("save", path))?;
        Ok(self.entry(path.into()))
    }

    /// Gives a preset another name, another group, or both. That also brings one back from the Trash.
    pub fn rename(
        &self,
        entry: &Entry,
        group: &str,
        name: &str,
        if_taken: IfTaken,
    ) -> Result<Entry, Error> {
        let from = entry.path().ok_or(Error::Factory)?;
        let (to, is_taken) = self.place(group, name, Some(entry), if_taken)?;
        let rename = || disk::move_file(from, &to);
        match is_taken {
            true => trash::keep(self.path()?, &to, Fate::Replaced, rename),
            false => rename(),
        }
        .map_err(Error::disk("rename", from))?;
        Ok(self.entry(to))
    }

    /// Moves a preset to the Trash.
    pub fn delete(&self, entry: &Entry) -> Result<(), Error> {
        let path = entry.path().ok_or(Error::Factory)?;
        trash::keep(self.path()?, path, Fate::Deleted, || {
            disk::remove_file(path)
        })
        .map_err(Error::disk("delete", path))
    }

    /// The file for a preset of this name, and whether there is one already. The preset that is
    /// `moving` there is in nobody's way, and keeps an ending that is part of its name.
    fn place(
        &self,
        group: &str,
        name: &str,
        moving: Option<&Entry>,
        if_taken: IfTaken,
    ) -> Result<(PathBuf, bool), Error> {
        let mut folder = self.path()?.to_owned();
        for part in group.split('/').filter(|part| !part.trim().is_empty()) {
            folder = child(&folder, part, name::check_folder(part), disk::is_folder)?.0;
        }
        let ending = |name: &str| Some(name::folded(name.rsplit_once('.')?.1));
        let has_ending = (moving.and_then(file_name))
            .filter(|old| name::without_extension(old).is_none())
            .is_some_and(|old| ending(&old).is_some_and(|old| Some(old) == ending(name.trim())));
        let with_ending = |name: &str| match has_ending {
            true => name.into(),
            false => format!("{name}.{EXTENSION}"),
        };
        let (typed, checked) = match (moving.filter(|it| it.name == name)).and_then(file_name) {
            Some(same) => (same.clone(), Ok(same)),
            None => (
                with_ending(name),
                name::check(name).map(|it| with_ending(&it)),
            ),
        };
        let is_in_the_way =
            |path: &Path| !disk::is_folder(path) && Some(path) != moving.and_then(Entry::path);
        match child(&folder, &typed, checked, is_in_the_way)? {
            (path, true) if if_taken == IfTaken::Refuse => {
                Err(Error::Taken(self.entry(path).into()))
            }
            place => Ok(place),
        }
    }
}

/// The name that a preset's file has, or had before it went to the Trash.
fn file_name(entry: &Entry) -> Option<String> {
    match &entry.source {
        Source::Trash(discarded) => Some(discarded.file_name.clone()),
        _ => Some(entry.path()?.file_name()?.to_str()?.into()),
    }
}

/// The path of a name within `folder`, and whether something that `counts` is shown under it. Such a
/// name, in any letter case, is taken as it is, even if we would not have allowed it.
fn child(
    folder: &Path,
    typed: &str,
    checked: Result<String, name::BadName>,
    counts: impl Fn(&Path) -> bool,
) -> Result<(PathBuf, bool), Error> {
    let spellings = [Some(typed), checked.as_deref().ok()];
    let key = |file_name: &str| name::folded(&name::shown(file_name));
    let wanted = spellings.map(|spelling| spelling.map(key));
    let present = (disk::children(folder).into_iter())
        .filter_map(|path| Some((path.file_name()?.to_string_lossy().into_owned(), path)))
        .filter(|(name, path)| {
            !name.starts_with('.') && wanted.contains(&Some(key(name))) && counts(path)
        })
        // Linux can hold both "Echo" and "echo".
        .max_by_key(|(name, _)| name::composed(name) == typed);
    match present {
        Some((_, path)) => Ok((path, true)),
        None => Ok((folder.join(checked?), false)),
    }
}
