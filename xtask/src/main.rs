//! Builds, installs, tests and measures Fadline.

use anyhow::Result;
use clap::Parser;
use std::process::ExitCode;
use xtask::bundle::{self, Bundles, Profile};

/// Builds, installs, tests and measures Fadline.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Command {
    /// Build the CLAP and VST3 bundles
    Bundle {
        /// The package to bundle
        #[arg(default_value = bundle::PACKAGE, value_parser = [bundle::PACKAGE])]
        package: String,
        /// Build for use, in target/bundled. Without it: a debug build that aborts if its audio
        /// thread allocates, in target/guarded/bundled
        #[arg(long)]
        release: bool,
    },
}

fn main() -> ExitCode {
    match run(Command::parse()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}

fn run(command: Command) -> Result<()> {
    match command {
        Command::Bundle { release, .. } => {
            let profile = if release {
                Profile::Release
            } else {
                Profile::Guarded
            };
            report("Built", &bundle::build(profile)?);
        }
    }
    Ok(())
}

fn report(verb: &str, bundles: &Bundles) {
    println!("{verb} {}", bundles.clap.display());
    println!("{verb} {}", bundles.vst3.display());
}
