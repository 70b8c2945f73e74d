//! UI Automation. The adapter puts a window procedure of its own before baseview's.

use super::Inbox;
use crate::plugin::layer::guard;
use crate::plugin::layer::window::screen;
use accesskit_windows::{HWND, SubclassingAdapter};
use baseview::WindowContext;
use egui::accesskit::TreeUpdate;
use std::cell::RefCell;
use windows_sys::Win32::System::LibraryLoader::{GetModuleHandleW, GetProcAddress};
use windows_sys::{s, w};

/// AccessKit answers "there is none" by leaving the caller's pointer as it was. Wine does not clear that
/// pointer first, and so frees whatever lay on its stack, which wrecks the host's heap.
fn is_safe_here() -> bool {
    // SAFETY: both names are constants, and every process has that library.
    let wine = unsafe { GetProcAddress(GetModuleHandleW(w!("ntdll.dll")), s!("wine_get_version")) };
    wine.is_none() || std::env::var_os("FADLINE_READER_IN_WINE").is_some()
}

/// If the system refuses it, the editor works without.
pub struct Adapter(RefCell<Option<SubclassingAdapter>>);

impl Adapter {
    pub(super) fn new(window: &WindowContext, inbox: Inbox) -> Self {
        let make = || {
            is_safe_here().then_some(())?;
            Some(SubclassingAdapter::new(
                HWND(screen::handle(window)?),
                inbox.clone(),
                inbox,
            ))
        };
        Self(guard(None, make).into())
    }

    pub fn tell(&self, tree: TreeUpdate) {
        let events = (self.0.borrow_mut().as_mut()).and_then(|it| it.update_if_active(|| tree));
        // Raising them can come back in here, so nothing is borrowed by then.
        if let Some(events) = events {
            events.raise();
        }
    }

    /// It follows the focus by itself.
    pub fn set_focused(&self, _is_focused: bool) {}
}

impl Drop for Adapter {
    fn drop(&mut self) {
        guard((), || drop(self.0.take()));
    }
}
