//! A knob, with its name above and its value below.

use super::Surface;
use super::dial::Dial;
use super::entry::Entry;
use crate::editor::keys::NUMBER_STARTS;
use crate::editor::theme::{self, Type};
use crate::effect::Parameter;
use egui::accesskit::Role;
use egui::{
    CursorIcon, Event, EventFilter, Id, Key, MouseWheelUnit, PointerButton, Pos2, Rect, Response,
    Sense, WidgetInfo, vec2,
};

/// The drag that covers the whole range, in logical pixels.
const TRAVEL: f32 = 240.0;
/// A press that strays less than this is a click, and changes nothing.
const SLACK: f32 = 2.0;
/// Parts of the range.
const WHEEL_STEP: f32 = 0.02;
const KEY_STEP: f32 = 0.01;
/// How much Shift slows each of those.
const FINE: f32 = 0.1;
/// How far a touchpad scrolls for one notch of a wheel.
const POINTS_PER_NOTCH: f32 = 20.0;
const LINE_HEIGHT: f32 = 15.0;

pub struct Drag {
    knob: Id,
    last_y: f32,
    moved: bool,
}

pub struct Knob<'a> {
    param: &'a Parameter,
    /// The normalised value at which the lit arc starts.
    origin: f32,
    /// The name of the control that takes this one's place.
    overridden_by: Option<&'a str>,
    /// The plain value in force meanwhile.
    value_in_force: Option<f32>,
}

impl<'a> Knob<'a> {
    pub fn new(param: &'a Parameter) -> Self {
        Self {
            param,
            // A filter that is out of circuit at the top of its range is lit from there.
            origin: param.is_off_at(param.range().high).into(),
            overridden_by: None,
            value_in_force: None,
        }
    }

    /// Lights the arc from a neutral value, rather than from the bottom of the range.
    pub fn lit_from(mut self, plain: f32) -> Self {
        self.origin = self.param.normalise(plain);
        self
    }

    /// Looks inactive while another control overrides it. It can still be turned.
    pub fn overridden(mut self, by: Option<&'a str>, value_in_force: Option<f32>) -> Self {
        (self.overridden_by, self.value_in_force) = (by, by.and(value_in_force));
        self
    }

    pub fn show(self, surface: &mut Surface, rect: Rect) {
        let name = self.param.name;
        let (grip, value_rect) = rect.split_top_bottom_at_y(rect.bottom() - LINE_HEIGHT - 2.0);
        let response = surface.interact(grip, name, Sense::click_and_drag());
        let value = surface.interact(value_rect, (name, "value"), Sense::CLICK);
        let value = value.on_hover_cursor(CursorIcon::Text);
        value.widget_info(|| WidgetInfo::labeled(Role::Button, true, format!("{name} value")));

        self.follow_mouse(surface, &response);
        let dragged =
            (surface.interaction.drag.as_ref()).is_some_and(|drag| drag.knob == response.id);
        if !dragged && (response.hovered() || value.hovered()) {
            self.follow_wheel(surface);
        }
        let selected = surface.ui.memory(|memory| memory.has_focus(response.id));
        let typed = (selected && !dragged)
            .then(|| self.follow_keys(surface, &response))
            .flatten();

        let touched = dragged || response.hovered() || value.hovered();
        let shown = surface.edits.shown(self.param);
        let text = match self.value_in_force {
            Some(plain) if !touched && !selected => self.text(self.param.hold(plain)),
            _ => self.text(self.param.plain(shown)),
        };
        response.widget_info(|| WidgetInfo {
            current_text_value: Some(text.clone()),
            ..WidgetInfo::slider(true, shown.into(), name)
        });
        if dragged || (touched && surface.hint.is_none()) {
            surface.hint = Some((self.hint_text(value.hovered()), theme::DIM));
        }

        let canvas = surface.canvas.faded(if self.overridden_by.is_some() {
            0.4
        } else {
            1.0
        });
        let (label, dial) = grip.split_top_bottom_at_y(grip.top() + LINE_HEIGHT);
        let ink = if touched || selected {
            theme::TEXT
        } else {
            theme::DIM
        };
        canvas.centred(label.center(), name, Type::BODY, ink);
        let dial = Dial::within(dial);
        let accent = if self.overridden_by.is_some() {
            theme::DIM
        } else {
            surface.accent
        };
        dial.paint(&canvas, [self.origin, shown], accent, touched, selected);
        dial.paint_modulation(&canvas, [shown, surface.edits.modulated(self.param)]);

        if typed.is_some() || value.clicked() || response.secondary_clicked() {
            let typed = typed.filter(|typed| !typed.is_empty());
            let exact = self.with_unit(self.param.plain(shown));
            surface.interaction.entry = Some(Entry::new(response.id, exact, typed));
        }
        if let Some(entry) = surface
            .interaction
            .entry
            .take_if(|entry| entry.knob == response.id)
        {
            surface.interaction.entry =
                entry.show(surface, value_rect.expand2(vec2(0.0, 1.0)), self.param);
        } else {
            if value.hovered() {
                canvas.fill(value_rect, theme::BUTTON_RADIUS, theme::RAISED);
            }
            let style = if dial.is_large() {
                Type::VALUE
            } else {
                Type::BODY
            };
            canvas.centred(value_rect.center(), &text, style, theme::TEXT);
        }
    }

    fn text(&self, plain: f32) -> String {
        if self.param.is_off_at(plain) {
            "Off".into()
        } else {
            self.with_unit(plain).replace('-', "−")
        }
    }

    fn with_unit(&self, plain: f32) -> String {
        self.param.text(plain) + self.param.unit_label()
    }

    fn hint_text(&self, on_value: bool) -> String {
        match self.overridden_by {
            _ if on_value => "Click to type a value.".into(),
            Some(other) => format!("{} has no effect while {other} is on.", self.param.name),
            None => self.param.help.into(),
        }
    }

    /// Reads the mouse event by event. egui's own drags start late, and lose a quick one that falls
    /// within a single frame.
    fn follow_mouse(&self, surface: &mut Surface, response: &Response) {
        let (events, shift) = surface.ui.input(|i| (i.events.clone(), i.modifiers.shift));
        for event in events {
            let drag = (surface.interaction.drag.as_mut()).filter(|drag| drag.knob == response.id);
            match (event, drag) {
                (Event::PointerMoved(Pos2 { y, .. }), Some(drag))
                    if drag.moved || (drag.last_y - y).abs() >= SLACK =>
                {
                    let step = (drag.last_y - y) / TRAVEL * pace(shift);
                    (drag.last_y, drag.moved) = (y, true);
                    (surface.edits).drag(self.param, surface.edits.shown(self.param) + step);
                }
                // A press ends a drag too, in case its release never reached the window.
                (
                    Event::PointerButton {
                        button: PointerButton::Primary,
                        pressed,
                        pos,
                        ..
                    },
                    drag,
                ) => {
                    if drag.is_some() {
                        surface.interaction.drag = None;
                        surface.edits.release(self.param);
                    }
                    if pressed && response.rect.contains(pos) && !surface.covered {
                        surface.edits.release_all();
                        surface.interaction.drag = Some(Drag {
                            knob: response.id,
                            last_y: pos.y,
                            moved: false,
                        });
                        response.request_focus();
                    }
                }
                _ => {}
            }
        }
        if response.double_clicked() || response.triple_clicked() {
            surface
                .edits
                .set(self.param, self.param.normalise(self.param.default));
        }
    }

    fn follow_wheel(&self, surface: &mut Surface) {
        let step = |event: &Event| match event {
            // Some systems turn a scroll with Shift sideways.
            Event::MouseWheel {
                unit,
                delta,
                modifiers,
                ..
            } => {
                let distance = if delta.y == 0.0 && modifiers.shift {
                    delta.x
                } else {
                    delta.y
                };
                let notch = if *unit == MouseWheelUnit::Point {
                    POINTS_PER_NOTCH
                } else {
                    1.0
                };
                distance / notch * WHEEL_STEP * pace(modifiers.shift)
            }
            _ => 0.0,
        };
        let step: f32 = surface
            .ui
            .input(|input| input.events.iter().map(step).sum());
        surface.edits.nudge(self.param, step);
    }

    /// Returns the start of a typed value, which is empty after Enter.
    fn follow_keys(&self, surface: &mut Surface, response: &Response) -> Option<String> {
        let arrows = EventFilter {
            horizontal_arrows: true,
            vertical_arrows: true,
            ..EventFilter::default()
        };
        surface.ui.memory_mut(|memory| {
            memory.set_focus_lock_filter(response.id, arrows);
        });
        let mut typed: Option<String> = None;
        // What is used here is taken out, so that a field which opens now does not get it again.
        let keep = |event: &Event| {
            match event {
                Event::Key {
                    key,
                    pressed: true,
                    modifiers,
                    ..
                } if typed.is_none() => {
                    let step = KEY_STEP * pace(modifiers.shift);
                    match key {
                        Key::ArrowUp | Key::ArrowRight => surface.edits.nudge(self.param, step),
                        Key::ArrowDown | Key::ArrowLeft => surface.edits.nudge(self.param, -step),
                        Key::Enter => typed = Some(String::new()),
                        _ => return true,
                    }
                }
                Event::Text(text) if typed.is_none() && NUMBER_STARTS.contains(text.as_str()) => {
                    typed = Some(text.clone());
                }
                _ => return true,
            }
            false
        };
        let mut events = surface
            .ui
            .input_mut(|input| std::mem::take(&mut input.events));
        events.retain(keep);
        surface.ui.input_mut(|input| input.events = events);
        typed
    }
}

fn pace(shift: bool) -> f32 {
    if shift { FINE } else { 1.0 }
}
