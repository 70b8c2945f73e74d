//! One preset in a list, whether it is the factory's or a file.

use super::format::{self, MOST_BYTES};
use super::{Error, name};
use crate::effect::{PRESETS, Preset, Settings};
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

#[derive(Clone, Debug, PartialEq)]
pub struct Entry {
    pub name: String,
    /// A file's folders within the presets folder, joined by `/`. It is empty at the top.
    pub group: String,
    pub source: Source,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Source {
    Factory(&'static Preset),
    File(PathBuf),
}

impl Entry {
    /// The factory presets, in their own order.
    pub fn factory() -> impl Iterator<Item = Self> {
        PRESETS.iter().map(|preset| Self {
            name: preset.name.into(),
            group: preset.group.into(),
            source: Source::Factory(preset),
        })
    }

    /// The preset in any file, with no group.
    pub fn file(path: PathBuf) -> Self {
        let file_name = path.file_name().unwrap_or_default().to_string_lossy();
        Self {
            name: name::composed(name::without_extension(&file_name).unwrap_or(&file_name)),
            group: String::new(),
            source: Source::File(path),
        }
    }

    /// A factory preset has none.
    pub fn path(&self) -> Option<&Path> {
        match &self.source {
            Source::Factory(_) => None,
            Source::File(path) => Some(path),
        }
    }

    /// Of the result, apply only what [`format::is_stored`] names.
    pub fn read(&self) -> Result<Settings, Error> {
        match &self.source {
            Source::Factory(preset) => Ok(preset.settings),
            Source::File(path) => {
                let bytes = start_of(path).map_err(Error::disk("load", path))?;
                format::from_bytes(&bytes).map_err(|flaw| Error::Flawed(path.clone(), flaw))
            }
        }
    }
}

/// Enough of a file to tell whether it is too large.
fn start_of(path: &Path) -> io::Result<Vec<u8>> {
    // Opening a pipe would wait for ever.
    match fs::metadata(path)? {
        found if found.is_dir() => return Err(io::ErrorKind::IsADirectory.into()),
        found if !found.is_file() => return Err(io::Error::other("it is not an ordinary file")),
        _ => {}
    }
    let mut bytes = Vec::new();
    (File::open(path)?.take(MOST_BYTES as u64 + 1)).read_to_end(&mut bytes)?;
    Ok(bytes)
}
