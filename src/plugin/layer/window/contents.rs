//! What a window runs: on X11 on a thread of its own, and elsewhere on the host's UI thread.

use super::keyboard::Keyboard;
use super::lifeline::Lifeline;
use crate::bridge::{Values, feed::Receiver, lock};
use crate::editor::keys::{self, Need};
use crate::editor::{App, theme};
use crate::plugin::instance::Instance;
use crate::plugin::layer::{guard, view::Frame};
use egui::Event;
use nice_plug_egui::baseview::{HandlerError, WindowSize};
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex, OnceLock, Weak};

/// What the contents tell the window's owner.
#[derive(Default)]
pub struct Shared {
    pub size: Mutex<Option<WindowSize>>,
    pub context: OnceLock<egui::Context>,
}

pub struct Contents {
    /// There is none until the window is built, nor after a panic. The window then stays blank, and
    /// the sound goes on.
    app: Option<App>,
    values: Arc<Values>,
    display: Receiver,
    host: Option<Weak<dyn Frame>>,
    /// A window that stands alone shares its keyboard with no one.
    keyboard: Option<Keyboard>,
    need: Need,
    /// Until the window is built.
    lifeline: Option<Lifeline>,
    shared: Arc<Shared>,
}

impl Contents {
    pub fn new(
        instance: &Instance,
        host: Option<Weak<dyn Frame>>,
        lifeline: Lifeline,
        shared: Arc<Shared>,
    ) -> Self {
        Self {
            app: None,
            values: instance.values.clone(),
            display: instance.display.clone(),
            host,
            keyboard: None,
            need: Need::Nothing,
            lifeline: Some(lifeline),
            shared,
        }
    }

    fn tell_of_edits(&self) {
        if self.values.take_news()
            && let Some(host) = self.host.as_ref().and_then(Weak::upgrade)
        {
            if self.values.is_unsaved() {
                host.changed();
            }
            host.edited();
        }
    }

    fn draw(&mut self, ui: &mut egui::Ui, frame: &mut nice_plug_egui::Frame) {
        let (events, before) = (ui.input(|input| input.events.clone()), self.need);
        if let Some(app) = &mut self.app {
            // If it panics, nothing is needed from then on.
            self.need = Need::Nothing;
            app.ui(ui);
            self.need = app.keys_needed(ui);
        }
        frame.set_key_capture(keys::capture(self.need));
        // The app has no host to take the space bar, which starts and stops its sound too.
        if let Some(switch) = self.values.phrase.get()
            && keys::hosts_strokes(&events, before).any(|it| it.key == ' ' && !it.pressed)
        {
            switch.fetch_not(Relaxed);
        }
        if let Some(keyboard) = &mut self.keyboard {
            keys::hosts_strokes(&events, before).for_each(|stroke| keyboard.pass_on(stroke));
            let has = |is_it: fn(&Event) -> bool| events.iter().any(is_it);
            let asks = self.need != before
                || has(|event| matches!(event, Event::PointerButton { pressed: true, .. }));
            if asks || has(|event| matches!(event, Event::WindowFocused(_))) {
                keyboard.share(self.need, asks);
            }
            if has(|event| *event == Event::WindowFocused(false)) {
                keyboard.feign_focus();
            }
        }
        self.tell_of_edits();
    }

    /// Ends any gesture that is under way, and gives the keyboard back.
    fn give_up(&mut self) {
        self.app = None;
        (self.keyboard.iter_mut()).for_each(|keyboard| keyboard.share(Need::Nothing, false));
        self.tell_of_edits();
    }
}

impl nice_plug_egui::App for Contents {
    fn build(
        &mut self,
        ctx: egui::Context,
        frame: &mut nice_plug_egui::Frame,
    ) -> Result<(), HandlerError> {
        if let Some(lifeline) = self.lifeline.take() {
            lifeline.tie();
        }
        let built = guard(false, || {
            // The app starts a thread. If that began before the window's, glibc would give it the
            // last window's heap, and each opening would fill another.
            self.app = Some(App::new(self.values.clone(), self.display.watch()));
            theme::install(&ctx);
            #[cfg(target_os = "linux")]
            super::graphics::listen_for_frames(frame.baseview_window());
            frame.set_key_capture(keys::capture(Need::Nothing));
            if self.host.is_some() {
                let keyboard = self.keyboard.insert(Keyboard::new(frame.baseview_window()));
                keyboard.share(Need::Nothing, false);
                keyboard.feign_focus();
            }
            self.resized(frame.baseview_window().size());
            self.shared.context.set(ctx).is_ok()
        });
        (built.then_some(())).ok_or_else(|| HandlerError::from_boxed("the editor panicked".into()))
    }

    fn ui(&mut self, ui: &mut egui::Ui, frame: &mut nice_plug_egui::Frame) {
        if !guard(false, || {
            self.draw(ui, frame);
            true
        }) {
            guard((), || self.give_up());
        }
    }

    fn resized(&mut self, size: WindowSize) {
        *lock(&self.shared.size) = Some(size);
    }
}

impl Drop for Contents {
    fn drop(&mut self) {
        guard((), || self.give_up());
    }
}
