//! A system's own disks. Every call here may wait for one.

use super::atomic;
use crate::presets::format::MOST_BYTES;
use etcetera::base_strategy::{BaseStrategy, choose_native_strategy};
use std::env;
use std::ffi::OsStr;
use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::time::SystemTime;
use walkdir::WalkDir;

pub use atomic::copy;

/// Whether [`show`] can work at all.
pub const HAS_FILE_MANAGER: bool = true;
/// Names a folder to use in place of `Fadline` in the user's data folder.
const DATA_VARIABLE: &str = "FADLINE_DATA";
/// Deeper than anyone sorts presets. It bounds the harm of a link to a whole disk.
const MOST_LEVELS: usize = 8;
/// What Windows leaves in folders, and hides in its own way.
const LITTER: [&str; 2] = ["desktop.ini", "thumbs.db"];

/// What changes when a file does: its length, and when it was last written.
pub type Stamp = Option<(u64, SystemTime)>;

/// Where Fadline keeps a user's files, unless there is no home folder.
pub fn data_folder() -> Option<PathBuf> {
    match env::var_os(DATA_VARIABLE).filter(|folder| !folder.is_empty()) {
        Some(folder) => std::path::absolute(folder).ok(),
        None => Some(choose_native_strategy().ok()?.data_dir().join("Fadline")),
    }
}

pub fn exists(path: &Path) -> bool {
    path.exists()
}

pub fn is_folder(path: &Path) -> bool {
    path.is_dir()
}

/// What lies directly in a folder.
pub fn children(folder: &Path) -> Vec<PathBuf> {
    let found = fs::read_dir(folder).into_iter().flatten().flatten();
    found.map(|each| each.path()).collect()
}

/// The files at any depth, for as long as `go_on` says so. Hidden ones are left out, such as the
/// `._NAME.fadline` that a Mac leaves on other systems' disks.
pub fn files(root: &Path, go_on: impl Fn() -> bool) -> Vec<(PathBuf, Stamp)> {
    let is_hidden = |name: &OsStr| {
        name.as_encoded_bytes().starts_with(b".")
            || LITTER.iter().any(|it| name.eq_ignore_ascii_case(it))
    };
    let walk = WalkDir::new(root).min_depth(1).max_depth(MOST_LEVELS);
    (walk.follow_links(true).into_iter())
        .filter_entry(|found| !is_hidden(found.file_name()))
        .take_while(|_| go_on())
        .flatten()
        .filter(|found| found.file_type().is_file())
        .map(|found| {
            let facts = found.metadata().ok();
            let stamp = facts.and_then(|facts| Some((facts.len(), facts.modified().ok()?)));
            (found.into_path(), stamp)
        })
        .collect()
}

/// Enough of a file to tell whether it is too large.
pub fn start_of(path: &Path) -> io::Result<Vec<u8>> {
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

/// Afterwards the file is either whole or as it was.
pub fn write(path: &Path, text: &str) -> io::Result<()> {
    atomic::write(path, |file| file.write_all(text.as_bytes()))
}

/// Makes the new folder if it has to. That may be a link to another disk.
pub fn move_file(from: &Path, to: &Path) -> io::Result<()> {
    to.parent().map_or(Ok(()), fs::create_dir_all)?;
    match fs::rename(from, to) {
        Err(error) if error.kind() == io::ErrorKind::CrossesDevices => {
            // From here on it must not fail, or the Trash would drop its copy of what was at `to`.
            copy(from, to).map(|()| _ = fs::remove_file(from))
        }
        outcome => outcome,
    }
}

pub fn remove_file(path: &Path) -> io::Result<()> {
    fs::remove_file(path)
}

pub fn remove_empty_folder(path: &Path) -> io::Result<()> {
    fs::remove_dir(path)
}

/// Makes a folder if it has to, and returns whether a file manager has opened it.
pub fn show(folder: &Path) -> io::Result<bool> {
    fs::create_dir_all(folder)?;
    Ok(open::that_detached(folder).is_ok())
}
