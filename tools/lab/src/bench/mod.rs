//! Speed and memory, as ratios to a peer in the same run. docs/performance.md gives the method.

mod report;

use anyhow::{Context, Result};
use std::collections::BTreeMap;
use std::process::{Command, Stdio};
use xtask::bundle::{self, Profile};
use xtask::{python, workspace};

const SIMD: &str = "FADLINE_SIMD";

/// Measurements by name: nanoseconds, bytes, shares or settings.
#[derive(Default)]
struct Figures(BTreeMap<String, f64>);

impl Figures {
    fn get(&self, name: &str) -> Result<f64> {
        (self.0.get(name).copied()).with_context(|| format!("nothing measured {name:?}"))
    }

    /// Those whose names start so, by the rest of the name.
    fn named<'a>(&'a self, start: &'a str) -> impl Iterator<Item = (&'a str, f64)> {
        (self.0.iter()).filter_map(move |(name, &value)| Some((name.strip_prefix(start)?, value)))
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

fn has_avx2() -> bool {
    #[cfg(target_arch = "x86_64")]
    return is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma");
    #[cfg(not(target_arch = "x86_64"))]
    false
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

    eprintln!("Measuring takes about ten minutes. Keep the machine idle.");
    let script = workspace::root().join("benches").join("in_pedalboard.py");
    // An empty name stands for the fastest path.
    let time_on = |path: &str| {
        let (mut figures, mut peers) = (Figures::default(), Command::new(&python));
        figures.add_from(peers.env(SIMD, path).arg(&script).arg(&bundles.vst3))?;
        figures.add_from(library_bench("run").env(SIMD, path).arg(&bundles.clap))?;
        anyhow::Ok(figures)
    };
    let fastest = time_on("")?;
    let avx2 = has_avx2().then(|| time_on("avx2")).transpose()?;
    let mut figures = Figures::default();
    figures.add_from(&mut library_bench("run"))?;

    let paths = [&fastest, &avx2.unwrap_or_default()];
    report::print_speed(paths);
    report::print_search(paths);
    report::print_memory(&figures)?;
    let plot = workspace::root().join("docs").join("buffer-size.png");
    report::by_buffer_size(&figures)?.save(&plot)?;
    println!("\nWrote {}", plot.display());
    Ok(())
}
