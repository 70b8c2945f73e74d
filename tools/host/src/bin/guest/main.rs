//! The test host as a program, so that tests on Linux can run it under Wine.
//!
//! - `guest play BUNDLE FOLDER` loads each `NAME.state` there, plays `input.wav` into `NAME.wav`,
//!   and saves the state again as `NAME.saved`.
//! - `guest show BUNDLE` opens the editor while automation plays, until its input ends. It prints
//!   a line for each edit, and for each key that reaches the host. With `pumping` after it,
//!   the host handles messages inside every call that it gets.
//! - `guest reopen BUNDLE [SCALE]` opens the editor five times, and prints its sizes each time.
//! - `guest ask BUNDLE` opens the editor, and asks for its controls as UI Automation would.
//! - `guest storm BUNDLE` does random things to three instances and their editors until its input
//!   ends, and asks for their controls as a screen reader would. It prints a line for each step.
//!
//! All but the first are for Windows only.

#[cfg(windows)]
mod storm;
#[cfg(windows)]
mod window;

use anyhow::{Result, bail};
use fadline_host::wav::{read_wav, write_wav};
use fadline_host::{Layout, Plugin};
use std::path::Path;
use std::process::ExitCode;
use std::{env, fs};
use xtask::files::names_in;

fn main() -> ExitCode {
    let arguments = Vec::from_iter(env::args().skip(1));
    let arguments = Vec::from_iter(arguments.iter().map(String::as_str));
    xtask::exit_code(run(&arguments))
}

fn run(arguments: &[&str]) -> Result<()> {
    match arguments {
        ["play", bundle, folder] => play(bundle.as_ref(), folder.as_ref()),
        #[cfg(windows)]
        ["show", bundle] => window::show(bundle.as_ref(), false),
        #[cfg(windows)]
        ["show", bundle, "pumping"] => window::show(bundle.as_ref(), true),
        #[cfg(windows)]
        ["reopen", bundle, scale @ ..] => {
            let scale = scale.first().map(|scale| scale.parse()).transpose()?;
            window::reopen(bundle.as_ref(), scale)
        }
        #[cfg(windows)]
        ["ask", bundle] => window::ask(bundle.as_ref()),
        #[cfg(windows)]
        ["storm", bundle] => storm::run(bundle.as_ref()),
        _ => bail!(
            "it takes `play BUNDLE FOLDER`, or on Windows `show`, `reopen`, `ask` or `storm BUNDLE`"
        ),
    }
}

fn play(bundle: &Path, folder: &Path) -> Result<()> {
    let (input, rate_hz) = read_wav(&folder.join("input.wav"));
    let mut plugin = Plugin::load(bundle)?;
    for name in names_in(folder)
        .iter()
        .filter(|name| name.ends_with(".state"))
    {
        let path = folder.join(name);
        plugin.restore(&fs::read(&path)?)?;
        let mut audio = plugin.activate(Layout::Stereo, rate_hz.into(), 512)?;
        let output = audio.render(&input, &[])?;
        plugin.deactivate(audio);
        write_wav(&path.with_extension("wav"), &output, rate_hz, None);
        fs::write(path.with_extension("saved"), plugin.save()?)?;
    }
    Ok(())
}
