//! Fadline as an app. nice-plug runs the audio, and is handed the plugin's own window.

mod input;
mod memory;

pub(super) use input::Looper;

use super::layer::window::{Link, Opening, Window};
use super::{Fadline, NEXT_INSTANCE};
use crate::bridge::lock;
use crate::instance::Instance;
use memory::Memory;
use nice_plug::context::gui::GuiContext;
use nice_plug::editor::dpi::NativeSize;
use nice_plug::editor::{self, EditorHandle, HostMethods, ParentWindowHandle, SpawnedEditor};
use signal_hook::consts::{SIGINT, SIGTERM};
use std::error::Error;
use std::sync::Arc;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;
use std::{env, thread};

/// The most that a crash or a power cut can cost of a user's changes.
const KEEP_EVERY: Duration = Duration::from_secs(1);

/// Runs Fadline as an app, configured by the command line, until its window closes or it is
/// interrupted. Returns whether it ran without an error.
pub fn run_standalone() -> bool {
    let instance = Arc::<Instance>::default();
    let mut memory = Memory::recall(instance.values.clone());
    if !input::is_named_in(env::args()) {
        instance.values.phrase.get_or_init(|| memory.phrase.into());
    }
    NEXT_INSTANCE.set(Some(instance));
    thread::scope(|scope| {
        let (_running, ended) = mpsc::channel::<()>();
        scope.spawn(move || {
            while ended.recv_timeout(KEEP_EVERY) == Err(RecvTimeoutError::Timeout) {
                memory.keep();
            }
            memory.keep();
        });
        nice_plug::nice_export_standalone::<Fadline>()
    })
}

pub(super) struct Editor {
    instance: Arc<Instance>,
    link: Arc<Link>,
}

impl Editor {
    pub fn new(instance: Arc<Instance>) -> Self {
        let link = Arc::new(Link::new(instance.values.clone()));
        Self { instance, link }
    }
}

impl editor::Editor for Editor {
    type Handle = Handle;

    fn spawn(
        &self,
        _parent: Option<ParentWindowHandle>,
        _wait_for_parent: bool,
        _scale: Option<f64>,
        _context: GuiContext,
        _host: Option<HostMethods>,
    ) -> Result<SpawnedEditor<Handle>, Box<dyn Error>> {
        // nice-plug catches Ctrl-C, and then heeds it only if there is no window.
        for signal in [SIGINT, SIGTERM] {
            signal_hook::flag::register(signal, self.link.must_close.clone())?;
        }
        self.link.look_at_screen();
        lock(&self.link.sizing).detach();
        let window = Window::open(&self.instance, self.link.clone(), Opening::default())?;
        lock(&self.link.sizing).attach();
        Ok(SpawnedEditor {
            handle: Handle,
            window,
        })
    }

    fn size(&self) -> NativeSize<u32> {
        let [width, height] = lock(&self.link.sizing).report();
        NativeSize::new(width, height)
    }
}

/// The window stands alone, and watches the values itself. So nice-plug has only to run it.
pub(super) struct Handle;

type Outcome = Result<(), baseview::Error>;

impl EditorHandle for Handle {
    type Window = Window;
    type Error = baseview::Error;

    fn run_until_closed(window: Window) -> Outcome {
        window.native.run_until_closed()
    }

    fn set_parent(&self, parent: ParentWindowHandle, window: &Window) -> Outcome {
        window.native.set_parent(&parent)
    }

    fn show(&self, window: &Window) -> Outcome {
        window.native.show()
    }

    fn hide(&self, window: &Window) -> Outcome {
        window.native.hide()
    }

    fn set_size(&self, size: NativeSize<u32>, window: &Window) -> Outcome {
        window.resize([size.width, size.height])
    }

    fn host_main_thread_callback(&self, _window: &Window) {}
    fn param_value_changed(&self, _id: &str, _normalised: f32) {}
    fn param_modulation_changed(&self, _id: &str, _offset: f32) {}
}
