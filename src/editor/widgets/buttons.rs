//! Switches and choices.

use super::Surface;
use super::menu::{self, Section};
use crate::editor::theme::{self, Type};
use crate::effect::Choice;
use crate::plugin::params::{ChoiceParam, Listed};
use egui::accesskit::Role;
use egui::{Align2, Color32, Rect, Response, Sense, WidgetInfo, vec2};
use nice_plug::prelude::{BoolParam, Param};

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

pub fn toggle(surface: &mut Surface, rect: Rect, param: &BoolParam, hint: &str) {
    let response = surface.interact(rect, param.name(), Sense::CLICK);
    if response.clicked() {
        surface
            .edits
            .set(param, 1.0 - surface.edits.shown(param).round());
    }
    let on = param.preview_plain(surface.edits.shown(param));
    response.widget_info(|| WidgetInfo::selected(Role::CheckBox, true, on, param.name()));
    surface.hint(&response, hint);

    // Bypass greys everything else, so it takes a colour of its own.
    let accent = surface.accent;
    if param
        .flags()
        .contains(nice_plug::prelude::ParamFlags::BYPASS)
    {
        surface.accent = theme::WARNING;
    }
    let ink = face(surface, rect, on, response.hovered());
    surface.accent = accent;
    surface
        .canvas
        .centred(rect.center(), param.name(), Type::BODY, ink);
}

fn chosen<T: Choice>(surface: &Surface, param: &ChoiceParam<T>) -> T {
    param.preview_plain(surface.edits.shown(param)).0
}

fn choose<T: Choice>(surface: &mut Surface, param: &ChoiceParam<T>, choice: T) {
    surface
        .edits
        .set(param, param.preview_normalized(Listed(choice)));
    surface.ui.request_repaint();
}

/// The behaviour of one of a choice's buttons. Returns whether it is selected, and whether hovered.
pub fn option<T: Choice>(
    surface: &mut Surface,
    rect: Rect,
    param: &ChoiceParam<T>,
    choice: T,
    hint: &str,
) -> (bool, bool) {
    let name = format!("{} {}", param.name(), T::NAMES[choice.index()]);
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
pub fn segments<T: Choice>(surface: &mut Surface, rect: Rect, param: &ChoiceParam<T>, hint: &str) {
    surface
        .canvas
        .fill(rect, theme::BUTTON_RADIUS, theme::RAISED);
    let size = vec2(rect.width() / T::ALL.len() as f32, rect.height());
    for (index, (&choice, name)) in T::ALL.iter().zip(T::NAMES).enumerate() {
        let cell = Rect::from_min_size(rect.min + vec2(index as f32 * size.x, 0.0), size);
        let (selected, hovered) = option(surface, cell, param, choice, hint);
        let ink = face(surface, cell, selected, hovered);
        surface.canvas.centred(cell.center(), name, Type::BODY, ink);
    }
}

/// A menu of note lengths, whose first choice is Off.
pub fn sync_menu<T: Choice>(surface: &mut Surface, rect: Rect, param: &ChoiceParam<T>, hint: &str) {
    let index = chosen(surface, param).index();
    let response = surface.interact(rect, param.name(), Sense::CLICK);
    response.widget_info(|| WidgetInfo {
        current_text_value: Some(T::NAMES[index].into()),
        ..WidgetInfo::labeled(Role::ComboBox, true, param.name())
    });
    surface.hint(&response, hint);

    let ink = face(surface, rect, index != 0, response.hovered());
    let text = if index == 0 {
        "Sync off"
    } else {
        T::NAMES[index]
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
    let sections: Vec<_> = T::NAMES
        .chunks(T::NAMES.len().div_ceil(3))
        .map(section)
        .collect();
    if let Some(index) = menu::show(surface, &response, rect, &sections, 60.0, Some(index)) {
        choose(surface, param, T::ALL[index]);
    }
}
