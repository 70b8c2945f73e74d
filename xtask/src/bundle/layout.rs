//! The files and folders that make a library a CLAP or VST3 bundle on each system.

use super::Bundles;
use crate::target::Target;
use crate::workspace;
use anyhow::{Context, Result};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

/// What joins libraries for several processors, and what signs a bundle.
const MAC_TOOLS: [&str; 2] = ["lipo", "codesign"];

/// Makes both bundles in `folder`. Only macOS takes several libraries, one for each processor.
pub fn wrap(libraries: &[PathBuf], target: &Target, folder: &Path) -> Result<Bundles> {
    let bundles = Bundles::within(folder);
    if target.system == "macos" {
        mac_bundle(libraries, &bundles.clap, "clap", MAC_TOOLS)?;
        mac_bundle(libraries, &bundles.vst3, "vst3", MAC_TOOLS)?;
    } else {
        let module = bundles.vst3.join(vst3_module(target.system, &target.arch));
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

fn mac_bundle(
    libraries: &[PathBuf],
    bundle: &Path,
    format: &str,
    [join, sign]: [&str; 2],
) -> Result<()> {
    let contents = bundle.join("Contents");
    fs::create_dir_all(contents.join("MacOS"))?;
    fs::write(contents.join("PkgInfo"), "BNDL????")?;
    fs::write(contents.join("Info.plist"), property_list(format))?;
    let mut join = Command::new(join);
    join.args(libraries).args(["-create", "-output"]);
    workspace::output(join.arg(contents.join("MacOS/Fadline")))?;
    // A Mac with Apple's processor loads nothing unsigned. An ad hoc signature will do.
    let mut sign = Command::new(sign);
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

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn each_mac_bundle_has_its_own_identifier_and_the_real_version() {
        let folder = tempfile::tempdir().unwrap();
        let script = "import plistlib, sys\n\
                      keys = plistlib.load(open(sys.argv[1], 'rb'))\n\
                      print(*(keys['CFBundle' + key] for key in sys.argv[2:]))";
        for format in ["clap", "vst3"] {
            let bundle = folder.path().join(format);
            mac_bundle(&[], &bundle, format, ["true", "true"]).unwrap();
            let mut python = Command::new("python3");
            python
                .args(["-c", script])
                .arg(bundle.join("Contents/Info.plist"));
            python.args([
                "Identifier",
                "Executable",
                "PackageType",
                "Version",
                "ShortVersionString",
            ]);
            let version = env!("CARGO_PKG_VERSION");
            assert_eq!(
                workspace::output(&mut python).unwrap().trim(),
                format!("org.fadline.fadline.{format} Fadline BNDL {version} {version}")
            );
        }
    }

    #[test]
    fn a_failed_signature_is_an_error() {
        let folder = tempfile::tempdir().unwrap();
        let error = mac_bundle(&[], folder.path(), "clap", ["true", "false"]).unwrap_err();
        assert!(error.to_string().starts_with("cannot sign"), "{error}");
    }

    #[test]
    fn the_module_lies_where_the_vst3_specification_says() {
        for (triple, expected) in [
            ("aarch64-pc-windows-msvc", "Contents/arm64-win/Fadline.vst3"),
            ("i686-pc-windows-gnu", "Contents/x86-win/Fadline.vst3"),
            (
                "aarch64-unknown-linux-gnu",
                "Contents/aarch64-linux/Fadline.so",
            ),
        ] {
            let target = Target::parse(triple).unwrap();
            assert_eq!(vst3_module(target.system, &target.arch), expected);
        }
    }
}
