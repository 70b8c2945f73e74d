//! A list that scrolls by whole rows. Only the rows in view cost anything.

use super::Surface;
use super::turning::notches;
use crate::editor::canvas::heading;
use crate::editor::layout::rect;
use crate::editor::theme::{self, Type};
use egui::accesskit::Role;
use egui::{Align2, Rect, Sense, Shape, Stroke, WidgetInfo, remap_clamp, vec2};

const ROW_HEIGHT: f32 = 25.0;
const PADDING: f32 = 3.0;
const STAR_WIDTH: f32 = 24.0;
/// The room for a row's text, beside what it is about.
const TEXT_WIDTH: f32 = 150.0;
const BAR_WIDTH: f32 = 12.0;
const LEAST_THUMB: f32 = 28.0;
const ROWS_PER_NOTCH: f32 = 3.0;

#[derive(Default)]
pub struct Row<'a> {
    /// What a screen reader calls it.
    pub label: String,
    pub text: &'a str,
    /// Written faintly at its right end.
    pub note: String,
    /// Written faintly beside the text, in place of the note.
    pub about: Option<&'a str>,
    /// Whether its star is lit, if it has one.
    pub star: Option<bool>,
    /// Why it cannot be used, which takes the place of the note.
    pub flaw: Option<&'a str>,
    pub selected: bool,
    /// Whether a line sets it off from the row above.
    pub ruled: bool,
}

#[derive(PartialEq)]
pub enum Click {
    Once,
    Twice,
    Star,
}

/// The next or the previous place in a list that is not empty, round its ends.
pub fn neighbour(place: Option<usize>, count: usize, forwards: bool) -> usize {
    match forwards {
        true => place.map_or(0, |place| (place + 1) % count),
        false => (place.unwrap_or(0) + count - 1) % count,
    }
}

#[derive(Default)]
pub struct List {
    /// How many rows lie above the first in view.
    scrolled: f32,
    to_reveal: Option<usize>,
}

impl List {
    pub fn reveal(&mut self, index: usize) {
        self.to_reveal = Some(index);
    }

    /// Returns the row that was clicked, and how.
    pub fn show<'a>(
        &mut self,
        surface: &mut Surface,
        frame: Rect,
        name: &str,
        count: usize,
        row: impl Fn(usize) -> Row<'a>,
    ) -> Option<(usize, Click)> {
        surface
            .canvas
            .fill(frame, theme::BUTTON_RADIUS, theme::WELL);
        let mut inside = frame.shrink(PADDING);
        let in_view = (inside.height() / ROW_HEIGHT) as usize;
        let hidden = count.saturating_sub(in_view) as f32;
        if surface
            .ui
            .rect_contains_pointer(surface.canvas.to_screen(frame))
        {
            let up: f32 =
                (surface.ui).input(|i| i.events.iter().filter_map(notches).map(|it| it.0).sum());
            self.scrolled -= ROWS_PER_NOTCH * up;
        }
        self.scrolled -= swipe(surface, frame) / ROW_HEIGHT;
        if let Some(index) = self.to_reveal.take() {
            let from_middle = index as f32 - (self.scrolled + in_view as f32 / 2.0);
            if from_middle.abs() > in_view as f32 / 2.0 + 1.0 {
                self.scrolled += from_middle.round();
            }
            // Its neighbours show too.
            self.scrolled =
                (self.scrolled.max(index as f32 + 2.0 - in_view as f32)).min(index as f32 - 1.0);
        }
        self.scrolled = self.scrolled.clamp(0.0, hidden);
        if hidden > 0.0 {
            let track;
            (inside, track) = inside.split_left_right_at_x(inside.right() - BAR_WIDTH);
            self.bar(surface, track, name, in_view as f32 / count as f32, hidden);
        }

        let mut clicked = None;
        for (place, index) in (self.scrolled.round() as usize..count)
            .take(in_view)
            .enumerate()
        {
            let top = inside.top() + place as f32 * ROW_HEIGHT;
            let (rect, row) = (
                rect(inside.left(), top, inside.width(), ROW_HEIGHT),
                row(index),
            );
            let response = surface.interact(rect, (name, place), Sense::CLICK);
            response.widget_info(|| {
                WidgetInfo::selected(Role::MenuItem, true, row.selected, &row.label)
            });
            if let Some(flaw) = row.flaw {
                surface.hint(
                    &response,
                    &format!("“{}” cannot be used: {flaw}.", row.text),
                );
            }
            if let Some(about) = row.about {
                surface.hint(&response, about);
            }
            row.paint(surface, rect, response.hovered(), place > 0);
            let is_star_clicked = row.star.is_some_and(|is_lit| {
                let rect = rect.with_max_x(rect.left() + STAR_WIDTH);
                star(surface, rect, (name, place), row.text, is_lit)
            });
            if is_star_clicked || response.clicked() {
                let how = if response.double_clicked() {
                    Click::Twice
                } else {
                    Click::Once
                };
                clicked = Some((index, if is_star_clicked { Click::Star } else { how }));
                surface.ui.request_repaint();
            }
        }
        clicked
    }

    /// `share` is how much of the list is in view.
    fn bar(&mut self, surface: &Surface, track: Rect, name: &str, share: f32, hidden: f32) {
        let response = surface.interact(track, (name, "bar"), Sense::CLICK | Sense::DRAG);
        response
            .widget_info(|| WidgetInfo::labeled(Role::ScrollBar, true, format!("Scroll {name}")));
        let size = vec2(5.0, (share * track.height()).max(LEAST_THUMB));
        let travel = track.y_range().shrink(size.y / 2.0);
        if let Some(mouse) = response.interact_pointer_pos() {
            self.scrolled = remap_clamp(surface.canvas.to_grid(mouse).y, travel, 0.0..=hidden);
        }
        let centre = egui::pos2(
            track.center().x + 1.0,
            remap_clamp(self.scrolled, 0.0..=hidden, travel),
        );
        let colour = if response.hovered() || response.dragged() {
            theme::DIM
        } else {
            theme::DISABLED
        };
        (surface.canvas).fill(Rect::from_center_size(centre, size), 2.5, colour);
    }
}

/// How far down the grid a finger that came down within `frame` has moved since the last frame.
fn swipe(surface: &Surface, frame: Rect) -> f32 {
    let to_grid = |place| surface.canvas.to_grid(place);
    surface.ui.input(|input| {
        let from = (input.pointer.press_origin()).filter(|&from| frame.contains(to_grid(from)));
        let from = from.filter(|_| input.any_touches() && !input.pointer.any_pressed());
        from.map_or(0.0, |from| {
            to_grid(from + input.pointer.delta()).y - to_grid(from).y
        })
    })
}

/// Returns whether it was clicked.
fn star(surface: &mut Surface, rect: Rect, key: (&str, usize), name: &str, is_lit: bool) -> bool {
    let response = surface.interact(rect, (key, "star"), Sense::CLICK);
    response
        .widget_info(|| WidgetInfo::selected(Role::CheckBox, true, is_lit, format!("Star {name}")));
    surface.hint(
        &response,
        "A preset with a star is listed under Favourites too.",
    );
    let centre = rect.center() + vec2(2.0, 0.0);
    let corner =
        |step: u8| centre + [6.5, 2.9][usize::from(step % 2)] * heading(f32::from(step) / 10.0);
    let colour = match (is_lit, response.hovered()) {
        (true, _) => surface.accent,
        (false, true) => theme::TEXT,
        (false, false) => theme::DISABLED,
    };
    for step in (0..10).step_by(2).filter(|_| is_lit) {
        let kite = vec![centre, corner(step + 9), corner(step), corner(step + 1)];
        (surface.canvas).add(Shape::convex_polygon(kite, colour, Stroke::NONE));
    }
    (surface.canvas).add(Shape::closed_line(
        (0..10).map(corner).collect(),
        Stroke::new(1.0, colour),
    ));
    response.clicked()
}

impl Row<'_> {
    fn paint(&self, surface: &mut Surface, rect: Rect, hovered: bool, follows_another: bool) {
        let canvas = &surface.canvas.clone();
        let mut room = rect.shrink2(vec2(8.0, 0.0));
        if self.ruled && follows_another {
            canvas.line([room.left_top(), room.right_top()], 1.0, theme::RAISED);
        }
        if self.selected {
            canvas.fill(
                rect,
                theme::BUTTON_RADIUS,
                theme::PANEL.lerp_to_gamma(surface.accent, 0.16),
            );
        } else if hovered {
            canvas.fill(rect, theme::BUTTON_RADIUS, theme::RAISED);
        }
        let note_room = room.with_min_x(room.right() - 0.6 * room.width());
        room.min.x += self.star.map_or(0.0, |_| STAR_WIDTH - 2.0);
        let (note_room, align) = match self.about {
            Some(_) => (
                room.with_min_x(room.left() + TEXT_WIDTH),
                Align2::LEFT_CENTER,
            ),
            None => (note_room, Align2::RIGHT_CENTER),
        };
        let note = canvas.fitted(
            note_room,
            align,
            self.flaw.or(self.about).unwrap_or(&self.note),
            Type::SMALL,
            self.flaw.map_or(theme::FAINT, |_| theme::WARNING),
        );
        let ink = if self.selected {
            surface.accent.lerp_to_gamma(theme::BRIGHT, 0.25)
        } else {
            self.flaw.map_or(theme::TEXT, |_| theme::FAINT)
        };
        let room = room.with_max_x(note.left() - 8.0);
        canvas.fitted(room, Align2::LEFT_CENTER, self.text, Type::BODY, ink);
        if hovered && !canvas.fits(room, self.text, Type::BODY) {
            surface.tag(room, self.text.into(), true);
        }
    }
}
