//! Shares the keyboard with a host on Windows.
//!
//! baseview swallows every key that is sent to the window. So the window holds the focus only while
//! it needs keys, and the host is sent a copy of its strokes meanwhile.

#[path = "typing.rs"]
mod typing;

use crate::editor::keys::{Need, Stroke};
use crate::plugin::layer::window::{KeyEvent, screen};
use baseview::WindowContext;
use std::error::Error;
use windows_sys::Win32::Foundation::HWND;
use windows_sys::Win32::UI::Input::KeyboardAndMouse::{
    GetFocus, MAPVK_VK_TO_VSC, MapVirtualKeyW, SetFocus,
};
use windows_sys::Win32::UI::WindowsAndMessaging::{GetParent, PostMessageW, WM_KEYDOWN, WM_KEYUP};

/// The bits of a key message's details that mark a release.
const RELEASED: u32 = 0xc000_0000;

pub struct Keyboard {
    own: HWND,
    _typing: typing::Typing,
}

impl Keyboard {
    pub fn new(window: &WindowContext, _is_shared: bool) -> Result<Self, Box<dyn Error>> {
        let own = screen::handle(window).ok_or("the window has no handle")?;
        let _typing = typing::Typing::start(own);
        Ok(Self { own, _typing })
    }

    /// Every key comes through baseview.
    pub fn read(&self) -> Vec<KeyEvent> {
        Vec::new()
    }

    fn parent(&self) -> Option<HWND> {
        // SAFETY: it takes any handle, and fails on one that is no window's.
        Some(unsafe { GetParent(self.own) }).filter(|parent| !parent.is_null())
    }

    /// Takes the focus if keys are needed and the user `asks`, and gives it back if none are.
    pub fn share(&self, need: Need, asks: bool) {
        let own = self.own;
        // SAFETY: as above.
        unsafe {
            let wanted = match need {
                Need::Nothing => self.parent().filter(|_| GetFocus() == own),
                _ => asks.then_some(own),
            };
            if let Some(window) = wanted {
                SetFocus(window);
            }
        }
    }

    /// The host reads Shift and Ctrl from the system.
    pub fn pass_on(&self, stroke: Stroke) {
        let Some(parent) = self.parent() else { return };
        // The codes of the space bar and the letters are their ASCII codes.
        let code = u32::from(stroke.key.to_ascii_uppercase());
        let (message, state) = match stroke.pressed {
            true => (WM_KEYDOWN, 0),
            false => (WM_KEYUP, RELEASED),
        };
        // SAFETY: neither call takes a pointer.
        unsafe {
            let details = 1 | MapVirtualKeyW(code, MAPVK_VK_TO_VSC) << 16 | state;
            PostMessageW(parent, message, code as usize, details as isize);
        }
    }
}
