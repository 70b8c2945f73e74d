//! The archive that users download.

mod notices;

use crate::bundle::{self, MACOS_TARGETS, Profile};
use crate::{files, workspace};
use anyhow::{Context, Result};
use std::env::consts;
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use walkdir::WalkDir;
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

/// Writes `fadline-VERSION-SYSTEM-PROCESSOR.zip` in `target/packages`, and returns its path.
pub fn build() -> Result<PathBuf> {
    let (bundles, processor, targets) = if cfg!(target_os = "macos") {
        let advice = || {
            format!(
                "a Mac package needs `rustup target add {}`",
                MACOS_TARGETS.join(" ")
            )
        };
        (
            bundle::build(Profile::Universal).with_context(advice)?,
            "universal",
            &MACOS_TARGETS[..],
        )
    } else {
        (
            bundle::build(Profile::Release)?,
            consts::ARCH,
            &["host-tuple"][..],
        )
    };
    let name = format!(
        "fadline-{}-{}-{processor}",
        env!("CARGO_PKG_VERSION"),
        consts::OS
    );
    let path = workspace::target_dir()?.join(format!("packages/{name}.zip"));

    let mut draft = files::draft_of(&path)?;
    let mut archive = ZipWriter::new(draft.as_file_mut());
    add_bundle(&mut archive, &name, &bundles.clap)?;
    add_bundle(&mut archive, &name, &bundles.vst3)?;
    for (file, text) in [
        (
            "LICENSE.txt",
            fs::read_to_string(workspace::root().join("LICENSE"))?,
        ),
        ("THIRD-PARTY-NOTICES.txt", notices::write(targets)?),
        ("README.txt", include_str!("README.txt").to_owned()),
    ] {
        archive.start_file(format!("{name}/{file}"), SimpleFileOptions::default())?;
        archive.write_all(text.as_bytes())?;
    }
    archive.finish()?;
    draft.persist(&path)?;
    Ok(path)
}

fn add_bundle(archive: &mut ZipWriter<&mut File>, folder: &str, bundle: &Path) -> Result<()> {
    let home = bundle.parent().context("a bundle lies in a folder")?;
    for entry in WalkDir::new(bundle).sort_by_file_name() {
        let entry = entry?;
        if entry.file_type().is_file() {
            let name = Path::new(folder).join(entry.path().strip_prefix(home)?);
            let executable = SimpleFileOptions::default().unix_permissions(0o755);
            archive.start_file_from_path(name, executable)?;
            io::copy(&mut File::open(entry.path())?, archive)?;
        }
    }
    Ok(())
}
