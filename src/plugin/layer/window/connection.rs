//! baseview's own connection to the X server.

use nice_plug::nice_warn;
use nice_plug_egui::baseview::PlatformHandle;
use raw_window_handle::{HasDisplayHandle, HasWindowHandle, RawDisplayHandle, RawWindowHandle};
use std::error::Error;
use x11rb::protocol::xproto::Window;
use x11rb::xcb_ffi::XCBConnection;

pub type Outcome = Result<(), Box<dyn Error>>;

/// X keeps each client's choice of events apart, so the work is done on baseview's own connection.
/// A failure is logged as one to do the `task`.
pub fn with(
    handles: &PlatformHandle,
    task: &str,
    work: impl FnOnce(&XCBConnection, Window) -> Outcome,
) {
    let attempt = || -> Outcome {
        let (RawDisplayHandle::Xcb(display), RawWindowHandle::Xcb(own)) = (
            handles.display_handle()?.as_raw(),
            handles.window_handle()?.as_raw(),
        ) else {
            return Err("the window is not XCB's".into());
        };
        let raw = display.connection.ok_or("there is no connection")?.as_ptr();
        // SAFETY: `handles` keeps the connection open, and `false` leaves closing it to baseview.
        let connection = unsafe { XCBConnection::from_raw_xcb_connection(raw, false)? };
        work(&connection, own.window.get())
    };
    if let Err(error) = attempt() {
        nice_warn!("Fadline cannot {task}: {error}");
    }
}
