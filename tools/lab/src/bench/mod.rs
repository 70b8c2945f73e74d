//! Speed and memory, as ratios to a peer in the same run. docs/performance.md gives the method.

mod report;

use anyhow::{Context, Result};
use std::collections::BTreeMap;
use std::process::{Command, Stdio};
use xtask::bundle::{self, Profile};
use xtask::{python, workspace};

/// Measurements by name: nanoseconds, or bytes.
struct Figures(BTreeMap<String, f64>);

impl Figures {
    fn get(&self, name: &str) -> Result<f64> {
        (self.0.get(name).copied()).with_context(|| format!("nothing measured {name:?}"))
    }

    /// Runs a program that prints one `name<TAB>value` a line.
    fn add_from(&mut self, command: &mut Command) -> Result<()> {
        command.stderr(Stdio::inherit());
        for line in workspace::output(command)?.lines() {
            let figure = line
                .split_once('\t')
                .and_then(|(name, value)| Some((name.into(), value.parse().ok()?)));
            self.0
                .extend([figure.with_context(|| format!("{command:?} printed {line:?}"))?]);
        }
        Ok(())
    }
}

/// Prints the table of ratios, and draws the paper's benchmark in docs/buffer-size.png.
pub fn run() -> Result<()> {
    // Everything is built first, so that nothing compiles while anything is timed.
    let bundles = bundle::build(Profile::Release)?;
    let python = python::interpreter()?;
    let library_bench = |verb: &str| {
        let mut cargo = workspace::cargo();
        cargo.args([verb, "--release", "--package", "fadline-bench"]);
        cargo
    };
    workspace::run(&mut library_bench("build"))?;

    eprintln!("Measuring takes about a minute. Keep the machine idle.");
    let mut figures = Figures(BTreeMap::new());
    let script = workspace::root().join("benches").join("in_pedalboard.py");
    figures.add_from(Command::new(python).arg(script).arg(&bundles.vst3))?;
    figures.add_from(library_bench("run").arg("--").arg(&bundles.clap))?;

    report::print(&figures)?;
    let plot = workspace::root().join("docs").join("buffer-size.png");
    report::by_buffer_size(&figures)?.save(&plot)?;
    println!("\nWrote {}", plot.display());
    Ok(())
}
