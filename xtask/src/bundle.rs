//! Builds the CLAP and VST3 bundles.

use crate::{files, workspace};
use anyhow::{Context, Result};
use std::env::{self, consts};
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

/// The package that is the plugin.
pub const PACKAGE: &str = "fadline";

/// The targets that a universal macOS bundle joins.
pub const MACOS_TARGETS: [&str; 2] = ["x86_64-apple-darwin", "aarch64-apple-darwin"];

/// How the plugin is compiled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Profile {
    /// What users get, in `target/bundled`.
    Release,
    /// The release for both kinds of Mac, in `target/universal/bundled`.
    Universal,
    /// With debug assertions, and a guard that aborts the host if the audio thread allocates. It
    /// has `target/guarded` to itself, so its allocator never reaches a test or a release.
    Guarded,
}

/// Where a pair of bundles lies.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Bundles {
    pub clap: PathBuf,
    pub vst3: PathBuf,
}

impl Bundles {
    /// The bundles in one folder.
    pub fn within(folder: &Path) -> Self {
        Self {
            clap: folder.join("Fadline.clap"),
            vst3: folder.join("Fadline.vst3"),
        }
    }

    /// Puts copies at `places`, in place of any earlier ones.
    pub fn copy_to(&self, places: &Self) -> Result<()> {
        files::replace(&self.clap, &places.clap)?;
        files::replace(&self.vst3, &places.vst3)
    }
}

/// Brings the bundles up to date and says where they are. Only a process's first call does any work.
pub fn build(profile: Profile) -> Result<Bundles> {
    static BUILT: Mutex<Vec<(Profile, Bundles)>> = Mutex::new(Vec::new());
    let mut built = BUILT.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some((_, bundles)) = built.iter().find(|(known, _)| *known == profile) {
        return Ok(bundles.clone());
    }
    let bundles = compile_and_wrap(profile)?;
    built.push((profile, bundles.clone()));
    Ok(bundles)
}

fn compile_and_wrap(profile: Profile) -> Result<Bundles> {
    let mut target_dir = workspace::target_dir()?;
    let mut cargo = workspace::cargo();
    cargo.args(["build", "--lib", "--package", PACKAGE]);
    let folders = match profile {
        Profile::Release => {
            cargo.arg("--release");
            vec![PathBuf::from("release")]
        }
        Profile::Universal => {
            target_dir.push("universal");
            cargo.arg("--release");
            cargo.args(MACOS_TARGETS.map(|target| format!("--target={target}")));
            (MACOS_TARGETS.map(|target| Path::new(target).join("release"))).into()
        }
        Profile::Guarded => {
            target_dir.push("guarded");
            cargo.args(["--features", "allocation-guard"]);
            vec![PathBuf::from("debug")]
        }
    };
    let _lock = files::lock(&target_dir, "bundle")?;
    workspace::run(cargo.arg("--target-dir").arg(&target_dir))?;

    // The bundler also takes any standalone app that it finds, however old. So it is shown a
    // folder that holds the fresh library alone.
    let staging = target_dir.join("staging");
    let library = format!("{}{PACKAGE}{}", consts::DLL_PREFIX, consts::DLL_SUFFIX);
    for folder in folders {
        let library = folder.join(&library);
        files::replace(&target_dir.join(&library), &staging.join(&library))?;
    }
    wrap(&staging, profile)?;
    let bundles = Bundles::within(&target_dir.join("bundled"));
    Bundles::within(&staging.join("bundled")).copy_to(&bundles)?;
    fs::remove_dir_all(&staging)?;
    Ok(bundles)
}

fn wrap(staging: &Path, profile: Profile) -> Result<()> {
    let arguments = match profile {
        Profile::Guarded => vec![],
        Profile::Release | Profile::Universal => vec!["--release".to_owned()],
    };
    // The bundler reads `bundler.toml` from the current folder.
    let previous = env::current_dir()?;
    env::set_current_dir(workspace::root())?;
    let wrapped =
        nice_plug_xtask::bundle(staging, PACKAGE, &arguments, profile == Profile::Universal);
    env::set_current_dir(previous)?;
    wrapped.context("cannot make bundles of the compiled plugin")
}
