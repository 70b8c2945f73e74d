//! Keys that a VST3 host offers the editor.
//!
//! Most keys reach the window from the system. But some hosts, such as REAPER on macOS, see them
//! first, and keep for their own shortcuts whichever the view does not take.

use crate::plugin::layer::window::KeyEvent;
use egui::{Key, Modifiers};
use std::time::{Duration, Instant};
use vst3::Steinberg::KeyModifier_::{kAlternateKey, kCommandKey, kControlKey, kShiftKey};
use vst3::Steinberg::VirtualKeyCodes_::*;
use vst3::Steinberg::{KeyModifier, VirtualKeyCodes, char16, int16};

/// Longer than any system waits before it repeats a key. Not every host tells of a release.
const LONGEST_REPEAT: Duration = Duration::from_millis(2500);

/// The key that went down last and when, until it comes up.
#[derive(Default)]
pub struct Held(Option<(Option<Key>, Instant)>);

impl Held {
    pub fn event(&mut self, unit: char16, code: int16, held: int16, pressed: bool) -> KeyEvent {
        let code = code as VirtualKeyCodes;
        let typed = match code {
            KEY_SPACE => Some(' '),
            KEY_NUMPAD0..=KEY_NUMPAD9 => char::from_digit((code - KEY_NUMPAD0) as u32, 10),
            _ => char::from_u32(unit as u32).filter(|typed| !typed.is_control()),
        };
        let has = |flag: KeyModifier| held as KeyModifier & flag != 0;
        let is_mac = cfg!(target_os = "macos");
        let modifiers = Modifiers {
            shift: has(kShiftKey),
            alt: has(kAlternateKey),
            command: has(kCommandKey),
            mac_cmd: is_mac && has(kCommandKey),
            ctrl: has(if is_mac { kControlKey } else { kCommandKey }),
        };
        // A host may give a letter's key, and not what it types.
        let text = match typed.filter(|_| named(code).is_none()) {
            Some(typed) if modifiers.shift => typed.to_uppercase().collect(),
            typed => String::from_iter(typed),
        };
        let key = named(code).or_else(|| Key::from_name(&text));
        let before = std::mem::replace(&mut self.0, pressed.then(|| (key, Instant::now())));
        let is_held = before.is_some_and(|(last, at)| last == key && at.elapsed() < LONGEST_REPEAT);
        KeyEvent {
            key,
            text,
            pressed,
            repeat: pressed && is_held,
            modifiers,
        }
    }
}

fn named(code: VirtualKeyCodes) -> Option<Key> {
    Some(match code {
        KEY_BACK => Key::Backspace,
        KEY_TAB => Key::Tab,
        KEY_RETURN | KEY_ENTER => Key::Enter,
        KEY_ESCAPE => Key::Escape,
        KEY_END => Key::End,
        KEY_HOME => Key::Home,
        KEY_LEFT => Key::ArrowLeft,
        KEY_UP => Key::ArrowUp,
        KEY_RIGHT => Key::ArrowRight,
        KEY_DOWN => Key::ArrowDown,
        KEY_DELETE => Key::Delete,
        _ => return None,
    })
}
