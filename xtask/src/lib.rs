//! The work behind each `cargo xtask` command, as a library that the tools share.

pub mod bundle;
pub mod files;
pub mod install;
pub mod lab;
pub mod notices;
pub mod package;
pub mod presets;
pub mod python;
pub mod system;
pub mod target;
pub mod test;
pub mod web;
pub mod workspace;

use std::process::ExitCode;

/// Ends a command, with the whole cause of a failure on one line.
pub fn exit_code(outcome: anyhow::Result<()>) -> ExitCode {
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}
