//! The bottom row: the hint, and the two controls that are for studying the engines.

use super::layout;
use super::theme::{self, Type};
use super::widgets::{Surface, buttons};
use crate::effect::parameters::{DIFFERENCE, QUALITY};
use egui::Align2;

/// The hint while the mouse is on nothing.
const USAGE: &str = "Drag a knob, with Shift for fine steps. Double-click it for its default, or click its value to type one.";

/// It comes last, when everything else has had its say.
pub fn show(surface: &mut Surface) {
    buttons::segments(surface, layout::QUALITY, QUALITY);
    buttons::toggle(surface, layout::DIFFERENCE, DIFFERENCE);
    let (text, colour) = (surface.foot_line()).unwrap_or_else(|| (USAGE.into(), theme::FAINT));
    (surface.canvas).fitted(layout::HINT, Align2::LEFT_CENTER, &text, Type::BODY, colour);
}
