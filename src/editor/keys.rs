//! Which keys the editor keeps, so that the rest stay with the host.

use egui::{Event, Key, Modifiers};
use nice_plug_egui::KeyCapture;

/// The characters that start a typed value on a selected knob.
pub const NUMBER_STARTS: &str = "0123456789-+.,";
const KNOB_KEYS: [&str; 7] = [
    "ArrowUp",
    "ArrowDown",
    "ArrowLeft",
    "ArrowRight",
    "Enter",
    "Escape",
    "Tab",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Need {
    Nothing,
    /// A knob is selected.
    Knob,
    /// The browser or a question is open, and nothing has been typed.
    List,
    /// A value, a name or a search is being typed.
    Text,
}

pub fn capture(need: Need) -> KeyCapture {
    match need {
        Need::Nothing => KeyCapture::IgnoreAll,
        Need::Knob => {
            let names = KNOB_KEYS.into_iter().chain(NUMBER_STARTS.matches(|_| true));
            KeyCapture::CaptureKeys(names.filter_map(|name| name.parse().ok()).collect())
        }
        Need::List => KeyCapture::IgnoreKeys(" ".parse().into_iter().collect()),
        Need::Text => KeyCapture::CaptureAll,
    }
}

/// Takes the presses of these keys out of the frame's events, so that no text field gets them.
/// Enter counts once however long it is held, or it would answer a question before it was read.
pub fn take(ctx: &egui::Context, wanted: &[Key]) -> Vec<Key> {
    let mut taken = Vec::new();
    ctx.input_mut(|input| {
        input.events.retain(|event| match event {
            Event::Key {
                key,
                pressed: true,
                repeat,
                ..
            } if wanted.contains(key) => {
                taken.extend(Some(*key).filter(|&key| !repeat || key != Key::Enter));
                false
            }
            _ => true,
        });
    });
    taken
}

/// A key that goes down or up.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stroke {
    /// A space or a capital letter.
    pub key: char,
    pub pressed: bool,
    pub modifiers: Modifiers,
}

/// The strokes among a frame's events that are meant for the host: the space bar, and the letters
/// that its shortcuts use. `need` is as the frame began.
pub fn hosts_strokes(events: &[Event], need: Need) -> impl Iterator<Item = Stroke> {
    let is_typing = move |event: &Event| match (need, event) {
        (Need::Text, _) => true,
        (Need::List, Event::Text(text)) => text != " ",
        (Need::Knob, Event::Text(text)) => NUMBER_STARTS.contains(text.as_str()),
        (Need::Knob, Event::Key { key, pressed, .. }) => *key == Key::Enter && *pressed,
        _ => false,
    };
    let stroke = move |event: &Event| {
        let &Event::Key {
            key,
            pressed,
            modifiers,
            ..
        } = event
        else {
            return None;
        };
        let letter = key.name().parse().ok().filter(char::is_ascii_uppercase);
        let letter = letter.filter(|_| need != Need::List);
        Some(Stroke {
            key: (key == Key::Space).then_some(' ').or(letter)?,
            pressed,
            modifiers,
        })
    };
    events
        .iter()
        .take_while(move |event| !is_typing(event))
        .filter_map(stroke)
}
