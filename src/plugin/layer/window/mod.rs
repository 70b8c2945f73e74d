//! The editor in a window of the system's. baseview makes the window, and is left no say in its
//! size or scale.

mod clipboard;
mod contents;
mod handler;
mod input;
#[cfg_attr(target_os = "linux", path = "keyboard/x11.rs")]
#[cfg_attr(target_os = "macos", path = "keyboard/macos.rs")]
#[cfg_attr(windows, path = "keyboard/windows.rs")]
mod keyboard;
#[cfg(windows)]
mod leftovers;
mod lifeline;
mod painter;
mod reader;
mod screen;
#[cfg(target_os = "linux")]
mod x11;

pub use input::KeyEvent;

use super::guard;
use super::sizing::{Size, Sizing, Units};
use super::view::Frame;
use crate::bridge::{Values, lock};
use crate::editor::keys::Need;
use crate::editor::size::{GREATEST, LEAST};
use crate::instance::Instance;
use baseview::dpi::{LogicalSize, NativeSize};
use baseview::gl::GlConfig;
use baseview::host::{Host, HostCallbacks, HostMainThreadCaller};
use baseview::{HandlerError, WindowSettings, WindowSize};
use handler::Handler;
use lifeline::ThreadEnd;
use nice_plug::editor::ParentWindowHandle;
use std::error::Error;
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, Mutex, Weak};

/// What a window's thread shares with the host's. No lock is held while the host is called.
pub struct Link {
    pub sizing: Mutex<Sizing>,
    /// The keys that the editor needs.
    pub need: Mutex<Need>,
    /// Keys that the host has handed over, for the next frame.
    pub offered: Mutex<Vec<KeyEvent>>,
    pub must_close: Arc<AtomicBool>,
}

impl Link {
    pub fn new(values: Arc<Values>) -> Self {
        Self {
            sizing: Mutex::new(Sizing::new(values, Units::NATIVE)),
            need: Mutex::default(),
            offered: Mutex::default(),
            must_close: Arc::default(),
        }
    }

    /// Asks the system for its scale, so that a size is right before there is a window.
    pub fn look_at_screen(&self) {
        let scale = screen::usual_scale().unwrap_or(1.0);
        lock(&self.sizing).set_system_scale(scale);
    }

    /// Puts any size that the editor wants to `grant`.
    pub fn ask_for_room(&self, grant: impl FnOnce(Size) -> bool) {
        let wanted = lock(&self.sizing).begin_asking();
        if let Some(size) = wanted {
            let is_granted = guard(false, || grant(size));
            lock(&self.sizing).end_asking(is_granted);
        }
    }
}

/// The default is a window that stands alone.
#[derive(Default)]
pub struct Opening {
    pub frame: Option<Weak<dyn Frame>>,
    pub parent: Option<ParentWindowHandle>,
}

pub struct Window {
    pub native: baseview::Window,
    /// Dropped second.
    _thread_end: ThreadEnd,
    #[cfg(windows)]
    _leftovers: leftovers::Leftovers,
}

impl Window {
    /// Whether this system can show the editor. If not, a host shows its own controls.
    pub fn is_supported() -> bool {
        // baseview paces its frames with this method, which came with macOS 14, and does not check.
        #[cfg(target_os = "macos")]
        return objc2::runtime::AnyClass::get(c"NSView")
            .is_some_and(|view| view.responds_to(objc2::sel!(displayLinkWithTarget:selector:)));
        #[cfg(not(target_os = "macos"))]
        true
    }

    /// Makes it, hidden, at the size that has been agreed.
    pub fn open(
        instance: &Instance,
        link: Arc<Link>,
        Opening { frame, parent }: Opening,
    ) -> Result<Self, Box<dyn Error>> {
        if !Self::is_supported() {
            return Err("it needs macOS 14 or newer".into());
        }
        #[cfg(target_os = "linux")]
        x11::keep_opengl();
        let size = lock(&link.sizing).agreed();
        // In a host, baseview would hold the window to limits at a scale of its own.
        let limit = |size: Size| frame.is_none().then(|| LogicalSize::<u32>::from(size));
        let settings = WindowSettings::new()
            .with_title("Fadline")
            .with_size(native(size))
            .with_min_size::<LogicalSize<u32>>(limit(LEAST))
            .with_max_size::<LogicalSize<u32>>(limit(GREATEST))
            .with_gl_config(GlConfig::default())
            .with_parent(parent.as_ref())
            .with_wait_for_parent(frame.is_some() && parent.is_none());
        let host = frame.as_ref().map(|frame| {
            (Host::new().with_callbacks(Caller(frame.clone())))
                .with_main_thread(Caller(frame.clone()))
        });
        let (lifeline, thread_end) = lifeline::lifeline();
        let (values, display) = (instance.values.clone(), instance.display.clone());
        let build = move |window| {
            lifeline.tie();
            let panicked = Err("the editor panicked".into());
            guard(panicked, || {
                Handler::new(window, values, &display, link, frame)
            })
            .map_err(|cause| HandlerError::from_boxed(cause.to_string().into()))
        };
        let window = Self {
            // Made first, so that a failure to open is cleared up too.
            #[cfg(windows)]
            _leftovers: leftovers::Leftovers,
            native: baseview::Window::create_with_host(settings, build, host)?,
            _thread_end: thread_end,
        };
        // On X11 this waits for the window's loop to start. A loop that is told to stop before then
        // forgets it, and closing would hang.
        window.resize(size)?;
        Ok(window)
    }

    pub fn resize(&self, size: Size) -> Result<(), baseview::Error> {
        self.native.resize(native(size))
    }
}

fn native([width, height]: Size) -> NativeSize<u32> {
    NativeSize::new(width, height)
}

/// baseview's way to the host.
struct Caller(Weak<dyn Frame>);

impl Caller {
    fn call(&self, call: impl FnOnce(&dyn Frame)) {
        let frame = self.0.upgrade();
        guard(None, || frame.as_deref().map(call));
    }
}

impl HostCallbacks for Caller {
    /// The window changes size only after the host has agreed, or by the host's own doing.
    fn request_resize(&mut self, _size: WindowSize) -> Result<(), HandlerError> {
        Ok(())
    }

    fn destroyed(&mut self) {
        self.call(|frame| frame.lost());
    }
}

impl HostMainThreadCaller for Caller {
    fn call_main_thread(&mut self) {
        self.call(|frame| frame.wake());
    }
}
