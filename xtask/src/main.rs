//! Builds, installs, tests and measures Fadline.

use anyhow::Result;
use clap::Parser;
use std::process::ExitCode;
use xtask::bundle::{self, Bundles, Profile};
use xtask::target::Target;
use xtask::{install, lab, package, test, web};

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
        #[command(flatten)]
        target: TargetFlag,
    },
    /// Build both bundles and put them in your plugin folders, with the VST3 presets
    Install {
        /// Let screen readers into the editor on Linux. On Windows they always are
        #[arg(long)]
        screen_reader: bool,
    },
    /// Remove both bundles and the factory's VST3 presets. Your own presets stay
    Uninstall,
    /// Make an archive of both bundles, and an installer or a .deb, in target/packages
    Package(TargetFlag),
    /// Run the tests, setting up what they need
    Test {
        /// Test the release build, and also in Ardour, Qtractor and a real window, which need system
        /// packages (Linux)
        #[arg(long)]
        hosts: bool,
        /// Also test for Windows under Wine and for ARM under qemu, and check for macOS (Debian)
        #[arg(long)]
        cross: bool,
        /// Also test the page in headless Chromium, which needs that and Node.js
        #[arg(long)]
        web: bool,
    },
    /// Build the page for browsers in target/web, and serve it on 127.0.0.1
    Web {
        /// Only build it
        #[arg(long)]
        build: bool,
    },
    #[command(flatten)]
    Lab(lab::Command),
}

#[derive(clap::Args)]
struct TargetFlag {
    /// Build for another system, such as x86_64-pc-windows-gnu or aarch64-unknown-linux-gnu. Its
    /// bundles go under target/TRIPLE
    #[arg(long = "target", value_name = "TRIPLE")]
    triple: Option<String>,
}

impl TargetFlag {
    fn parse(self) -> Result<Target> {
        self.triple
            .as_deref()
            .map_or(Ok(Target::native()), Target::parse)
    }
}

fn main() -> ExitCode {
    xtask::exit_code(run(Command::parse()))
}

fn run(command: Command) -> Result<()> {
    match command {
        Command::Bundle {
            release, target, ..
        } => {
            let profile = if release {
                Profile::Release
            } else {
                Profile::Guarded
            };
            report(
                "Built",
                &bundle::compile_and_wrap(profile, &target.parse()?)?,
            );
        }
        Command::Install { screen_reader } => {
            let installed = install::install(match screen_reader {
                true => Profile::ScreenReader,
                false => Profile::Release,
            })?;
            report("Installed", &installed.bundles);
            println!(
                "Installed the VST3 presets in {}",
                installed.presets.display()
            );
            warn(installed.warning);
        }
        Command::Uninstall => {
            let removed = install::uninstall()?;
            if removed.is_empty() {
                println!("Fadline is not in your plugin folders.");
            }
            for each in removed {
                println!("Removed {each}");
            }
        }
        Command::Package(target) => {
            let packages = package::build(&target.parse()?)?;
            for path in packages.paths {
                println!("Wrote {}", path.display());
            }
            warn(packages.warning);
        }
        Command::Test { hosts, cross, web } => test::run(hosts, cross, web)?,
        Command::Web { build } => {
            let folder = web::build()?;
            println!("Built {}", folder.display());
            if !build {
                web::serve(&folder)?;
            }
        }
        Command::Lab(_) => lab::pass_on()?,
    }
    Ok(())
}

fn warn(warning: Option<String>) {
    warning.iter().for_each(|text| eprintln!("warning: {text}"));
}

fn report(verb: &str, bundles: &Bundles) {
    println!("{verb} {}", bundles.clap.display());
    println!("{verb} {}", bundles.vst3.display());
}
