//! The calls that a CLAP plugin makes to its host. Each is noted here and served by the main thread.

use crate::lock;
use crate::log::SharedLog;
use clack_extensions::gui::{GuiSize, HostGui, HostGuiImpl};
use clack_extensions::params::{
    HostParams, HostParamsImplMainThread, HostParamsImplShared, ParamClearFlags, ParamRescanFlags,
};
use clack_extensions::preset_discovery::preset_data::Location;
use clack_extensions::preset_discovery::{HostPresetLoad, HostPresetLoadImpl};
use clack_extensions::state::{HostState, HostStateImpl};
use clack_extensions::tail::{HostTail, HostTailImpl};
use clack_host::prelude::*;
use std::ffi::CStr;
use std::sync::atomic::{AtomicBool, Ordering};

/// This host, as `clack-host` names it.
pub struct Host;

impl HostHandlers for Host {
    type Shared<'a> = Requests;
    type MainThread<'a> = MainCalls;
    type AudioProcessor<'a> = AudioCalls;

    fn declare_extensions(builder: &mut HostExtensions<Self>, _shared: &Requests) {
        (builder.register::<HostGui>().register::<HostParams>()).register::<HostTail>();
        builder.register::<HostPresetLoad>().register::<HostState>();
    }
}

/// What the plugin may ask for from any thread.
pub struct Requests {
    callback: AtomicBool,
    log: SharedLog,
}

impl Requests {
    pub(super) fn new(log: SharedLog) -> Self {
        Self {
            callback: false.into(),
            log,
        }
    }

    pub(super) fn take_callback(&self) -> bool {
        self.callback.swap(false, Ordering::AcqRel)
    }
}

impl SharedHandler<'_> for Requests {
    // Fadline's ports and latency never change.
    fn request_restart(&self) {}

    fn request_process(&self) {
        lock(&self.log).calls_to_play += 1;
    }

    fn request_callback(&self) {
        crate::pump_if_asked();
        lock(&self.log).wakes += 1;
        self.callback.store(true, Ordering::Release);
    }
}

impl HostParamsImplShared for Requests {
    // This host flushes only when its caller does.
    fn request_flush(&self) {
        crate::pump_if_asked();
    }
}

impl HostGuiImpl for Requests {
    fn resize_hints_changed(&self) {}

    fn request_resize(&self, size: GuiSize) -> Result<(), HostError> {
        crate::pump_if_asked();
        let mut log = lock(&self.log);
        if log.refuses_resize {
            return Err(HostError::Message("the frame is fixed"));
        }
        log.resize = Some([size.width, size.height]);
        Ok(())
    }

    fn request_show(&self) -> Result<(), HostError> {
        Err(HostError::Message("only the host shows the editor"))
    }

    fn request_hide(&self) -> Result<(), HostError> {
        Err(HostError::Message("only the host hides the editor"))
    }

    fn closed(&self, _was_destroyed: bool) {}
}

pub struct MainCalls(pub(super) SharedLog);

impl MainThreadHandler<'_> for MainCalls {}

impl HostStateImpl for MainCalls {
    fn mark_dirty(&self) {
        crate::pump_if_asked();
        lock(&self.0).is_unsaved = true;
    }
}

impl HostParamsImplMainThread for MainCalls {
    fn rescan(&self, _flags: ParamRescanFlags) {
        lock(&self.0).rescans += 1;
    }

    fn clear(&self, _id: ClapId, _flags: ParamClearFlags) {}
}

impl HostPresetLoadImpl for MainCalls {
    fn on_error(&self, _at: Location, _key: Option<&CStr>, _code: i32, message: Option<&CStr>) {
        lock(&self.0).preset_error = message.map(super::presets::text);
    }

    fn loaded(&self, _at: Location, _key: Option<&CStr>) {
        lock(&self.0).presets_loaded += 1;
    }
}

#[derive(Default)]
pub struct AudioCalls(pub(super) SharedLog);

impl AudioProcessorHandler<'_> for AudioCalls {}

impl HostTailImpl for AudioCalls {
    fn changed(&mut self) {
        lock(&self.0).tail_changes += 1;
    }
}
