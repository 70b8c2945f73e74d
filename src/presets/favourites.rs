//! The presets that the user has starred: a hidden file in the presets folder, with a line for each.

use super::{Entry, Error, Folder, Source, disk, encoding, format, name};
use std::collections::BTreeSet;
use std::io;
use std::path::PathBuf;

const FILE: &str = ".favourites";

/// Its lines. One that names no preset is kept, since that may come back.
#[derive(Debug, Default, PartialEq)]
pub struct Favourites(BTreeSet<String>);

/// A preset in the Trash has the line that it had before.
fn line(entry: &Entry) -> String {
    let line = match (&entry.source, entry.group.as_str()) {
        (Source::Factory(_), _) => format!("factory: {}", entry.name),
        (_, "") => format!("user: {}", entry.name),
        (_, group) => format!("user: {group}/{}", entry.name),
    };
    tidied(&line.replace(char::is_control, " "))
}

fn tidied(line: &str) -> String {
    name::composed(encoding::trimmed(line).trim())
}

fn path(folder: &Folder) -> Result<PathBuf, Error> {
    Ok(folder.path()?.join(FILE))
}

impl Favourites {
    pub fn read(folder: &Folder) -> Result<Self, Error> {
        let path = path(folder)?;
        let bytes = match disk::start_of(&path) {
            Err(cause) if cause.kind() == io::ErrorKind::NotFound => Ok(Vec::new()),
            Ok(bytes) if bytes.len() > format::MOST_BYTES => {
                Err(io::Error::other("it is too large"))
            }
            outcome => outcome,
        };
        let text = encoding::decode(&bytes.map_err(Error::disk("read", &path))?);
        let lines = text.split(['\n', '\r']).map(tidied);
        Ok(Self(lines.filter(|line| !line.is_empty()).collect()))
    }

    pub fn has(&self, entry: &Entry) -> bool {
        !self.0.is_empty() && self.0.contains(&line(entry))
    }

    pub fn set(folder: &Folder, entry: &Entry, is_starred: bool) -> Result<(), Error> {
        Self::change(folder, |lines| match is_starred {
            true => lines.insert(line(entry)),
            false => lines.remove(&line(entry)),
        })
    }

    /// Has a star follow its preset.
    pub fn rename(folder: &Folder, from: &Entry, to: &Entry) -> Result<(), Error> {
        Self::change(folder, |lines| {
            lines.remove(&line(from)) && lines.insert(line(to))
        })
    }

    /// The file is read anew, since another window may have changed it. It is written if `edit` says so.
    fn change(
        folder: &Folder,
        edit: impl FnOnce(&mut BTreeSet<String>) -> bool,
    ) -> Result<(), Error> {
        let (Self(mut lines), path) = (Self::read(folder)?, path(folder)?);
        if !edit(&mut lines) {
            return Ok(());
        }
        let text = String::from_iter(lines.into_iter().map(|line| line + "\n"));
        disk::write(&path, &text).map_err(Error::disk("save", &path))
    }
}
