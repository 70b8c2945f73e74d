//! One instance of the plugin, recorded to one WAV file.

use super::score::{Engines, Score};
use super::tape::Tape;
use anyhow::{Context, Result, ensure};
use fadline_host::{Change, Layout, Plugin, Processor, Transport};
use fadline_recording::Source;
use hound::{SampleFormat, WavSpec, WavWriter};
use std::fs::File;
use std::io::BufWriter;
use std::path::{Path, PathBuf};
use tempfile::TempPath;
use xtask::files;

const BLOCK_FRAMES: usize = 512;
/// A WAV file counts its bytes in 32 bits, and a frame takes 8.
const MOST_FRAMES: u64 = (u32::MAX as u64 - 1024) / 8;
/// At full feedback the tail never ends, and just below that it lasts for hours.
const MOST_TAIL_SECONDS: usize = 60;

/// What a take plays.
pub enum Part {
    Score(Engines),
    Tape(Tape),
}

pub struct Take {
    part: Part,
    // Declared before the plugin, so that it is dropped first.
    processor: Processor,
    plugin: Plugin,
    inputs: usize,
    frames: u64,
    writer: WavWriter<BufWriter<File>>,
    /// Where the audio is until it is complete.
    draft: TempPath,
    path: PathBuf,
}

impl Take {
    pub fn start(bundle: &Path, source: &Source, part: Part, path: PathBuf) -> Result<Self> {
        let layout = if source.channels == 1 {
            Layout::MonoToStereo
        } else {
            Layout::Stereo
        };
        let mut plugin = Plugin::load(bundle)?;
        let mut processor = plugin.activate(layout, source.sample_rate_hz.into(), BLOCK_FRAMES)?;
        processor.transport = Some(Transport::playing(120.0, 0.0));
        // Floats keep any peak that the effect lifts over full scale.
        let format = WavSpec {
            channels: 2,
            sample_rate: source.sample_rate_hz,
            bits_per_sample: 32,
            sample_format: SampleFormat::Float,
        };
        let (file, draft) = files::draft_of(&path)?.into_parts();
        let writer = WavWriter::new(BufWriter::new(file), format)?;
        Ok(Self {
            part,
            processor,
            plugin,
            inputs: layout.inputs(),
            frames: 0,
            writer,
            draft,
            path,
        })
    }

    /// Plays the next frames of the input.
    pub fn play(&mut self, piece: &[Vec<f32>], score: &Score) -> Result<()> {
        let end = self.frames + piece.first().map_or(0, Vec::len) as u64;
        let changes = match &mut self.part {
            Part::Score(engines) => score.changes(*engines, self.frames..end),
            Part::Tape(tape) => tape.changes(piece, self.frames),
        };
        let output = self.render(piece, &changes)?;
        self.record(&output)
    }

    /// Lets the tail ring for as long as the plugin reports, and puts the file in its place. A tail
    /// that is too long fades out in its last second.
    pub fn finish(mut self, score: &Score) -> Result<PathBuf> {
        while let Part::Tape(tape) = &self.part
            && tape.end_frame().is_some_and(|end| self.frames < end)
        {
            self.play(&vec![vec![0.0; BLOCK_FRAMES]; self.inputs], score)?;
        }
        let second = self.writer.spec().sample_rate as usize;
        let reported = self.processor.tail_frames().unwrap_or(usize::MAX);
        let tail_frames = reported.min(MOST_TAIL_SECONDS * second);
        for start in (0..tail_frames).step_by(BLOCK_FRAMES) {
            let silence = vec![0.0; BLOCK_FRAMES.min(tail_frames - start)];
            let mut output = self.render(&vec![silence; self.inputs], &[])?;
            for channel in output.iter_mut().filter(|_| tail_frames < reported) {
                for (frame, sample) in (start..).zip(channel) {
                    *sample *= ((tail_frames - frame) as f32 / second as f32).min(1.0);
                }
            }
            self.record(&output)?;
        }
        self.writer.finalize()?;
        self.draft.persist(&self.path)?;
        Ok(self.path)
    }

    fn render(&mut self, input: &[Vec<f32>], changes: &[(usize, Change)]) -> Result<Vec<Vec<f32>>> {
        let output = self.processor.render(input, changes)?;
        self.plugin.idle();
        Ok(output)
    }

    fn record(&mut self, output: &[Vec<f32>]) -> Result<()> {
        self.frames += output[0].len() as u64;
        ensure!(
            self.frames <= MOST_FRAMES,
            "the result would pass 4 GB, the limit of a WAV file"
        );
        let mut samples = output[0].iter().zip(&output[1]).flat_map(|(&l, &r)| [l, r]);
        (samples.try_for_each(|sample| self.writer.write_sample(sample)))
            .with_context(|| format!("cannot write {}", self.path.display()))
    }
}
