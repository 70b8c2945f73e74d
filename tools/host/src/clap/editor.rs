//! The editor, in the order of calls that CLAP gives.

use super::{Clap, extension};
use crate::format::{Editor, Size};
use anyhow::{Context, Result, ensure};
use clack_extensions::gui::{GuiApiType, GuiConfiguration, GuiSize, PluginGui, Window};
use clack_host::prelude::*;

impl Clap {
    fn gui(&mut self) -> Result<(PluginGui, PluginMainThreadHandle<'_>)> {
        Ok((extension(&self.instance)?, self.instance.plugin_handle()))
    }
}

fn api() -> Result<GuiApiType<'static>> {
    GuiApiType::default_for_current_platform().context("this system has no windows")
}

impl Editor for Clap {
    fn create(&mut self, scale: Option<f64>) -> Result<Size> {
        let (gui, handle) = self.gui()?;
        let configuration = GuiConfiguration {
            api_type: api()?,
            is_floating: false,
        };
        gui.create(&handle, configuration)?;
        scale.map_or(Ok(()), |scale| self.set_scale(scale))?;
        self.size()
    }

    unsafe fn attach(&mut self, parent: usize) -> Result<()> {
        let (gui, handle) = self.gui()?;
        // SAFETY: the caller vouches for the window.
        unsafe { gui.set_parent(&handle, Window::from_generic_ptr(api()?, parent as *mut _))? };
        Ok(gui.show(&handle)?)
    }

    fn size(&mut self) -> Result<Size> {
        let (gui, handle) = self.gui()?;
        let size = gui.get_size(&handle).context("the editor has no size")?;
        Ok([size.width, size.height])
    }

    fn set_scale(&mut self, scale: f64) -> Result<()> {
        let (gui, handle) = self.gui()?;
        Ok(gui.set_scale(&handle, scale)?)
    }

    fn resize(&mut self, [width, height]: Size) -> Result<Size> {
        let (gui, handle) = self.gui()?;
        ensure!(gui.can_resize(&handle), "the editor has a fixed size");
        let size = gui.adjust_size(&handle, GuiSize { width, height });
        let size = size.context("the editor offers no size")?;
        gui.set_size(&handle, size)?;
        Ok([size.width, size.height])
    }

    fn destroy(&mut self) -> Result<()> {
        let (gui, handle) = self.gui()?;
        gui.destroy(&handle);
        Ok(())
    }
}
