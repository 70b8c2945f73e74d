//! The demo's input: a file or a pipe. `fadline_recording` decodes it, and `ffmpeg` gets whatever that
//! passes up.

mod ffmpeg;

use anyhow::{Result, anyhow, bail, ensure};
use fadline_recording::{Container, Source, Undecodable};
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::Path;
use tempfile::{NamedTempFile, TempPath};

/// In any format, more than this would make a result too long for a WAV file.
const MOST_PIPED_BYTES: u64 = 8 << 30;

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

    let container = Container::of(File::open(path)?, saved.is_some())?;
    let reason = match container.decode().and_then(&mut play) {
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
