//! Writing a file so that it is either whole or as it was.

use std::fs::{self, File};
use std::io;
use std::path::Path;

/// Has `fill` write a hidden file beside `path`, and renames that once it is on the disk.
pub fn write(path: &Path, fill: impl FnOnce(&mut File) -> io::Result<()>) -> io::Result<()> {
    // A link stays a link, and the file that it leads to is replaced.
    let path = match path.is_symlink() {
        true => &path.canonicalize()?,
        false => path,
    };
    // A rename would replace even a file that its owner has protected.
    if fs::metadata(path).is_ok_and(|found| found.permissions().readonly()) {
        let cause = "the file is marked read-only";
        return Err(io::Error::new(io::ErrorKind::PermissionDenied, cause));
    }
    let folder = path.parent().ok_or(io::ErrorKind::InvalidInput)?;
    fs::create_dir_all(folder)?;
    // Made as any other file is, since a temporary one could be read by its owner alone.
    let mut draft = tempfile::Builder::new().make_in(folder, |draft| File::create_new(draft))?;
    fill(draft.as_file_mut())?;
    draft.as_file().sync_all()?;
    draft.into_temp_path().persist(path).map_err(Into::into)
}

pub fn copy(from: &Path, to: &Path) -> io::Result<()> {
    let mut original = File::open(from)?;
    write(to, |draft| io::copy(&mut original, draft).map(drop))
}
