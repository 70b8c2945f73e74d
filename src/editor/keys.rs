//! Which keys the editor keeps, so that the rest stay with the host.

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
    /// A value is being typed.
    Text,
}

pub fn capture(need: Need) -> KeyCapture {
    match need {
        Need::Nothing => KeyCapture::IgnoreAll,
        Need::Knob => {
            let names = KNOB_KEYS.into_iter().chain(NUMBER_STARTS.matches(|_| true));
            KeyCapture::CaptureKeys(names.filter_map(|name| name.parse().ok()).collect())
        }
        Need::Text => KeyCapture::CaptureAll,
    }
}
