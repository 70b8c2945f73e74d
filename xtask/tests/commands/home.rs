//! A home folder that stands in for the user's.

use anyhow::Result;
use std::env;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::{Mutex, MutexGuard, PoisonError};
use tempfile::TempDir;
use xtask::bundle::{self, Bundles, Profile};
use xtask::workspace;

pub struct Home {
    folder: TempDir,
    /// Each run of xtask makes `target/bundled` anew, so tests that copy from there take turns.
    _turn: MutexGuard<'static, ()>,
}

impl Home {
    pub fn new() -> Self {
        static TURN: Mutex<()> = Mutex::new(());
        bundle::build(Profile::Release).unwrap();
        Self {
            folder: tempfile::Builder::new()
                .prefix("Zoë's home")
                .tempdir()
                .unwrap(),
            _turn: TURN.lock().unwrap_or_else(PoisonError::into_inner),
        }
    }

    pub fn path(&self) -> &Path {
        self.folder.path()
    }

    /// Where the specifications have hosts look for this user's plugins.
    pub fn plugins(&self) -> Bundles {
        let (clap, vst3) = match env::consts::OS {
            "windows" => ("CLAP", "VST3"),
            "macos" => ("Library/Audio/Plug-Ins/CLAP", "Library/Audio/Plug-Ins/VST3"),
            _ => (".clap", ".vst3"),
        };
        Bundles {
            clap: self.path().join(clap).join("Fadline.clap"),
            vst3: self.path().join(vst3).join("Fadline.vst3"),
        }
    }

    /// Likewise for Fadline's VST3 presets.
    pub fn presets(&self) -> PathBuf {
        let folder = match env::consts::OS {
            "windows" => "VST3 Presets",
            "macos" => "Library/Audio/Presets",
            _ => ".vst3/presets",
        };
        self.path().join(folder).join("Fadline/Fadline")
    }

    /// Runs `cargo xtask` as this user, with the real user's toolchain.
    pub fn xtask(&self, command: &str) -> Result<String> {
        let mut xtask = Command::new(env!("CARGO_BIN_EXE_xtask"));
        for (variable, default) in [("CARGO_HOME", ".cargo"), ("RUSTUP_HOME", ".rustup")] {
            let default = env::home_dir().unwrap().join(default);
            xtask.env(
                variable,
                env::var_os(variable).map_or(default, PathBuf::from),
            );
        }
        workspace::output(
            xtask.arg(command).envs(
                ["HOME", "APPDATA", "LOCALAPPDATA", "COMMONPROGRAMFILES"]
                    .map(|name| (name, self.path())),
            ),
        )
    }

    /// A program that sees this home, and none of the real user's settings or display.
    pub fn command(&self, program: impl AsRef<OsStr>) -> Command {
        let mut command = Command::new(program);
        command
            .env_clear()
            .env("HOME", self.path())
            .env("LANG", "C.UTF-8")
            .current_dir(self.path());
        command
    }
}
