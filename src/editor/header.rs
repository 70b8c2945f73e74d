//! The top row: presets, the choice of engine, undo and Bypass.

use super::theme::{self, Type};
use super::widgets::{Surface, buttons};
use super::{compare, layout};
use crate::effect::parameters::{BYPASS, ENGINE};
use crate::effect::{Choice, Engine};
use egui::{Align2, vec2};

pub fn show(surface: &mut Surface) {
    let name_at = layout::NAME.left_center() + vec2(2.0, 0.0);
    (surface.canvas).text(
        name_at,
        Align2::LEFT_CENTER,
        "Fadline",
        Type::LARGE,
        theme::TEXT,
    );
    engine_switch(surface);
    compare::show(surface);
    buttons::toggle(surface, layout::BYPASS, BYPASS);
}

fn engine_switch(surface: &mut Surface) {
    surface
        .canvas
        .fill(layout::ENGINE, theme::PANEL_RADIUS, theme::WELL);
    let (left, right) = layout::ENGINE.shrink(3.0).split_left_right_at_fraction(0.5);
    #[rustfmt::skip]
    let sides = [
        (Engine::Fad, left, "one pointer", "One pointer that changes speed, like tape: pitch glides, and echoes keep their shift."),
        (Engine::Fir, right, "two pointers", "A read pointer that chases a write pointer: pitch follows the delay at once, as in the Doppler effect."),
    ];
    for (engine, rect, caption, hint) in sides {
        let (selected, hovered) = buttons::option(surface, rect, ENGINE, engine.index(), hint);
        let colour = theme::engine_colour(engine);
        let (fill, name_ink, caption_ink) = match (selected, hovered) {
            (true, _) if surface.accent_for(ENGINE) == colour => (colour, theme::WELL, theme::WELL),
            (true, _) => (theme::HOVERED, colour, theme::TEXT),
            (false, true) => (theme::PANEL, colour, theme::DIM),
            (false, false) => (theme::WELL, colour, theme::FAINT),
        };
        let canvas = surface.canvas_for(ENGINE);
        canvas.fill(rect, theme::PANEL_RADIUS - 2.0, fill);
        let name = Engine::NAMES[engine.index()];
        let gap = rect.center() - vec2(16.0, 0.0);
        canvas.text(
            gap - vec2(4.0, 0.0),
            Align2::RIGHT_CENTER,
            name,
            Type::LARGE,
            name_ink,
        );
        canvas.text(
            gap + vec2(4.0, 1.0),
            Align2::LEFT_CENTER,
            caption,
            Type::BODY,
            caption_ink,
        );
    }
}
