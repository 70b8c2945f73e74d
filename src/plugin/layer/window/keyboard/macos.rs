//! Shares the keyboard with a host on macOS. There baseview already hands a key that the editor
//! does not capture to the next view, so nothing is left to do.

use crate::editor::keys::{Need, Stroke};
use nice_plug_egui::baseview::WindowContext;

pub struct Keyboard;

impl Keyboard {
    pub fn new(_window: &WindowContext) -> Self {
        Self
    }

    pub fn share(&mut self, _need: Need, _asks: bool) {}

    pub fn feign_focus(&self) {}

    pub fn pass_on(&self, _stroke: Stroke) {}
}
