//! The virtual environment that holds the Python hosts.

use crate::{files, workspace};
use anyhow::{Context, Result};
use std::fs;
use std::path::PathBuf;
use std::process::Command;

/// The Python of `target/venv`, which has the packages pinned in `tests/vst3/requirements.txt`.
/// Sets it up on first use, and again when the pins change.
pub fn interpreter() -> Result<PathBuf> {
    let target_dir = workspace::target_dir()?;
    let _lock = files::lock(&target_dir, "venv")?;
    let venv = target_dir.join("venv");
    let (system_python, python) = if cfg!(windows) {
        ("python", venv.join("Scripts/python.exe"))
    } else {
        ("python3", venv.join("bin/python"))
    };

    let requirements = workspace::root().join("tests/vst3/requirements.txt");
    let wanted = fs::read(&requirements)?;
    // Written last, so that an interrupted set-up starts afresh.
    let installed = venv.join("requirements.txt");
    if python.exists() && fs::read(&installed).is_ok_and(|pins| pins == wanted) {
        return Ok(python);
    }

    eprintln!("Installing the Python hosts in {}", venv.display());
    let mut create = Command::new(system_python);
    workspace::run(create.args(["-m", "venv", "--clear"]).arg(&venv))
        .context("Python 3 with its venv module is needed (on Debian: python3-venv)")?;
    let mut pip = Command::new(&python);
    pip.args([
        "-m",
        "pip",
        "install",
        "--quiet",
        "--disable-pip-version-check",
    ]);
    workspace::run(pip.arg("--requirement").arg(&requirements))
        .context("cannot install the Python hosts, which need Python 3.11 or newer")?;
    workspace::output(Command::new(&python).args(["-c", "import dawdreamer, pedalboard"]))
        .context(
            "the Python hosts do not start. On Linux, dawdreamer needs libGL and pedalboard needs \
         libatomic (on Debian: sudo apt-get install libgl1 libatomic1)",
        )?;
    fs::write(installed, wanted)?;
    Ok(python)
}
