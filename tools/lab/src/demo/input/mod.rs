//! Reads the audio files that people have.
//!
//! `container` finds out what a file is, and whether all of it is there. `wav` and `apple` deal
//! with the headers that symphonia cannot. Then `pcm` reads plain samples, `codecs` decodes with
//! symphonia, and `ffmpeg` gets whatever those pass up.

mod apple;
mod chunks;
mod codecs;
mod container;
mod ffmpeg;
mod pcm;
mod wav;

use super::source::Source;
use anyhow::{Result, anyhow, bail, ensure};
use container::Container;
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::Path;
use std::{error, fmt};
use tempfile::{NamedTempFile, TempPath};

/// In any format, more than this would make a result too long for a WAV file.
const MOST_PIPED_BYTES: u64 = 8 << 30;

/// Why the demo's own decoders passed a file up. It may well be sound.
#[derive(Debug)]
struct Undecodable(String);

impl fmt::Display for Undecodable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl error::Error for Undecodable {}

/// Hands `play` the audio in a file or a pipe, of a kind told by its content, whatever its name.
///
/// A decoder can give up half way. Then `play` is called once more, from the start, with what the
/// program `ffmpeg` makes of the file.
pub fn read<T>(path: &Path, ffmpeg: &Path, mut play: impl FnMut(Source) -> Result<T>) -> Result<T> {
    let metadata = fs::metadata(path).map_err(|error| match error.kind() {
        io::ErrorKind::NotFound => anyhow!("there is no such file"),
        _ => error.into(),
    })?;
    ensure!(!metadata.is_dir(), "it is a folder, not an audio file");
    #[cfg(unix)]
    ensure!(
        !std::os::unix::fs::FileTypeExt::is_char_device(&metadata.file_type()),
        "it is a device, not an audio file"
    );
    let saved = (!metadata.is_file()).then(|| save(path)).transpose()?;
    let path = saved.as_deref().unwrap_or(path);

    let mut container = Container::of(path, saved.is_some())?;
    let file = (container.mended.take()).map_or_else(|| File::open(path), Ok)?;
    let own_source = match &container.wav {
        Some(wav) => wav.decode(file),
        None => codecs::decode_file(file, &container),
    };
    let reason = match own_source.and_then(|source| play(source.checked()?)) {
        Err(error) => error.downcast::<Undecodable>()?,
        played => return played,
    };
    let what = container.describe();
    match ffmpeg::decode(ffmpeg, path, &what)? {
        Some(source) => play(source.checked()?),
        None if container.may_hold_audio() => bail!(
            "{what}, and the demo cannot decode it alone ({reason}). \
             ffmpeg would read it, but is not installed"
        ),
        None if container.is_known() => bail!("{what}, not audio"),
        None => bail!("{what}. If it is audio, ffmpeg may read it, but is not installed"),
    }
}

/// Copies a pipe to a file, since some formats end with their index and a second decoder may be
/// needed.
fn save(pipe: &Path) -> Result<TempPath> {
    let mut file = NamedTempFile::new()?;
    let len = io::copy(&mut File::open(pipe)?.take(MOST_PIPED_BYTES), &mut file)?;
    ensure!(len < MOST_PIPED_BYTES, "it runs on for more than 8 GB");
    Ok(file.into_temp_path())
}
