//! Decoding with the program ffmpeg, for those who have it.

use anyhow::{Context, Result, bail};
use fadline_recording::{Encoding, Order, Pcm, Source};
use std::ffi::OsString;
use std::fs::File;
use std::io::{self, Read, Seek};
use std::path::Path;
use std::process::{Child, Command, Stdio};

/// Gives nothing if `program` is not installed. `what` names the file's format, for errors.
pub fn decode(program: &Path, path: &Path, what: &str) -> Result<Option<Source>> {
    // The prefix keeps a name from being taken for an address, and the whitelist does the same for
    // the entries of a playlist.
    let mut input = OsString::from("file:");
    input.push(path);
    // A file, since ffmpeg would stall on a pipe that nobody reads.
    let log = tempfile::tempfile()?;
    let started = Command::new(program)
        .args([
            "-nostdin",
            "-nostats",
            "-hide_banner",
            "-loglevel",
            "level+info",
        ])
        .args(["-protocol_whitelist", "file", "-i"])
        .arg(input)
        .args([
            "-vn",
            "-map_metadata",
            "-1",
            "-c:a",
            "pcm_f32be",
            "-f",
            "au",
            "-",
        ])
        .env("AV_LOG_FORCE_NOCOLOR", "1")
        .stdin(Stdio::null())
        .stdout(Stdio::piped())
        .stderr(log.try_clone()?)
        .spawn();
    let mut child = match started {
        Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(None),
        other => other.context("cannot start ffmpeg")?,
    };
    let mut audio = child.stdout.take().context("ffmpeg has no output")?;
    let mut run = Run {
        child,
        log,
        what: what.into(),
    };

    // An AU header is six numbers, which include where the audio starts, its rate and its channels.
    let mut header = [0; 24];
    if audio.read_exact(&mut header).is_err() {
        run.finish()?;
        bail!("it holds no audio");
    }
    let field = |index: usize| Order::Big.number(&header[4 * index..][..4]);
    io::copy(
        &mut (&mut audio).take(field(1).saturating_sub(24)),
        &mut io::sink(),
    )?;
    let pcm = Pcm {
        encoding: Encoding::Float32,
        order: Order::Big,
        channels: field(5) as usize,
        sample_rate_hz: field(4) as u32,
    };
    let mut source = pcm.source(audio, None);
    let verdict = std::iter::once_with(move || run.finish().err().map(Err));
    source.pieces = Box::new(source.pieces.chain(verdict.flatten()));
    Ok(Some(source))
}

struct Run {
    child: Child,
    log: File,
    what: String,
}

impl Run {
    /// FFmpeg skips what it cannot decode and still succeeds, so its log counts too. Errors from
    /// before it maps the streams are about such things as tags and cover art.
    fn finish(&mut self) -> Result<()> {
        let status = self.child.wait()?;
        let mut log = Vec::new();
        self.log.rewind()?;
        self.log.read_to_end(&mut log)?;
        let log = String::from_utf8_lossy(&log);
        let decoding = log.rsplit("Stream mapping:").next().unwrap_or_default();
        // The writer of our output objects when time starts again, as in joined files.
        let lines = decoding.lines().filter(|line| !line.contains("[au @ "));
        let complaint = lines
            .rev()
            .find_map(|line| (line.split_once("[error] ")).or_else(|| line.split_once("[fatal] ")));
        let what = &self.what;
        match complaint {
            Some((_, words)) => {
                let words = words.rsplit(": ").next().unwrap_or(words);
                bail!("{what}, and ffmpeg fails on it: {words}")
            }
            None if !status.success() => bail!("{what}, and ffmpeg fails on it ({status})"),
            None => Ok(()),
        }
    }
}

impl Drop for Run {
    fn drop(&mut self) {
        // It is still running only if the demo has failed, and that error is the one to report.
        let _ = self.child.kill().and_then(|()| self.child.wait());
    }
}
