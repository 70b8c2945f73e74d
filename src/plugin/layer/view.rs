//! The editor as a host's UI thread handles it, in either format.

use super::guard;
use super::sizing::Size;
use super::window::{KeyEvent, Link, Opening, Window};
use crate::bridge::{Values, lock};
use crate::effect::parameters::ALL;
use crate::instance::Instance;
use nice_plug::editor::ParentWindowHandle;
use nice_plug::nice_error;
use std::ffi::c_void;
use std::sync::{Arc, Mutex, Weak};

/// The host, as a window sees it.
pub trait Frame: Send + Sync {
    /// Asks for room, on the UI thread. Returns whether it was granted.
    fn resize(&self, size: Size) -> bool;
    /// Says, on the UI thread, that the window has gone by itself.
    fn lost(&self) {}
    /// Asks for [`View::serve`] to be called. It comes from the window's thread.
    fn wake(&self);
    /// Says that edits are waiting. It comes from the window's thread, and once more on closing.
    fn edited(&self);
    /// Says, just before that, that something which is no parameter has changed too.
    fn changed(&self) {}

    fn tell_of_edits(&self, values: &Values) {
        if values.take_news() {
            if values.is_unsaved() {
                self.changed();
            }
            self.edited();
        }
    }
}

pub struct View {
    instance: Arc<Instance>,
    frame: Weak<dyn Frame>,
    /// A host may call back in while it is being called, even to close the window. So each call
    /// takes a reference of its own, and holds no lock.
    window: Mutex<Option<Arc<Window>>>,
    link: Arc<Link>,
}

// SAFETY: only the window is bound to a thread, and the methods that reach it are those that the
// host calls from its UI thread.
unsafe impl Send for View {}
// SAFETY: as above.
unsafe impl Sync for View {}

impl View {
    pub fn new(instance: Arc<Instance>, frame: Weak<dyn Frame>) -> Self {
        Self {
            link: Arc::new(Link::new(instance.values.clone())),
            instance,
            frame,
            window: Mutex::default(),
        }
    }

    /// Comes first, when a host wants the editor. It is not done while a host scans.
    pub fn prepare(&self) {
        self.link.look_at_screen();
    }

    fn window(&self) -> Option<Arc<Window>> {
        lock(&self.window).clone()
    }

    pub fn is_open(&self) -> bool {
        lock(&self.window).is_some()
    }

    /// Does something to the window, if there is one, and returns whether that worked.
    fn ask(&self, request: impl FnOnce(&Window) -> Result<(), baseview::Error>) -> bool {
        self.window().is_some_and(|window| {
            (request(&window))
                .inspect_err(|error| nice_error!("Fadline's window fails: {error}"))
                .is_ok()
        })
    }

    /// See [`Sizing::start_small`](super::sizing::Sizing::start_small).
    pub fn start_small(&self) {
        lock(&self.link.sizing).start_small();
    }

    /// Makes the window, hidden. With no parent it waits for one.
    #[allow(clippy::arc_with_non_send_sync)] // See `Send` above.
    pub fn open(&self, parent: Option<ParentWindowHandle>) -> bool {
        if self.is_open() {
            return false;
        }
        let frame = Some(self.frame.clone());
        let window = Window::open(&self.instance, self.link.clone(), Opening { frame, parent })
            .inspect_err(|error| nice_error!("Fadline cannot open its editor: {error}"));
        *lock(&self.window) = window.ok().map(Arc::new);
        if parent.is_some() && self.is_open() {
            lock(&self.link.sizing).attach();
        }
        self.is_open()
    }

    /// Returns whether there was a window.
    pub fn close(&self) -> bool {
        let Some(window) = lock(&self.window).take() else {
            return false;
        };
        // If the window's thread has panicked, baseview raises that panic again here.
        guard((), || drop(window));
        lock(&self.link.sizing).detach();
        lock(&self.link.offered).clear();
        self.end_gestures();
        true
    }

    pub fn set_parent(&self, parent: ParentWindowHandle) -> bool {
        let is_taken = self.ask(|window| window.native.set_parent(&parent));
        if is_taken {
            lock(&self.link.sizing).attach();
        }
        is_taken && self.resize_window()
    }

    pub fn show(&self) -> bool {
        let shown = self.ask(|window| window.native.show());
        self.instance.values.repaint.request();
        shown
    }

    pub fn hide(&self) -> bool {
        let hidden = self.ask(|window| window.native.hide());
        self.end_gestures();
        hidden
    }

    /// A window that is hidden or closed draws no frame in which to end them.
    fn end_gestures(&self) {
        let values = &self.instance.values;
        ALL.into_iter().for_each(|each| values.release(each));
        if let Some(frame) = self.frame.upgrade() {
            frame.tell_of_edits(values);
        }
    }

    /// Passes on what the window's thread wants of the host.
    pub fn serve(&self) {
        if let Some(window) = self.window() {
            window.native.host_main_thread_callback();
        }
        self.ask_for_room();
    }

    /// Asks the host for any size that the editor wants. The window follows if the host agrees.
    pub fn ask_for_room(&self) {
        let before = lock(&self.link.sizing).agreed();
        (self.link).ask_for_room(|size| self.frame.upgrade().is_some_and(|it| it.resize(size)));
        if before != lock(&self.link.sizing).agreed() {
            self.resize_window();
        }
    }

    fn resize_window(&self) -> bool {
        let size = lock(&self.link.sizing).agreed();
        !self.is_open() || self.ask(|window| window.resize(size))
    }

    /// The window's size, or the size that it will open with.
    pub fn size(&self) -> Size {
        lock(&self.link.sizing).report()
    }

    /// The size nearest to `wanted` that the editor fills.
    pub fn fit(&self, wanted: Size) -> Size {
        lock(&self.link.sizing).fit(wanted)
    }

    pub fn set_size(&self, size: Size) -> bool {
        let is_taken = lock(&self.link.sizing).take(size);
        is_taken && self.resize_window()
    }

    /// Takes a scale at any time, and asks for room if a window that the host holds needs it.
    pub fn set_scale(&self, scale: f64) -> bool {
        let is_taken = lock(&self.link.sizing).set_host_scale(scale);
        self.ask_for_room();
        self.instance.values.repaint.request();
        is_taken
    }

    /// Takes a key from the host if the editor needs it, and returns whether it did.
    pub fn offer_key(&self, event: KeyEvent) -> bool {
        let is_taken = (event.key.is_some() || !event.text.is_empty())
            && lock(&self.link.need).takes(event.key, &event.text);
        lock(&self.link.offered).extend(is_taken.then_some(event));
        is_taken
    }
}

impl Drop for View {
    fn drop(&mut self) {
        self.close();
    }
}

/// A host's window, from the handle of this system's kind.
pub fn parent(handle: *mut c_void) -> Option<ParentWindowHandle> {
    let handle = std::ptr::NonNull::new(handle)?;
    Some(match std::env::consts::OS {
        "macos" => ParentWindowHandle::AppKitNsView(handle),
        "windows" => ParentWindowHandle::Win32Hwnd(handle.addr().cast_signed()),
        _ => ParentWindowHandle::XcbWindow(handle.addr().try_into().ok()?),
    })
}
