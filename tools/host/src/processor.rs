//! The plugin as a host's audio thread sees it, in either format.

use crate::events::{Change, Transport};
use crate::format::{Audio, Block, Layout};
use anyhow::{Result, ensure};

/// An active plugin. It may be sent to another thread, and starts processing with its first block.
pub struct Processor {
    /// The timeline that the next block is told of, if any.
    pub transport: Option<Transport>,
    /// The length of the blocks that [`Self::render`] cuts. It may exceed what the plugin was promised.
    pub block_frames: usize,
    pub layout: Layout,
    /// After the last block, a CLAP plugin may sleep, or a VST3 plugin flagged every channel silent.
    pub is_silent: bool,
    /// A bit for each input that a VST3 plugin is told is silent, whatever it holds.
    pub silent_inputs: u64,
    time_frames: u64,
    audio: Box<dyn Audio>,
    sample_rate_hz: f64,
    changes: Vec<(usize, Change)>,
}

impl Processor {
    pub(crate) fn new(
        audio: Box<dyn Audio>,
        layout: Layout,
        sample_rate_hz: f64,
        block_frames: usize,
    ) -> Self {
        Self {
            transport: None,
            block_frames,
            layout,
            is_silent: false,
            silent_inputs: 0,
            time_frames: 0,
            audio,
            sample_rate_hz,
            changes: Vec::new(),
        }
    }

    pub(crate) fn into_audio(self) -> Box<dyn Audio> {
        self.audio
    }

    /// Queues changes for the first frame of the next block.
    pub fn send(&mut self, changes: impl IntoIterator<Item = Change>) {
        (changes.into_iter()).for_each(|change| self.send_at(0, change));
    }

    /// Queues a change for one frame of the next block. Frames must come in order.
    pub fn send_at(&mut self, frame: usize, change: Change) {
        self.changes.push((frame, change));
    }

    /// Delivers the queued changes and collects the editor's, with no audio, as an idle host does.
    pub fn flush(&mut self) {
        self.audio.flush(&self.changes);
        self.changes.clear();
    }

    /// Processes one block of any length. Both formats' inputs are mutable pointers, hence the
    /// borrow, but the plugin only reads them.
    pub fn process(
        &mut self,
        inputs: &mut [impl AsMut<[f32]>],
        outputs: &mut [impl AsMut<[f32]>],
    ) -> Result<()> {
        let layout = self.layout;
        ensure!(
            (inputs.len(), outputs.len()) == (layout.inputs(), layout.outputs()),
            "the channels do not fit the {layout:?} layout"
        );
        let [mut inputs, mut outputs] = [pair(inputs), pair(outputs)];
        let frames = inputs[0].len();
        let outcome = self.audio.process(Block {
            inputs: &mut inputs[..layout.inputs()],
            outputs: &mut outputs[..layout.outputs()],
            changes: &self.changes,
            transport: self.transport,
            time_frames: self.time_frames,
            silent_inputs: self.silent_inputs,
        });
        self.time_frames += frames as u64;
        let mut played = 0;
        for (frame, change) in self.changes.drain(..) {
            if let Change::Jump(song) = change {
                (self.transport, played) = (Some(song), frame);
            }
        }
        if let Some(transport) = &mut self.transport {
            transport.advance((frames - played) as f64 / self.sample_rate_hz);
        }
        self.is_silent = outcome?;
        Ok(())
    }

    /// Lets time pass with no block, as a CLAP host does while the plugin sleeps.
    pub fn sleep(&mut self, frames: usize) {
        self.time_frames += frames as u64;
        if let Some(transport) = &mut self.transport {
            transport.advance(frames as f64 / self.sample_rate_hz);
        }
    }

    /// Plays whole channels through, block by block, with each change made at its frame.
    pub fn render(
        &mut self,
        inputs: &[impl AsRef<[f32]>],
        automation: &[(usize, Change)],
    ) -> Result<Vec<Vec<f32>>> {
        let frames = inputs.first().map_or(0, |channel| channel.as_ref().len());
        ensure!(
            automation.is_sorted_by_key(|(frame, _)| frame)
                && automation.last().is_none_or(|(frame, _)| *frame < frames),
            "the automation is out of order, or outlasts the audio"
        );
        let mut inputs: Vec<Vec<f32>> = inputs.iter().map(|x| x.as_ref().to_vec()).collect();
        // A host's buffers hold anything. NaN shows up a sample that the plugin fails to write.
        let mut outputs = vec![vec![f32::NAN; frames]; self.layout.outputs()];
        let mut automation = automation.iter().peekable();
        for start in (0..frames).step_by(self.block_frames) {
            let end = frames.min(start + self.block_frames);
            while let Some((frame, change)) = automation.next_if(|(frame, _)| *frame < end) {
                self.send_at(frame - start, *change);
            }
            let [mut input, mut output] = [&mut inputs, &mut outputs].map(|channels| {
                (channels.iter_mut().map(|x| &mut x[start..end])).collect::<Vec<_>>()
            });
            self.process(&mut input, &mut output)?;
        }
        Ok(outputs)
    }

    /// Asks the plugin to forget the audio that it holds, as when the playhead is moved.
    pub fn reset(&mut self) {
        self.audio.reset();
    }

    /// Stops processing until the next block, as when a track is put to sleep.
    pub fn stop(&mut self) {
        self.audio.stop();
    }

    /// The tail that the plugin reports, or `None` if it is endless.
    pub fn tail_frames(&mut self) -> Option<usize> {
        self.audio.tail_frames()
    }
}

/// One or two channels, without an allocation that a benchmark would time.
fn pair(channels: &mut [impl AsMut<[f32]>]) -> [&mut [f32]; 2] {
    let mut channels = channels.iter_mut().map(AsMut::as_mut);
    [(); 2].map(|()| channels.next().unwrap_or_default())
}
