//! Puts the bundles in the user's plugin folders, and takes them out again.

use crate::bundle::{self, Bundles, Profile};
use anyhow::{Context, Result};
use std::path::PathBuf;
use std::{env, fs, io};

/// Builds the release bundles and installs them in place of any earlier ones.
pub fn install() -> Result<Bundles> {
    let places = places()?;
    (bundle::build(Profile::Release)?.copy_to(&places))
        .context("cannot install; if a host has Fadline open, close it and try again")?;
    Ok(places)
}

/// Removes the installed bundles, and returns those that were there.
pub fn uninstall() -> Result<Vec<PathBuf>> {
    let Bundles { clap, vst3 } = places()?;
    let mut removed = Vec::new();
    for path in [clap, vst3] {
        // A link is removed itself, and what it points to is left alone.
        let outcome = match fs::symlink_metadata(&path) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => continue,
            Ok(entry) if entry.is_dir() => fs::remove_dir_all(&path),
            _ => fs::remove_file(&path),
        };
        outcome.with_context(|| format!("cannot remove {}", path.display()))?;
        removed.push(path);
    }
    Ok(removed)
}

/// The per-user folders that the CLAP and VST3 specifications have hosts search.
fn places() -> Result<Bundles> {
    let (variable, folders) = match env::consts::OS {
        "windows" => (
            "LOCALAPPDATA",
            [r"Programs\Common\CLAP", r"Programs\Common\VST3"],
        ),
        "macos" => (
            "HOME",
            ["Library/Audio/Plug-Ins/CLAP", "Library/Audio/Plug-Ins/VST3"],
        ),
        _ => ("HOME", [".clap", ".vst3"]),
    };
    let base = (env::var_os(variable).map(PathBuf::from))
        .filter(|base| base.is_absolute())
        .with_context(|| {
            format!("cannot find your plugin folders: {variable} is not a full path")
        })?;
    let [clap, vst3] = folders.map(|folder| Bundles::within(&base.join(folder)));
    Ok(Bundles {
        clap: clap.clap,
        vst3: vst3.vst3,
    })
}
