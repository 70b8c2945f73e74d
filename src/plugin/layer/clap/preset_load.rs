//! Loading a preset that a CLAP host has chosen in its own browser.

use super::{c_str, with_layer};
use crate::presets::{self, Entry, Error, Folder};
use clap_sys::ext::preset_load::clap_plugin_preset_load;
use clap_sys::factory::preset_discovery::*;
use clap_sys::plugin::clap_plugin;
use nice_plug::nice_error;
use std::ffi::{CStr, CString, c_char};
use std::path::PathBuf;

pub(super) static EXTENSION: clap_plugin_preset_load = clap_plugin_preset_load {
    from_location: Some(from_location),
};

/// Why a preset was not read, as CLAP passes that on.
pub(super) struct Failure {
    /// The system's code, or 0.
    pub os_error: i32,
    pub message: CString,
}

impl Failure {
    fn new(message: &str) -> Self {
        Self {
            os_error: 0,
            message: c_string(message),
        }
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        let mut failure = Self::new(&error.to_string());
        if let Error::Disk(.., cause) = error {
            failure.os_error = cause.raw_os_error().unwrap_or(0);
        }
        failure
    }
}

pub(super) fn c_string(text: &str) -> CString {
    CString::new(text.replace('\0', "")).unwrap_or_default()
}

/// The file at a location that is not the plugin itself.
pub(super) fn file_at(kind: u32, location: Option<&CStr>) -> Result<PathBuf, Failure> {
    let location = location.filter(|_| kind == CLAP_PRESET_DISCOVERY_LOCATION_FILE);
    let location = location.ok_or_else(|| Failure::new("The host has named no preset file."))?;
    // A name on Linux need not be UTF-8.
    #[cfg(unix)]
    let path = <std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(location.to_bytes());
    #[cfg(not(unix))]
    let path = location.to_string_lossy().into_owned();
    Ok(path.into())
}

/// A factory preset's key is its name, which stays the same when presets are added or regrouped.
fn find(kind: u32, location: Option<&CStr>, key: Option<&CStr>) -> Result<Entry, Failure> {
    if kind != CLAP_PRESET_DISCOVERY_LOCATION_PLUGIN {
        return file_at(kind, location).map(|path| Folder::of_user().entry(path));
    }
    let name = key.unwrap_or_default().to_string_lossy();
    (Entry::factory().find(|entry| entry.name == name))
        .ok_or_else(|| Failure::new(&format!("Fadline has no factory preset called {name:?}.")))
}

unsafe extern "C" fn from_location(
    plugin: *const clap_plugin,
    kind: clap_preset_discovery_location_kind,
    location: *const c_char,
    key: *const c_char,
) -> bool {
    // SAFETY: the host's contract. This is the main thread, as its two functions require.
    unsafe {
        with_layer(plugin, false, |layer| {
            let outcome = find(kind, c_str(location), c_str(key)).and_then(|entry| {
                let (values, held) = (
                    &layer.instance.values,
                    entry.read(&layer.instance.situation())?,
                );
                presets::apply(values, entry.id(), &held.settings);
                values.set_remark(held.remark(&entry.name));
                Ok(())
            });
            let (host, listener) = (layer.host.raw, layer.host.extensions().preset_load);
            match &outcome {
                Ok(()) => {
                    layer.tell_of_load();
                    if let Some(loaded) = listener.and_then(|listener| listener.loaded) {
                        loaded(host, kind, location, key);
                    }
                }
                Err(Failure { os_error, message }) => {
                    nice_error!("{}", message.to_string_lossy());
                    if let Some(on_error) = listener.and_then(|listener| listener.on_error) {
                        on_error(host, kind, location, key, *os_error, message.as_ptr());
                    }
                }
            }
            Some(outcome.is_ok())
        })
    }
}
