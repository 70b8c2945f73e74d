//! The preset browser.

use super::theme::{self, Type};
use super::widgets::menu::{self, Section};
use super::widgets::{Surface, buttons};
use crate::bridge::lock;
use crate::effect::PRESETS;
use egui::accesskit::Role;
use egui::{Rect, Sense, WidgetInfo};
use std::sync::Mutex;

/// `saved_name` is kept with the project. It is empty in a new one, whose settings are the first
/// preset's, and may name a preset that this version does not have.
pub fn browser(surface: &mut Surface, rect: Rect, saved_name: &Mutex<String>) {
    let current = match lock(saved_name).as_str() {
        "" => Some(0),
        name => PRESETS.iter().position(|preset| preset.name == name),
    };
    let (previous, rest) = rect.split_left_right_at_x(rect.left() + 24.0);
    let (middle, next) = rest.split_left_right_at_x(rect.right() - 24.0);
    surface
        .canvas
        .fill(rect, theme::BUTTON_RADIUS, theme::RAISED);

    let mut chosen = list(surface, middle, current);
    if arrow(surface, previous, "Previous preset", 0.75) {
        chosen = Some((current.unwrap_or(0) + PRESETS.len() - 1) % PRESETS.len());
    }
    if arrow(surface, next, "Next preset", 0.25) {
        chosen = Some(current.map_or(0, |index| (index + 1) % PRESETS.len()));
    }
    if let Some(preset) = chosen.map(|index| &PRESETS[index]) {
        surface.edits.apply(&preset.settings);
        *lock(saved_name) = preset.name.into();
        surface.ui.request_repaint();
    }
}

/// The current preset's name, which opens the list. Returns the preset chosen from it.
fn list(surface: &mut Surface, rect: Rect, current: Option<usize>) -> Option<usize> {
    let preset = current.map(|index| &PRESETS[index]);
    let edited = preset.is_some_and(|preset| !surface.edits.matches(&preset.settings));
    let name = preset.map_or("Custom", |preset| preset.name);
    let text = if edited {
        format!("{name} *")
    } else {
        name.into()
    };

    let response = surface.interact(rect, "Preset", Sense::CLICK);
    response.widget_info(|| WidgetInfo {
        current_text_value: Some(text.clone()),
        ..WidgetInfo::labeled(Role::ComboBox, true, "Preset")
    });
    surface.hint(
        &response,
        "Factory presets. A star means that this one has been edited.",
    );
    buttons::highlight(surface, rect, &response);
    surface
        .canvas
        .centred(rect.center(), &text, Type::VALUE, theme::TEXT);

    let sections: Vec<_> = (PRESETS.chunk_by(|a, b| a.group == b.group))
        .map(|group| Section {
            heading: Some(group[0].group),
            items: group.iter().map(|preset| preset.name).collect(),
        })
        .collect();
    menu::show(surface, &response, rect, &sections, 164.0, current)
}

fn arrow(surface: &mut Surface, rect: Rect, name: &str, turns: f32) -> bool {
    let response = surface.interact(rect, name, Sense::CLICK);
    response.widget_info(|| WidgetInfo::labeled(Role::Button, true, name));
    surface.hint(&response, &format!("{name}."));
    buttons::highlight(surface, rect, &response);
    surface.canvas.chevron(rect.center(), turns, theme::DIM);
    response.clicked()
}
