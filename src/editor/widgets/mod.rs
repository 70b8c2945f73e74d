//! The controls, all drawn by hand on the [`Canvas`].

pub mod buttons;
mod dial;
mod entry;
pub mod knob;
pub mod menu;
pub mod shapes;

use super::canvas::Canvas;
use super::edits::Edits;
use super::theme;
use egui::{Color32, Id, Rect, Response, Sense, Ui};
use std::fmt::Debug;
use std::hash::Hash;

/// What the user is in the middle of. There is at most one of each.
#[derive(Default)]
pub struct Interaction {
    drag: Option<knob::Drag>,
    entry: Option<entry::Entry>,
    /// The button whose menu is open.
    menu: Option<Id>,
}

impl Interaction {
    pub fn is_typing(&self) -> bool {
        self.entry.is_some()
    }
}

/// What every widget needs for one frame.
pub struct Surface<'a> {
    pub ui: &'a mut Ui,
    pub canvas: Canvas,
    pub edits: &'a mut Edits,
    pub accent: Color32,
    /// The line for the foot of the window, and its colour.
    pub hint: Option<(String, Color32)>,
    interaction: &'a mut Interaction,
    /// Whether a menu lay over the controls when the frame began.
    covered: bool,
}

impl<'a> Surface<'a> {
    pub fn new(
        ui: &'a mut Ui,
        canvas: Canvas,
        edits: &'a mut Edits,
        interaction: &'a mut Interaction,
        accent: Color32,
    ) -> Self {
        Self {
            ui,
            canvas,
            edits,
            accent,
            hint: None,
            covered: interaction.menu.is_some(),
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
}
