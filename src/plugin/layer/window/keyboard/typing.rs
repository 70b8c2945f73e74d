//! Has Windows work out what each key types.
//!
//! baseview takes keys from the queue with a hook, before the host can translate them, and then
//! looks each up by itself. That loses dead keys and Caps Lock. It does heed a character that is
//! waiting behind a key, so a hook that runs before its own translates them.

use std::cell::RefCell;
use std::ptr::null_mut;
use windows_sys::Win32::Foundation::{HWND, LPARAM, LRESULT, WPARAM};
use windows_sys::Win32::System::Threading::GetCurrentThreadId;
use windows_sys::Win32::UI::WindowsAndMessaging::{
    CallNextHookEx, HC_ACTION, HHOOK, MSG, PM_NOREMOVE, PM_REMOVE, PeekMessageW, SetWindowsHookExW,
    TranslateMessage, UnhookWindowsHookEx, WH_GETMESSAGE, WM_DEADCHAR, WM_KEYDOWN, WM_NULL,
};

thread_local! {
    /// This thread's editors, and while there are any, the hook.
    static HOOKED: RefCell<(Vec<HWND>, HHOOK)> = const { RefCell::new((Vec::new(), null_mut())) };
}

/// Translates a window's keys until it is dropped.
pub struct Typing(HWND);

impl Typing {
    /// baseview's hook must be in place, since the newest hook runs first.
    pub fn start(window: HWND) -> Self {
        HOOKED.with_borrow_mut(|(windows, hook)| {
            let older = *hook;
            // SAFETY: the library is never unloaded, and a null hook is refused.
            unsafe {
                let thread = GetCurrentThreadId();
                *hook = SetWindowsHookExW(WH_GETMESSAGE, Some(translate), null_mut(), thread);
                UnhookWindowsHookEx(older);
            }
            windows.push(window);
        });
        Self(window)
    }
}

impl Drop for Typing {
    fn drop(&mut self) {
        HOOKED.with_borrow_mut(|(windows, hook)| {
            windows.retain(|&window| window != self.0);
            if windows.is_empty() {
                // SAFETY: as above.
                unsafe { UnhookWindowsHookEx(std::mem::take(hook)) };
            }
        });
    }
}

unsafe extern "system" fn translate(code: i32, removal: WPARAM, message: LPARAM) -> LRESULT {
    let is_ours = |window: HWND| {
        HOOKED.try_with(|hooked| hooked.try_borrow().is_ok_and(|it| it.0.contains(&window)))
    };
    // SAFETY: with this code, Windows passes a message that the hook may change.
    unsafe {
        if code == HC_ACTION as i32 && removal == PM_REMOVE as WPARAM {
            let (key, mut next) = (message as *mut MSG, MSG::default());
            let window = (*key).hwnd;
            if (*key).message == WM_KEYDOWN && is_ours(window) == Ok(true) {
                TranslateMessage(key);
                // A dead key types nothing yet.
                if PeekMessageW(&mut next, window, WM_DEADCHAR, WM_DEADCHAR, PM_NOREMOVE) != 0 {
                    (*key).message = WM_NULL;
                }
            }
        }
        CallNextHookEx(null_mut(), code, removal, message)
    }
}
