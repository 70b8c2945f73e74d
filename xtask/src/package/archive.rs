//! The archive that serves every system.

use anyhow::{Context, Result};
use std::fs::File;
use std::io;
use std::path::Path;
use walkdir::WalkDir;
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

/// Writes a ZIP file that unpacks to the folder `contents`.
pub fn write(contents: &Path, path: &Path) -> Result<()> {
    let home = contents.parent().context("the contents lie in a folder")?;
    let mut archive = ZipWriter::new(File::create(path)?);
    for entry in WalkDir::new(contents).sort_by_file_name() {
        let entry = entry?;
        if entry.file_type().is_file() {
            let ending = entry.path().extension();
            let is_data = ending.is_some_and(|end| end == "txt" || end == "vstpreset");
            let options =
                SimpleFileOptions::default().unix_permissions(if is_data { 0o644 } else { 0o755 });
            archive.start_file_from_path(entry.path().strip_prefix(home)?, options)?;
            io::copy(&mut File::open(entry.path())?, &mut archive)?;
        }
    }
    archive.finish()?;
    Ok(())
}
