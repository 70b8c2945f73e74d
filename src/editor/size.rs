//! The window's limits in logical pixels, and the grip that asks for another size.

use super::widgets::Surface;
use super::{layout, theme};
use egui::accesskit::Role;
use egui::{CursorIcon, Event, Sense, Vec2, ViewportCommand, WidgetInfo, vec2};

pub const DEFAULT: [u32; 2] = [layout::SIZE.x as u32, layout::SIZE.y as u32];
/// Any smaller, and captions would be under 10 pixels.
pub const LEAST: [u32; 2] = [DEFAULT[0] * 5 / 6, DEFAULT[1] * 5 / 6];
pub const GREATEST: [u32; 2] = [DEFAULT[0] * 5 / 2, DEFAULT[1] * 5 / 2];

/// The grip in the corner, for hosts that give the window no frame to drag.
#[derive(Default)]
pub struct Grip {
    /// While it is dragged: the way from the mouse to the window's corner.
    offset: Option<Vec2>,
}

impl Grip {
    pub fn show(&mut self, surface: &mut Surface) {
        let ctx = surface.ui.ctx().clone();
        // It stays in the window's corner even if the host has forced another shape on the window.
        let corner = ctx.viewport_rect().max;
        let place = surface.canvas.to_grid(corner);
        let rect = egui::Rect::from_min_max(place - Vec2::splat(20.0), place);
        let response = surface
            .interact(rect, "Resize", Sense::CLICK | Sense::DRAG)
            .on_hover_and_drag_cursor(CursorIcon::ResizeNwSe);
        response.widget_info(|| WidgetInfo::labeled(Role::Splitter, true, "Resize"));
        surface.hint(
            &response,
            "Drag to resize the window. Double-click for its default size.",
        );

        for event in ctx.input(|input| input.events.clone()) {
            match (event, self.offset) {
                (Event::PointerButton { pos, pressed, .. }, _) => {
                    let gripped = pressed && response.rect.contains(pos);
                    self.offset = gripped.then_some(corner - pos);
                }
                (Event::PointerMoved(mouse), Some(offset)) => {
                    resize(&ctx, nearest(mouse.to_vec2() + offset))
                }
                _ => {}
            }
        }
        if response.double_clicked() {
            resize(&ctx, layout::SIZE);
        }

        let colour = if response.hovered() {
            theme::TEXT
        } else {
            theme::FAINT
        };
        for length in [4.0, 9.0] {
            let ends = [vec2(4.0 + length, 4.0), vec2(4.0, 4.0 + length)].map(|way| place - way);
            surface.canvas.line(ends, 1.2, colour);
        }
    }
}

/// The allowed size, in the grid's proportions, that lies nearest to `wanted`.
fn nearest(wanted: Vec2) -> Vec2 {
    let scale = wanted.dot(layout::SIZE) / layout::SIZE.length_sq();
    let [least, greatest] = [LEAST, GREATEST].map(|size| size[0] as f32 / layout::SIZE.x);
    (layout::SIZE * scale.clamp(least, greatest)).round()
}

fn resize(ctx: &egui::Context, size: Vec2) {
    ctx.send_viewport_cmd(ViewportCommand::InnerSize(size));
}
