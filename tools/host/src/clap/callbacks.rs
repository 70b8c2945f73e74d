//! The calls that the plugin makes to its host. Each is noted here and served by the main thread.
//!
//! nice-plug runs its editor on a thread of its own, so it asks for neither timers nor file descriptors.

use clack_extensions::gui::{GuiSize, HostGui, HostGuiImpl};
use clack_extensions::params::{
    HostParams, HostParamsImplMainThread, HostParamsImplShared, ParamClearFlags, ParamRescanFlags,
};
use clack_host::prelude::*;
use std::cell::Cell;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, PoisonError};

/// This host, as `clack-host` names it.
pub struct Host;

impl HostHandlers for Host {
    type Shared<'a> = Requests;
    type MainThread<'a> = Rescans;
    type AudioProcessor<'a> = ();

    fn declare_extensions(builder: &mut HostExtensions<Self>, _shared: &Requests) {
        // nice-plug aborts when its editor opens in a host without `HostGui`.
        builder.register::<HostGui>().register::<HostParams>();
    }
}

/// What the plugin has asked for, from any thread.
#[derive(Default)]
pub struct Requests {
    callback: AtomicBool,
    size: Mutex<Option<GuiSize>>,
}

impl Requests {
    pub(super) fn take_callback(&self) -> bool {
        self.callback.swap(false, Ordering::AcqRel)
    }

    pub(super) fn replace_size(&self, size: Option<GuiSize>) -> Option<GuiSize> {
        let mut slot = self.size.lock().unwrap_or_else(PoisonError::into_inner);
        std::mem::replace(&mut slot, size)
    }
}

impl SharedHandler<'_> for Requests {
    // Fadline's ports and latency never change, and this host never lets a plugin sleep.
    fn request_restart(&self) {}
    fn request_process(&self) {}

    fn request_callback(&self) {
        self.callback.store(true, Ordering::Release);
    }
}

impl HostParamsImplShared for Requests {
    // Edits are collected whenever the caller asks for them.
    fn request_flush(&self) {}
}

impl HostGuiImpl for Requests {
    fn resize_hints_changed(&self) {}

    fn request_resize(&self, size: GuiSize) -> Result<(), HostError> {
        self.replace_size(Some(size));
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

/// How often the plugin has told the host to read its values again.
#[derive(Default)]
pub struct Rescans(pub(super) Cell<usize>);

impl MainThreadHandler<'_> for Rescans {}

impl HostParamsImplMainThread for Rescans {
    fn rescan(&self, _flags: ParamRescanFlags) {
        self.0.update(|count| count + 1);
    }

    fn clear(&self, _id: ClapId, _flags: ParamClearFlags) {}
}
