//! The editor in a canvas, where eframe runs it.

use super::pointer::Pointer;
use crate::editor::keys::Need;
use crate::editor::{App, theme};
use egui::Event;
use std::cell::{Cell, RefCell};
use std::rc::Rc;
use wasm_bindgen::JsValue;
use web_sys::HtmlCanvasElement;

/// What both the scripts and eframe reach.
pub struct Shared {
    pub app: App,
    pub pointer: Pointer,
    /// As of the last frame.
    pub keys: Need,
    ctx: Option<egui::Context>,
}

impl Shared {
    pub fn new(app: App) -> Self {
        Self {
            app,
            pointer: Pointer::default(),
            keys: Need::Nothing,
            ctx: None,
        }
    }

    pub fn repaint(&self) {
        self.ctx.iter().for_each(egui::Context::request_repaint);
    }
}

thread_local! {
    /// Whether the editor has asked for the clipboard's text in this frame.
    static WANTS_CLIPBOARD: Cell<bool> = const { Cell::new(false) };
}

pub fn ask_clipboard() -> Option<Result<String, String>> {
    WANTS_CLIPBOARD.set(true);
    None
}

async fn paste(shared: Rc<RefCell<Shared>>) {
    let read = async || {
        let window = web_sys::window().filter(web_sys::Window::is_secure_context)?;
        let text = window.navigator().clipboard().read_text().await;
        text.ok()?.as_string()
    };
    let text = (read().await).ok_or("the browser does not allow it, so paste with the keys".into());
    shared.borrow_mut().app.paste(text);
    shared.borrow().repaint();
}

pub struct Canvas(Rc<RefCell<Shared>>);

impl Canvas {
    pub async fn start(
        canvas: HtmlCanvasElement,
        shared: Rc<RefCell<Shared>>,
    ) -> Result<JsValue, JsValue> {
        // The scripts decide when a finger scrolls the page.
        let is_pointers = |event: &Event| {
            matches!(
                event,
                Event::PointerButton { .. } | Event::PointerMoved(_) | Event::PointerGone
            )
        };
        let options = eframe::WebOptions {
            should_prevent_default: Box::new(move |event| !is_pointers(event)),
            dithering: false,
            ..Default::default()
        };
        let create: eframe::AppCreator = Box::new(|context| {
            theme::install(&context.egui_ctx);
            shared.borrow_mut().ctx = Some(context.egui_ctx.clone());
            Ok(Box::new(Self(shared)))
        });
        (eframe::WebRunner::new().start(canvas, options, create)).await?;
        Ok(JsValue::UNDEFINED)
    }
}

impl eframe::App for Canvas {
    fn raw_input_hook(&mut self, _ctx: &egui::Context, input: &mut egui::RawInput) {
        let shared = &mut *self.0.borrow_mut();
        (shared.pointer).mend(&mut input.events, shared.app.is_dragging());
    }

    fn ui(&mut self, ui: &mut egui::Ui, _frame: &mut eframe::Frame) {
        let shared = &mut *self.0.borrow_mut();
        shared.app.ui(ui);
        shared.keys = shared.app.keys_needed(ui);
        if WANTS_CLIPBOARD.take() {
            js_sys::futures::spawn_local(paste(self.0.clone()));
        }
    }
}
