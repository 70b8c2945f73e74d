//! The host's handle on an open window: nice-plug-egui's, but closing waits for the window to go.
//!
//! On X11 a window has a thread of its own, and baseview 0.4 often returns from closing while that
//! thread is still tearing down. The host would then destroy the parent window, or the plugin,
//! from under it.

use nice_plug::editor::dpi::NativeSize;
use nice_plug::editor::{EditorHandle, ParentWindowHandle, SpawnedEditor};
use nice_plug_egui::{EguiEditorHandle, baseview};
use std::cell::Cell;
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread::{self, ThreadId};
use std::time::Duration;

/// A stuck window must not hang the host for good.
const LONGEST_WAIT: Duration = Duration::from_secs(2);

/// A channel that carries nothing. It breaks when the window's thread ends.
pub fn lifeline() -> (Lifeline, ThreadEnd) {
    let (sender, receiver) = mpsc::channel();
    let host_thread = thread::current().id();
    (
        Lifeline {
            sender,
            host_thread,
        },
        ThreadEnd(receiver),
    )
}

pub struct Lifeline {
    sender: Sender<()>,
    host_thread: ThreadId,
}

impl Lifeline {
    /// Ties it to the calling thread. A window on the host's own thread needs no waiting for.
    pub fn tie(self) {
        thread_local!(static TIED: Cell<Option<Sender<()>>> = const { Cell::new(None) });
        if thread::current().id() != self.host_thread {
            TIED.set(Some(self.sender));
        }
    }
}

pub struct ThreadEnd(Receiver<()>);

impl Drop for ThreadEnd {
    fn drop(&mut self) {
        _ = self.0.recv_timeout(LONGEST_WAIT);
    }
}

pub struct Window {
    inner: baseview::Window,
    /// Dropped second.
    _thread_end: ThreadEnd,
}

pub struct Handle(EguiEditorHandle);

pub fn wrap(
    spawned: SpawnedEditor<EguiEditorHandle>,
    thread_end: ThreadEnd,
) -> SpawnedEditor<Handle> {
    SpawnedEditor {
        handle: Handle(spawned.handle),
        window: Window {
            inner: spawned.window,
            _thread_end: thread_end,
        },
    }
}

type Outcome = Result<(), baseview::Error>;

impl EditorHandle for Handle {
    type Window = Window;
    type Error = baseview::Error;

    fn run_until_closed(window: Window) -> Outcome {
        EguiEditorHandle::run_until_closed(window.inner)
    }

    fn set_parent(&self, parent: ParentWindowHandle, window: &Window) -> Outcome {
        self.0.set_parent(parent, &window.inner)
    }

    fn show(&self, window: &Window) -> Outcome {
        self.0.show(&window.inner)
    }

    fn hide(&self, window: &Window) -> Outcome {
        self.0.hide(&window.inner)
    }

    fn set_size(&self, size: NativeSize<u32>, window: &Window) -> Outcome {
        self.0.set_size(size, &window.inner)
    }

    fn adjust_size(&self, size: NativeSize<u32>, window: &Window) -> Option<NativeSize<u32>> {
        self.0.adjust_size(size, &window.inner)
    }

    fn set_fallback_scale_factor(&self, scale_factor: f64, window: &Window) -> Outcome {
        self.0
            .set_fallback_scale_factor(scale_factor, &window.inner)
    }

    fn host_main_thread_callback(&self, window: &Window) {
        self.0.host_main_thread_callback(&window.inner);
    }

    fn state_changed(&self) {
        self.0.state_changed();
    }

    fn param_value_changed(&self, id: &str, normalised: f32) {
        self.0.param_value_changed(id, normalised);
    }

    fn param_modulation_changed(&self, id: &str, offset: f32) {
        self.0.param_modulation_changed(id, offset);
    }
}
