//! The system that a build is for, and a toolchain that can build for it.

use crate::{system, workspace};
use anyhow::{Context, Result, bail, ensure};
use std::env::{self, consts};
use std::path::{Path, PathBuf};
use std::process::Command;

pub const WINDOWS: &str = "x86_64-pc-windows-gnu";
pub const LINUX_ARM: &str = "aarch64-unknown-linux-gnu";
/// The targets that a universal macOS bundle joins.
pub const MACOS: [&str; 2] = ["x86_64-apple-darwin", "aarch64-apple-darwin"];

/// Debian's second toolchain. It comes with the standard library's source, so it serves any target.
const DEBIAN_CARGO: &str = "/usr/bin/cargo";
const DEBIAN_SOURCE: &str = "/usr/lib/rustlib/src/rust/library";

/// Each target's linker, and the Debian packages that hold it.
const LINKERS: [(&str, &str, &str); 2] = [
    (
        WINDOWS,
        "x86_64-w64-mingw32-gcc",
        "gcc-mingw-w64-x86-64-win32",
    ),
    (
        LINUX_ARM,
        "aarch64-linux-gnu-gcc",
        "gcc-aarch64-linux-gnu libc6-dev-arm64-cross",
    ),
];

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Target {
    /// There is none for this machine.
    pub triple: Option<String>,
    /// As Rust names them.
    pub system: &'static str,
    pub arch: String,
}

impl Target {
    pub fn native() -> Self {
        Self {
            triple: None,
            system: consts::OS,
            arch: consts::ARCH.into(),
        }
    }

    pub fn parse(triple: &str) -> Result<Self> {
        let systems = [
            ("-linux-", "linux"),
            ("-windows-", "windows"),
            ("-apple-darwin", "macos"),
        ];
        let (_, system) = (systems.into_iter().find(|(mark, _)| triple.contains(mark)))
            .with_context(|| format!("Fadline runs on Linux, Windows and macOS, and {triple:?} is no target of theirs, as {WINDOWS} is"))?;
        let arch = match triple.split('-').next().unwrap_or_default() {
            "i586" | "i686" => "x86",
            arch => arch,
        };
        Ok(Self {
            triple: Some(triple.into()),
            system,
            arch: arch.into(),
        })
    }

    /// Where cargo builds for it, and so where its bundles go.
    pub fn folder(&self) -> Result<PathBuf> {
        Ok(workspace::target_dir()?.join(self.triple.as_deref().unwrap_or_default()))
    }

    /// The file name of a shared library.
    pub fn library(&self, name: &str) -> String {
        match self.system {
            "windows" => format!("{name}.dll"),
            "macos" => format!("lib{name}.dylib"),
            _ => format!("lib{name}.so"),
        }
    }

    /// `cargo VERB` for this target. The verb need not link.
    pub fn cargo(&self, verb: &str) -> Result<Command> {
        let Some(triple) = &self.triple else {
            let mut cargo = workspace::cargo();
            cargo.arg(verb);
            return Ok(cargo);
        };
        let has_debians = Path::new(DEBIAN_CARGO).exists() && Path::new(DEBIAN_SOURCE).exists();
        let mut cargo = toolchain(triple, verb, has_standard_library(triple)?, has_debians)?;
        cargo.args(["--target", triple]);
        Ok(cargo)
    }

    /// The same, for a verb that links.
    pub fn linking_cargo(&self, verb: &str) -> Result<Command> {
        ensure!(
            self.system != "macos" || consts::OS == "macos",
            "only a Mac can link and sign for macOS"
        );
        let mut cargo = self.cargo(verb)?;
        let is_foreign = (self.system, self.arch.as_str()) != (consts::OS, consts::ARCH);
        let known = LINKERS
            .iter()
            .find(|(triple, ..)| self.triple.as_deref() == Some(triple));
        if let Some((triple, linker, packages)) = known.filter(|_| is_foreign)
            && env::var_os(self.variable("LINKER")).is_none()
        {
            ensure!(
                system::program(linker).is_some(),
                "linking for {triple} needs {linker}. On Debian: sudo apt-get install {packages}"
            );
            cargo.env(self.variable("LINKER"), linker);
        }
        Ok(cargo)
    }

    /// The environment variable for one of cargo's settings of this target, such as `RUNNER`.
    pub fn variable(&self, setting: &str) -> String {
        let triple = self.triple.as_deref().unwrap_or_default();
        format!(
            "CARGO_TARGET_{}_{setting}",
            triple.to_uppercase().replace('-', "_")
        )
    }
}

fn has_standard_library(triple: &str) -> Result<bool> {
    let mut rustc = Command::new(env::var_os("RUSTC").unwrap_or("rustc".into()));
    rustc.current_dir(workspace::root());
    let folder = workspace::output(rustc.args(["--print", "target-libdir", "--target", triple]));
    Ok(Path::new(
        folder
            .with_context(|| format!("Rust knows no target {triple}"))?
            .trim(),
    )
    .is_dir())
}

fn toolchain(triple: &str, verb: &str, has_rustups: bool, has_debians: bool) -> Result<Command> {
    let mut cargo = workspace::cargo();
    if has_rustups {
        cargo.arg(verb);
    } else if has_debians {
        // Cargo would take a subcommand such as Clippy from rustup's folder.
        let plug_in = PathBuf::from(format!("{DEBIAN_CARGO}-{verb}"));
        cargo = Command::new(if plug_in.exists() {
            &plug_in
        } else {
            Path::new(DEBIAN_CARGO)
        });
        cargo
            .current_dir(workspace::root())
            .args([verb, "-Zbuild-std"]);
        cargo.envs([
            ("CARGO", DEBIAN_CARGO),
            ("RUSTC", "/usr/bin/rustc"),
            // Building the standard library is not yet a stable feature of cargo's.
            ("RUSTC_BOOTSTRAP", "1"),
        ]);
    } else {
        bail!(
            "there is no standard library for {triple}. Run `rustup target add {triple}`, \
             or on Debian `sudo apt-get install rustc-web cargo-web rust-web-src`"
        );
    }
    Ok(cargo)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rustups_library_comes_first_then_debians_source_then_advice() {
        let builds_std = |cargo: Command| cargo.get_args().any(|arg| arg == "-Zbuild-std");
        assert!(!builds_std(
            toolchain(WINDOWS, "build", true, true).unwrap()
        ));
        assert!(builds_std(
            toolchain(WINDOWS, "build", false, true).unwrap()
        ));
        let advice = toolchain(WINDOWS, "build", false, false)
            .unwrap_err()
            .to_string();
        assert!(
            advice.contains("rustup target add x86_64-pc-windows-gnu")
                && advice.contains("rust-web-src")
        );
    }

    #[test]
    fn a_target_that_cannot_be_served_is_refused_by_name() {
        for triple in ["wasm32-unknown-unknown", "windows", "x86_65-pc-windows-gnu"] {
            let error = Target::parse(triple).and_then(|target| target.cargo("build"));
            assert!(error.unwrap_err().to_string().contains(triple));
        }
    }
}
