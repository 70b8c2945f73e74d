//! Faults in how baseview works on X11, and the way round each.

use baseview::WindowContext;
use libloading::Library;
use raw_window_handle::{HasDisplayHandle, HasWindowHandle, RawDisplayHandle, RawWindowHandle};
use std::error::Error;
use std::sync::OnceLock;
use x11rb::connection::{Connection, RequestConnection};
use x11rb::protocol::present::{self, ConnectionExt as _};
use x11rb::protocol::xproto::{ChangeWindowAttributesAux, ConnectionExt as _, EventMask, Window};
use x11rb::xcb_ffi::XCBConnection;

pub type Outcome<T = ()> = Result<T, Box<dyn Error>>;

/// baseview unloads OpenGL with each window. But that leaves a destructor with every thread that has
/// drawn, so a window's thread that ends after the last window has gone jumps into unmapped memory.
pub fn keep_opengl() {
    static EGL: OnceLock<Option<Library>> = OnceLock::new();
    // SAFETY: it is the library that baseview is about to load. Without it baseview turns to GLX.
    EGL.get_or_init(|| unsafe { Library::new("libEGL.so.1") }.ok());
}

/// baseview asks the server when to draw, but listens for answers only once the window is shown. If
/// the first comes before that, it waits for it for ever, and the window stays blank.
pub fn listen_for_frames(window: &WindowContext) -> Outcome {
    on_its_connection(window, |x, own| {
        if (x.extension_information(present::X11_EXTENSION_NAME)?).is_some() {
            let events = present::EventMask::COMPLETE_NOTIFY;
            (x.present_select_input(x.generate_id()?, own, events)?).check()?;
        }
        Ok(())
    })
}

/// baseview drops dead keys and the keys that the editor has no use for, and cannot tell a held key
/// from a new one. So it is given none. Returns the window, on which the caller can ask for them.
pub fn withhold_keys(window: &WindowContext) -> Outcome<Window> {
    on_its_connection(window, |x, own| {
        let events = x.get_window_attributes(own)?.reply()?.your_event_mask;
        let events = events.remove(EventMask::KEY_PRESS | EventMask::KEY_RELEASE);
        let change = ChangeWindowAttributesAux::new().event_mask(events);
        x.change_window_attributes(own, &change)?.check()?;
        Ok(own)
    })
}

/// X keeps each client's choice of events apart, so this work is done on baseview's own connection.
fn on_its_connection<T>(
    window: &WindowContext,
    work: impl FnOnce(&XCBConnection, Window) -> Outcome<T>,
) -> Outcome<T> {
    let handles = window.platform_handle();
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
}
