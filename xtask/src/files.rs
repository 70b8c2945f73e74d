//! File operations on bundles, each of which is a file on one platform and a folder on another.

use anyhow::{Context, Result};
use std::fs::{self, File};
use std::io;
use std::path::Path;
use tempfile::NamedTempFile;

/// Copies a file, or a folder with all that it holds.
fn copy(from: &Path, to: &Path) -> io::Result<()> {
    if !from.is_dir() {
        return fs::copy(from, to).map(drop);
    }
    fs::create_dir(to)?;
    for entry in fs::read_dir(from)? {
        let name = entry?.file_name();
        copy(&from.join(&name), &to.join(&name))?;
    }
    Ok(())
}

/// Puts a copy of `from` at `to`, in place of whatever was there.
///
/// The copy is made beside its place and then renamed. So a failure leaves the earlier version
/// whole, and a running host keeps the library that it has mapped, which writing into would crash.
pub fn replace(from: &Path, to: &Path) -> Result<()> {
    let swap = || -> io::Result<()> {
        let folder = to.parent().ok_or(io::ErrorKind::InvalidInput)?;
        fs::create_dir_all(folder)?;
        let scratch = tempfile::tempdir_in(folder)?;
        let (new, old) = (scratch.path().join("new"), scratch.path().join("old"));
        copy(from, &new)?;
        // One rename replaces a file, but a folder has to be moved aside first.
        fs::rename(&new, to).or_else(|_| {
            fs::rename(to, &old)?;
            fs::rename(&new, to).or_else(|error| fs::rename(&old, to).and(Err(error)))
        })
    };
    swap().with_context(|| format!("cannot copy {} to {}", from.display(), to.display()))
}

/// Keeps other processes that take the same lock waiting until the returned file is dropped.
pub fn lock(folder: &Path, name: &str) -> Result<File> {
    let path = folder.join(format!(".{name}.lock"));
    let locked = fs::create_dir_all(folder)
        .and_then(|()| File::create(&path))
        .and_then(|file| file.lock().map(|()| file));
    locked.with_context(|| format!("cannot lock {}", path.display()))
}

/// A file beside `path` that takes its place when persisted, and vanishes if it never is.
pub fn draft_of(path: &Path) -> Result<NamedTempFile> {
    let create = || -> io::Result<NamedTempFile> {
        let folder = path.parent().ok_or(io::ErrorKind::InvalidInput)?;
        fs::create_dir_all(folder)?;
        // A temporary file would be readable by its owner alone.
        tempfile::Builder::new().make_in(folder, |path| File::create_new(path))
    };
    create().with_context(|| format!("cannot write {}", path.display()))
}

/// The names in a folder, sorted. One that cannot be read has none.
pub fn names_in(folder: &Path) -> Vec<String> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    let name = |entry: fs::DirEntry| entry.file_name().to_string_lossy().into_owned();
    let mut names: Vec<String> = entries.map(name).collect();
    names.sort();
    names
}
