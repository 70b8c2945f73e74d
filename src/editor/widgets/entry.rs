//! The field in which a knob's value is typed.

use super::Surface;
use crate::editor::theme::{self, Type};
use crate::effect::Parameter;
use egui::text::{CCursor, CCursorRange};
use egui::text_edit::TextEditState;
use egui::{Align2, Frame, Id, Key, Rect, TextEdit, UiBuilder, vec2};

pub struct Entry {
    /// The knob that it belongs to.
    pub knob: Id,
    text: String,
    /// What the field held at first. Leaving that as it is must not round the value.
    shown: String,
    just_opened: bool,
    refused: bool,
}

impl Entry {
    /// Starts with what was `typed` on the knob, or else with the value as `shown`, all selected.
    pub fn new(knob: Id, shown: String, typed: Option<String>) -> Self {
        Self {
            knob,
            text: typed.unwrap_or_else(|| shown.clone()),
            shown,
            just_opened: true,
            refused: false,
        }
    }

    /// Returns the entry if it is still open. Enter or a click elsewhere takes the value, and Escape
    /// drops it. After Enter, text that is no value stays to be corrected.
    pub fn show(mut self, surface: &mut Surface, rect: Rect, param: &Parameter) -> Option<Self> {
        let ctx = surface.ui.ctx().clone();
        let id = self.knob.with("entry");
        let just_opened = std::mem::take(&mut self.just_opened);
        if just_opened {
            let end = CCursor::new(self.text.chars().count());
            let start = if self.text == self.shown {
                CCursor::new(0)
            } else {
                end
            };
            let mut state = TextEditState::default();
            state
                .cursor
                .set_char_range(Some(CCursorRange::two(start, end)));
            state.store(&ctx, id);
            ctx.memory_mut(|memory| memory.request_focus(id));
        }

        let canvas = &surface.canvas;
        let border = if self.refused {
            theme::WARNING
        } else {
            surface.accent
        };
        canvas.fill(rect, theme::BUTTON_RADIUS, theme::WELL);
        canvas.outline(rect, theme::BUTTON_RADIUS, border);
        // egui pads a field to a least height, so it is given room to centre the text in.
        let inside = canvas.to_screen(rect.expand2(vec2(-2.0, 5.0)));
        let field = TextEdit::singleline(&mut self.text)
            .id(id)
            .font(canvas.font(Type::BODY))
            .text_color(theme::TEXT)
            .frame(Frame::NONE)
            .align(Align2::CENTER_CENTER)
            .char_limit(24)
            .desired_width(inside.width())
            .min_size(inside.size());
        let response = surface
            .ui
            .new_child(UiBuilder::new().max_rect(inside))
            .add(field);
        let response = response.accessible_name(format!("{} entry", param.name));
        self.refused &= !response.changed();
        let [enter, escape] =
            [Key::Enter, Key::Escape].map(|key| ctx.input(|i| i.key_pressed(key)));
        if just_opened && !enter {
            // The press of a quick tap falls in this same frame, and counts as one elsewhere.
            response.request_focus();
        }

        if !ctx.memory(|memory| memory.has_focus(id)) {
            ctx.request_repaint();
            if escape || self.text == self.shown {
                return None;
            }
            if let Some(plain) = param.parse(&self.text) {
                surface.edits.set(param, param.normalise(plain));
                return None;
            }
            if !enter {
                return None;
            }
            self.refused = true;
            response.request_focus();
        }
        surface.hint = Some(if self.refused {
            let (text, name, example) = (&self.text, param.name, &self.shown);
            (
                format!(
                    "“{text}” is not a value for {name}. Type one like {example}, or press Escape."
                ),
                theme::WARNING,
            )
        } else {
            (
                "Type a value, with or without its unit. Enter sets it and Escape cancels.".into(),
                theme::DIM,
            )
        });
        Some(self)
    }
}
