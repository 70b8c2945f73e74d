//! On Windows, baseview makes a hidden window to find OpenGL's functions, and never destroys it.
//! Each opening of the editor would cost the host a window, its class and its frame buffer.

use crate::plugin::layer::library;
use windows_sys::Win32::Foundation::{HWND, LPARAM};
use windows_sys::Win32::System::Threading::GetCurrentThreadId;
use windows_sys::Win32::UI::WindowsAndMessaging::{
    DestroyWindow, EnumThreadWindows, GWLP_HINSTANCE, GWLP_USERDATA, GetClassNameW,
    GetWindowLongPtrW, UnregisterClassW,
};

/// Destroys such windows of this thread when it is dropped.
pub struct Leftovers;

impl Drop for Leftovers {
    fn drop(&mut self) {
        // SAFETY: the callback ignores its second argument.
        unsafe { EnumThreadWindows(GetCurrentThreadId(), Some(destroy_if_left), 0) };
    }
}

/// Spares the windows of other libraries, and those with data, which are editors.
extern "system" fn destroy_if_left(window: HWND, _: LPARAM) -> i32 {
    let (library, mut class) = (library::keep(), [0u16; 64]);
    // SAFETY: the window is this thread's, and Windows ends the name within the array.
    unsafe {
        GetClassNameW(window, class.as_mut_ptr(), class.len() as i32);
        if String::from_utf16_lossy(&class).starts_with("Baseview-")
            && GetWindowLongPtrW(window, GWLP_HINSTANCE) as usize == library as usize
            && GetWindowLongPtrW(window, GWLP_USERDATA) == 0
        {
            DestroyWindow(window);
            UnregisterClassW(class.as_ptr(), library);
        }
    }
    true.into()
}
