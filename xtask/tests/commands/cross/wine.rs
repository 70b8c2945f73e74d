//! A Windows of one test's own, on a virtual screen.

use anyhow::Result;
use fadline_host::desk::Screen;
use std::ffi::OsStr;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::MutexGuard;
use tempfile::TempDir;
use xtask::workspace;

/// Rust's standard library takes its random numbers from a library that Windows has had since
/// version 10, and that Wine 8 lacks. This stands in for it.
const RANDOM_NUMBERS: &str = "
    unsigned char SystemFunction036(void *, unsigned long);
    __declspec(dllexport) int ProcessPrng(void *bytes, unsigned long long count) {
        return SystemFunction036(bytes, count);
    }";

pub struct Wine {
    prefix: TempDir,
    pub screen: MutexGuard<'static, Screen>,
}

impl Wine {
    pub fn new() -> Result<Self> {
        let wine = Self {
            prefix: tempfile::tempdir()?,
            screen: Screen::take()?,
        };
        wine.run(wine.command("wineboot").arg("--init"))?;
        let library = wine.drive().join("windows/system32/bcryptprimitives.dll");
        if !library.exists() {
            let source = wine.prefix.path().join("random.c");
            fs::write(&source, RANDOM_NUMBERS)?;
            let mut compiler = Command::new("x86_64-w64-mingw32-gcc");
            workspace::output(
                compiler
                    .args(["-shared", "-o"])
                    .args([library, source])
                    .arg("-ladvapi32"),
            )?;
        }
        Ok(wine)
    }

    /// Drive C.
    pub fn drive(&self) -> PathBuf {
        self.prefix.path().join("drive_c")
    }

    /// Has a command, and all that it starts, use this Windows.
    pub fn enter<'a>(&self, command: &'a mut Command) -> &'a mut Command {
        command
            .env("WINEPREFIX", self.prefix.path())
            .env("WINEDEBUG", "-all");
        // No downloads of .NET or a browser, no entries in the user's menus, and no crash dialog
        // that waits for a click.
        command.env(
            "WINEDLLOVERRIDES",
            "mscoree,mshtml,winemenubuilder.exe,winedbg.exe=",
        )
    }

    pub fn command(&self, program: impl AsRef<OsStr>) -> Command {
        let mut wine = Command::new("wine");
        self.enter(&mut wine).arg(program);
        wine
    }

    /// Runs a command, and waits for all that it has started.
    pub fn run(&self, command: &mut Command) -> Result<String> {
        let printed = workspace::output(command)?;
        workspace::output(self.enter(&mut Command::new("wineserver")).arg("--wait"))?;
        Ok(printed)
    }

    /// Windows' name for one of Linux's paths.
    pub fn path(path: &Path) -> String {
        format!("Z:{}", path.display()).replace('/', "\\")
    }
}

impl Drop for Wine {
    fn drop(&mut self) {
        _ = self
            .enter(&mut Command::new("wineserver"))
            .arg("--kill")
            .status();
    }
}
