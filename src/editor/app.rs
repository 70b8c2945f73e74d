//! One window's state, and the order in which a frame is drawn.

use super::canvas::Canvas;
use super::edits::Edits;
use super::live::Live;
use super::size::Size;
use super::theme::{self, Type};
use super::views::Views;
use super::widgets::{Interaction, Surface};
use super::{controls, header, keys, layout};
use crate::bridge::{Values, feed::Watch};
use egui::{Align2, FocusDirection, Key, Modifiers};
use std::sync::Arc;

/// The hint while the mouse is on nothing.
const USAGE: &str = "Drag a knob, with Shift for fine steps. Double-click it for its default, or click its value to type one.";

pub struct App {
    values: Arc<Values>,
    edits: Edits,
    live: Live,
    views: Views,
    interaction: Interaction,
    size: Size,
    last_frame_seconds: Option<f64>,
}

impl App {
    pub fn new(values: Arc<Values>, watch: Watch) -> Self {
        Self {
            edits: Edits::new(values.clone()),
            live: Live::new(watch),
            views: Views::default(),
            interaction: Interaction::default(),
            size: Size::new(&values),
            last_frame_seconds: None,
            values,
        }
    }

    pub fn ui(&mut self, ui: &mut egui::Ui) {
        let ctx = ui.ctx().clone();
        let now_seconds = ctx.input(|input| input.time);
        let before_seconds = self.last_frame_seconds.replace(now_seconds);
        let frame_seconds = before_seconds.map_or(0.0, |before| (now_seconds - before) as f32);
        self.live.advance(frame_seconds);
        self.edits.begin_frame(now_seconds);
        self.size.follow(&ctx, &self.values);
        self.leave_unneeded_keys(&ctx);

        let window = ctx.viewport_rect();
        ui.set_clip_rect(window);
        ui.painter().rect_filled(window, 0.0, theme::WINDOW);
        let canvas = Canvas::new(ui.painter().clone(), window);
        let settings = self.values.settings();
        let accent = theme::accent(&settings);
        let mut surface = Surface::new(ui, canvas, &mut self.edits, &mut self.interaction, accent);

        header::show(&mut surface, &self.values);
        let moving = self
            .views
            .show(&mut surface, &self.live, &settings, frame_seconds);
        controls::show(&mut surface, &settings, &self.live.picture.transport);
        self.size.grip(&mut surface);
        let (hint, colour) = surface.hint.unwrap_or_else(|| (USAGE.into(), theme::FAINT));
        let at = layout::HINT.left_center();
        (surface.canvas).text(at, Align2::LEFT_CENTER, &hint, Type::BODY, colour);

        // Sound, the host and the mouse each wake the window. Only what is under way is asked for here.
        if moving || self.live.is_running() || self.values.settings() != settings {
            ctx.request_repaint();
        } else if let Some(delay) = self.edits.next_deadline() {
            ctx.request_repaint_after(delay);
        }
    }

    pub fn keys_needed(&self, ctx: &egui::Context) -> keys::Need {
        if self.interaction.is_typing() {
            keys::Need::Text
        } else if ctx.egui_wants_keyboard_input() {
            keys::Need::Knob
        } else {
            keys::Need::Nothing
        }
    }

    /// egui sees even the keys that go on to the host. It would take the space bar for a click, and
    /// Tab for a wish to select something.
    fn leave_unneeded_keys(&self, ctx: &egui::Context) {
        match self.keys_needed(ctx) {
            keys::Need::Nothing => ctx.memory_mut(|memory| memory.move_focus(FocusDirection::None)),
            keys::Need::Knob => _ = ctx.input_mut(|i| i.consume_key(Modifiers::NONE, Key::Space)),
            keys::Need::Text => {}
        }
    }
}
