//! The library inside a VST3 bundle, and its factory.

use super::check;
use anyhow::{Context, Result, ensure};
use libloading::Library;
use std::env::consts;
use std::ffi::c_void;
use std::path::Path;
use std::{mem, ptr};
use vst3::Steinberg::Vst::IComponent;
use vst3::Steinberg::{IPluginFactory, IPluginFactoryTrait, PClassInfo};
use vst3::{ComPtr, Interface};

/// What projects know Fadline by. Windows stores the first three fields of a class id backwards.
const CLASS_ID: &[u8; 16] = match cfg!(windows) {
    true => b"ldaFniDeelayLine",
    false => b"FadlineDelayLine",
};

const ENTRY_AND_EXIT: [&str; 2] = if cfg!(windows) {
    ["InitDll", "ExitDll"]
} else if cfg!(target_os = "macos") {
    ["bundleEntry", "bundleExit"]
} else {
    ["ModuleEntry", "ModuleExit"]
};

pub struct Module(Library);

impl Module {
    pub fn load(bundle: &Path) -> Result<Self> {
        let path = bundle.join(xtask::bundle::vst3_module(consts::OS, consts::ARCH));
        // SAFETY: the library is this project's own. A function that takes no handle ignores one.
        unsafe {
            let library = Library::new(path)?;
            let enter = library
                .get::<extern "system" fn(*mut c_void) -> bool>(ENTRY_AND_EXIT[0].as_bytes())?;
            ensure!(enter(ptr::null_mut()), "it refuses to start");
            Ok(Self(library))
        }
    }

    /// Makes an instance of the released class, which must be the only one listed.
    pub fn create(&self) -> Result<ComPtr<IComponent>> {
        // SAFETY: see the parent module. The struct is plain numbers.
        unsafe {
            let get =
                (self.0).get::<extern "system" fn() -> *mut IPluginFactory>(b"GetPluginFactory")?;
            let factory = ComPtr::from_raw(get()).context("it has no factory")?;
            let mut class: PClassInfo = mem::zeroed();
            check(factory.getClassInfo(0, &mut class), "getClassInfo")?;
            let listed = class.cid.map(|byte| byte as u8);
            ensure!(
                factory.countClasses() == 1 && listed == *CLASS_ID,
                "its class is {listed:?}"
            );

            let (id, interface) = (CLASS_ID.as_ptr().cast(), IComponent::IID.as_ptr().cast());
            let mut object = ptr::null_mut();
            check(
                factory.createInstance(id, interface, &mut object),
                "createInstance",
            )?;
            ComPtr::from_raw(object.cast()).context("it made no instance")
        }
    }
}

impl Drop for Module {
    fn drop(&mut self) {
        // SAFETY: that is the function's type.
        if let Ok(exit) = unsafe {
            self.0
                .get::<extern "system" fn() -> bool>(ENTRY_AND_EXIT[1].as_bytes())
        } {
            exit();
        }
    }
}
