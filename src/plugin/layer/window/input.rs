//! The mouse and the keys, gathered as egui's events for the next frame.

use crate::editor::keys;
use baseview::{MouseButton, MouseEvent, ScrollDelta};
use egui::{Event, Key, Modifiers, MouseWheelUnit, PointerButton, Pos2, pos2, vec2};
use keyboard_types::{KeyState, KeyboardEvent};

/// A key that goes down or up, from the system or from a host.
#[derive(Clone, Debug, Default)]
pub struct KeyEvent {
    pub key: Option<Key>,
    /// What it types, once any dead keys are taken in.
    pub text: String,
    pub pressed: bool,
    /// Whether it comes from holding the key.
    pub repeat: bool,
    pub modifiers: Modifiers,
}

impl KeyEvent {
    pub fn is_paste(&self) -> bool {
        let (command, shift) = (self.modifiers.command, self.modifiers.shift);
        self.pressed
            && (command && self.key == Some(Key::V) || shift && self.key == Some(Key::Insert))
    }
}

impl From<&KeyboardEvent> for KeyEvent {
    fn from(event: &KeyboardEvent) -> Self {
        let (name, modifiers) = (event.key.to_string(), modifiers(event.modifiers));
        // With Ctrl, a key of another script stands for the Latin letter in its place.
        let by_place = || Key::from_name(event.code.to_string().strip_prefix("Key")?);
        let is_text = matches!(event.key, keyboard_types::Key::Character(_));
        Self {
            key: Key::from_name(&name).or_else(|| by_place().filter(|_| modifiers.command)),
            text: if is_text { name } else { String::new() },
            pressed: event.state == KeyState::Down,
            repeat: event.repeat,
            modifiers,
        }
    }
}

fn modifiers(held: keyboard_types::Modifiers) -> Modifiers {
    let mac_cmd = cfg!(target_os = "macos") && held.meta();
    Modifiers {
        alt: held.alt(),
        ctrl: held.ctrl(),
        shift: held.shift(),
        mac_cmd,
        command: mac_cmd || held.ctrl() && !cfg!(target_os = "macos"),
    }
}

#[derive(Default)]
pub struct Input {
    events: Vec<Event>,
    /// The keys among them that have been pressed anew.
    fresh: Vec<Key>,
    pointer: Option<Pos2>,
    modifiers: Modifiers,
}

impl Input {
    pub fn mouse(&mut self, event: &MouseEvent, pixels_per_point: f32) {
        match *event {
            MouseEvent::CursorMoved {
                position,
                modifiers: held,
            } => {
                self.hold(modifiers(held));
                let place = pos2(position.x as f32, position.y as f32) / pixels_per_point;
                self.pointer = Some(place);
                self.events.push(Event::PointerMoved(place));
            }
            MouseEvent::ButtonPressed {
                button,
                modifiers: held,
            } => self.button(button, true, modifiers(held)),
            MouseEvent::ButtonReleased {
                button,
                modifiers: held,
            } => self.button(button, false, modifiers(held)),
            MouseEvent::WheelScrolled {
                delta,
                modifiers: held,
            } => {
                self.hold(modifiers(held));
                let (unit, delta) = match delta {
                    ScrollDelta::Lines { x, y } => (MouseWheelUnit::Line, vec2(x, y)),
                    ScrollDelta::Pixels { x, y } => {
                        (MouseWheelUnit::Point, vec2(x, y) * pixels_per_point)
                    }
                };
                // A Mac counts sideways scrolling the other way round.
                let way = vec2(if cfg!(target_os = "macos") { -1.0 } else { 1.0 }, 1.0);
                self.events.push(Event::MouseWheel {
                    unit,
                    delta: delta * way,
                    modifiers: self.modifiers,
                    phase: egui::TouchPhase::Move,
                    source: egui::MouseWheelSource::Unknown,
                });
            }
            MouseEvent::CursorLeft => self.events.push(Event::PointerGone),
            _ => {}
        }
    }

    fn button(&mut self, button: MouseButton, pressed: bool, modifiers: Modifiers) {
        self.hold(modifiers);
        let button = match button {
            MouseButton::Left => PointerButton::Primary,
            MouseButton::Right => PointerButton::Secondary,
            MouseButton::Middle => PointerButton::Middle,
            _ => return,
        };
        (self.events).extend(self.pointer.map(|pos| Event::PointerButton {
            pos,
            button,
            pressed,
            modifiers,
        }));
    }

    /// `pasted` is the clipboard's text, if the key asks for that.
    pub fn key(&mut self, event: KeyEvent, pasted: Option<String>) {
        let (pressed, repeat, modifiers) = (event.pressed, event.repeat, event.modifiers);
        self.hold(modifiers);
        if let Some(key) = event.key {
            if repeat && !keys::may_repeat(key) {
                return;
            }
            self.fresh.extend((pressed && !repeat).then_some(key));
            self.events.push(Event::Key {
                key,
                physical_key: None,
                pressed,
                repeat,
                modifiers,
            });
        }
        let (command, shift) = (modifiers.command, modifiers.shift);
        let is_typed = !command && !modifiers.ctrl && !event.text.contains(char::is_control);
        self.events.extend(match event.key {
            _ if !pressed => None,
            Some(Key::X) if command => Some(Event::Cut),
            Some(Key::Delete) if shift => Some(Event::Cut),
            Some(Key::C | Key::Insert) if command => Some(Event::Copy),
            _ if event.is_paste() => pasted.map(Event::Paste),
            _ => (is_typed && !event.text.is_empty()).then_some(Event::Text(event.text)),
        });
    }

    fn hold(&mut self, modifiers: Modifiers) {
        if std::mem::replace(&mut self.modifiers, modifiers) != modifiers {
            self.events.push(Event::ModifiersChanged(modifiers));
        }
    }

    /// The events since the last frame.
    pub fn take(&mut self, ctx: &egui::Context) -> Vec<Event> {
        // egui takes a press for a repeat unless it saw the release, which may have gone to the host.
        let fresh = std::mem::take(&mut self.fresh);
        ctx.input_mut(|input| input.keys_down.retain(|key| !fresh.contains(key)));
        std::mem::take(&mut self.events)
    }
}
