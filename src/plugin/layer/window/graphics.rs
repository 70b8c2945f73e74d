//! Keeps the system's OpenGL loaded once an editor has opened, on Linux.
//!
//! baseview unloads it with each window. But it leaves a destructor with every thread that has drawn,
//! so a window's thread that ends while another window closes can jump into unmapped memory.

use libloading::Library;
use std::sync::OnceLock;

pub fn keep() {
    static EGL: OnceLock<Option<Library>> = OnceLock::new();
    // SAFETY: it is the library that baseview is about to load. Without it baseview turns to GLX.
    EGL.get_or_init(|| unsafe { Library::new("libEGL.so.1") }.ok());
}
