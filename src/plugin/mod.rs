//! The effect as a nice-plug plugin.

mod exports;
pub(crate) mod feed;
pub(crate) mod params;
mod state;
mod text;

#[cfg(feature = "standalone")]
pub use exports::run_standalone;

use crate::editor;
use crate::effect::{self, Effect};
use nice_plug::prelude::*;
use params::Parameters;
use std::sync::Arc;

struct Fadline {
    params: Arc<Parameters>,
    /// Made when the host activates the plugin, since its size depends on the sample rate.
    effect: Option<Effect>,
    layout: AudioIOLayout,
    /// The audio thread's end of the display data.
    feed: feed::Sender,
    /// The editor's end, until the framework asks for the editor.
    display: Option<feed::Receiver>,
}

impl Default for Fadline {
    fn default() -> Self {
        let (feed, display) = feed::channel();
        Self {
            params: Arc::default(),
            effect: None,
            layout: AudioIOLayout::default(),
            feed,
            display: Some(display),
        }
    }
}

const fn layout(name: &'static str, inputs: u32, outputs: u32) -> AudioIOLayout {
    AudioIOLayout {
        main_input_channels: NonZeroU32::new(inputs),
        main_output_channels: NonZeroU32::new(outputs),
        names: PortNames {
            layout: Some(name),
            ..PortNames::const_default()
        },
        ..AudioIOLayout::const_default()
    }
}

impl Plugin for Fadline {
    const NAME: &'static str = "Fadline";
    const VENDOR: &'static str = "Fadline";
    const URL: &'static str = "";
    const EMAIL: &'static str = "";
    const VERSION: &'static str = env!("CARGO_PKG_VERSION");
    const AUDIO_IO_LAYOUTS: &'static [AudioIOLayout] = &[
        layout("Stereo", 2, 2),
        layout("Mono", 1, 1),
        layout("Mono to stereo", 1, 2),
    ];
    const SAMPLE_ACCURATE_AUTOMATION: bool = true;

    type Editor = editor::Editor;
    type SysExMessage = ();
    type BackgroundTask = ();

    fn params(&self) -> Arc<dyn Params> {
        self.params.clone()
    }

    fn editor(&mut self, _executor: AsyncExecutor<Self>) -> Option<Self::Editor> {
        editor::create(self.params.clone(), self.display.take()?)
    }

    fn filter_state(state: &mut PluginState) {
        state::mend(state);
    }

    fn activate(
        &mut self,
        layout: &AudioIOLayout,
        config: &BufferConfig,
        _context: &mut impl ActivateContext<Self>,
    ) -> bool {
        let sample_rate_hz = f64::from(config.sample_rate);
        // Hosts activate again and again, mostly with nothing changed.
        let reusable = (self.effect.take())
            .filter(|effect| effect.sample_rate_hz() == sample_rate_hz && self.layout == *layout);
        let channels = layout.main_output_channels.map_or(0, NonZeroU32::get);
        self.effect = reusable.or_else(|| {
            Effect::new(sample_rate_hz, channels as usize)
                .inspect_err(|error| nice_error!("Fadline cannot start: {error}"))
                .ok()
        });
        self.layout = *layout;
        self.reset();
        if self.effect.is_some() {
            self.feed.set_sample_rate(sample_rate_hz);
        }
        self.effect.is_some()
    }

    fn reset(&mut self) {
        if let Some(effect) = &mut self.effect {
            effect.reset();
        }
    }

    fn process(
        &mut self,
        buffer: &mut Buffer,
        _aux: &mut AuxiliaryBuffers,
        context: &mut impl ProcessContext<Self>,
    ) -> ProcessStatus {
        let Some(effect) = &mut self.effect else {
            return ProcessStatus::Error("Fadline is not active");
        };
        let channels = buffer.as_slice();
        if let [left, right] = channels
            && self.layout.main_input_channels == NonZeroU32::new(1)
            && left.len() == right.len()
        {
            right.copy_from_slice(left);
        }
        let host = context.transport();
        let transport = effect::Transport {
            tempo_bpm: host.tempo,
            playing_at_beats: host.pos_beats().filter(|_| host.playing),
        };
        self.feed
            .process(effect, channels, &self.params.settings(), &transport);

        // CLAP takes anything from `i32::MAX` up as endless, and so do we.
        match (effect.tail_seconds() * effect.sample_rate_hz()).ceil() {
            samples if samples < f64::from(i32::MAX) => ProcessStatus::Tail(samples as u32),
            _ => ProcessStatus::KeepAlive,
        }
    }
}
