//! Shares the keyboard with a host on macOS. There baseview already hands a key that the editor
//! does not take to the next view, so the focus need never be given back.

use crate::editor::keys::{Need, Stroke};
use crate::plugin::layer::window::KeyEvent;
use baseview::WindowContext;
use std::error::Error;

pub struct Keyboard(WindowContext);

impl Keyboard {
    pub fn new(window: &WindowContext, _is_shared: bool) -> Result<Self, Box<dyn Error>> {
        Ok(Self(window.clone()))
    }

    /// Every key comes through baseview.
    pub fn read(&self) -> Vec<KeyEvent> {
        Vec::new()
    }

    /// Takes the focus if keys are needed and the user `asks`.
    pub fn share(&self, need: Need, asks: bool) {
        if need != Need::Nothing && asks && !self.0.has_focus() {
            _ = self.0.focus();
        }
    }

    pub fn pass_on(&self, _stroke: Stroke) {}
}
