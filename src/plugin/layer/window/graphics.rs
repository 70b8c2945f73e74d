//! Two faults in how baseview draws on X11, and the way round each.

use super::connection;
use libloading::Library;
use nice_plug_egui::baseview::WindowContext;
use std::sync::OnceLock;
use x11rb::connection::{Connection, RequestConnection};
use x11rb::protocol::present::{self, ConnectionExt as _, EventMask};

/// baseview unloads OpenGL with each window. But that leaves a destructor with every thread that has
/// drawn, so a window's thread that ends after the last window has gone jumps into unmapped memory.
pub fn keep() {
    static EGL: OnceLock<Option<Library>> = OnceLock::new();
    // SAFETY: it is the library that baseview is about to load. Without it baseview turns to GLX.
    EGL.get_or_init(|| unsafe { Library::new("libEGL.so.1") }.ok());
}

/// baseview asks the server when to draw, but listens for answers only once the window is shown. If
/// the first comes before that, it waits for it for ever, and the window stays blank.
pub fn listen_for_frames(window: &WindowContext) {
    connection::with(&window.platform_handle(), "listen for frames", |x, own| {
        if x.extension_information(present::X11_EXTENSION_NAME)?
            .is_some()
        {
            x.present_select_input(x.generate_id()?, own, EventMask::COMPLETE_NOTIFY)?
                .check()?;
        }
        Ok(())
    });
}
