//! The editor in a VST3 host.
//!
//! On Linux the window has a thread of its own, and the host may only be called from its UI thread.
//! So a timer on the host's run loop collects what the window wants. Elsewhere the two are one.

use super::Shared;
use super::keys::Held;
use crate::bridge::lock;
use crate::plugin::layer::guard;
use crate::plugin::layer::sizing::Size;
use crate::plugin::layer::view::{self, Frame, View};
use crate::plugin::layer::window::Window;
use std::ffi::{CStr, c_void};
use std::ptr;
use std::sync::atomic::{AtomicPtr, Ordering};
use std::sync::{Arc, Mutex, Weak};
use vst3::Steinberg::Linux::{IRunLoop, IRunLoopTrait, ITimerHandler, ITimerHandlerTrait};
use vst3::Steinberg::*;
use vst3::{Class, ComPtr, ComRef, ComWrapper};

const TICK_MS: u64 = 16;

const PLATFORM: FIDString = if cfg!(target_os = "macos") {
    kPlatformTypeNSView
} else if cfg!(windows) {
    kPlatformTypeHWND
} else {
    kPlatformTypeX11EmbedWindowID
};

pub fn create(shared: &Arc<Shared>) -> Option<ComPtr<IPlugView>> {
    Window::is_supported().then_some(())?;
    let editor = Arc::new_cyclic(|this: &Weak<Editor>| Editor {
        view: View::new(shared.instance.clone(), this.clone()),
        shared: shared.clone(),
        interface: AtomicPtr::default(),
        frame: Mutex::default(),
        timer: Mutex::default(),
        held: Mutex::default(),
    });
    editor.view.prepare();
    let interface = ComWrapper::new(PlugView(editor.clone())).to_com_ptr::<IPlugView>()?;
    (editor.interface).store(interface.as_ptr(), Ordering::Relaxed);
    Some(interface)
}

struct Editor {
    view: View,
    shared: Arc<Shared>,
    /// The pointer by which the host knows this editor, or null once it has let go.
    interface: AtomicPtr<IPlugView>,
    frame: Mutex<Option<ComPtr<IPlugFrame>>>,
    timer: Mutex<Option<Timer>>,
    held: Mutex<Held>,
}

impl Frame for Editor {
    fn resize(&self, size: Size) -> bool {
        let (frame, view) = (
            lock(&self.frame).clone(),
            self.interface.load(Ordering::Relaxed),
        );
        let frame = frame.filter(|_| !view.is_null());
        // SAFETY: the host's contract.
        frame.is_some_and(|frame| unsafe { frame.resizeView(view, &mut rect(size)) } == kResultOk)
    }

    fn wake(&self) {
        if !cfg!(target_os = "linux") {
            self.view.serve();
        }
    }

    fn edited(&self) {
        if !cfg!(target_os = "linux") {
            self.shared.deliver_edits();
        }
    }
}

impl Editor {
    /// Runs the timer while there is both a window and a frame, and only on Linux. Elsewhere the window
    /// hands its edits over itself, and might do so in the middle of the timer's.
    fn update_timer(self: &Arc<Self>) {
        let is_needed = cfg!(target_os = "linux") && self.view.is_open();
        let frame = lock(&self.frame).clone().filter(|_| is_needed);
        let running = lock(&self.timer).take();
        drop(running);
        let timer = frame.and_then(|frame| Timer::start(frame.cast()?, Arc::downgrade(self)));
        *lock(&self.timer) = timer;
    }

    fn close(self: &Arc<Self>) -> bool {
        let was_open = self.view.close();
        self.update_timer();
        self.shared.deliver_edits();
        was_open
    }
}

/// Ticks on the host's run loop until it is dropped.
struct Timer {
    run_loop: ComPtr<IRunLoop>,
    handler: ComPtr<ITimerHandler>,
}

impl Timer {
    fn start(run_loop: ComPtr<IRunLoop>, editor: Weak<Editor>) -> Option<Self> {
        let handler = ComWrapper::new(Tick(editor)).to_com_ptr::<ITimerHandler>()?;
        // SAFETY: the host's contract. The handler lives until it has been taken off again.
        let result = unsafe { run_loop.registerTimer(handler.as_ptr(), TICK_MS) };
        (result == kResultOk).then(|| Self { run_loop, handler })
    }
}

impl Drop for Timer {
    fn drop(&mut self) {
        // SAFETY: the host's contract.
        unsafe { self.run_loop.unregisterTimer(self.handler.as_ptr()) };
    }
}

struct Tick(Weak<Editor>);

impl Class for Tick {
    type Interfaces = (ITimerHandler,);
}

impl ITimerHandlerTrait for Tick {
    unsafe fn onTimer(&self) {
        // The host may take the timer off within this call, so `self` is not used again.
        let Some(editor) = self.0.upgrade() else {
            return;
        };
        guard((), move || {
            editor.shared.deliver_edits();
            editor.view.serve();
        });
    }
}

struct PlugView(Arc<Editor>);

impl Class for PlugView {
    type Interfaces = (IPlugView, IPlugViewContentScaleSupport);
}

impl Drop for PlugView {
    fn drop(&mut self) {
        self.0.interface.store(ptr::null_mut(), Ordering::Relaxed);
        guard(false, || self.0.close());
    }
}

impl PlugView {
    /// Does `work`, and gives VST3's word for whether it succeeded.
    fn answer(&self, work: impl FnOnce(&Arc<Editor>) -> Option<bool>) -> tresult {
        let editor = self.0.clone();
        match guard(Some(false), move || work(&editor)) {
            Some(true) => kResultOk,
            Some(false) => kResultFalse,
            None => kInvalidArgument,
        }
    }

    fn offer_key(&self, unit: char16, code: int16, modifiers: int16, pressed: bool) -> tresult {
        self.answer(|editor| {
            let event = lock(&editor.held).event(unit, code, modifiers, pressed);
            Some(editor.view.offer_key(event))
        })
    }
}

fn rect([width, height]: Size) -> ViewRect {
    ViewRect {
        left: 0,
        top: 0,
        right: width as int32,
        bottom: height as int32,
    }
}

fn size(rect: &ViewRect) -> Size {
    let length = |from: int32, to: int32| to.saturating_sub(from).max(0) as u32;
    [length(rect.left, rect.right), length(rect.top, rect.bottom)]
}

impl IPlugViewTrait for PlugView {
    unsafe fn isPlatformTypeSupported(&self, kind: FIDString) -> tresult {
        // SAFETY: the host's contract, and the constant is a C string.
        self.answer(|_| unsafe { Some(CStr::from_ptr(kind.as_ref()?) == CStr::from_ptr(PLATFORM)) })
    }

    unsafe fn attached(&self, parent: *mut c_void, kind: FIDString) -> tresult {
        // SAFETY: the host's contract.
        let is_supported = unsafe { self.isPlatformTypeSupported(kind) } == kResultOk;
        self.answer(|editor| {
            let parent = view::parent(parent).filter(|_| is_supported)?;
            // Ardour takes the size that it finds after this call as the least that it allows.
            if cfg!(target_os = "linux") && editor.shared.is_in_ardour.load(Ordering::Relaxed) {
                editor.view.start_small();
            }
            if !editor.view.open(Some(parent)) {
                return Some(false);
            }
            if !editor.view.show() {
                editor.close();
                return Some(false);
            }
            editor.update_timer();
            if cfg!(target_os = "linux") && lock(&editor.timer).is_none() {
                nice_plug::nice_warn!(
                    "The host has no run loop, so it hears of edits only on closing"
                );
            }
            // The scale may have changed since the host asked for the size.
            editor.view.ask_for_room();
            Some(true)
        })
    }

    unsafe fn removed(&self) -> tresult {
        self.answer(|editor| Some(editor.close()))
    }

    unsafe fn getSize(&self, place: *mut ViewRect) -> tresult {
        self.answer(|editor| {
            // SAFETY: the host's contract.
            *unsafe { place.as_mut() }? = rect(editor.view.size());
            Some(true)
        })
    }

    unsafe fn onSize(&self, new: *mut ViewRect) -> tresult {
        // SAFETY: the host's contract.
        self.answer(|editor| Some(editor.view.set_size(size(unsafe { new.as_ref() }?))))
    }

    unsafe fn checkSizeConstraint(&self, wanted: *mut ViewRect) -> tresult {
        self.answer(|editor| {
            // SAFETY: the host's contract.
            let wanted = unsafe { wanted.as_mut() }?;
            let fitted = editor.view.fit(size(wanted));
            wanted.right = wanted.left.saturating_add_unsigned(fitted[0]);
            wanted.bottom = wanted.top.saturating_add_unsigned(fitted[1]);
            Some(true)
        })
    }

    unsafe fn setFrame(&self, frame: *mut IPlugFrame) -> tresult {
        // SAFETY: the host's contract.
        let frame = unsafe { ComRef::from_raw(frame) }.map(|frame| frame.to_com_ptr());
        self.answer(|editor| {
            let _released_after_the_timer = std::mem::replace(&mut *lock(&editor.frame), frame);
            editor.update_timer();
            Some(true)
        })
    }

    unsafe fn canResize(&self) -> tresult {
        kResultTrue
    }

    // The window gets the wheel from the system.
    unsafe fn onWheel(&self, _distance: f32) -> tresult {
        kResultFalse
    }

    unsafe fn onKeyDown(&self, unit: char16, code: int16, modifiers: int16) -> tresult {
        self.offer_key(unit, code, modifiers, true)
    }

    unsafe fn onKeyUp(&self, unit: char16, code: int16, modifiers: int16) -> tresult {
        self.offer_key(unit, code, modifiers, false)
    }

    unsafe fn onFocus(&self, _has_focus: TBool) -> tresult {
        kNotImplemented
    }
}

impl IPlugViewContentScaleSupportTrait for PlugView {
    unsafe fn setContentScaleFactor(&self, scale: f32) -> tresult {
        self.answer(|editor| Some(editor.view.set_scale(scale.into())))
    }
}
