//! A preset as text on the system's clipboard.

use crate::bridge::{Origin, PresetId, lock};
use crate::editor::widgets::Surface;
use crate::presets::format;
use copypasta::{ClipboardContext, ClipboardProvider};
use std::sync::Mutex;

const NAME: &str = "Pasted";

/// Gives the clipboard's text, or why there is none. egui can write the clipboard, but not read it.
pub type ReadClipboard = fn() -> Result<String, String>;

/// On X11 what a window has copied goes when the window closes, and many hosts close one editor to
/// open the next. So it is kept here too, for when the clipboard is empty.
static LAST_COPIED: Mutex<String> = Mutex::new(String::new());

pub fn read_system_clipboard() -> Result<String, String> {
    let text = ClipboardContext::new().and_then(|mut clipboard| clipboard.get_contents());
    match text.map_err(|cause| cause.to_string())? {
        text if text.is_empty() && cfg!(target_os = "linux") => Ok(lock(&LAST_COPIED).clone()),
        text => Ok(text),
    }
}

pub fn copy(surface: &mut Surface) {
    let text = format::to_text(&surface.edits.settings());
    lock(&LAST_COPIED).clone_from(&text);
    surface.ui.copy_text(text);
    surface.announce("Copied these settings as text.".into());
}

pub fn paste(surface: &mut Surface, read: ReadClipboard) {
    match read() {
        Ok(text) => load(surface, &text),
        Err(cause) => surface.warn(format!("Cannot read any text from the clipboard: {cause}.")),
    }
}

pub fn load(surface: &mut Surface, text: &str) {
    match format::from_text(text, &surface.situation) {
        Ok(held) => {
            (surface.edits).load(&held.settings, PresetId::new(NAME, Origin::Elsewhere));
            surface.edits.values.set_remark(held.remark(NAME));
            surface.announce("Pasted a preset. Save it to keep it.".into());
        }
        Err(flaw) => surface.warn(format!("Cannot paste what is on the clipboard: {flaw}.")),
    }
}
