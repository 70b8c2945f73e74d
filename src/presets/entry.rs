//! One preset in a list, whether it is the factory's or a file.

use super::format::{self, Held};
use super::trash::Discarded;
use super::{Error, disk, name};
use crate::bridge::{Origin, PresetId, Situation};
use crate::effect::{PRESETS, Preset};
use std::path::{Path, PathBuf};

#[derive(Clone, Debug, PartialEq)]
pub struct Entry {
    pub name: String,
    /// A file's folders within the presets folder, joined by `/`. It is empty at the top.
    pub group: String,
    pub source: Source,
    /// Why it could not be used when it was listed.
    pub flaw: Option<String>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Source {
    Factory(&'static Preset),
    /// In the user's folder.
    File(PathBuf),
    Trash(Discarded),
    /// A file anywhere else, which a host has named.
    Outside(PathBuf),
}

/// The parts of a list, in order.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Home {
    Factory,
    User,
    Trash,
}

impl Entry {
    /// The factory presets, in their own order.
    pub fn factory() -> impl Iterator<Item = Self> {
        PRESETS.iter().map(|preset| Self {
            name: preset.name.into(),
            group: preset.group.into(),
            source: Source::Factory(preset),
            flaw: None,
        })
    }

    /// The one in a file that is not in the presets folder.
    pub fn outside(path: PathBuf) -> Self {
        let name = Path::new(path.file_name().unwrap_or_default());
        Self::named_after(name, Source::Outside(path.clone()))
    }

    /// One that is known by a file's path within the presets folder.
    pub(super) fn named_after(within: &Path, source: Source) -> Self {
        let shown = |part: &std::ffi::OsStr| name::shown(&part.to_string_lossy());
        let folders = within.parent().into_iter().flatten();
        Self {
            name: shown(within.file_name().unwrap_or_default()),
            group: Vec::from_iter(folders.map(shown)).join("/"),
            source,
            flaw: None,
        }
    }

    pub fn id(&self) -> PresetId {
        let origin = match &self.source {
            Source::Factory(_) => Origin::Factory,
            Source::File(_) => Origin::User(self.group.clone()),
            Source::Trash(discarded) => Origin::Trash(discarded.path.clone()),
            Source::Outside(_) => Origin::Elsewhere,
        };
        PresetId::new(&self.name, origin)
    }

    /// Only a factory preset has one.
    pub fn description(&self) -> Option<&'static str> {
        match self.source {
            Source::Factory(preset) => Some(preset.description),
            _ => None,
        }
    }

    pub fn home(&self) -> Home {
        match self.source {
            Source::Factory(_) => Home::Factory,
            Source::File(_) | Source::Outside(_) => Home::User,
            Source::Trash(_) => Home::Trash,
        }
    }

    /// A factory preset has none.
    pub fn path(&self) -> Option<&Path> {
        match &self.source {
            Source::Factory(_) => None,
            Source::File(path) | Source::Outside(path) => Some(path),
            Source::Trash(discarded) => Some(&discarded.path),
        }
    }

    /// Of the settings, apply only what [`format::is_stored`] names.
    pub fn read(&self, situation: &Situation) -> Result<Held, Error> {
        let path = match &self.source {
            Source::Factory(preset) => {
                let (settings, ignored) = (preset.settings, Vec::new());
                return Ok(Held { settings, ignored });
            }
            _ => self.path().ok_or(Error::Factory)?,
        };
        let bytes = disk::start_of(path).map_err(Error::disk("load", path))?;
        format::from_bytes(&bytes, situation).map_err(|flaw| Error::Flawed(path.into(), flaw))
    }
}
