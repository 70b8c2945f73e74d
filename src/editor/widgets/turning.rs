//! How the mouse, the wheel and the keys turn a knob.

use super::Surface;
use super::travel::Travel;
use crate::editor::keys::NUMBER_STARTS;
use egui::{Event, EventFilter, Id, Key, MouseWheelUnit, PointerButton, Pos2, Response};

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

pub struct Drag {
    pub knob: Id,
    last_y: f32,
    moved: bool,
    /// From 0 to 1. A synced knob points at the note length that is nearest to it.
    position: f32,
}

/// Reads the mouse event by event. egui's own drags start late, and lose a quick one that falls
/// within a single frame.
pub fn follow_mouse(surface: &mut Surface, response: &Response, travel: &Travel) {
    let (events, shift) = surface.ui.input(|i| (i.events.clone(), i.modifiers.shift));
    for event in events {
        let drag = (surface.interaction.drag.as_mut()).filter(|drag| drag.knob == response.id);
        match (event, drag) {
            (Event::PointerMoved(Pos2 { y, .. }), Some(drag))
                if drag.moved || (drag.last_y - y).abs() >= SLACK =>
            {
                let step = (drag.last_y - y) / TRAVEL * pace(shift);
                (drag.last_y, drag.moved) = (y, true);
                drag.position = (drag.position + step).clamp(0.0, 1.0);
                let (param, normalised) = travel.at(drag.position);
                surface.edits.drag(param, normalised);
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
                    surface.edits.release();
                }
                if pressed && response.rect.contains(pos) && !surface.covered {
                    surface.edits.release();
                    surface.interaction.drag = Some(Drag {
                        knob: response.id,
                        last_y: pos.y,
                        moved: false,
                        position: travel.position(surface),
                    });
                    response.request_focus();
                }
            }
            _ => {}
        }
    }
    if response.double_clicked() || response.triple_clicked() {
        travel.reset(surface);
    }
}

/// How many notches an event turns the wheel up by, and whether Shift is held.
pub fn notches(event: &Event) -> Option<(f32, bool)> {
    let &Event::MouseWheel {
        unit,
        delta,
        modifiers,
        ..
    } = event
    else {
        return None;
    };
    // Some systems turn a scroll with Shift sideways.
    let distance = if delta.y == 0.0 && modifiers.shift {
        delta.x
    } else {
        delta.y
    };
    let notch = if unit == MouseWheelUnit::Point {
        POINTS_PER_NOTCH
    } else {
        1.0
    };
    Some((distance / notch, modifiers.shift))
}

pub fn follow_wheel(surface: &mut Surface, travel: &Travel) {
    for (notches, shift) in surface
        .ui
        .input(|input| Vec::from_iter(input.events.iter().filter_map(notches)))
    {
        travel.step(surface, notches, WHEEL_STEP * pace(shift));
    }
}

/// Returns the start of a typed value, which is empty after Enter.
pub fn follow_keys(surface: &mut Surface, response: &Response, travel: &Travel) -> Option<String> {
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
    let mut events = surface
        .ui
        .input_mut(|input| std::mem::take(&mut input.events));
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
                    Key::ArrowUp | Key::ArrowRight => travel.step(surface, 1.0, step),
                    Key::ArrowDown | Key::ArrowLeft => travel.step(surface, -1.0, step),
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
    events.retain(keep);
    surface.ui.input_mut(|input| input.events = events);
    typed
}

fn pace(shift: bool) -> f32 {
    if shift { FINE } else { 1.0 }
}
