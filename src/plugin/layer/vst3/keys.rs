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

/// Longer than a system waits before it first repeats a key. Not every host tells of a release.
const FIRST_REPEAT: Duration = Duration::from_millis(2500);
/// Likewise, before each further repeat.
const NEXT_REPEAT: Duration = Duration::from_millis(600);

/// The key that went down last, until it comes up, and by when it would have repeated.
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
        KeyEvent {
            key,
            text,
            pressed,
            repeat: self.repeats(key, pressed, Instant::now()),
            modifiers,
        }
    }

    fn repeats(&mut self, key: Option<Key>, pressed: bool, now: Instant) -> bool {
        let is_held = self.0.is_some_and(|(last, by)| last == key && now < by);
        let wait = if is_held { NEXT_REPEAT } else { FIRST_REPEAT };
        self.0 = pressed.then_some((key, now + wait));
        pressed && is_held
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn with_no_release_a_held_key_repeats_and_a_key_pressed_anew_gets_through() {
        let (mut held, start) = (Held::default(), Instant::now());
        let repeats = [0, 2000, 2100, 2200, 3200, 4200, 5200]
            .map(|ms| held.repeats(Some(Key::Enter), true, start + Duration::from_millis(ms)));
        assert_eq!(repeats, [false, true, true, true, false, true, false]);
    }
}
