//! The controls, all drawn by hand on the [`Canvas`].

pub mod buttons;
mod dial;
pub mod drag;
mod entry;
pub mod field;
mod focus;
pub mod handle;
pub mod knob;
pub mod list;
pub mod shapes;
pub mod slider;
pub mod sync_menu;
mod travel;
mod turning;

use super::canvas::Canvas;
use super::edits::Edits;
use super::theme;
use crate::bridge::Situation;
use crate::effect::Parameter;
use egui::accesskit::Role;
use egui::{Area, Color32, Event, Id, LayerId, Order, Pos2, Rect, Response, Sense, Ui, WidgetInfo};
use std::fmt::Debug;
use std::hash::Hash;

/// How much is seen of a control that has no effect.
const IDLE_OPACITY: f32 = 0.42;
const SHADOW: egui::Shadow = egui::Shadow {
    offset: [0, 4],
    blur: 18,
    spread: 0,
    color: Color32::from_black_alpha(150),
};

/// What the user is in the middle of. There is at most one of each.
#[derive(Default)]
pub struct Interaction {
    drag: Option<drag::Drag>,
    focus: focus::Focus,
    entry: Option<entry::Entry>,
    /// The button whose menu is open.
    menu: Option<Id>,
    /// What a touchpad has scrolled towards the next note length.
    spare_notches: f32,
    /// Whether anything lay over the controls in the last frame.
    covered: bool,
    /// The outcome of the last click or key, and its colour. It stays until the next one.
    news: Option<(String, Color32)>,
    /// The load whose remark was last made news.
    remarked: Option<u32>,
}

impl Interaction {
    pub fn is_typing(&self) -> bool {
        self.entry.is_some()
    }

    #[cfg(feature = "web-page")]
    pub fn is_dragging(&self) -> bool {
        self.drag.is_some()
    }

    pub fn start_tabbing(&mut self) {
        self.focus.is_tabbing = true;
    }

    /// Whether the keyboard is on its way back to a control.
    pub fn is_returning(&self) -> bool {
        self.focus.will_return()
    }

    pub fn has_menu(&self) -> bool {
        self.menu.is_some()
    }
}

/// What every widget needs for one frame.
pub struct Surface<'a> {
    pub ui: &'a mut Ui,
    pub canvas: Canvas,
    pub edits: &'a mut Edits,
    pub situation: Situation,
    pub accent: Color32,
    /// The line for the foot of the window, and its colour.
    pub hint: Option<(String, Color32)>,
    /// The hint of the control that Tab has reached. The mouse's comes first.
    selected_hint: Option<String>,
    /// A few words to show beside a place, over everything.
    tag: Option<(Rect, String)>,
    interaction: &'a mut Interaction,
    /// Whether anything lay over the controls when the frame began.
    covered: bool,
}

impl<'a> Surface<'a> {
    pub fn new(
        ui: &'a mut Ui,
        canvas: Canvas,
        edits: &'a mut Edits,
        interaction: &'a mut Interaction,
        situation: Situation,
    ) -> Self {
        let is_press = |event: &Event| {
            matches!(
                event,
                Event::PointerButton { pressed: true, .. } | Event::Key { pressed: true, .. }
            )
        };
        if ui.input(|input| input.events.iter().any(is_press)) {
            interaction.news = None;
        }
        ui.input(|input| interaction.focus.begin_frame(&input.events));
        Self {
            ui,
            canvas,
            edits,
            situation,
            accent: theme::accent(&situation.settings),
            hint: None,
            selected_hint: None,
            tag: None,
            covered: std::mem::take(&mut interaction.covered),
            interaction,
        }
    }

    /// Senses the mouse over a place on the grid. Tab reaches what is [`Sense::FOCUSABLE`]. A click
    /// selects only knobs and handles, so any other leaves the keyboard to the host.
    pub fn interact(&self, rect: Rect, key: impl Hash + Debug, sense: Sense) -> Response {
        (self.ui).interact(self.canvas.to_screen(rect), Id::unique(key), sense)
    }

    /// Makes a place that only shows something known to Tab and a screen reader, with a sentence.
    pub fn explain(&mut self, rect: Rect, role: Role, name: &str, sentence: &str) {
        let response = self.interact(
            rect,
            ("explained", rect.min.x as i32, rect.min.y as i32),
            Sense::FOCUSABLE,
        );
        response.widget_info(|| WidgetInfo::labeled(role, true, name));
        self.hint(&response, sentence);
    }

    pub fn is_selected(&self, response: &Response) -> bool {
        self.ui.memory(|memory| memory.has_focus(response.id))
    }

    pub fn is_tabbing(&self) -> bool {
        self.interaction.focus.is_tabbing
    }

    /// Whether Tab has gone to a button, which Enter then presses.
    pub fn is_on_button(&self) -> bool {
        self.ui.egui_wants_keyboard_input() && !self.ui.text_edit_focused()
    }

    /// Where the mouse is on the grid, unless it is dragging or something covers the controls.
    pub fn free_mouse(&self) -> Option<Pos2> {
        let is_free = !self.covered && self.interaction.drag.is_none();
        let mouse = self.ui.input(|input| input.pointer.hover_pos());
        Some(self.canvas.to_grid(mouse.filter(|_| is_free)?))
    }

    /// The drag that is under way, if it began within `rect`.
    pub fn drag_within(&self, rect: Rect) -> Option<&drag::Drag> {
        (self.interaction.drag.as_ref()).filter(|drag| rect.contains(drag.from))
    }

    /// Whether a control within `rect` is dragged, selected or being typed in.
    pub fn is_busy_within(&self, rect: Rect) -> bool {
        self.drag_within(rect).is_some()
            || (self.selected_rect()).is_some_and(|selected| rect.contains_rect(selected))
    }

    /// Where the selected control is on the grid. Asking egui for its response would unselect it, in
    /// a frame with a press elsewhere.
    fn selected_rect(&self) -> Option<Rect> {
        let id = self.ui.memory(|memory| memory.focused())?;
        let Rect { min, max } = self.ui.viewport(|it| {
            let widget = (it.this_pass.widgets.get(id)).or(it.prev_pass.widgets.get(id));
            widget.map(|widget| widget.rect)
        })?;
        Some([min, max].map(|corner| self.canvas.to_grid(corner)).into())
    }

    /// The same, or whether the mouse is there.
    pub fn is_in_hand(&self, rect: Rect) -> bool {
        self.is_busy_within(rect) || self.free_mouse().is_some_and(|mouse| rect.contains(mouse))
    }

    /// Gives a widget its help. It is shown while the mouse is on the widget or Tab has reached it,
    /// unless something more pressing is, and a screen reader gets it too.
    pub fn hint(&mut self, response: &Response, text: &str) {
        if self.ui.has_accesskit_node(response.id) {
            (self.ui).accesskit_node_builder(response.id, |node| node.set_description(text));
        }
        if self.hint.is_none() && (response.hovered() || response.dragged()) {
            self.hint = Some((text.into(), theme::DIM));
        } else if self.is_tabbing() && self.is_selected(response) {
            self.selected_hint = Some(text.into());
        }
    }

    /// Shows a few words beside a place. There is one tag at a time, and the mouse's comes first.
    pub fn tag(&mut self, beside: Rect, text: String, is_under_mouse: bool) {
        if is_under_mouse || self.tag.is_none() {
            self.tag = Some((beside, text));
        }
    }

    /// Says at the foot of the window what has just been done.
    pub fn announce(&mut self, text: String) {
        self.interaction.news = Some((text, theme::TEXT));
    }

    /// Likewise for what could not be done.
    pub fn warn(&mut self, text: String) {
        self.interaction.news = Some((text, theme::WARNING));
    }

    /// What the foot of the window says. Good news gives way once the mouse moves on. A remark on
    /// the last load is news at first, and then shows whenever nothing else does.
    pub fn foot_line(&mut self) -> Option<(String, Color32)> {
        let remark = self.edits.values.remark().map(|(load, text)| {
            if self.interaction.remarked.replace(load) != Some(load) {
                self.warn(text.clone());
            }
            (text, theme::WARNING)
        });
        let moves = self.ui.input(|input| input.pointer.delta().length() > 8.0);
        (self.interaction.news).take_if(|(_, colour)| moves && *colour != theme::WARNING);
        self.interaction
            .news
            .clone()
            .or(self.hint.take())
            .or(self.selected_hint.take().map(|text| (text, theme::DIM)))
            .or(remark)
    }

    /// The news alone, which a screen reader should speak.
    pub fn news(&self) -> &str {
        (self.interaction.news.as_ref()).map_or("", |(text, _)| text)
    }

    /// Paints what lies over everything, and lets go of a control that is no longer there.
    pub fn end_frame(mut self) {
        let is_gone = |is_shown: &mut bool| !std::mem::take(is_shown);
        if (self
            .interaction
            .drag
            .take_if(|it| is_gone(&mut it.is_shown)))
        .is_some()
        {
            self.edits.release();
        }
        if let Some(entry) = (self.interaction.entry).take_if(|it| is_gone(&mut it.is_shown)) {
            entry.finish(&mut self);
        }
        let is_away = self.interaction.covered || self.interaction.entry.is_some();
        (self.interaction.focus).end_frame(self.ui, is_away, self.covered);

        let top = LayerId::new(Order::Tooltip, Id::unique("top"));
        let canvas = self.canvas.on(self.ui.layer_painter(top));
        let is_marked = self.is_tabbing() && !self.ui.text_edit_focused();
        if let Some(rect) = self.selected_rect().filter(|_| is_marked) {
            canvas.outline(rect.expand(1.5), theme::BUTTON_RADIUS + 1.0, theme::BRIGHT);
        }
        if let Some((beside, text)) = &self.tag {
            canvas.tag(*beside, text);
        }
    }

    /// A parameter's `help`, or else why it has no effect.
    pub fn help_for(&self, parameter: &Parameter, help: &str) -> String {
        match self.situation.why_idle(parameter) {
            Some(why) => format!("{} has no effect {why}.", parameter.name),
            None => help.into(),
        }
    }

    /// The canvas for a parameter's control, which is faint while it has no effect.
    pub fn canvas_for(&self, parameter: &Parameter) -> Canvas {
        let idle = self.situation.why_idle(parameter);
        self.canvas.faded(idle.map_or(1.0, |_| IDLE_OPACITY))
    }

    /// The colour for what is lit on that control, which is grey then.
    pub fn accent_for(&self, parameter: &Parameter) -> Color32 {
        (self.situation.why_idle(parameter)).map_or(self.accent, |_| theme::DIM)
    }

    /// Shows a panel over everything else. Returns whether the user has clicked beside it, which
    /// does nothing more.
    pub fn overlay(
        &mut self,
        name: &str,
        frame: Rect,
        contents: impl FnOnce(&mut Surface),
    ) -> bool {
        let ctx = self.ui.ctx().clone();
        let window = ctx.viewport_rect();
        self.interaction.covered = true;
        let area = Area::new(Id::unique(("overlay", name))).order(Order::Foreground);
        let area = area
            .fixed_pos(window.min)
            .fade_in(false)
            .sense(Sense::CLICK);
        let backdrop = area.accessible_name(name).show(&ctx, |ui| {
            ui.set_min_size(window.size());
            ui.memory_mut(|memory| memory.set_modal_layer(ui.layer_id()));
            let canvas = self.canvas.on(ui.painter().clone());
            canvas.add(SHADOW.as_shape(frame, theme::PANEL_RADIUS));
            canvas.fill(frame, theme::PANEL_RADIUS, theme::PANEL);
            canvas.outline(frame, theme::PANEL_RADIUS, theme::HOVERED);
            let mut inner = Surface {
                ui,
                canvas,
                edits: self.edits,
                hint: None,
                selected_hint: None,
                tag: None,
                interaction: self.interaction,
                ..*self
            };
            contents(&mut inner);
            self.hint = inner.hint.or(self.hint.take());
            self.selected_hint = inner.selected_hint.or(self.selected_hint.take());
            self.tag = inner.tag.or(self.tag.take());
        });
        let is_beside = |place| !self.canvas.to_screen(frame).contains(place);
        backdrop.response.clicked()
            && backdrop
                .response
                .interact_pointer_pos()
                .is_some_and(is_beside)
    }
}
