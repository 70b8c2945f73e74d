//! A home folder that stands in for the user's.

use anyhow::Result;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::{env, fs};
use tempfile::TempDir;
use xtask::bundle::{self, Bundles, Profile};
use xtask::workspace;

pub struct Home {
    folder: TempDir,
    /// Each run of xtask makes `target/bundled` anew, so tests that copy from there take turns.
    _turn: MutexGuard<'static, ()>,
}

impl Home {
    pub fn new() -> Self {
        static TURN: Mutex<()> = Mutex::new(());
        bundle::build(Profile::Release).unwrap();
        Self {
            folder: tempfile::Builder::new()
                .prefix("Zoë's home")
                .tempdir()
                .unwrap(),
            _turn: TURN.lock().unwrap_or_else(PoisonError::into_inner),
        }
    }

    pub fn path(&self) -> &Path {
        self.folder.path()
    }

    /// Where the specifications have hosts look for this user's plugins.
    pub fn plugins(&self) -> Bundles {
        let (clap, vst3) = match env::consts::OS {
            "windows" => ("Programs/Common/CLAP", "Programs/Common/VST3"),
            "macos" => ("Library/Audio/Plug-Ins/CLAP", "Library/Audio/Plug-Ins/VST3"),
            _ => (".clap", ".vst3"),
        };
        Bundles {
            clap: self.path().join(clap).join("Fadline.clap"),
            vst3: self.path().join(vst3).join("Fadline.vst3"),
        }
    }

    /// Runs `cargo xtask` as this user, with the real user's toolchain.
    pub fn xtask(&self, command: &str) -> Result<String> {
        let mut xtask = Command::new(env!("CARGO_BIN_EXE_xtask"));
        for (variable, default) in [("CARGO_HOME", ".cargo"), ("RUSTUP_HOME", ".rustup")] {
            let default = env::home_dir().unwrap().join(default);
            xtask.env(
                variable,
                env::var_os(variable).map_or(default, PathBuf::from),
            );
        }
        workspace::output(
            xtask
                .arg(command)
                .envs(["HOME", "LOCALAPPDATA"].map(|name| (name, self.path()))),
        )
    }

    /// A program that sees this home, and none of the real user's settings or display.
    pub fn command(&self, program: impl AsRef<OsStr>) -> Command {
        let mut command = Command::new(program);
        command
            .env_clear()
            .env("HOME", self.path())
            .env("LANG", "C.UTF-8")
            .current_dir(self.path());
        command
    }
}

/// The names in a folder, sorted.
pub fn names_in(folder: &Path) -> Vec<String> {
    let entries = fs::read_dir(folder).unwrap();
    let mut names: Vec<_> = entries
        .map(|entry| entry.unwrap().file_name().into_string().unwrap())
        .collect();
    names.sort();
    names
}

/// The channels of a float WAV, and its sample rate.
pub fn read_wav(path: &Path) -> (Vec<Vec<f32>>, u32) {
    let reader = hound::WavReader::open(path).unwrap();
    let format = reader.spec();
    let samples: Vec<f32> = reader.into_samples().map(Result::unwrap).collect();
    let count = usize::from(format.channels);
    let channel = |first| samples.iter().copied().skip(first).step_by(count).collect();
    ((0..count).map(channel).collect(), format.sample_rate)
}

/// Writes channels as a WAV of whole numbers with this many bits, or of floats.
pub fn write_wav(path: &Path, channels: &[Vec<f32>], sample_rate: u32, bits: Option<u16>) {
    let format = hound::WavSpec {
        channels: channels.len() as u16,
        sample_rate,
        bits_per_sample: bits.unwrap_or(32),
        sample_format: bits.map_or(hound::SampleFormat::Float, |_| hound::SampleFormat::Int),
    };
    let mut writer = hound::WavWriter::create(path, format).unwrap();
    for x in (0..channels[0].len()).flat_map(|n| channels.iter().map(move |channel| channel[n])) {
        match bits {
            Some(bits) => writer.write_sample((x * f32::from(bits - 1).exp2()).round() as i32),
            None => writer.write_sample(x),
        }
        .unwrap();
    }
    writer.finalize().unwrap();
}
