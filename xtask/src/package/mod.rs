//! What users download: an archive for every system, an installer for Windows, and a `.deb`.

mod archive;
mod deb;

use crate::bundle::{self, Bundles, Profile};
use crate::target::{self, Target};
use crate::{files, notices, presets, system, workspace};
use anyhow::Result;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

const VERSION: &str = env!("CARGO_PKG_VERSION");
/// The documents that go with the bundles.
const TEXTS: [&str; 3] = ["LICENSE.txt", "THIRD-PARTY-NOTICES.txt", "README.txt"];
/// The folder of the `.vstpreset` files among a package's contents.
const PRESETS: &str = "VST3 Presets";

pub struct Packages {
    /// The archive comes first.
    pub paths: Vec<PathBuf>,
    /// Why there is no installer, if one could have been made.
    pub warning: Option<String>,
}

/// Writes them in `target/packages`, named `fadline-VERSION-SYSTEM-PROCESSOR`. A Mac's own is for
/// both processors.
pub fn build(target: &Target) -> Result<Packages> {
    let (profile, processor, triples) = match (&target.triple, target.system) {
        (None, "macos") => (Profile::Universal, "universal", target::MACOS.to_vec()),
        (triple, _) => (
            Profile::Release,
            &*target.arch,
            vec![triple.as_deref().unwrap_or("host-tuple")],
        ),
    };
    let name = format!("fadline-{VERSION}-{}-{processor}", target.system);
    let staging = tempfile::tempdir()?;
    let contents = staging.path().join(&name);
    bundle::build_for(profile, target)?.copy_to(&Bundles::within(&contents))?;
    presets::write(&presets::within(&contents.join(PRESETS)))?;
    let texts = [
        fs::read_to_string(workspace::root().join("LICENSE"))?,
        notices::write(&[&["--package", bundle::PACKAGE]], &triples)?,
        include_str!("README.txt").to_owned(),
    ];
    for (file, text) in TEXTS.iter().zip(texts) {
        fs::write(contents.join(file), text)?;
    }

    type Maker = fn(&Path, &Target, &Path) -> Result<()>;
    let installer: Option<(&str, Maker, &str, &str)> = match target.system {
        "windows" => Some(("-setup.exe", windows_installer, "makensis", "nsis")),
        "linux" => Some((".deb", deb::write, "dpkg-deb", "dpkg")),
        _ => None,
    };
    let make = |ending: &str, maker: Maker| {
        let file = format!("{name}{ending}");
        let (draft, path) = (
            staging.path().join(&file),
            workspace::target_dir()?.join("packages").join(file),
        );
        maker(&contents, target, &draft)?;
        files::replace(&draft, &path).map(|()| path)
    };
    let mut packages = Packages {
        paths: vec![make(".zip", |contents, _, path| {
            archive::write(contents, path)
        })?],
        warning: None,
    };
    match installer {
        Some((ending, maker, tool, _)) if system::program(tool).is_some() => {
            packages.paths.push(make(ending, maker)?)
        }
        Some((ending, _, tool, package)) => {
            packages.warning = Some(format!(
                "{name}{ending} was not made, as that needs {tool}, from the package {package}"
            ));
        }
        None => {}
    }
    Ok(packages)
}

fn windows_installer(contents: &Path, target: &Target, path: &Path) -> Result<()> {
    let bits = if target.arch == "x86" { 32 } else { 64 };
    // The uninstaller removes these by name, since a user may keep others beside them.
    let list = path.with_extension("nsh");
    let names = files::names_in(&presets::within(&contents.join(PRESETS)));
    let delete = |name: &String| format!("Delete \"${{PRESETS}}\\{}\"\n", name.replace('$', "$$"));
    fs::write(&list, String::from_iter(names.iter().map(delete)))?;

    let mut nsis = Command::new("makensis");
    nsis.args(["-V2", "-WX", "-NOCD"]).current_dir(contents);
    nsis.args([
        format!("-DVERSION={VERSION}"),
        format!("-DBITS={bits}"),
        format!("-DDELETE_PRESETS={}", list.display()),
        format!("-DOUTPUT={}", path.display()),
    ]);
    workspace::output(nsis.arg(workspace::root().join("xtask/src/package/installer.nsi"))).map(drop)
}
