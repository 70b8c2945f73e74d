//! The editor in a CLAP host. It always lies in a window of the host's, and never floats.

use super::{Host, c_str, with_layer};
use crate::editor::size::DEFAULT;
use crate::plugin::layer::sizing::Size;
use crate::plugin::layer::view::{self, Frame, View};
use clap_sys::ext::gui::*;
use clap_sys::plugin::clap_plugin;
use std::ffi::{CStr, c_char};

const API: &CStr = if cfg!(target_os = "macos") {
    CLAP_WINDOW_API_COCOA
} else if cfg!(windows) {
    CLAP_WINDOW_API_WIN32
} else {
    CLAP_WINDOW_API_X11
};

pub(super) static EXTENSION: clap_plugin_gui = clap_plugin_gui {
    is_api_supported: Some(is_api_supported),
    get_preferred_api: Some(get_preferred_api),
    create: Some(create),
    destroy: Some(destroy),
    set_scale: Some(set_scale),
    get_size: Some(get_size),
    can_resize: Some(can_resize),
    get_resize_hints: Some(get_resize_hints),
    adjust_size: Some(adjust_size),
    set_size: Some(set_size),
    set_parent: Some(set_parent),
    set_transient: Some(set_transient),
    suggest_title: Some(suggest_title),
    show: Some(show),
    hide: Some(hide),
};

impl Frame for Host {
    fn resize(&self, [width, height]: Size) -> bool {
        let request = self.extensions().gui.and_then(|gui| gui.request_resize);
        // SAFETY: see `Host`.
        request.is_some_and(|request| unsafe { request(self.raw, width, height) })
    }

    fn lost(&self) {
        if let Some(closed) = self.extensions().gui.and_then(|gui| gui.closed) {
            // SAFETY: see `Host`.
            unsafe { closed(self.raw, true) };
        }
    }

    fn wake(&self) {
        // SAFETY: see `Host`.
        self.call(unsafe { (*self.raw).request_callback });
    }

    fn changed(&self) {
        self.wake();
    }

    fn edited(&self) {
        self.request_flush();
    }
}

/// Declares functions that each do something to the view, and return whether that worked.
macro_rules! on_view {
    ($(fn $name:ident($view:ident $(, $argument:ident: $type:ty)*) $body:block)+) => {$(
        unsafe extern "C" fn $name(plugin: *const clap_plugin $(, $argument: $type)*) -> bool {
            // SAFETY: the host's contract.
            unsafe {
                with_layer(plugin, false, |layer| {
                    let $view: &View = &layer.view;
                    Some($body)
                })
            }
        }
    )+};
}

on_view! {
    fn create(view, api: *const c_char, is_floating: bool) {
        view.prepare();
        !is_floating && c_str(api)? == API && view.open(None)
    }

    fn get_size(view, width: *mut u32, height: *mut u32) {
        [*width.as_mut()?, *height.as_mut()?] = view.size();
        true
    }

    fn adjust_size(view, width: *mut u32, height: *mut u32) {
        [*width, *height] = view.fit([*width.as_ref()?, *height.as_ref()?]);
        true
    }

    fn set_size(view, width: u32, height: u32) {
        view.set_size([width, height])
    }

    fn set_scale(view, scale: f64) {
        view.set_scale(scale)
    }

    fn set_parent(view, parent: *const clap_window) {
        // Each system's handle is as wide as a pointer.
        let parent = parent.as_ref()?;
        c_str(parent.api)? == API && view.set_parent(view::parent(parent.specific.ptr)?)
    }

    fn hide(view) {
        view.hide()
    }
}

unsafe extern "C" fn show(plugin: *const clap_plugin) -> bool {
    // SAFETY: the host's contract.
    unsafe {
        with_layer(plugin, false, |layer| {
            // The views have nothing to show until there are blocks.
            layer.wake();
            Some(layer.view.show())
        })
    }
}

unsafe extern "C" fn destroy(plugin: *const clap_plugin) {
    // SAFETY: the host's contract.
    unsafe { with_layer(plugin, false, |layer| Some(layer.view.close())) };
}

unsafe extern "C" fn is_api_supported(
    _plugin: *const clap_plugin,
    api: *const c_char,
    is_floating: bool,
) -> bool {
    // SAFETY: the host's contract.
    !is_floating && unsafe { c_str(api) } == Some(API)
}

unsafe extern "C" fn get_preferred_api(
    plugin: *const clap_plugin,
    api: *mut *const c_char,
    is_floating: *mut bool,
) -> bool {
    // SAFETY: the host's contract.
    unsafe {
        with_layer(plugin, false, |_| {
            (*api.as_mut()?, *is_floating.as_mut()?) = (API.as_ptr(), false);
            Some(true)
        })
    }
}

extern "C" fn can_resize(_plugin: *const clap_plugin) -> bool {
    true
}

unsafe extern "C" fn get_resize_hints(
    plugin: *const clap_plugin,
    hints: *mut clap_gui_resize_hints,
) -> bool {
    // SAFETY: the host's contract.
    unsafe {
        with_layer(plugin, false, |_| {
            *hints.as_mut()? = clap_gui_resize_hints {
                can_resize_horizontally: true,
                can_resize_vertically: true,
                preserve_aspect_ratio: true,
                aspect_ratio_width: DEFAULT[0],
                aspect_ratio_height: DEFAULT[1],
            };
            Some(true)
        })
    }
}

// These two are for floating windows.
extern "C" fn set_transient(_plugin: *const clap_plugin, _window: *const clap_window) -> bool {
    false
}

extern "C" fn suggest_title(_plugin: *const clap_plugin, _title: *const c_char) {}
