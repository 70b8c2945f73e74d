//! Switches and choices.

use super::Surface;
use super::menu::{self, Section};
use crate::editor::theme::{self, Type};
use crate::effect::parameters::BYPASS;
use crate::effect::{Kind, Parameter};
use egui::accesskit::Role;
use egui::{Align2, Color32, Rect, Response, Sense, WidgetInfo, vec2};

/// Paints a button's face, and returns the colour for what is written on it.
pub fn face(surface: &Surface, rect: Rect, lit: bool, hovered: bool) -> Color32 {
    let plain = if hovered {
        theme::HOVERED
    } else {
        theme::RAISED
    };
    if lit {
        let fill = plain.lerp_to_gamma(surface.accent, 0.16);
        surface.canvas.fill(rect, theme::BUTTON_RADIUS, fill);
        (surface.canvas).outline(
            rect,
            theme::BUTTON_RADIUS,
            fill.lerp_to_gamma(surface.accent, 0.6),
        );
        surface.accent.lerp_to_gamma(theme::BRIGHT, 0.25)
    } else {
        surface.canvas.fill(rect, theme::BUTTON_RADIUS, plain);
        if hovered { theme::TEXT } else { theme::DIM }
    }
}

/// Lightens one part of a larger button while the mouse is on it.
pub fn highlight(surface: &Surface, rect: Rect, response: &Response) {
    if response.hovered() {
        face(surface, rect, false, true);
    }
}

pub fn toggle(surface: &mut Surface, rect: Rect, param: &Parameter) {
    let response = surface.interact(rect, param.name, Sense::CLICK);
    if response.clicked() {
        surface
            .edits
            .set(param, 1.0 - surface.edits.shown(param).round());
    }
    let on = chosen(surface, param) == 1;
    response.widget_info(|| WidgetInfo::selected(Role::CheckBox, true, on, param.name));
    surface.hint(&response, param.help);

    // Bypass greys everything else, so it takes a colour of its own.
    let accent = surface.accent;
    if param == BYPASS {
        surface.accent = theme::WARNING;
    }
    let ink = face(surface, rect, on, response.hovered());
    surface.accent = accent;
    surface
        .canvas
        .centred(rect.center(), param.name, Type::BODY, ink);
}

fn names(param: &Parameter) -> &'static [&'static str] {
    match param.kind {
        Kind::Choice { names, .. } => names,
        _ => &[],
    }
}

fn chosen(surface: &Surface, param: &Parameter) -> usize {
    param.plain(surface.edits.shown(param)) as usize
}

fn choose(surface: &mut Surface, param: &Parameter, choice: usize) {
    surface.edits.set(param, param.normalise(choice as f32));
    surface.ui.request_repaint();
}

/// The behaviour of one of a choice's buttons. Returns whether it is selected, and whether hovered.
pub fn option(
    surface: &mut Surface,
    rect: Rect,
    param: &Parameter,
    choice: usize,
    hint: &str,
) -> (bool, bool) {
    let name = format!("{} {}", param.name, names(param)[choice]);
    let response = surface.interact(rect, &name, Sense::CLICK);
    if response.clicked() {
        choose(surface, param, choice);
    }
    let selected = chosen(surface, param) == choice;
    response.widget_info(|| WidgetInfo::selected(Role::RadioButton, true, selected, &name));
    surface.hint(&response, hint);
    (selected, response.hovered())
}

/// A short list of choices, side by side.
pub fn segments(surface: &mut Surface, rect: Rect, param: &Parameter) {
    surface
        .canvas
        .fill(rect, theme::BUTTON_RADIUS, theme::RAISED);
    let size = vec2(rect.width() / names(param).len() as f32, rect.height());
    for (index, name) in names(param).iter().enumerate() {
        let cell = Rect::from_min_size(rect.min + vec2(index as f32 * size.x, 0.0), size);
        let (selected, hovered) = option(surface, cell, param, index, param.help);
        let ink = face(surface, cell, selected, hovered);
        surface.canvas.centred(cell.center(), name, Type::BODY, ink);
    }
}

/// A menu of note lengths, whose first choice is Off.
pub fn sync_menu(surface: &mut Surface, rect: Rect, param: &Parameter) {
    let index = chosen(surface, param);
    let response = surface.interact(rect, param.name, Sense::CLICK);
    response.widget_info(|| WidgetInfo {
        current_text_value: Some(names(param)[index].into()),
        ..WidgetInfo::labeled(Role::ComboBox, true, param.name)
    });
    surface.hint(&response, param.help);

    let ink = face(surface, rect, index != 0, response.hovered());
    let text = if index == 0 {
        "Sync off"
    } else {
        names(param)[index]
    };
    let canvas = &surface.canvas;
    canvas.text(
        rect.center() - vec2(5.0, 0.0),
        Align2::CENTER_CENTER,
        text,
        Type::BODY,
        ink,
    );
    canvas.chevron(rect.right_center() - vec2(11.0, 0.0), 0.5, ink);

    let section = |names: &[&'static str]| Section {
        heading: None,
        items: names.to_vec(),
    };
    let sections: Vec<_> = names(param)
        .chunks(names(param).len().div_ceil(3))
        .map(section)
        .collect();
    if let Some(index) = menu::show(surface, &response, rect, &sections, 60.0, Some(index)) {
        choose(surface, param, index);
    }
}
