//! The effect as a plugin.
//!
//! An [`Instance`] is the plugin, whatever the format. [`Fadline`] shows it to nice-plug, and the
//! [`layer`] stands between nice-plug and the host.

mod identity;
#[allow(unsafe_code)]
mod layer;
#[cfg(feature = "standalone")]
mod standalone;
mod state;

#[cfg(feature = "standalone")]
pub use standalone::run_standalone;

use crate::effect;
use crate::instance::Instance;
use crate::instance::keyboard::Gesture;
use layer::Descriptions;
use nice_plug::midi::MidiResult;
use nice_plug::prelude::*;
use std::cell::Cell;
use std::sync::Arc;

struct Fadline {
    instance: Arc<Instance>,
    descriptions: Arc<Descriptions>,
    #[cfg(feature = "standalone")]
    looper: standalone::Looper,
}

thread_local! {
    /// nice-plug makes its plugin with `default`, and keeps it private. This gets an instance in.
    static NEXT_INSTANCE: Cell<Option<Arc<Instance>>> = const { Cell::new(None) };
}

impl Fadline {
    /// Has `make_wrapper` build one of nice-plug's wrappers round a new instance, and returns both.
    fn wrapped<W>(make_wrapper: impl FnOnce() -> W) -> (W, Arc<Instance>) {
        // nice-plug names a window class after the clock, and panics if two threads ask in one tick.
        #[cfg(windows)]
        let _turn = {
            static MAKING: std::sync::Mutex<()> = std::sync::Mutex::new(());
            crate::bridge::lock(&MAKING)
        };
        let instance = Arc::<Instance>::default();
        NEXT_INSTANCE.set(Some(instance.clone()));
        (make_wrapper(), instance)
    }
}

impl Default for Fadline {
    fn default() -> Self {
        Self {
            instance: NEXT_INSTANCE.take().unwrap_or_default(),
            descriptions: Arc::default(),
            #[cfg(feature = "standalone")]
            looper: standalone::Looper::default(),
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

    // For controllers, nice-plug would give VST3 two thousand hidden parameters. The layer has one.
    const MIDI_INPUT: MidiConfig = MidiConfig::Basic;

    // In a host the layer opens the editor.
    #[cfg(not(feature = "standalone"))]
    type Editor = ();
    #[cfg(feature = "standalone")]
    type Editor = standalone::Editor;
    type SysExMessage = ();
    type BackgroundTask = ();

    fn params(&self) -> Arc<dyn Params> {
        self.descriptions.clone()
    }

    #[cfg(feature = "standalone")]
    fn editor(&mut self, _executor: AsyncExecutor<Self>) -> Option<Self::Editor> {
        Some(standalone::Editor::new(self.instance.clone()))
    }

    fn activate(
        &mut self,
        layout: &AudioIOLayout,
        config: &BufferConfig,
        _context: &mut impl ActivateContext<Self>,
    ) -> bool {
        let ports = [layout.main_input_channels, layout.main_output_channels];
        let channels = ports.map(|count| count.map_or(0, NonZeroU32::get) as usize);
        layer::guard(false, || {
            (self.instance.activate(config.sample_rate.into(), channels))
                .inspect_err(|error| nice_error!("Fadline cannot start: {error}"))
                .inspect(|()| {
                    #[cfg(feature = "standalone")]
                    self.looper
                        .prepare(&self.instance.values, config.sample_rate);
                })
                .is_ok()
        })
    }

    /// Only the standalone app comes this way. In a host the layer plays the blocks.
    fn process(
        &mut self,
        buffer: &mut Buffer,
        _aux: &mut AuxiliaryBuffers,
        context: &mut impl ProcessContext<Self>,
    ) -> ProcessStatus {
        let host = context.transport();
        let transport = effect::Transport {
            tempo_bpm: host.tempo,
            playing_at_beats: host.pos_beats().filter(|_| host.playing),
            note: None,
        };
        let played = self.instance.with_player(|player| {
            player.spread_mono(buffer.as_slice());
            #[cfg(feature = "standalone")]
            self.looper.add_to(buffer.as_slice(), &self.instance.values);
            player.follow(transport);
            while let Some(event) = context.next_event() {
                if let Some(MidiResult::Basic(message)) = event.as_midi() {
                    Gesture::of_midi(message)
                        .into_iter()
                        .for_each(|it| player.take(it));
                }
            }
            player.play(buffer.as_slice());
        });
        match played {
            Some(()) => ProcessStatus::KeepAlive,
            None => ProcessStatus::Error("Fadline is not active"),
        }
    }
}
