//! Draws egui's shapes with OpenGL.
//!
//! Plugins share a thread on Windows and macOS, and a call goes to whichever context is current
//! there. So each call here, the last one too, is made with this window's.

use baseview::WindowContext;
use baseview::gl::GlContext;
use egui::{ClippedPrimitive, TexturesDelta};
use egui_glow::glow;
use std::error::Error;
use std::sync::Arc;

pub struct Painter {
    glow: egui_glow::Painter,
    context: GlContext,
}

impl Painter {
    pub fn new(window: &WindowContext) -> Result<Self, Box<dyn Error>> {
        let context = window.gl_context().ok_or("the window has no OpenGL")?;
        let glow = while_current(&context, || {
            // SAFETY: the functions are those of the current context.
            let functions = unsafe {
                glow::Context::from_loader_function_cstr(|name| context.get_proc_address(name))
            };
            egui_glow::Painter::new(Arc::new(functions), "", None, true)
        })??;
        Ok(Self { glow, context })
    }

    pub fn max_texture_side(&self) -> usize {
        self.glow.max_texture_side()
    }

    pub fn paint(
        &mut self,
        pixels: [u32; 2],
        pixels_per_point: f32,
        shapes: &[ClippedPrimitive],
        textures: &mut TexturesDelta,
    ) -> Result<(), baseview::Error> {
        while_current(&self.context, || {
            self.glow.clear(pixels, [0.0, 0.0, 0.0, 1.0]);
            (self.glow).paint_and_update_textures(pixels, pixels_per_point, shapes, textures);
            self.context.swap_buffers()
        })?
    }
}

impl Drop for Painter {
    fn drop(&mut self) {
        // It fails if the window has gone. The context then takes its objects with it.
        _ = while_current(&self.context, || self.glow.destroy());
    }
}

fn while_current<T>(context: &GlContext, work: impl FnOnce() -> T) -> Result<T, baseview::Error> {
    // SAFETY: a context cannot leave the thread that made it, so it is current on no other.
    unsafe {
        context.make_current()?;
        let result = work();
        context.make_not_current()?;
        Ok(result)
    }
}
