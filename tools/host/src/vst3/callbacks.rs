//! The calls that a VST3 plugin makes to its host, and the run loop that Linux hosts offer.

use super::audio::Lanes;
use crate::contract::Parameter;
use crate::events::Edit;
use crate::lock;
use crate::log::{Log, SharedLog};
use std::ffi::c_void;
use std::sync::{Arc, Mutex, MutexGuard};
use std::thread::{self, ThreadId};
use std::time::{Duration, Instant};
use vst3::Steinberg::Linux::*;
use vst3::Steinberg::Vst::*;
use vst3::Steinberg::*;
use vst3::{Class, ComPtr, ComRef};

pub struct Host {
    log: SharedLog,
    ui_thread: ThreadId,
    pub lanes: Arc<Mutex<Lanes>>,
    /// Edits on their way back to the controller.
    echoes: Mutex<Vec<(ParamID, f64)>>,
    handlers: Mutex<Vec<Handler>>,
}

#[derive(Clone)]
enum Handler {
    Timer(ComPtr<ITimerHandler>, Duration, Instant),
    /// It is called at every turn, which to a plugin looks like a descriptor that was ready a
    /// moment ago.
    Descriptor(ComPtr<IEventHandler>, FileDescriptor),
}

impl Handler {
    fn address(&self) -> *mut c_void {
        match self {
            Self::Timer(handler, ..) => handler.as_ptr().cast(),
            Self::Descriptor(handler, _) => handler.as_ptr().cast(),
        }
    }
}

impl Class for Host {
    type Interfaces = (
        IComponentHandler,
        IComponentHandler2,
        IHostApplication,
        IPlugFrame,
        IRunLoop,
    );
}

impl Host {
    pub fn new(log: SharedLog) -> Self {
        Self {
            log,
            ui_thread: thread::current().id(),
            lanes: Arc::default(),
            echoes: Mutex::default(),
            handlers: Mutex::default(),
        }
    }

    /// The log, for a call that belongs on the UI thread, as all of these do.
    fn log(&self, call: &'static str) -> MutexGuard<'_, Log> {
        crate::pump_if_asked();
        let mut log = lock(&self.log);
        log.strays
            .extend((thread::current().id() != self.ui_thread).then_some(call));
        log
    }

    fn edit(
        &self,
        call: &'static str,
        id: ParamID,
        edit: impl FnOnce(&'static Parameter) -> Edit,
    ) -> tresult {
        Parameter::by_host_id(id).map_or(kInvalidArgument, |parameter| {
            self.log(call).edits.push(edit(parameter));
            kResultOk
        })
    }

    pub fn take_echoes(&self) -> Vec<(ParamID, f64)> {
        std::mem::take(&mut lock(&self.echoes))
    }

    pub fn turn_run_loop(&self) {
        let (now, mut due) = (Instant::now(), Vec::new());
        for handler in lock(&self.handlers).iter_mut() {
            match handler {
                Handler::Timer(_, period, last) if now < *last + *period => continue,
                Handler::Timer(.., last) => *last = now,
                Handler::Descriptor(..) => {}
            }
            due.push(handler.clone());
        }
        // SAFETY: see the parent module.
        due.iter().for_each(|handler| unsafe {
            match handler {
                Handler::Timer(handler, ..) => handler.onTimer(),
                Handler::Descriptor(handler, descriptor) => handler.onFDIsSet(*descriptor),
            }
        });
    }

    fn register(&self, handler: Option<Handler>) -> tresult {
        handler.map_or(kInvalidArgument, |handler| {
            lock(&self.handlers).push(handler);
            self.log("register").handlers += 1;
            kResultOk
        })
    }

    fn unregister(&self, address: *mut c_void) -> tresult {
        let gone: Vec<_> = lock(&self.handlers)
            .extract_if(.., |each| each.address() == address)
            .collect();
        self.log("unregister").handlers -= gone.len();
        kResultOk
    }
}

impl IHostApplicationTrait for Host {
    unsafe fn getName(&self, name: *mut String128) -> tresult {
        let mut units = crate::NAME.get().encode_utf16();
        // SAFETY: the pointer is the plugin's.
        unsafe { name.write(std::array::from_fn(|_| units.next().unwrap_or(0) as TChar)) };
        kResultOk
    }

    unsafe fn createInstance(&self, _: *mut TUID, _: *mut TUID, _: *mut *mut c_void) -> tresult {
        kNotImplemented
    }
}

impl IComponentHandler2Trait for Host {
    unsafe fn setDirty(&self, is_dirty: TBool) -> tresult {
        self.log("setDirty").is_unsaved = is_dirty != 0;
        kResultOk
    }

    unsafe fn requestOpenEditor(&self, _name: FIDString) -> tresult {
        kNotImplemented
    }

    unsafe fn startGroupEdit(&self) -> tresult {
        kNotImplemented
    }

    unsafe fn finishGroupEdit(&self) -> tresult {
        kNotImplemented
    }
}

impl IComponentHandlerTrait for Host {
    unsafe fn beginEdit(&self, id: ParamID) -> tresult {
        self.edit("beginEdit", id, |parameter| Edit::Begin(parameter.id))
    }

    /// As in a DAW, the value goes back both to the controller and with the next block.
    unsafe fn performEdit(&self, id: ParamID, value: ParamValue) -> tresult {
        lock(&self.echoes).push((id, value));
        lock(&self.lanes).echo(id, value);
        self.edit("performEdit", id, |each| {
            Edit::Value(each.id, each.to_plain(value * each.top()))
        })
    }

    unsafe fn endEdit(&self, id: ParamID) -> tresult {
        self.edit("endEdit", id, |parameter| Edit::End(parameter.id))
    }

    unsafe fn restartComponent(&self, flags: int32) -> tresult {
        let values_changed = flags & RestartFlags_::kParamValuesChanged as int32 != 0;
        self.log("restartComponent").rescans += usize::from(values_changed);
        kResultOk
    }
}

impl IPlugFrameTrait for Host {
    /// It answers with `onSize` before it returns, as the specification has it. Like Steinberg's own
    /// host, it does nothing for a view that says it has the size already.
    unsafe fn resizeView(&self, view: *mut IPlugView, rect: *mut ViewRect) -> tresult {
        // SAFETY: the pointers are the plugin's.
        unsafe {
            let (Some(view), Some(size)) = (ComRef::from_raw(view), rect.as_ref()) else {
                return kInvalidArgument;
            };
            let (wanted, mut present) = (super::editor::size(size), *size);
            view.getSize(&mut present);
            if self.log("resizeView").refuses_resize {
                return kResultFalse;
            } else if super::editor::size(&present) == wanted {
                return kResultOk;
            }
            lock(&self.log).resize = Some(wanted);
            view.onSize(rect)
        }
    }
}

impl IRunLoopTrait for Host {
    unsafe fn registerEventHandler(
        &self,
        handler: *mut IEventHandler,
        descriptor: FileDescriptor,
    ) -> tresult {
        // SAFETY: the pointer is the plugin's.
        let handler = unsafe { ComRef::from_raw(handler) };
        self.register(handler.map(|handler| Handler::Descriptor(handler.to_com_ptr(), descriptor)))
    }

    unsafe fn unregisterEventHandler(&self, handler: *mut IEventHandler) -> tresult {
        self.unregister(handler.cast())
    }

    unsafe fn registerTimer(
        &self,
        handler: *mut ITimerHandler,
        period_ms: TimerInterval,
    ) -> tresult {
        // SAFETY: the pointer is the plugin's.
        let (handler, period) = (
            unsafe { ComRef::from_raw(handler) },
            Duration::from_millis(period_ms),
        );
        self.register(
            handler.map(|handler| Handler::Timer(handler.to_com_ptr(), period, Instant::now())),
        )
    }

    unsafe fn unregisterTimer(&self, handler: *mut ITimerHandler) -> tresult {
        self.unregister(handler.cast())
    }
}
