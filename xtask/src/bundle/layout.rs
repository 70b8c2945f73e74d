//! The files and folders that make a library a CLAP or VST3 bundle on each system.

use super::Bundles;
use crate::workspace;
use anyhow::{Context, Result};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

/// Makes both bundles in `folder`. Only macOS takes several libraries, one for each processor.
pub fn wrap(libraries: &[PathBuf], system: &str, arch: &str, folder: &Path) -> Result<Bundles> {
    let bundles = Bundles::within(folder);
    if system == "macos" {
        mac_bundle(libraries, &bundles.clap, "clap")?;
        mac_bundle(libraries, &bundles.vst3, "vst3")?;
    } else {
        let module = bundles.vst3.join(vst3_module(system, arch));
        fs::create_dir_all(module.parent().context("a module lies in a folder")?)?;
        fs::copy(&libraries[0], module)?;
        fs::copy(&libraries[0], &bundles.clap)?;
    }
    Ok(bundles)
}

/// Where the library lies within a VST3 bundle. The arguments are Rust's names.
pub fn vst3_module(system: &str, arch: &str) -> String {
    match (system, arch) {
        ("macos", _) => "Contents/MacOS/Fadline".into(),
        ("windows", "aarch64") => "Contents/arm64-win/Fadline.vst3".into(),
        ("windows", _) => format!("Contents/{arch}-win/Fadline.vst3"),
        (_, "x86") => format!("Contents/i386-{system}/Fadline.so"),
        _ => format!("Contents/{arch}-{system}/Fadline.so"),
    }
}

fn mac_bundle(libraries: &[PathBuf], bundle: &Path, format: &str) -> Result<()> {
    let contents = bundle.join("Contents");
    fs::create_dir_all(contents.join("MacOS"))?;
    fs::write(contents.join("PkgInfo"), "BNDL????")?;
    fs::write(contents.join("Info.plist"), property_list(format))?;
    let mut join = Command::new("lipo");
    join.args(libraries).args(["-create", "-output"]);
    workspace::output(join.arg(contents.join("MacOS/Fadline")))?;
    // A Mac with Apple's processor loads nothing unsigned. An ad hoc signature will do.
    let mut sign = Command::new("codesign");
    workspace::output(sign.args(["--force", "--sign", "-"]).arg(bundle))
        .with_context(|| format!("cannot sign {}", bundle.display()))?;
    Ok(())
}

/// macOS tells loaded bundles apart by their identifiers, so each format has its own.
fn property_list(format: &str) -> String {
    let entries = [
        ("CFBundleExecutable", "Fadline"),
        (
            "CFBundleIdentifier",
            &format!("org.fadline.fadline.{format}"),
        ),
        ("CFBundleName", "Fadline"),
        ("CFBundlePackageType", "BNDL"),
        ("CFBundleShortVersionString", env!("CARGO_PKG_VERSION")),
        ("CFBundleSignature", "????"),
        ("CFBundleVersion", env!("CARGO_PKG_VERSION")),
    ];
    let entries = entries.map(|(key, text)| format!("  <key>{key}</key><string>{text}</string>\n"));
    format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<plist version=\"1.0\">\n<dict>\n{}</dict>\n</plist>\n",
        entries.concat()
    )
}
