//! VST3's entry points, and the object that a host takes for the plugin.

// The interfaces' own names, and their constants, whose types differ from system to system.
#![allow(non_snake_case, clippy::unnecessary_cast)]

/// Declares methods that nice-plug's wrapper answers, each with its result should that panic.
macro_rules! pass_on {
    ($trait:ident: $(fn $name:ident($($argument:ident: $type:ty),*) -> $result:ty | $failure:expr;)+) => {$(
        unsafe fn $name(&self, $($argument: $type),*) -> $result {
            // SAFETY: the host's contract.
            guard($failure, || unsafe { $trait::$name(&self.wrapper, $($argument),*) })
        }
    )+};
}

mod automation;
mod component;
mod controller;
mod factory;
mod keys;
mod notes;
mod offers;
mod processor;
mod view;

use super::{HOST_IDS, guard};
use crate::bridge::{Edit, lock};
use crate::instance::Instance;
use crate::plugin::Fadline;
use atomic_float::AtomicF64;
use nice_plug::wrapper::vst3::Wrapper;
use offers::Offers;
use std::ffi::c_void;
use std::ptr;
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, Mutex};
use vst3::Steinberg::IPluginFactory;
use vst3::Steinberg::Vst::{
    IAudioProcessor, IComponent, IComponentHandler, IComponentHandler2, IComponentHandler2Trait,
    IComponentHandlerTrait, IEditController, IMidiMapping, IProcessContextRequirements, IUnitInfo,
};
use vst3::{Class, ComPtr, ComWrapper};

/// The processor and the controller in one.
struct Layer {
    wrapper: Wrapper<Fadline>,
    shared: Arc<Shared>,
}

impl Class for Layer {
    type Interfaces = (
        IComponent,
        IEditController,
        IAudioProcessor,
        IMidiMapping,
        IProcessContextRequirements,
        IUnitInfo,
    );
}

impl Layer {
    fn new() -> Self {
        let (wrapper, instance) = Fadline::wrapped(Wrapper::new);
        let shared = Shared {
            offers: Offers::new(instance.values.clone()),
            instance,
            handler: Mutex::default(),
            is_in_ardour: false.into(),
            wheel: notes::WHEEL_CENTRE.into(),
        };
        let layer = Self {
            wrapper,
            shared: Arc::new(shared),
        };
        layer.set_up_as_usual();
        layer
    }
}

/// What a view needs too. A host may let go of the plugin before it lets go of the view.
struct Shared {
    instance: Arc<Instance>,
    offers: Offers,
    /// The audio thread never takes this lock.
    handler: Mutex<Option<ComPtr<IComponentHandler>>>,
    /// Whether the host is Ardour, or a DAW that is built on it.
    is_in_ardour: AtomicBool,
    /// The pitch wheel as the controller was last told of it.
    wheel: AtomicF64,
}

impl Shared {
    /// A reference of the caller's own, since a host may call back in.
    fn handler(&self) -> Option<ComPtr<IComponentHandler>> {
        lock(&self.handler).clone()
    }

    fn set_handler(&self, handler: Option<ComPtr<IComponentHandler>>) {
        let _released_after_the_lock = std::mem::replace(&mut *lock(&self.handler), handler);
    }

    /// Hands over what the editor has done. VST3 takes that on the UI thread alone.
    fn deliver_edits(&self) {
        let handler = self.handler();
        if self.instance.values.take_unsaved()
            && let Some(handler) = handler
                .as_ref()
                .and_then(ComPtr::cast::<IComponentHandler2>)
        {
            // SAFETY: the host's contract.
            unsafe { handler.setDirty(1) };
        }
        self.instance.values.deliver(|parameter, edit| {
            self.offers.withdraw(parameter);
            let id = HOST_IDS[parameter.index];
            // SAFETY: the host's contract.
            handler.iter().for_each(|handler| unsafe {
                match edit {
                    Edit::Begin => handler.beginEdit(id),
                    Edit::Value(normalised) => handler.performEdit(id, normalised.into()),
                    Edit::End => handler.endEdit(id),
                };
            });
            true
        });
    }
}

#[unsafe(no_mangle)]
extern "system" fn GetPluginFactory() -> *mut c_void {
    guard(ptr::null_mut(), || {
        super::library::start();
        let factory = ComWrapper::new(factory::Factory::new()).to_com_ptr::<IPluginFactory>();
        factory.map_or(ptr::null_mut(), |factory| factory.into_raw().cast())
    })
}

/// Declares the pair of functions that a system's hosts call round their use of the library.
macro_rules! entry_and_exit {
    ($system:meta, $entry:ident($($handle:ty)?), $exit:ident) => {
        #[cfg($system)]
        #[unsafe(no_mangle)]
        extern "system" fn $entry($(_library: $handle)?) -> bool {
            true
        }

        #[cfg($system)]
        #[unsafe(no_mangle)]
        extern "system" fn $exit() -> bool {
            true
        }
    };
}

entry_and_exit!(target_os = "linux", ModuleEntry(*mut c_void), ModuleExit);
entry_and_exit!(target_os = "macos", bundleEntry(*mut c_void), bundleExit);
entry_and_exit!(windows, InitDll(), ExitDll);
