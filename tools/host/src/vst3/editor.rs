//! The editor, in the order of calls that VST3 gives.

use super::{Vst3, check, pointer};
use crate::format::{Editor, Size};
use anyhow::{Context, Result};
use std::ptr;
use vst3::ComPtr;
use vst3::Steinberg::Vst::IEditControllerTrait;
use vst3::Steinberg::*;

pub fn size(rect: &ViewRect) -> Size {
    [rect.right - rect.left, rect.bottom - rect.top].map(|length| length as u32)
}

fn rect([width, height]: Size) -> ViewRect {
    ViewRect {
        left: 0,
        top: 0,
        right: width as i32,
        bottom: height as i32,
    }
}

impl Vst3 {
    fn view(&self) -> Result<&ComPtr<IPlugView>> {
        self.view.as_ref().context("there is no editor")
    }

    /// Offers the editor a key that the host has caught, and returns whether it took it.
    pub fn offer_key(&self, key: char) -> Result<bool> {
        let (unit, code) = match key {
            ' ' => (0, VirtualKeyCodes_::KEY_SPACE),
            '\n' => (0, VirtualKeyCodes_::KEY_RETURN),
            '⌫' => (0, VirtualKeyCodes_::KEY_BACK),
            '←' => (0, VirtualKeyCodes_::KEY_LEFT),
            _ => (key as char16, 0),
        };
        // SAFETY: see the parent module.
        unsafe {
            let result = self.view()?.onKeyDown(unit, code as i16, 0);
            self.view()?.onKeyUp(unit, code as i16, 0);
            Ok(result == kResultTrue)
        }
    }
}

impl Editor for Vst3 {
    fn create(&mut self, scale: Option<f64>) -> Result<Size> {
        // SAFETY: see the parent module.
        unsafe {
            self.view = ComPtr::from_raw(self.controller.createView(c"editor".as_ptr()));
            check(self.view()?.setFrame(pointer(&self.host)), "setFrame")?;
        }
        scale.map_or(Ok(()), |scale| self.set_scale(scale))?;
        self.size()
    }

    unsafe fn attach(&mut self, parent: usize) -> Result<()> {
        let kind = if cfg!(windows) {
            kPlatformTypeHWND
        } else {
            kPlatformTypeX11EmbedWindowID
        };
        // SAFETY: the caller vouches for the window.
        check(
            unsafe { self.view()?.attached(parent as *mut _, kind) },
            "attached",
        )
    }

    fn size(&mut self) -> Result<Size> {
        let mut found = rect([0; 2]);
        // SAFETY: see the parent module.
        check(unsafe { self.view()?.getSize(&mut found) }, "getSize")?;
        Ok(size(&found))
    }

    fn set_scale(&mut self, scale: f64) -> Result<()> {
        let support = self.view()?.cast::<IPlugViewContentScaleSupport>();
        // SAFETY: see the parent module.
        let result = unsafe {
            support
                .context("it takes no scale")?
                .setContentScaleFactor(scale as f32)
        };
        check(result, "setContentScaleFactor")
    }

    fn resize(&mut self, wanted: Size) -> Result<Size> {
        let (view, mut fitted) = (self.view()?, rect(wanted));
        // SAFETY: see the parent module.
        unsafe {
            check(view.canResize(), "canResize")?;
            check(view.checkSizeConstraint(&mut fitted), "checkSizeConstraint")?;
            check(view.onSize(&mut fitted), "onSize")?;
        }
        Ok(size(&fitted))
    }

    fn destroy(&mut self) -> Result<()> {
        let view = self.view.take().context("there is no editor")?;
        // SAFETY: see the parent module. A view that was never attached refuses the first.
        unsafe {
            view.removed();
            check(view.setFrame(ptr::null_mut()), "setFrame")
        }
    }
}
