//! Builds, installs, tests and measures Fadline.

use anyhow::Result;
use clap::Parser;
use std::path::PathBuf;
use std::process::ExitCode;
use xtask::bundle::{self, Bundles, Profile};
use xtask::{demo, install, package, paper, screenshot, test, workspace};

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
    /// Play audio through the plugin, and write FAD, FIR and a live switch as WAVs in target/demo
    Demo {
        /// A mono or stereo WAV, AIFF, FLAC or MP3 file [default: a plucked phrase]
        file: Option<PathBuf>,
        /// A factory preset [default: an echo whose delay is automated]
        #[arg(long, value_name = "NAME")]
        preset: Option<String>,
    },
    /// Measure the paper's claims on the library, print the values and redraw docs/paper
    Paper,
    /// Photograph the editor while audio runs, for docs/editor.png and target/screenshots (Linux)
    Screenshot,
    /// Run the tests, setting up what they need
    Test {
        /// Also test in Ardour, Qtractor and a real window, which need system packages (Linux)
        #[arg(long)]
        hosts: bool,
    },
    /// Measure speed and memory beside peers, and draw the paper's benchmark in docs
    Bench,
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
        Command::Demo { file, preset } => {
            let folder = workspace::target_dir()?.join("demo");
            for path in demo::render(file.as_deref(), preset.as_deref(), &folder)? {
                println!("Wrote {}", path.display());
            }
        }
        Command::Paper => paper::run()?,
        Command::Screenshot => screenshot::run()?,
        Command::Test { hosts } => test::run(hosts)?,
        Command::Bench => xtask::bench::run()?,
    }
    Ok(())
}

fn report(verb: &str, bundles: &Bundles) {
    println!("{verb} {}", bundles.clap.display());
    println!("{verb} {}", bundles.vst3.display());
}
