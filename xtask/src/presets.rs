//! The factory presets as `.vstpreset` files, for the browsers of VST3 hosts.

use crate::{files, workspace};
use anyhow::{Context, Result};
use std::fs;
use std::path::{Path, PathBuf};

/// Their folder within one of VST3's preset folders: the vendor's name, then the plugin's. It has
/// no subfolders, since Ardour does not look into any.
pub fn within(folder: &Path) -> PathBuf {
    folder.join("Fadline").join("Fadline")
}

/// Makes them from the library's own list.
pub fn write(folder: &Path) -> Result<()> {
    let mut cargo = workspace::cargo();
    cargo.args(["run", "--quiet", "--package=fadline-vstpresets"]);
    // It plays no audio, and the library builds several times faster so.
    cargo.arg("--config=profile.dev.package.fadline.opt-level=0");
    workspace::run(cargo.arg("--").arg(folder))
}

/// Copies those in `made` to `folder`, in place of an earlier version's. Hosts save a user's own
/// presets there too, and one of those keeps its name.
pub fn install(made: &Path, folder: &Path) -> Result<()> {
    let names = files::names_in(made);
    for name in &names {
        let path = folder.join(name);
        if path.symlink_metadata().is_err() || is_factory(&path) {
            files::replace(&made.join(name), &path)?;
        }
    }
    remove_except(folder, &names).map(drop)
}

/// Removes the factory's files, and the folder if that empties it. Returns whether there were any.
pub fn uninstall(folder: &Path) -> Result<bool> {
    let removed = remove_except(folder, &[])?;
    for folder in folder.ancestors().take(2) {
        // This fails if anything is left in it.
        fs::remove_dir(folder).ok();
    }
    Ok(removed)
}

fn remove_except(folder: &Path, kept: &[String]) -> Result<bool> {
    let mut removed = false;
    for name in files::names_in(folder) {
        let path = folder.join(&name);
        // On Windows and a Mac, a name in another letter case is the same file.
        if !kept.iter().any(|kept| kept.eq_ignore_ascii_case(&name)) && is_factory(&path) {
            fs::remove_file(&path).with_context(|| format!("cannot remove {}", path.display()))?;
            removed = true;
        }
    }
    Ok(removed)
}

/// The plugin never saves this field, and in a user's renamed copy it holds another name.
fn is_factory(path: &Path) -> bool {
    let name = path.file_stem().unwrap_or_default().display();
    let field = format!(r#""factory_preset":"\"{name}\"""#);
    path.extension().is_some_and(|end| end == "vstpreset")
        && fs::read(path).is_ok_and(|bytes| String::from_utf8_lossy(&bytes).contains(&field))
}
