//! The commands that `tools/lab` carries out. It needs plots, decoders and a host, so it is built
//! only when one of them is asked for.

use crate::workspace;
use anyhow::{Context, Result};
use std::env;
use std::path::PathBuf;
use std::process;

#[derive(clap::Parser)]
pub enum Command {
    /// Play audio through the plugin, and write FAD, FIR, a live switch and a frozen loop as WAVs in
    /// target/demo
    Demo {
        /// A mono or stereo WAV, AIFF, CAF, FLAC, MP3, M4A or Ogg Vorbis file, or anything else if
        /// ffmpeg is installed [default: a plucked phrase]
        file: Option<PathBuf>,
        /// A factory preset's name, or a .fadline file [default: an echo whose delay is automated]
        #[arg(long, value_name = "NAME|FILE")]
        preset: Option<String>,
    },
    /// Measure the paper's claims on the library, print the values and redraw docs/paper
    Paper,
    /// Photograph the editor while audio runs, for docs/editor.png and target/screenshots (Linux)
    Screenshot,
    /// Measure speed and memory beside peers, and draw the paper's benchmark in docs
    Bench,
}

/// Runs the lab with this program's own arguments. If it fails it has said why, and this
/// program ends too.
pub fn pass_on() -> Result<()> {
    let mut cargo = workspace::cargo();
    // A file is named from where the user stands.
    cargo.current_dir(env::current_dir()?);
    cargo.args(["run", "--package", "fadline-lab", "--manifest-path"]);
    cargo.arg(workspace::root().join("Cargo.toml"));
    let status = cargo.arg("--").args(env::args_os().skip(1)).status();
    if !status.context("cannot start cargo")?.success() {
        process::exit(1);
    }
    Ok(())
}
