//! Builds the CLAP and VST3 bundles.

mod layout;

pub use layout::vst3_module;

use crate::{files, workspace};
use anyhow::Result;
use std::env::consts;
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
    /// With debug assertions, and a guard that aborts the host if the audio thread allocates. Its
    /// bundles are in `target/guarded/bundled`.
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
    let target_dir = workspace::target_dir()?;
    let _lock = files::lock(&target_dir, "bundle")?;
    let (home, libraries) = match profile {
        Profile::Release => (target_dir, vec![compile(profile, None)?]),
        Profile::Guarded => (target_dir.join("guarded"), vec![compile(profile, None)?]),
        Profile::Universal => {
            let halves = MACOS_TARGETS.map(|target| compile(profile, Some(target)));
            let halves = halves.into_iter().collect::<Result<_>>()?;
            (target_dir.join("universal"), halves)
        }
    };
    let staging = tempfile::tempdir()?;
    let made = layout::wrap(&libraries, consts::OS, consts::ARCH, staging.path())?;
    let bundles = Bundles::within(&home.join("bundled"));
    made.copy_to(&bundles)?;
    Ok(bundles)
}

/// Compiles the plugin, and returns its shared library.
///
/// The crate's type is given here and not in `Cargo.toml`. There it would have every build link the
/// plugin, every dependency compiled both for linking and for LTO, and builds with different
/// features overwrite each other.
fn compile(profile: Profile, target: Option<&str>) -> Result<PathBuf> {
    let mut cargo = workspace::cargo();
    cargo.args([
        "rustc",
        "--lib",
        "--crate-type=cdylib",
        "--package",
        PACKAGE,
    ]);
    cargo.args(target.map(|target| format!("--target={target}")));
    let (flag, folder) = match profile {
        Profile::Guarded => ("--features=allocation-guard", "debug"),
        Profile::Release | Profile::Universal => ("--release", "release"),
    };
    workspace::run(cargo.arg(flag))?;
    let library = format!("{}{PACKAGE}{}", consts::DLL_PREFIX, consts::DLL_SUFFIX);
    let target_dir = workspace::target_dir()?.join(target.unwrap_or_default());
    Ok(target_dir.join(folder).join(library))
}
