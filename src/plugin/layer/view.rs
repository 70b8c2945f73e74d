//! The editor as a host's UI thread handles it, in either format.

use super::guard;
use super::window::{Opening, Size, Window};
use crate::bridge::lock;
use crate::effect::parameters::ALL;
use crate::plugin::instance::Instance;
use nice_plug::editor::ParentWindowHandle;
use nice_plug::nice_error;
use nice_plug_egui::baseview;
use std::ffi::c_void;
use std::ops::RangeInclusive;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, Weak};

/// Beyond these a host has made a mistake, and the window system would fail.
const SCALES: RangeInclusive<f64> = 0.25..=5.0;
const PIXELS: RangeInclusive<u32> = 1..=16_384;

/// The host, as a window sees it.
pub trait Frame: Send + Sync {
    /// Asks for room, on the UI thread. Returns whether it was granted.
    fn resize(&self, size: Size) -> bool;
    /// Says, on the UI thread, that the window has gone by itself.
    fn lost(&self) {}
    /// Asks for [`View::serve`] to be called. It comes from the window's thread.
    fn wake(&self) {}
    /// Says that edits are waiting. It comes from the window's thread, and once more on closing.
    fn edited(&self);
    /// Says, just before that, that something which is no parameter has changed too.
    fn changed(&self) {}
}

pub struct View {
    instance: Arc<Instance>,
    frame: Weak<dyn Frame>,
    /// A host may call back in while it is being called, even to close the window. So each call
    /// takes a reference of its own, and holds no lock.
    window: Mutex<Option<Arc<Window>>>,
    has_parent: AtomicBool,
    /// The size of the host's window, if it has refused to give more room.
    refused: Mutex<Option<Size>>,
    /// What the host has said. The system's own scale, if it has one, comes first.
    host_scale: Mutex<Option<f64>>,
}

// SAFETY: only the window is bound to a thread, and the methods that reach it are those that the
// host calls from its UI thread.
unsafe impl Send for View {}
// SAFETY: as above.
unsafe impl Sync for View {}

impl View {
    pub fn new(instance: Arc<Instance>, frame: Weak<dyn Frame>) -> Self {
        Self {
            instance,
            frame,
            window: Mutex::default(),
            has_parent: false.into(),
            refused: Mutex::default(),
            host_scale: Mutex::default(),
        }
    }

    fn window(&self) -> Option<Arc<Window>> {
        lock(&self.window).clone()
    }

    pub fn is_open(&self) -> bool {
        lock(&self.window).is_some()
    }

    /// Does something to the window, if there is one, and returns whether that worked.
    fn ask(&self, request: impl FnOnce(&baseview::Window) -> Result<(), baseview::Error>) -> bool {
        self.window().is_some_and(|window| {
            (request(&window.native))
                .inspect_err(|error| nice_error!("Fadline's window fails: {error}"))
                .is_ok()
        })
    }

    /// Makes the window, hidden. With no parent it waits for one.
    #[allow(clippy::arc_with_non_send_sync)] // See `Send` above.
    pub fn open(&self, parent: Option<ParentWindowHandle>) -> bool {
        if self.is_open() {
            return false;
        }
        let opening = Opening {
            frame: Some(self.frame.clone()),
            parent,
            scale: *lock(&self.host_scale),
        };
        let window = Window::open(&self.instance, opening)
            .inspect_err(|error| nice_error!("Fadline cannot open its editor: {error}"));
        *lock(&self.window) = window.ok().map(Arc::new);
        self.has_parent
            .store(parent.is_some() && self.is_open(), Ordering::Relaxed);
        self.is_open()
    }

    /// Returns whether there was a window.
    pub fn close(&self) -> bool {
        let Some(window) = lock(&self.window).take() else {
            return false;
        };
        self.has_parent.store(false, Ordering::Relaxed);
        *lock(&self.refused) = None;
        self.instance
            .last_scale
            .store(window.scale(), Ordering::Relaxed);
        // If the window's thread has panicked, baseview raises that panic again here.
        guard((), || drop(window));
        true
    }

    pub fn set_parent(&self, parent: ParentWindowHandle) -> bool {
        let taken = self.ask(|window| window.set_parent(&parent));
        self.has_parent.fetch_or(taken, Ordering::Relaxed);
        taken
    }

    pub fn show(&self) -> bool {
        let shown = self.ask(baseview::Window::show);
        self.instance.values.repaint.request_repaint();
        shown
    }

    pub fn hide(&self) -> bool {
        let hidden = self.ask(baseview::Window::hide);
        // A hidden window draws no frame in which to end a gesture.
        ALL.into_iter()
            .for_each(|each| self.instance.values.release(each));
        self.frame
            .upgrade()
            .into_iter()
            .for_each(|frame| frame.edited());
        hidden
    }

    /// Passes on what the window's thread wants of the host.
    pub fn serve(&self) {
        if let Some(window) = self.window() {
            window.native.host_main_thread_callback();
        }
        let told = lock(&self.refused).take();
        if let Some(told) = told.filter(|_| !self.fits_frame()) {
            // The editor fills any window, so it makes do.
            self.set_size(told);
        }
    }

    fn scale(&self) -> f64 {
        match self.window() {
            Some(window) => window.scale(),
            None => {
                lock(&self.host_scale).unwrap_or(self.instance.last_scale.load(Ordering::Relaxed))
            }
        }
    }

    /// The window's size, or the size that it will open with as far as can be known.
    pub fn size(&self) -> Size {
        match self.window() {
            Some(window) => window.size(),
            None => Window::size_to_be(&self.instance.values, self.scale()),
        }
    }

    /// The size nearest to `wanted` that the editor fills.
    pub fn fit(&self, wanted: Size) -> Size {
        Window::resize_hint().adjust_size(wanted, self.size(), self.scale())
    }

    pub fn set_size(&self, size: Size) -> bool {
        let is_sane = PIXELS.contains(&size.width) && PIXELS.contains(&size.height);
        size == self.size() || (is_sane && self.ask(|window| window.resize(size)))
    }

    /// Takes a scale at any time, and asks for room if a window that the host holds needs it.
    pub fn set_scale(&self, scale: f64) -> bool {
        // A Mac's sizes are logical, and the system scales them.
        if cfg!(target_os = "macos") || !SCALES.contains(&scale) {
            return false;
        }
        *lock(&self.host_scale) = Some(scale);
        let before = self.size();
        let taken =
            !self.is_open() || self.ask(|window| window.suggest_fallback_scale_factor(scale));
        self.ask_for_room(before);
        taken
    }

    /// Asks the host for the window's size, if that is not the one that it was `told`. Some hosts
    /// refuse while they are still opening the editor, so [`Self::serve`] asks once more.
    pub fn ask_for_room(&self, told: Size) {
        if self.size() != told && self.has_parent.load(Ordering::Relaxed) && !self.fits_frame() {
            *lock(&self.refused) = Some(told);
            self.frame
                .upgrade()
                .into_iter()
                .for_each(|frame| frame.wake());
        }
    }

    fn fits_frame(&self) -> bool {
        self.frame
            .upgrade()
            .is_some_and(|frame| frame.resize(self.size()))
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
