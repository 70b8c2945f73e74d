//! Builds the page for browsers. Its bindings and its server come from `tools/web`, so that no other
//! command waits for those.

use crate::target::{self, WASM};
use crate::{files, notices, system, workspace};
use anyhow::{Context, Result};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

pub const TOOL: &str = "fadline-web";

/// One of the page's WebAssembly modules.
struct Module {
    /// On the page.
    name: &'static str,
    flags: &'static [&'static str],
    /// Two builds of one package would overwrite each other in the same profile.
    profile: &'static str,
    library: &'static str,
    has_bindings: bool,
}

#[rustfmt::skip]
const MODULES: [Module; 3] = [
    Module {
        name: "sound",
        flags: &["--package=fadline", "--no-default-features", "--features=web-sound"],
        profile: "web-fast", library: "fadline", has_bindings: false,
    },
    Module {
        name: "editor",
        flags: &["--package=fadline", "--no-default-features", "--features=web-page"],
        profile: "web-small", library: "fadline", has_bindings: true,
    },
    Module {
        name: "decoder",
        flags: &["--package=fadline-recording"],
        profile: "web-small", library: "fadline_recording", has_bindings: true,
    },
];

fn sources() -> PathBuf {
    workspace::root().join("web")
}

fn tool(verb: &str) -> Command {
    let mut cargo = workspace::cargo();
    cargo.args(["run", "--package", TOOL, "--", verb]);
    cargo
}

/// Returns the folder, which is either whole or as it was.
pub fn build() -> Result<PathBuf> {
    let (target, staging) = (workspace::target_dir()?, tempfile::tempdir()?);
    let _lock = files::lock(&target, "web")?;
    let page = staging.path().join("web");
    files::replace(&sources().join("page"), &page)?;
    for module in MODULES {
        let mut cargo = target::wasm_cargo("rustc")?;
        cargo.args(["--lib", "--crate-type=cdylib", "--profile", module.profile]);
        workspace::run(cargo.args(module.flags))?;
        let built = (target.join(WASM).join(module.profile)).join(module.library);
        let built = built.with_extension("wasm");
        if module.has_bindings {
            workspace::run(tool("bind").arg(built).arg(&page).arg(module.name))?;
            // They are for checking the scripts, and no browser wants them.
            let types = format!("{}.d.ts", module.name);
            files::replace(
                &page.join(&types),
                &sources().join("generated").join(&types),
            )?;
            fs::remove_file(page.join(types))?;
            fs::remove_file(page.join(format!("{}_bg.wasm.d.ts", module.name)))?;
        } else {
            fs::copy(built, page.join(module.name).with_extension("wasm"))?;
        }
    }
    let licence = fs::read_to_string(workspace::root().join("LICENSE"))?;
    let notices = notices::write(&MODULES.map(|module| module.flags), &[WASM])?;
    fs::write(page.join("licences.txt"), format!("{licence}\n{notices}"))?;
    files::replace(&page, &target.join("web")).map(|()| target.join("web"))
}

/// Until it is interrupted.
pub fn serve(folder: &Path) -> Result<()> {
    workspace::run(tool("serve").arg(folder))
}

/// Builds the page, lints its Rust, and gives the command that checks its scripts and tests it.
pub fn tests() -> Result<Command> {
    let advice = "the page's tests need Node.js 20 or newer, with npm";
    let name = if cfg!(windows) { "npm.cmd" } else { "npm" };
    system::program("node").context(advice)?;
    let npm = |arguments: &[&str]| {
        let mut npm = Command::new(name);
        npm.current_dir(sources()).args(arguments);
        npm
    };
    workspace::run(&mut npm(&[
        "ci",
        "--ignore-scripts",
        "--no-audit",
        "--no-fund",
    ]))
    .context(advice)?;
    build()?;
    for module in MODULES {
        let mut clippy = target::wasm_cargo("clippy")?;
        workspace::run(clippy.args(module.flags).args(["--", "-D", "warnings"]))?;
    }
    Ok(npm(&["test"]))
}
