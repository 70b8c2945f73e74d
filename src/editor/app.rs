//! One window's state, and the order in which a frame is drawn.

use super::canvas::Canvas;
use super::edits::Edits;
use super::live::Live;
use super::presets::{Presets, ReadClipboard};
use super::size::Grip;
use super::views::Views;
use super::widgets::{Interaction, Surface};
use super::{controls, footer, header, keys, phrase, theme};
use crate::bridge::Situation;
use crate::bridge::{Values, feed::Watch};
use crate::presets::Folder;
use egui::{Event, FocusDirection, Key, Modifiers};
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

pub struct App {
    values: Arc<Values>,
    edits: Edits,
    live: Live,
    views: Views,
    pub(super) presets: Presets,
    interaction: Interaction,
    grip: Option<Grip>,
    last_frame_seconds: Option<f64>,
    is_invited: bool,
}

impl App {
    pub fn new(
        values: Arc<Values>,
        watch: Watch,
        folder: Folder,
        read_clipboard: ReadClipboard,
    ) -> Self {
        Self {
            presets: Presets::new(&values, folder, read_clipboard),
            edits: Edits::new(values.clone()),
            live: Live::new(watch),
            views: Views::default(),
            interaction: Interaction::default(),
            grip: Some(Grip::default()),
            last_frame_seconds: None,
            is_invited: false,
            values,
        }
    }

    pub fn ui(&mut self, ui: &mut egui::Ui) {
        let ctx = ui.ctx().clone();
        let now_seconds = ctx.input(|input| input.time);
        let before_seconds = self.last_frame_seconds.replace(now_seconds);
        let frame_seconds = before_seconds.map_or(0.0, |before| (now_seconds - before) as f32);
        let settings = self.values.settings();
        self.live.follow_loads(self.values.loads(), &settings);
        self.live.advance(frame_seconds);
        self.leave_unneeded_keys(&ctx);

        let window = ctx.viewport_rect();
        ui.set_clip_rect(window);
        ui.painter().rect_filled(window, 0.0, theme::WINDOW);
        let canvas = Canvas::new(ui.painter().clone(), window);
        let situation = Situation {
            settings,
            transport: self.live.picture.transport,
            sample_rate_hz: self.live.sample_rate_hz(),
            is_mono: self.values.is_mono.load(Relaxed),
            freeze: self.live.freeze_status(&self.values.keeper),
        };
        self.edits.begin_frame(now_seconds, situation);
        let mut surface = Surface::new(
            ui,
            canvas,
            &mut self.edits,
            &mut self.interaction,
            situation,
        );

        header::show(&mut surface, &mut self.presets);
        controls::show(&mut surface, &self.live);
        let moving = self.views.show(&mut surface, &self.live, frame_seconds);
        phrase::show(&mut surface, &self.values);
        (self.grip.iter_mut()).for_each(|grip| grip.show(&mut surface));
        self.presets.show(&mut surface);
        footer::show(&mut surface);
        surface.end_frame();
        ctx.accesskit_node_builder(egui::accesskit_root_id(), |root| root.set_label("Fadline"));

        // Sound, the host and the mouse each wake the window. Only what is under way is asked for here.
        if moving || self.live.is_running() || self.values.settings() != settings {
            ctx.request_repaint();
        } else if let Some(delay) = self.edits.next_deadline() {
            ctx.request_repaint_after(delay);
        }
    }

    pub fn keys_needed(&self, ctx: &egui::Context) -> keys::Need {
        if let Some(need) = self.presets.keys_needed() {
            need
        } else if self.interaction.is_typing() {
            keys::Need::Text
        } else if ctx.egui_wants_keyboard_input() || self.interaction.is_returning() {
            keys::Need::Knob
        } else if self.interaction.has_menu() {
            keys::Need::Menu
        } else {
            keys::Need::Nothing
        }
    }

    /// Has the next frame select the first control, unless one is selected or the mouse is at work.
    /// Otherwise Tab is the host's until a knob has been clicked.
    pub fn invite(&mut self) {
        self.is_invited = true;
    }

    /// egui sees even the keys that go on to the host. It would take the space bar for a click, and
    /// Tab or an arrow for a wish to select something.
    fn leave_unneeded_keys(&mut self, ctx: &egui::Context) {
        let is_click = |event: &Event| matches!(event, Event::PointerButton { .. });
        let (has_tab, has_mouse) = ctx.input_mut(|input| {
            input.consume_key(Modifiers::NONE, Key::Space);
            let has_mouse = input.pointer.any_down() || input.events.iter().any(is_click);
            (input.key_pressed(Key::Tab), has_mouse)
        });
        let is_invited = std::mem::take(&mut self.is_invited) && !has_mouse;
        let direction = match self.keys_needed(ctx) {
            keys::Need::Nothing if is_invited => FocusDirection::Next,
            keys::Need::Nothing | keys::Need::Menu => FocusDirection::None,
            _ if has_tab || self.interaction.has_menu() => return,
            _ => FocusDirection::None,
        };
        if direction == FocusDirection::Next {
            self.interaction.start_tabbing();
        }
        ctx.memory_mut(|memory| memory.move_focus(direction));
    }
}

/// What a page needs, whose own buttons lie round the editor.
#[cfg(feature = "web-page")]
impl App {
    pub fn without_grip(mut self) -> Self {
        self.grip = None;
        self
    }

    pub fn settings(&self) -> crate::effect::Settings {
        self.edits.settings()
    }

    pub fn load(&mut self, settings: &crate::effect::Settings, preset: crate::bridge::PresetId) {
        self.edits.load(settings, preset);
    }

    /// Takes the clipboard's late answer.
    pub fn paste(&mut self, pasted: Result<String, String>) {
        self.presets.pasted = Some(pasted);
    }

    pub fn is_dragging(&self) -> bool {
        self.interaction.is_dragging()
    }
}
