//! The controls, all drawn by hand on the [`Canvas`].

pub mod buttons;
mod dial;
mod entry;
pub mod field;
pub mod knob;
pub mod list;
pub mod shapes;
pub mod sync_menu;
mod travel;
mod turning;

use super::canvas::Canvas;
use super::edits::Edits;
use super::theme;
use crate::bridge::Situation;
use crate::effect::Parameter;
use egui::{Area, Color32, Event, Id, Order, Rect, Response, Sense, Ui};
use std::fmt::Debug;
use std::hash::Hash;

/// How much is seen of a control that has no effect.
const IDLE_OPACITY: f32 = 0.42;
const SHADOW: egui::Shadow = egui::Shadow {
    offset: [0, 4],
    blur: 18,
    spread: 0,
    color: Color32::from_black_alpha(150),
};

/// What the user is in the middle of. There is at most one of each.
#[derive(Default)]
pub struct Interaction {
    drag: Option<turning::Drag>,
    entry: Option<entry::Entry>,
    /// The button whose menu is open.
    menu: Option<Id>,
    /// What a touchpad has scrolled towards the next note length.
    spare_notches: f32,
    /// Whether anything lay over the controls in the last frame.
    covered: bool,
    /// The outcome of the last click or key, and its colour. It stays until the next one.
    news: Option<(String, Color32)>,
    /// The load whose remark was last made news.
    remarked: Option<u32>,
}

impl Interaction {
    pub fn is_typing(&self) -> bool {
        self.entry.is_some()
    }

    pub fn has_menu(&self) -> bool {
        self.menu.is_some()
    }
}

/// What every widget needs for one frame.
pub struct Surface<'a> {
    pub ui: &'a mut Ui,
    pub canvas: Canvas,
    pub edits: &'a mut Edits,
    pub situation: Situation,
    pub accent: Color32,
    /// The line for the foot of the window, and its colour.
    pub hint: Option<(String, Color32)>,
    interaction: &'a mut Interaction,
    /// Whether anything lay over the controls when the frame began.
    covered: bool,
}

impl<'a> Surface<'a> {
    pub fn new(
        ui: &'a mut Ui,
        canvas: Canvas,
        edits: &'a mut Edits,
        interaction: &'a mut Interaction,
        situation: Situation,
    ) -> Self {
        let is_press = |event: &Event| {
            matches!(
                event,
                Event::PointerButton { pressed: true, .. } | Event::Key { pressed: true, .. }
            )
        };
        if ui.input(|input| input.events.iter().any(is_press)) {
            interaction.news = None;
        }
        Self {
            ui,
            canvas,
            edits,
            situation,
            accent: theme::accent(&situation.settings),
            hint: None,
            covered: std::mem::take(&mut interaction.covered),
            interaction,
        }
    }

    /// Senses the mouse over a place on the grid. Only knobs ask for [`Sense::FOCUSABLE`], so a
    /// click on anything else leaves the keyboard to the host.
    pub fn interact(&self, rect: Rect, key: impl Hash + Debug, sense: Sense) -> Response {
        (self.ui).interact(self.canvas.to_screen(rect), Id::unique(key), sense)
    }

    /// Shows a hint while the mouse is on a widget, unless something more pressing is shown.
    pub fn hint(&mut self, response: &Response, text: &str) {
        if self.hint.is_none() && (response.hovered() || response.dragged()) {
            self.hint = Some((text.into(), theme::DIM));
        }
    }

    /// Says at the foot of the window what has just been done.
    pub fn announce(&mut self, text: String) {
        self.interaction.news = Some((text, theme::TEXT));
    }

    /// Likewise for what could not be done.
    pub fn warn(&mut self, text: String) {
        self.interaction.news = Some((text, theme::WARNING));
    }

    /// What the foot of the window says. Good news gives way once the mouse moves on. A remark on
    /// the last load is news at first, and then shows whenever nothing else does.
    pub fn foot_line(&mut self) -> Option<(String, Color32)> {
        let remark = self.edits.values.remark().map(|(load, text)| {
            if self.interaction.remarked.replace(load) != Some(load) {
                self.warn(text.clone());
            }
            (text, theme::WARNING)
        });
        let moves = self.ui.input(|input| input.pointer.delta().length() > 8.0);
        (self.interaction.news).take_if(|(_, colour)| moves && *colour != theme::WARNING);
        self.interaction
            .news
            .clone()
            .or(self.hint.take())
            .or(remark)
    }

    /// A parameter's `help`, or else why it has no effect.
    pub fn help_for(&self, parameter: &Parameter, help: &str) -> String {
        match self.situation.why_idle(parameter) {
            Some(why) => format!("{} has no effect {why}.", parameter.name),
            None => help.into(),
        }
    }

    /// The canvas for a parameter's control, which is faint while it has no effect.
    pub fn canvas_for(&self, parameter: &Parameter) -> Canvas {
        let idle = self.situation.why_idle(parameter);
        self.canvas.faded(idle.map_or(1.0, |_| IDLE_OPACITY))
    }

    /// The colour for what is lit on that control, which is grey then.
    pub fn accent_for(&self, parameter: &Parameter) -> Color32 {
        (self.situation.why_idle(parameter)).map_or(self.accent, |_| theme::DIM)
    }

    /// Shows a panel over everything else. Returns whether the user has clicked beside it, which
    /// does nothing more.
    pub fn overlay(
        &mut self,
        name: &str,
        frame: Rect,
        contents: impl FnOnce(&mut Surface),
    ) -> bool {
        let ctx = self.ui.ctx().clone();
        let window = ctx.viewport_rect();
        self.interaction.covered = true;
        let area = Area::new(Id::unique(("overlay", name))).order(Order::Foreground);
        let area = area
            .fixed_pos(window.min)
            .fade_in(false)
            .sense(Sense::CLICK);
        let backdrop = area.accessible_name(name).show(&ctx, |ui| {
            ui.set_min_size(window.size());
            let canvas = self.canvas.on(ui.painter().clone());
            canvas.add(SHADOW.as_shape(frame, theme::PANEL_RADIUS));
            canvas.fill(frame, theme::PANEL_RADIUS, theme::PANEL);
            canvas.outline(frame, theme::PANEL_RADIUS, theme::HOVERED);
            let mut inner = Surface {
                ui,
                canvas,
                edits: self.edits,
                hint: None,
                interaction: self.interaction,
                ..*self
            };
            contents(&mut inner);
            self.hint = inner.hint.or(self.hint.take());
        });
        let is_beside = |place| !self.canvas.to_screen(frame).contains(place);
        backdrop.response.clicked()
            && backdrop
                .response
                .interact_pointer_pos()
                .is_some_and(is_beside)
    }
}
