//! Runs the commands that xtask passes on.

use anyhow::Result;
use clap::Parser;
use fadline_lab::{bench, demo, paper};
use std::process::ExitCode;
use xtask::{lab::Command, workspace};

fn main() -> ExitCode {
    xtask::exit_code(run(Command::parse()))
}

fn run(command: Command) -> Result<()> {
    match command {
        Command::Demo { file, preset } => {
            let folder = workspace::target_dir()?.join("demo");
            for path in demo::render(file.as_deref(), preset.as_deref(), &folder)? {
                println!("Wrote {}", path.display());
            }
            Ok(())
        }
        Command::Paper => paper::run(),
        #[cfg(target_os = "linux")]
        Command::Screenshot => fadline_lab::screenshot::run(),
        #[cfg(not(target_os = "linux"))]
        Command::Screenshot => anyhow::bail!("screenshots are taken on Linux only"),
        Command::Bench => bench::run(),
    }
}
