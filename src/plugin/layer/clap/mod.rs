//! CLAP's entry point, and the life of an instance.

mod discovery;
mod gui;
mod params;
mod preset_load;
mod process;
mod state;
mod tail;

use super::view::View;
use super::window::Window;
use super::{guard, guard_audio};
use crate::instance::Instance;
use crate::plugin::Fadline;
use clap_sys::entry::clap_plugin_entry;
use clap_sys::ext::gui::{CLAP_EXT_GUI, clap_host_gui};
use clap_sys::ext::params::{CLAP_EXT_PARAMS, clap_host_params, clap_plugin_params};
use clap_sys::ext::preset_load::{
    CLAP_EXT_PRESET_LOAD, CLAP_EXT_PRESET_LOAD_COMPAT, clap_host_preset_load,
};
use clap_sys::ext::state::{CLAP_EXT_STATE, clap_host_state};
use clap_sys::ext::tail::{CLAP_EXT_TAIL, clap_host_tail};
use clap_sys::factory::plugin_factory::{CLAP_PLUGIN_FACTORY_ID, clap_plugin_factory};
use clap_sys::factory::preset_discovery::{
    CLAP_PRESET_DISCOVERY_FACTORY_ID, CLAP_PRESET_DISCOVERY_FACTORY_ID_COMPAT,
};
use clap_sys::host::clap_host;
use clap_sys::plugin::{clap_plugin, clap_plugin_descriptor};
use clap_sys::version::CLAP_VERSION;
use nice_plug::wrapper::clap::{PluginDescriptor, Wrapper};
use std::ffi::{CStr, c_char, c_void};
use std::ptr;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock, OnceLock};

#[unsafe(no_mangle)]
#[allow(non_upper_case_globals)]
static clap_entry: clap_plugin_entry = clap_plugin_entry {
    clap_version: CLAP_VERSION,
    init: Some(init_library),
    deinit: Some(leave_library),
    get_factory: Some(get_factory),
};

static FACTORY: clap_plugin_factory = clap_plugin_factory {
    get_plugin_count: Some(count_plugins),
    get_plugin_descriptor: Some(describe),
    create_plugin: Some(create),
};

static DESCRIPTOR: LazyLock<PluginDescriptor> =
    LazyLock::new(PluginDescriptor::for_plugin::<Fadline>);

/// The host holds a pointer to the first field, which is so a pointer to the whole.
///
/// That field is a copy of nice-plug's, with some functions replaced. Its `plugin_data` still leads
/// to nice-plug's wrapper, so the functions that remain, and their extensions, work unchanged.
#[repr(C)]
struct Layer {
    plugin: clap_plugin,
    _wrapper: Arc<Wrapper<Fadline>>,
    /// nice-plug's functions, for those of ours that go on to call them.
    theirs: clap_plugin,
    their_params: clap_plugin_params,
    params: clap_plugin_params,
    instance: Arc<Instance>,
    host: Arc<Host>,
    view: View,
    tail_notice: tail::TailNotice,
    /// Whether the last block let the host stop playing.
    is_asleep: AtomicBool,
}

/// Does `work` on the layer behind a host's pointer, and gives `failure` if it cannot.
///
/// # Safety
///
/// `plugin` must be null, or come from [`create`] and not have been destroyed.
unsafe fn with_layer<T: Copy>(
    plugin: *const clap_plugin,
    failure: T,
    work: impl FnOnce(&Layer) -> Option<T>,
) -> T {
    // SAFETY: see `Layer`.
    let layer = unsafe { plugin.cast::<Layer>().as_ref() };
    guard(None, || layer.and_then(work)).unwrap_or(failure)
}

struct Host {
    raw: *const clap_host,
    /// They may not be asked for until the plugin's `init`.
    extensions: OnceLock<Extensions>,
}

#[derive(Clone, Copy, Default)]
struct Extensions {
    gui: Option<clap_host_gui>,
    params: Option<clap_host_params>,
    preset_load: Option<clap_host_preset_load>,
    state: Option<clap_host_state>,
    tail: Option<clap_host_tail>,
}

// SAFETY: the host outlives its plugin, and each of its functions is called on a thread that CLAP
// allows for it.
unsafe impl Send for Host {}
// SAFETY: as above.
unsafe impl Sync for Host {}

impl Host {
    fn extensions(&self) -> Extensions {
        self.extensions.get().copied().unwrap_or_default()
    }

    /// Calls one of the host's functions that take nothing else, if it has it.
    fn call(&self, function: Option<unsafe extern "C" fn(*const clap_host)>) {
        // SAFETY: see `Send`.
        function
            .into_iter()
            .for_each(|function| unsafe { function(self.raw) });
    }

    fn request_process(&self) {
        // SAFETY: see `Send`.
        self.call(unsafe { (*self.raw).request_process });
    }

    fn request_flush(&self) {
        self.call(
            self.extensions()
                .params
                .and_then(|params| params.request_flush),
        );
    }

    /// # Safety
    ///
    /// `T` must be the extension that `id` names.
    unsafe fn extension<T: Copy>(&self, id: &CStr) -> Option<T> {
        // SAFETY: see `Send`.
        unsafe {
            ((*self.raw).get_extension?)(self.raw, id.as_ptr())
                .cast::<T>()
                .as_ref()
                .copied()
        }
    }
}

/// # Safety
///
/// `text` must be null or a C string that lasts for `'a`.
unsafe fn c_str<'a>(text: *const c_char) -> Option<&'a CStr> {
    // SAFETY: the caller vouches for it.
    (!text.is_null()).then(|| unsafe { CStr::from_ptr(text) })
}

extern "C" fn init_library(_path: *const c_char) -> bool {
    guard((), super::library::start);
    true
}

extern "C" fn leave_library() {}

unsafe extern "C" fn get_factory(id: *const c_char) -> *const c_void {
    // SAFETY: the host's contract.
    match unsafe { c_str(id) }.unwrap_or_default() {
        name if name == CLAP_PLUGIN_FACTORY_ID => ptr::from_ref(&FACTORY).cast(),
        name if name == CLAP_PRESET_DISCOVERY_FACTORY_ID
            || name == CLAP_PRESET_DISCOVERY_FACTORY_ID_COMPAT =>
        {
            ptr::from_ref(&discovery::FACTORY).cast()
        }
        _ => ptr::null(),
    }
}

extern "C" fn count_plugins(_factory: *const clap_plugin_factory) -> u32 {
    1
}

extern "C" fn describe(
    _factory: *const clap_plugin_factory,
    index: u32,
) -> *const clap_plugin_descriptor {
    guard(ptr::null(), || match index {
        0 => DESCRIPTOR.clap_plugin_descriptor(),
        _ => ptr::null(),
    })
}

unsafe extern "C" fn create(
    _factory: *const clap_plugin_factory,
    host: *const clap_host,
    id: *const c_char,
) -> *const clap_plugin {
    // SAFETY: the host's contract.
    let layer = guard(None, || unsafe {
        (!host.is_null() && c_str(id)? == DESCRIPTOR.clap_id()).then(|| Layer::new(host))?
    });
    layer.map_or(ptr::null(), |layer| Box::into_raw(Box::new(layer)).cast())
}

impl Layer {
    /// # Safety
    ///
    /// `host` must outlive the result.
    unsafe fn new(host: *const clap_host) -> Option<Self> {
        // SAFETY: the caller vouches for the host.
        let (wrapper, instance) = Fadline::wrapped(|| unsafe { Wrapper::<Fadline>::new(host) });
        let theirs = *wrapper.clap_plugin.borrow();
        // SAFETY: the id names that type.
        let their_params: clap_plugin_params = unsafe {
            *(theirs.get_extension?)(&theirs, CLAP_EXT_PARAMS.as_ptr())
                .cast::<clap_plugin_params>()
                .as_ref()?
        };
        let host = Arc::new(Host {
            raw: host,
            extensions: OnceLock::new(),
        });
        Some(Self {
            plugin: clap_plugin {
                init: Some(init),
                destroy: Some(destroy),
                activate: Some(activate),
                deactivate: Some(deactivate),
                start_processing: Some(start_processing),
                stop_processing: Some(stop_processing),
                reset: Some(reset),
                process: Some(process::process),
                get_extension: Some(get_extension),
                on_main_thread: Some(on_main_thread),
                ..theirs
            },
            _wrapper: wrapper,
            theirs,
            their_params,
            params: params::mended(their_params),
            view: View::new(instance.clone(), Arc::<Host>::downgrade(&host)),
            instance,
            host,
            tail_notice: tail::TailNotice::default(),
            is_asleep: false.into(),
        })
    }
}

unsafe extern "C" fn init(plugin: *const clap_plugin) -> bool {
    // SAFETY: the host's contract, and each id names its field's type.
    unsafe {
        with_layer(plugin, false, |Layer { host, theirs, .. }| {
            host.extensions.get_or_init(|| Extensions {
                gui: host.extension(CLAP_EXT_GUI),
                params: host.extension(CLAP_EXT_PARAMS),
                preset_load: (host.extension(CLAP_EXT_PRESET_LOAD))
                    .or_else(|| host.extension(CLAP_EXT_PRESET_LOAD_COMPAT)),
                state: host.extension(CLAP_EXT_STATE),
                tail: host.extension(CLAP_EXT_TAIL),
            });
            Some(theirs.init?(plugin))
        })
    }
}

unsafe extern "C" fn destroy(plugin: *const clap_plugin) {
    // SAFETY: the host's contract. `create` made the box, and the host has no more use for it.
    unsafe {
        // An editor that the host has left open still needs the rest.
        if with_layer(plugin, None, |layer| Some(Some(layer.view.close()))).is_some() {
            guard((), || {
                drop(Box::from_raw(plugin.cast::<Layer>().cast_mut()))
            });
        }
    }
}

unsafe extern "C" fn activate(
    plugin: *const clap_plugin,
    rate_hz: f64,
    least: u32,
    most: u32,
) -> bool {
    // SAFETY: the host's contract.
    unsafe {
        with_layer(plugin, false, |layer| {
            let active = layer.theirs.activate?(plugin, rate_hz, least, most);
            layer
                .tail_notice
                .set_active(active, layer.instance.tail_frames());
            Some(active)
        })
    }
}

unsafe extern "C" fn deactivate(plugin: *const clap_plugin) {
    // SAFETY: the host's contract.
    unsafe {
        with_layer(plugin, (), |layer| {
            layer.tail_notice.set_active(false, 0);
            layer.is_asleep.store(false, Ordering::Relaxed);
            layer.theirs.deactivate?(plugin);
            Some(())
        });
    }
}

// Some hosts start and stop round every block. CLAP has `reset` for starting afresh.
extern "C" fn start_processing(_plugin: *const clap_plugin) -> bool {
    true
}

extern "C" fn stop_processing(_plugin: *const clap_plugin) {}

unsafe extern "C" fn reset(plugin: *const clap_plugin) {
    // SAFETY: the host's contract.
    guard_audio((), || unsafe {
        with_layer(plugin, (), |layer| {
            layer.instance.reset();
            // A free LFO starts now, and not with the next sound.
            layer.wake();
            Some(())
        })
    });
}

unsafe extern "C" fn on_main_thread(plugin: *const clap_plugin) {
    // SAFETY: the host's contract.
    unsafe {
        with_layer(plugin, (), |layer| {
            layer.view.serve();
            if layer.instance.values.take_unsaved() {
                (layer.host).call(
                    layer
                        .host
                        .extensions()
                        .state
                        .and_then(|state| state.mark_dirty),
                );
            }
            Some(())
        })
    }
}

unsafe extern "C" fn get_extension(plugin: *const clap_plugin, id: *const c_char) -> *const c_void {
    // SAFETY: the host's contract.
    unsafe {
        with_layer(plugin, ptr::null(), |layer| match c_str(id)? {
            name if name == CLAP_EXT_PARAMS => Some(ptr::from_ref(&layer.params).cast()),
            name if name == CLAP_EXT_STATE => Some(ptr::from_ref(&state::EXTENSION).cast()),
            name if name == CLAP_EXT_PRESET_LOAD || name == CLAP_EXT_PRESET_LOAD_COMPAT => {
                Some(ptr::from_ref(&preset_load::EXTENSION).cast())
            }
            name if name == CLAP_EXT_TAIL => Some(ptr::from_ref(&tail::EXTENSION).cast()),
            name if name == CLAP_EXT_GUI => {
                Window::is_supported().then_some(ptr::from_ref(&gui::EXTENSION).cast())
            }
            _ => Some(layer.theirs.get_extension?(plugin, id)),
        })
    }
}
