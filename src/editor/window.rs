//! Opens windows for the framework.
//!
//! nice-plug-egui fixes its editor's size before a project's state loads, and never says that a
//! window has closed. So each window gets an egui editor of its own: it opens at the saved size,
//! and its [`App`] is dropped when it closes.

use super::app::App;
use super::handle::{self, Handle, Lifeline};
use super::{keys, lock, size, theme};
use crate::plugin::{feed, params::Parameters};
use nice_plug::context::gui::GuiContext;
use nice_plug::editor::dpi::{LogicalSize, NativeSize};
use nice_plug::editor::{self, HostMethods, ParentWindowHandle, ResizeHint, SpawnedEditor};
use nice_plug_egui::baseview::{HandlerError, WindowSize};
use nice_plug_egui::{EguiEditorState, EguiNiceSettings, Frame, NiceEguiApp, create_egui_editor};
use std::error::Error;
use std::sync::{Arc, Mutex};

pub(crate) struct Editor {
    params: Arc<Parameters>,
    display: feed::Receiver,
    /// Written by the window's thread, and read when the host asks for the size.
    measures: Arc<Mutex<Measures>>,
}

struct Measures {
    /// The size of the open window, if there is one.
    open: Option<WindowSize>,
    /// The screen's scale when a window was last open.
    scale_factor: f64,
}

impl Editor {
    pub(super) fn new(params: Arc<Parameters>, display: feed::Receiver) -> Self {
        let measures = Arc::new(Mutex::new(Measures {
            open: None,
            scale_factor: 1.0,
        }));
        Self {
            params,
            display,
            measures,
        }
    }
}

impl editor::Editor for Editor {
    type Handle = Handle;

    fn spawn(
        &self,
        parent: Option<ParentWindowHandle>,
        wait_for_parent: bool,
        fallback_scale_factor: Option<f64>,
        context: GuiContext,
        host: Option<HostMethods>,
    ) -> Result<SpawnedEditor<Self::Handle>, Box<dyn Error>> {
        let (lifeline, thread_end) = handle::lifeline();
        let window = Window {
            lifeline: Some(lifeline),
            app: App::new(self.params.clone(), self.display.watch(), context.clone()),
            measures: self.measures.clone(),
        };
        let settings = EguiNiceSettings {
            title: "Fadline".into(),
            resize_hint: self.resize_hint(),
            ..EguiNiceSettings::default()
        };
        let state = EguiEditorState::from_size(logical(size::saved(&self.params)), 1.0);
        let spawned = create_egui_editor(state, self.display.repaint.clone(), settings, window)
            .ok_or("egui made no editor")?
            .spawn(parent, wait_for_parent, None, context, host)?;
        // On X11 a window that is made with this scale leaves it out of its size. One that is told
        // afterwards gets it right.
        if let Some(scale_factor) = fallback_scale_factor {
            spawned.window.suggest_fallback_scale_factor(scale_factor)?;
        }
        Ok(handle::wrap(spawned, thread_end))
    }

    fn size(&self) -> NativeSize<u32> {
        let saved = logical(size::saved(&self.params));
        let measures = lock(&self.measures);
        let size = (measures.open).map_or(saved.into(), |size| size.physical.into());
        NativeSize::from_size(size, measures.scale_factor)
    }

    fn resize_hint(&self) -> ResizeHint {
        let [width, height] = size::DEFAULT;
        let hint = ResizeHint {
            preserve_aspect_ratio: true,
            ..ResizeHint::RESIZABLE
        };
        hint.with_aspect_ratio(width, height)
            .with_min_max_logical_size(Some(logical(size::LEAST)), Some(logical(size::GREATEST)))
    }

    unsafe fn assume_standalone_in_process(&self) {
        // SAFETY: the two functions ask the same of their caller.
        unsafe { nice_plug_egui::baseview::assume_standalone_in_process() }
    }
}

fn logical([width, height]: [u32; 2]) -> LogicalSize<f32> {
    LogicalSize::new(width as f32, height as f32)
}

/// One open window.
struct Window {
    /// Until the window is built.
    lifeline: Option<Lifeline>,
    app: App,
    measures: Arc<Mutex<Measures>>,
}

impl NiceEguiApp for Window {
    fn build(
        &mut self,
        ctx: egui::Context,
        _context: GuiContext,
        frame: &mut Frame,
    ) -> Result<(), HandlerError> {
        if let Some(lifeline) = self.lifeline.take() {
            lifeline.tie();
        }
        theme::install(&ctx);
        frame.set_key_capture(keys::capture(keys::Need::Nothing));
        self.resized(frame.baseview_window().size());
        Ok(())
    }

    fn ui(&mut self, ui: &mut egui::Ui, frame: &mut Frame) {
        self.app.ui(ui);
        frame.set_key_capture(keys::capture(self.app.keys_needed(ui)));
    }

    fn resized(&mut self, size: WindowSize) {
        *lock(&self.measures) = Measures {
            open: Some(size),
            scale_factor: size.scale_factor,
        };
    }
}

impl Drop for Window {
    fn drop(&mut self) {
        lock(&self.measures).open = None;
    }
}
