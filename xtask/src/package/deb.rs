//! The package for Debian, Ubuntu and their kin.

use super::{PRESETS, TEXTS, VERSION};
use crate::bundle::Bundles;
use crate::target::Target;
use crate::{files, workspace};
use anyhow::{Context, Result};
use std::fs;
use std::path::Path;
use std::process::Command;

pub fn write(contents: &Path, target: &Target, path: &Path) -> Result<()> {
    let staging = tempfile::tempdir()?;
    let (root, bundles) = (staging.path().join("root"), Bundles::within(contents));
    // Where the two specifications have hosts look for everyone's plugins.
    bundles.copy_to(&Bundles {
        clap: Bundles::within(&root.join("usr/lib/clap")).clap,
        vst3: Bundles::within(&root.join("usr/lib/vst3")).vst3,
    })?;
    files::replace(
        &contents.join(PRESETS),
        &root.join("usr/share/vst3/presets"),
    )?;
    let [licence, notices, _] = TEXTS;
    for (text, name) in [(licence, "copyright"), (notices, notices)] {
        files::replace(
            &contents.join(text),
            &root.join("usr/share/doc/fadline").join(name),
        )?;
    }

    let architecture = match target.arch.as_str() {
        "x86_64" => "amd64",
        "aarch64" => "arm64",
        "x86" => "i386",
        other => other,
    };
    let glibc =
        newest_glibc(&fs::read(&bundles.clap)?).context("the library does not use glibc")?;
    fs::create_dir(root.join("DEBIAN"))?;
    // The editor loads the recommended libraries only when it opens.
    let control = format!(
        "Package: fadline\n\
         Version: {VERSION}\n\
         Architecture: {architecture}\n\
         Maintainer: The Fadline project\n\
         Section: sound\n\
         Priority: optional\n\
         Depends: libc6 (>= 2.{glibc}), libgcc-s1\n\
         Recommends: libfontconfig1, libgl1, libx11-6, libx11-xcb1, libxcursor1, libxkbcommon-x11-0\n\
         Description: chorus, flanger, vibrato and echo as CLAP and VST3 plugins\n \
         Fadline is built on a fractionally-addressed delay line, on which a change\n \
         of delay sounds like a change of tape speed.\n"
    );
    fs::write(root.join("DEBIAN/control"), control)?;
    // Whatever the builder's umask, everyone must be able to load the plugin.
    workspace::output(Command::new("chmod").args(["-R", "u=rwX,go=rX"]).arg(&root))?;
    workspace::output(
        Command::new("dpkg-deb")
            .args(["--root-owner-group", "--build"])
            .args([&root, path]),
    )
    .map(drop)
}

/// The x of the newest symbol version `GLIBC_2.x` that a library names.
fn newest_glibc(library: &[u8]) -> Option<u32> {
    let minor = |name: &[u8]| {
        str::from_utf8(name.strip_prefix(b"GLIBC_2.")?)
            .ok()?
            .split('.')
            .next()?
            .parse()
            .ok()
    };
    library.split(|&byte| byte == 0).filter_map(minor).max()
}
