//! Builds, installs, tests and measures Fadline.

use anyhow::Result;
use clap::Parser;
use std::process::ExitCode;
use xtask::bundle::{self, Bundles, Profile};
use xtask::{install, lab, package, test};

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
    /// Build both bundles and put them in your plugin folders
    Install,
    /// Remove both bundles from your plugin folders
    Uninstall,
    /// Make an archive of both bundles and their licences, in target/packages
    Package,
    /// Run the tests, setting up what they need
    Test {
        /// Also test in Ardour, Qtractor and a real window, which need system packages (Linux)
        #[arg(long)]
        hosts: bool,
    },
    #[command(flatten)]
    Lab(lab::Command),
}

fn main() -> ExitCode {
    xtask::exit_code(run(Command::parse()))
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
        Command::Install => report("Installed", &install::install()?),
        Command::Uninstall => {
            let removed = install::uninstall()?;
            if removed.is_empty() {
                println!("Fadline is not in your plugin folders.");
            }
            for path in removed {
                println!("Removed {}", path.display());
            }
        }
        Command::Package => println!("Wrote {}", package::build()?.display()),
        Command::Test { hosts } => test::run(hosts)?,
        Command::Lab(_) => lab::pass_on()?,
    }
    Ok(())
}

fn report(verb: &str, bundles: &Bundles) {
    println!("{verb} {}", bundles.clap.display());
    println!("{verb} {}", bundles.vst3.display());
}
