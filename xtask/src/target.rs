//! The system that a build is for, and a toolchain that can build for it.

use crate::{system, workspace};
use anyhow::{Context, Result, bail, ensure};
use std::env::{self, consts};
use std::path::{Path, PathBuf};
use std::process::Command;

pub const WINDOWS: &str = "x86_64-pc-windows-gnu";
pub const LINUX_ARM: &str = "aarch64-unknown-linux-gnu";
pub const WASM: &str = "wasm32-unknown-unknown";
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
        cargo_for(triple, verb)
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
        variable(self.triple.as_deref().unwrap_or_default(), setting)
    }
}

fn variable(triple: &str, setting: &str) -> String {
    let triple = triple.to_uppercase().replace('-', "_");
    format!("CARGO_TARGET_{triple}_{setting}")
}

/// `cargo VERB` for the browser. Debian's toolchain comes with no linker for that, so it borrows
/// rustup's, or else LLVM's own.
pub fn wasm_cargo(verb: &str) -> Result<Command> {
    let mut cargo = cargo_for(WASM, verb)?;
    if !has_standard_library(WASM)? && env::var_os(variable(WASM, "LINKER")).is_none() {
        let rustups = library_folder(None)?.with_file_name("bin/rust-lld");
        let linker = (rustups.exists().then_some(rustups)).or_else(|| system::program("wasm-ld"));
        let advice = "linking for the browser needs wasm-ld. On Debian: sudo apt-get install lld";
        cargo.env(variable(WASM, "LINKER"), linker.context(advice)?);
    }
    Ok(cargo)
}

fn cargo_for(triple: &str, verb: &str) -> Result<Command> {
    let has_debians = Path::new(DEBIAN_CARGO).exists() && Path::new(DEBIAN_SOURCE).exists();
    let mut cargo = toolchain(triple, verb, has_standard_library(triple)?, has_debians)?;
    cargo.args(["--target", triple]);
    Ok(cargo)
}

fn has_standard_library(triple: &str) -> Result<bool> {
    let folder = library_folder(Some(triple));
    Ok((folder.with_context(|| format!("Rust knows no target {triple}"))?).is_dir())
}

/// Where the standard library for a target would be, or for this machine.
fn library_folder(triple: Option<&str>) -> Result<PathBuf> {
    let mut rustc = Command::new(env::var_os("RUSTC").unwrap_or("rustc".into()));
    rustc.current_dir(workspace::root());
    rustc.args(["--print", "target-libdir"]);
    rustc.args(triple.map(|triple| format!("--target={triple}")));
    Ok(workspace::output(&mut rustc)?.trim().into())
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
        cargo.current_dir(workspace::root()).args([
            verb,
            match triple {
                WASM => "-Zbuild-std=std,panic_abort",
                _ => "-Zbuild-std",
            },
        ]);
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
