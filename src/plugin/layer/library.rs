//! What is done once a host has loaded the library.

use crate::plugin::Fadline;

/// A host may call for this any number of times.
pub fn start() {
    #[cfg(windows)]
    keep();
    nice_plug::wrapper::setup_logger::<Fadline>();
}

/// Has Windows keep the library until the host exits, as Linux and macOS do with one that uses
/// thread-local values. Unloading would pull the code from under the thread that writes a log file,
/// and each new load would take thread-local slots that are never given back. Returns its handle.
#[cfg(windows)]
pub fn keep() -> windows_sys::Win32::Foundation::HMODULE {
    use windows_sys::Win32::System::LibraryLoader::{
        GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS as BY_ADDRESS, GET_MODULE_HANDLE_EX_FLAG_PIN as PIN,
        GetModuleHandleExW,
    };
    let (address, mut library) = (start as *const u16, std::ptr::null_mut());
    // SAFETY: Windows only looks up which library holds the address.
    unsafe { GetModuleHandleExW(BY_ADDRESS | PIN, address, &mut library) };
    library
}
