//! Shares the keyboard with a host on Windows.
//!
//! Any click gives the window the focus, and baseview swallows every key that is sent to it. So the
//! focus goes back to the host's window whenever no key is needed, and the host is sent a copy of
//! its strokes meanwhile.

use crate::editor::keys::{Need, Stroke};
use nice_plug_egui::baseview::WindowContext;
use raw_window_handle::{HasWindowHandle, RawWindowHandle};
use windows_sys::Win32::Foundation::HWND;
use windows_sys::Win32::UI::Input::KeyboardAndMouse::{
    GetFocus, MAPVK_VK_TO_VSC, MapVirtualKeyW, SetFocus,
};
use windows_sys::Win32::UI::WindowsAndMessaging::{GetParent, PostMessageW, WM_KEYDOWN, WM_KEYUP};

/// The bits of a key message's details that mark a release.
const RELEASED: u32 = 0xc000_0000;

/// The window's handle, or 0.
pub struct Keyboard(isize);

impl Keyboard {
    pub fn new(window: &WindowContext) -> Self {
        match window.window_handle().map(|handle| handle.as_raw()) {
            Ok(RawWindowHandle::Win32(handle)) => Self(handle.hwnd.get()),
            _ => Self(0),
        }
    }

    fn parent(&self) -> Option<HWND> {
        // SAFETY: it takes any handle, and fails on one that is no window's.
        Some(unsafe { GetParent(self.0 as HWND) }).filter(|parent| !parent.is_null())
    }

    /// Takes the focus if keys are needed and the user `asks`, and gives it back if none are.
    pub fn share(&mut self, need: Need, asks: bool) {
        let own = self.0 as HWND;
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

    /// Taking the focus cannot fail here.
    pub fn feign_focus(&self) {}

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
