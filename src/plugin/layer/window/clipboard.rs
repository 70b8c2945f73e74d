//! The system's clipboard.

use crate::bridge::lock;
use copypasta::{ClipboardContext, ClipboardProvider};
use std::error::Error;
use std::sync::Mutex;

/// On X11 what a window has copied goes when the window closes, and many hosts close one editor to
/// open the next. So it is kept here too, for when the clipboard is empty.
static LAST_COPIED: Mutex<String> = Mutex::new(String::new());

/// Made for the first copy. On X11 what was copied lasts only as long as this does.
#[derive(Default)]
pub struct Clipboard(Option<ClipboardContext>);

impl Clipboard {
    pub fn write(&mut self, text: String) -> Result<(), Box<dyn Error + Send + Sync>> {
        lock(&LAST_COPIED).clone_from(&text);
        let context = self.0.take().map_or_else(ClipboardContext::new, Ok)?;
        self.0.insert(context).set_contents(text)
    }
}

pub fn read() -> Result<String, String> {
    let text = ClipboardContext::new().and_then(|mut clipboard| clipboard.get_contents());
    match text.map_err(|cause| cause.to_string())? {
        text if text.is_empty() && cfg!(target_os = "linux") => Ok(lock(&LAST_COPIED).clone()),
        text => Ok(text),
    }
}
