//! The scale that the system gives a window.

use baseview::WindowContext;

/// What a window is likely to get, before there is one.
#[cfg(target_os = "linux")]
pub fn usual_scale() -> Option<f64> {
    let (x, _) = x11rb::connect(None).ok()?;
    let resources = x11rb::resource_manager::new_from_resource_manager(&x).ok()??;
    Some(resources.get_value::<f64>("Xft.dpi", "").ok()?? / 96.0)
}

/// Likewise. To a host that is unaware of DPI, Windows says 96 on any screen.
#[cfg(windows)]
pub fn usual_scale() -> Option<f64> {
    // SAFETY: it takes nothing.
    Some(f64::from(unsafe { windows_sys::Win32::UI::HiDpi::GetDpiForSystem() }) / 96.0)
}

#[cfg(target_os = "macos")]
pub fn usual_scale() -> Option<f64> {
    None
}

/// That of the screen which the window is on now, where screens can differ and it matters. baseview's
/// own figure is wrong in a host that is aware of DPI in the first way, and stale in any other once
/// the window has moved.
#[cfg(windows)]
pub fn present_scale(window: &WindowContext) -> Option<f64> {
    // SAFETY: it takes any handle, and gives 0 for one that is no window's.
    let dpi = unsafe { windows_sys::Win32::UI::HiDpi::GetDpiForWindow(handle(window)?) };
    Some(f64::from(dpi) / 96.0)
}

#[cfg(not(windows))]
pub fn present_scale(_window: &WindowContext) -> Option<f64> {
    None
}

#[cfg(windows)]
pub fn handle(window: &WindowContext) -> Option<windows_sys::Win32::Foundation::HWND> {
    use raw_window_handle::{HasWindowHandle, RawWindowHandle};
    match window.window_handle().ok()?.as_raw() {
        RawWindowHandle::Win32(handle) => Some(handle.hwnd.get() as _),
        _ => None,
    }
}
