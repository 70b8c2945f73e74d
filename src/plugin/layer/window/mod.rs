//! The editor in a window of the system's.

#[cfg(target_os = "linux")]
mod connection;
mod contents;
#[cfg(target_os = "linux")]
mod graphics;
#[cfg_attr(target_os = "linux", path = "keyboard/x11.rs")]
#[cfg_attr(target_os = "macos", path = "keyboard/macos.rs")]
#[cfg_attr(windows, path = "keyboard/windows.rs")]
mod keyboard;
#[cfg(windows)]
mod leftovers;
mod lifeline;

use super::guard;
use super::view::Frame;
use crate::bridge::{Values, lock};
use crate::editor::size;
use crate::plugin::instance::Instance;
use contents::{Contents, Shared};
use lifeline::ThreadEnd;
use nice_plug::editor::dpi::{LogicalSize, NativeSize};
use nice_plug::editor::{ParentWindowHandle, ResizeHint};
use nice_plug_egui::baseview::host::{Host, HostCallbacks, HostMainThreadCaller};
use nice_plug_egui::baseview::{self, HandlerError, WindowSize};
use nice_plug_egui::{EguiWindow, EguiWindowSettings};
use std::error::Error;
use std::sync::{Arc, Weak};

/// In the unit that hosts use: logical pixels on macOS, and physical ones elsewhere.
pub type Size = NativeSize<u32>;

/// The default is a window that stands alone.
#[derive(Default)]
pub struct Opening {
    pub frame: Option<Weak<dyn Frame>>,
    pub parent: Option<ParentWindowHandle>,
    /// For a system that has no scale of its own.
    pub scale: Option<f64>,
}

pub struct Window {
    pub native: baseview::Window,
    /// Dropped second.
    _thread_end: ThreadEnd,
    #[cfg(windows)]
    _leftovers: leftovers::Leftovers,
    shared: Arc<Shared>,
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

    pub fn open(instance: &Instance, opening: Opening) -> Result<Self, Box<dyn Error>> {
        if !Self::is_supported() {
            return Err("it needs macOS 14 or newer".into());
        }
        #[cfg(target_os = "linux")]
        graphics::keep();
        let settings = EguiWindowSettings::new()
            .with_title("Fadline")
            .with_size(logical(size::saved(&instance.values)))
            .with_min_size(Some(logical(size::LEAST)))
            .with_max_size(Some(logical(size::GREATEST)))
            .with_parent(opening.parent.as_ref())
            .with_wait_for_parent(opening.frame.is_some() && opening.parent.is_none())
            .with_repaint_notifier(instance.values.repaint.clone());
        let host = opening.frame.as_ref().map(|frame| {
            (Host::new().with_callbacks(Caller(frame.clone())))
                .with_main_thread(Caller(frame.clone()))
        });
        let (lifeline, thread_end) = lifeline::lifeline();
        let shared = Arc::<Shared>::default();
        let contents = Contents::new(instance, opening.frame, lifeline, shared.clone());
        let window = Self {
            // Made first, so that a failure to open is cleared up too.
            #[cfg(windows)]
            _leftovers: leftovers::Leftovers,
            native: EguiWindow::create_with_host(settings, contents, host)?,
            _thread_end: thread_end,
            shared,
        };
        // On X11 a window that is made with a scale leaves it out of its size, so it is told now.
        // The call also waits for the window's loop to start. A loop that is told to stop before
        // then forgets it, and closing would hang.
        if opening.scale.is_some() || cfg!(target_os = "linux") {
            (window.native).suggest_fallback_scale_factor(opening.scale.unwrap_or(1.0))?;
        }
        Ok(window)
    }

    /// The size that the project asks for.
    pub fn size_to_be(values: &Values, scale: f64) -> Size {
        Size::from_size(logical(size::saved(values)).into(), scale)
    }

    pub fn resize_hint() -> ResizeHint {
        let [width, height] = size::DEFAULT;
        let hint = ResizeHint {
            preserve_aspect_ratio: true,
            ..ResizeHint::RESIZABLE
        };
        hint.with_aspect_ratio(width, height)
            .with_min_max_logical_size(Some(logical(size::LEAST)), Some(logical(size::GREATEST)))
    }

    pub fn size(&self) -> Size {
        native_size(self.measures())
    }

    pub fn scale(&self) -> f64 {
        self.measures().scale_factor
    }

    /// On X11 the handle never learns of a scale that a host has suggested. The contents do.
    fn measures(&self) -> WindowSize {
        let told = *lock(&self.shared.size);
        told.unwrap_or_else(|| self.native.size())
    }

    /// A way to close the window from any thread.
    #[cfg(feature = "standalone")]
    pub fn closer(&self) -> impl FnOnce() + Send + use<> {
        let context = self.shared.context.get().cloned();
        || {
            context
                .into_iter()
                .for_each(|ctx| ctx.send_viewport_cmd(egui::ViewportCommand::Close))
        }
    }

    #[cfg(feature = "standalone")]
    pub fn run_until_closed(self) -> Result<(), baseview::Error> {
        self.native.run_until_closed()
    }
}

fn logical([width, height]: [u32; 2]) -> LogicalSize<f32> {
    LogicalSize::new(width as f32, height as f32)
}

fn native_size(size: WindowSize) -> Size {
    Size::from_logical_or_physical(size.logical, size.physical)
}

/// baseview's way to the host.
struct Caller(Weak<dyn Frame>);

impl Caller {
    fn call<T: Default>(&self, call: impl FnOnce(&dyn Frame) -> T) -> T {
        let frame = self.0.upgrade();
        guard(None, || frame.as_deref().map(call)).unwrap_or_default()
    }
}

impl HostCallbacks for Caller {
    fn request_resize(&mut self, size: WindowSize) -> Result<(), HandlerError> {
        match self.call(|frame| frame.resize(native_size(size))) {
            true => Ok(()),
            false => Err(HandlerError::from_boxed(
                "the host refuses this size".into(),
            )),
        }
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
