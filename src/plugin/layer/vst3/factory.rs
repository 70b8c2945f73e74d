//! Lists the one class as nice-plug describes it, and makes instances of the layer.

use super::Layer;
use crate::plugin::Fadline;
use crate::plugin::layer::guard;
use nice_plug::wrapper::vst3::PluginInfo;
use std::ffi::c_void;
use vst3::Steinberg::*;
use vst3::{Class, ComWrapper};

pub struct Factory(PluginInfo);

impl Class for Factory {
    type Interfaces = (IPluginFactory, IPluginFactory2, IPluginFactory3);
}

impl Factory {
    pub fn new() -> Self {
        Self(PluginInfo::for_plugin::<Fadline>())
    }

    /// # Safety
    ///
    /// `place` must be null or writable.
    unsafe fn describe<T>(
        &self,
        index: int32,
        place: *mut T,
        info: fn(&PluginInfo) -> T,
    ) -> tresult {
        if index != 0 || place.is_null() {
            return kInvalidArgument;
        }
        guard(kInternalError, || {
            // SAFETY: the caller vouches for it.
            unsafe { place.write(info(&self.0)) };
            kResultOk
        })
    }
}

impl IPluginFactoryTrait for Factory {
    unsafe fn getFactoryInfo(&self, info: *mut PFactoryInfo) -> tresult {
        // SAFETY: the host's contract.
        unsafe { self.describe(0, info, PluginInfo::create_factory_info) }
    }

    unsafe fn countClasses(&self) -> int32 {
        1
    }

    unsafe fn getClassInfo(&self, index: int32, info: *mut PClassInfo) -> tresult {
        // SAFETY: the host's contract.
        unsafe { self.describe(index, info, PluginInfo::create_class_info) }
    }

    unsafe fn createInstance(
        &self,
        class: FIDString,
        interface: FIDString,
        object: *mut *mut c_void,
    ) -> tresult {
        // SAFETY: the host's contract, by which both ids are 16 bytes.
        let made = guard(Some(kInternalError), || unsafe {
            *object.as_mut()? = std::ptr::null_mut();
            let is_ours = class.cast::<[u8; 16]>().as_ref()? == self.0.cid;
            let interface = interface.cast::<TUID>().as_ref().filter(|_| is_ours)?;
            let layer = ComWrapper::new(Layer::new());
            let unknown = layer.as_com_ref::<FUnknown>()?.as_ptr();
            Some(((*(*unknown).vtbl).queryInterface)(
                unknown, interface, object,
            ))
        });
        made.unwrap_or(kInvalidArgument)
    }
}

impl IPluginFactory2Trait for Factory {
    unsafe fn getClassInfo2(&self, index: int32, info: *mut PClassInfo2) -> tresult {
        // SAFETY: the host's contract.
        unsafe { self.describe(index, info, PluginInfo::create_class_info_2) }
    }
}

impl IPluginFactory3Trait for Factory {
    unsafe fn getClassInfoUnicode(&self, index: int32, info: *mut PClassInfoW) -> tresult {
        // SAFETY: the host's contract.
        unsafe { self.describe(index, info, PluginInfo::create_class_info_unicode) }
    }

    unsafe fn setHostContext(&self, _context: *mut FUnknown) -> tresult {
        kResultOk
    }
}
