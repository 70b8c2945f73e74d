//! Hearing Fadline with no DAW: audio goes through the real CLAP bundle and into WAV files.

pub mod input;
mod preset;
mod score;
mod take;
mod tape;

use anyhow::{Context, Result, ensure};
use fadline_host::Format;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use preset::Preset;
use score::{Engines, Score};
use std::path::{Path, PathBuf};
use take::{Part, Take};
use tape::Tape;
use xtask::bundle::Profile;

pub use fadline_recording::{Piece, Source};

/// The last is left out when a preset is played.
const ENDINGS: [&str; 4] = ["fad", "fir", "switch", "freeze"];

/// Plays `file`, or the built-in phrase, and returns the files that it wrote in `folder`: FAD, FIR, a
/// live switch, and with no preset a frozen loop. If the input turns out to be bad, it writes nothing.
pub fn render(file: Option<&Path>, preset: Option<&str>, folder: &Path) -> Result<Vec<PathBuf>> {
    let preset = preset.map(Preset::find).transpose()?;
    let preset = preset.as_ref();
    let stem = output_stem(file, preset);
    let endings = &ENDINGS[..ENDINGS.len() - usize::from(preset.is_some())];
    let paths = Vec::from_iter(
        endings
            .iter()
            .map(|ending| folder.join(format!("{stem}-{ending}.wav"))),
    );
    let Some(file) = file else {
        return record(phrase(), preset, paths);
    };
    let play = |source| {
        // The names always differ, but a link can still lead to an earlier result.
        let input = file.canonicalize().ok();
        ensure!(
            input.is_none() || paths.iter().all(|path| path.canonicalize().ok() != input),
            "the result would overwrite it, so play a copy"
        );
        record(source, preset, paths.clone())
    };
    input::read(file, Path::new("ffmpeg"), play)
        .with_context(|| format!("cannot play {}", file.display()))
}

fn output_stem(file: Option<&Path>, preset: Option<&Preset>) -> String {
    let input = file.and_then(Path::file_stem);
    let input = input.map_or("phrase".into(), |stem| stem.to_string_lossy());
    match preset {
        Some(preset) => {
            let preset = preset
                .name
                .to_lowercase()
                .replace(' ', "-")
                .replace('\'', "");
            format!("{input}-{preset}")
        }
        None => input.into_owned(),
    }
}

/// Runs the takes side by side, so that the input is decoded once and never held whole.
fn phrase() -> Source {
    let sample_rate_hz = 48_000;
    let samples = fadline::line::phrase(sample_rate_hz.into());
    Source {
        sample_rate_hz,
        channels: 1,
        frames: Some(samples.len() as u64),
        pieces: Box::new([Ok(vec![samples])].into_iter()),
    }
}

fn record(source: Source, preset: Option<&Preset>, paths: Vec<PathBuf>) -> Result<Vec<PathBuf>> {
    let bundle = Format::Clap.bundle(Profile::Release)?;
    let score = Score::new(preset, source.sample_rate_hz, source.frames);
    let parts = [Engines::Fad, Engines::Fir, Engines::Switch].map(Part::Score);
    let parts = parts
        .into_iter()
        .chain([Part::Tape(Tape::new(source.sample_rate_hz))]);
    let mut takes = (parts.zip(paths))
        .map(|(part, path)| Take::start(&bundle, &source, part, path))
        .collect::<Result<Vec<_>>>()?;

    let progress = match source.frames {
        Some(frames) => ProgressBar::new(frames).with_style(ProgressStyle::with_template(
            "{wide_bar} {percent} %, {eta} left",
        )?),
        None => ProgressBar::new_spinner(),
    }
    .with_finish(ProgressFinish::AndClear);
    for piece in source.pieces {
        let piece = piece?;
        for take in &mut takes {
            take.play(&piece, &score)?;
        }
        progress.inc(piece[0].len() as u64);
    }
    takes.into_iter().map(|take| take.finish(&score)).collect()
}
