//! A list that opens from a button, laid out in columns so that it never has to scroll.

use super::Surface;
use crate::editor::layout;
use crate::editor::theme::{self, Type};
use egui::accesskit::Role;
use egui::{Align2, Area, Id, Key, Order, Rect, Response, Sense, Vec2, WidgetInfo, pos2, vec2};

const COLUMNS: usize = 3;
const ROW_HEIGHT: f32 = 22.0;
const PADDING: f32 = 6.0;

pub struct Section {
    pub heading: Option<&'static str>,
    pub items: Vec<&'static str>,
}

impl Section {
    fn rows(&self) -> usize {
        self.items.len() + usize::from(self.heading.is_some())
    }
}

/// Opens the menu when `button`, which lies at `anchor`, is clicked. Items are counted through all
/// sections; the result is the one just chosen.
pub fn show(
    surface: &mut Surface,
    button: &Response,
    anchor: Rect,
    sections: &[Section],
    column_width: f32,
    current: Option<usize>,
) -> Option<usize> {
    if button.clicked() {
        surface.interaction.menu = Some(button.id);
    }
    if surface.interaction.menu != Some(button.id) {
        return None;
    }
    let (places, size) = arrange(sections, column_width);
    let frame = beside(anchor, size);
    let ctx = surface.ui.ctx().clone();
    let window = ctx.viewport_rect();
    let mut chosen = None;

    // The area covers the window, so that a click beside the menu closes it and does nothing else.
    let area = Area::new(Id::unique("menu")).order(Order::Foreground);
    let area = area
        .fixed_pos(window.min)
        .fade_in(false)
        .sense(Sense::CLICK);
    let backdrop = area.accessible_name("Menu").show(&ctx, |ui| {
        ui.set_min_size(window.size());
        let canvas = surface.canvas.on(ui.painter().clone());
        canvas.add(SHADOW.as_shape(frame, theme::PANEL_RADIUS));
        canvas.fill(frame, theme::PANEL_RADIUS, theme::RAISED);
        canvas.outline(frame, theme::PANEL_RADIUS, theme::HOVERED);

        let mut index = 0;
        for (section, place) in sections.iter().zip(places) {
            let mut row = Rect::from_min_size(frame.min + place, vec2(column_width, ROW_HEIGHT));
            let write = |row: Rect, text, style, colour| {
                let at = row.left_center() + vec2(10.0, 0.0);
                canvas.text(at, Align2::LEFT_CENTER, text, style, colour);
            };
            let heading = section.heading.map(str::to_uppercase);
            if let Some(heading) = &heading {
                write(row, heading, Type::TITLE, theme::DIM);
                row = row.translate(vec2(0.0, ROW_HEIGHT));
            }
            for item in &section.items {
                let id = Id::unique(("item", index));
                let response = ui.interact(canvas.to_screen(row), id, Sense::CLICK);
                let selected = current == Some(index);
                response.widget_info(|| WidgetInfo::selected(Role::MenuItem, true, selected, item));
                if response.hovered() || selected {
                    let fill = if response.hovered() {
                        theme::HOVERED
                    } else {
                        theme::PANEL
                    };
                    canvas.fill(row, theme::BUTTON_RADIUS, fill);
                }
                write(
                    row,
                    item,
                    Type::BODY,
                    if selected {
                        surface.accent
                    } else {
                        theme::TEXT
                    },
                );
                if response.clicked() {
                    chosen = Some(index);
                }
                row = row.translate(vec2(0.0, ROW_HEIGHT));
                index += 1;
            }
        }
    });
    if chosen.is_some() || backdrop.response.clicked() || ctx.input(|i| i.key_pressed(Key::Escape))
    {
        surface.interaction.menu = None;
        ctx.request_repaint();
    }
    chosen
}

const SHADOW: egui::Shadow = egui::Shadow {
    offset: [0, 4],
    blur: 18,
    spread: 0,
    color: egui::Color32::from_black_alpha(150),
};

/// Where each section starts within the menu, and the menu's size.
fn arrange(sections: &[Section], column_width: f32) -> (Vec<Vec2>, Vec2) {
    let mut places = Vec::new();
    let mut y = PADDING;
    for band in sections.chunks(COLUMNS) {
        places
            .extend((0..band.len()).map(|column| vec2(PADDING + column as f32 * column_width, y)));
        y += band.iter().map(Section::rows).max().unwrap_or(0) as f32 * ROW_HEIGHT + PADDING;
    }
    let width = sections.len().min(COLUMNS) as f32 * column_width + 2.0 * PADDING;
    (places, vec2(width, y))
}

/// Under the anchor if there is room, or else above it.
fn beside(anchor: Rect, size: Vec2) -> Rect {
    let below = anchor.bottom() + 4.0;
    let y = if below + size.y < layout::SIZE.y {
        below
    } else {
        anchor.top() - 4.0 - size.y
    };
    Rect::from_min_size(pos2(anchor.left().min(layout::SIZE.x - size.x), y), size)
}
