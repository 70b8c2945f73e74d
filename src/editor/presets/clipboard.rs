//! A preset as text on the system's clipboard.

use crate::bridge::{Origin, PresetId};
use crate::editor::widgets::Surface;
use crate::presets::format;

const NAME: &str = "Pasted";

/// Gives the clipboard's text, or why there is none. egui can write the clipboard, but not read it.
/// A browser answers later, through [`App::paste`](crate::editor::App::paste).
pub type ReadClipboard = fn() -> Option<Result<String, String>>;

pub fn copy(surface: &mut Surface) {
    (surface.ui).copy_text(format::to_text(&surface.edits.settings()));
    surface.announce("Copied these settings as text.".into());
}

pub fn paste(surface: &mut Surface, pasted: Result<String, String>) {
    match pasted {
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
