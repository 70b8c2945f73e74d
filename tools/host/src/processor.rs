//! The plugin as a host's audio thread sees it.

use super::callbacks::Host;
use super::events::{Change, Edit, Transport};
use super::plugin::Layout;
use anyhow::{Result, ensure};
use clack_extensions::params::PluginParams;
use clack_extensions::tail::{PluginTail, TailLength};
use clack_host::prelude::*;

/// Room for the events of a block. Only a block with more makes the host allocate.
const EVENTS: usize = 4096;

/// An active plugin. It may be sent to another thread, and starts processing with its first block.
pub struct Processor {
    /// The timeline that the next block is told of, if any.
    pub transport: Option<Transport>,
    /// The length of the blocks that [`Self::render`] cuts. It may exceed what the plugin was promised.
    pub block_frames: usize,
    processor: PluginAudioProcessor<Host>,
    params: PluginParams,
    tail: PluginTail,
    layout: Layout,
    sample_rate_hz: f64,
    input_ports: AudioPorts,
    output_ports: AudioPorts,
    sent: EventBuffer,
    received: EventBuffer,
}

impl Processor {
    pub(super) fn new(
        stopped: StoppedPluginAudioProcessor<Host>,
        params: PluginParams,
        tail: PluginTail,
        layout: Layout,
        configuration: PluginAudioConfiguration,
    ) -> Self {
        Self {
            transport: None,
            block_frames: configuration.max_frames_count as usize,
            processor: stopped.into(),
            params,
            tail,
            layout,
            sample_rate_hz: configuration.sample_rate,
            input_ports: AudioPorts::with_capacity(2, 1),
            output_ports: AudioPorts::with_capacity(2, 1),
            sent: EventBuffer::with_capacity(EVENTS),
            received: EventBuffer::with_capacity(EVENTS),
        }
    }

    pub(super) fn into_stopped(self) -> StoppedPluginAudioProcessor<Host> {
        self.processor.into_stopped()
    }

    /// Queues changes for the first frame of the next block.
    pub fn send(&mut self, changes: impl IntoIterator<Item = Change>) {
        (changes.into_iter()).for_each(|change| self.send_at(0, change));
    }

    /// Queues a change for one frame of the next block. Frames must come in order.
    pub fn send_at(&mut self, frame: usize, change: Change) {
        change.push_to(&mut self.sent, frame);
    }

    /// Delivers the queued changes and collects the editor's, with no audio, as an idle host does.
    pub fn flush(&mut self) {
        let (sent, mut received) = (self.sent.as_input(), self.received.as_output());
        (self.params).flush_active(&mut self.processor.plugin_handle(), &sent, &mut received);
        self.sent.clear();
    }

    /// Processes one block of any length, without allocating. CLAP's inputs are mutable pointers,
    /// hence the borrow, but the plugin only reads them.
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
        let frames = inputs[0].as_mut().len();
        let input_channels = inputs.iter_mut().map(InputChannel::variable);
        let inputs = self.input_ports.with_input_buffers([AudioPortBuffer {
            latency: 0,
            channels: AudioPortBufferType::f32_input_only(input_channels),
        }]);
        let mut outputs = self.output_ports.with_output_buffers([AudioPortBuffer {
            latency: 0,
            channels: AudioPortBufferType::f32_output_only(outputs.iter_mut().map(AsMut::as_mut)),
        }]);
        let status = self.processor.ensure_processing_started()?.process(
            &inputs,
            &mut outputs,
            &self.sent.as_input(),
            &mut self.received.as_output(),
            None,
            self.transport.map(Transport::to_event).as_ref(),
        );
        self.sent.clear();
        if let Some(transport) = &mut self.transport {
            transport.advance(frames as f64 / self.sample_rate_hz);
        }
        status?;
        Ok(())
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
        self.processor.reset();
    }

    /// Stops processing until the next block, as when a track is put to sleep.
    pub fn stop(&mut self) {
        self.processor.ensure_processing_stopped();
    }

    /// The tail that the plugin reports, or `None` if it is endless.
    pub fn tail_frames(&mut self) -> Option<usize> {
        match self.tail.get(&self.processor.plugin_handle()) {
            TailLength::Finite(frames) => Some(frames as usize),
            TailLength::Infinite => None,
        }
    }

    /// What the editor has done to the parameters since the last call.
    pub fn take_edits(&mut self) -> Vec<Edit> {
        Edit::drain(&mut self.received)
    }
}
