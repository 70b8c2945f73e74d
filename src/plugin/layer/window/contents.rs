//! The editor and all that it takes to draw one frame of it. Nothing here calls the host.

use super::clipboard::{self, Clipboard};
use super::painter::Painter;
use crate::bridge::{Values, feed::Watch};
use crate::editor::keys::Need;
use crate::editor::{App, theme};
use crate::presets::Folder;
use baseview::{MouseCursor, WindowContext};
use egui::accesskit::TreeUpdate;
use egui::{CursorIcon, Event, OutputCommand, Pos2, RawInput, Rect, ViewportCommand, ViewportId};
use nice_plug::nice_warn;
use std::error::Error;
use std::sync::Arc;
use std::time::{Duration, Instant};

/// What the editor wants after a frame.
pub struct Wants {
    pub keys: Need,
    /// In logical pixels.
    pub size: Option<[u32; 2]>,
    pub next_frame: Duration,
    /// The controls, while a screen reader listens.
    pub tree: Option<TreeUpdate>,
}

pub struct Contents {
    pub app: App,
    pub ctx: egui::Context,
    painter: Painter,
    opened: Instant,
    cursor: MouseCursor,
    clipboard: Clipboard,
}

impl Contents {
    pub fn new(
        window: &WindowContext,
        values: Arc<Values>,
        watch: Watch,
    ) -> Result<Self, Box<dyn Error>> {
        let ctx = egui::Context::default();
        theme::install(&ctx);
        Ok(Self {
            painter: Painter::new(window)?,
            app: App::new(values, watch, Folder::of_user(), || Some(clipboard::read())),
            ctx,
            opened: Instant::now(),
            cursor: MouseCursor::Default,
            clipboard: Clipboard::default(),
        })
    }

    pub fn draw(
        &mut self,
        window: &WindowContext,
        events: Vec<Event>,
        pixels_per_point: f32,
    ) -> Result<Wants, baseview::Error> {
        let pixels: [u32; 2] = window.size().physical.into();
        let corner = Pos2::from(pixels.map(|side| side as f32)) / pixels_per_point;
        let mut input = RawInput {
            screen_rect: Some(Rect::from_min_max(Pos2::ZERO, corner)),
            max_texture_side: Some(self.painter.max_texture_side()),
            time: Some(self.opened.elapsed().as_secs_f64()),
            events,
            ..RawInput::default()
        };
        let viewport = input.viewports.entry(ViewportId::ROOT).or_default();
        viewport.native_pixels_per_point = Some(pixels_per_point);
        let mut keys = Need::Nothing;
        let mut output = self.ctx.run_ui(input, |ui| {
            self.app.ui(ui);
            keys = self.app.keys_needed(ui);
        });

        for command in output.platform_output.commands {
            if let OutputCommand::CopyText(text) = command
                && let Err(cause) = self.clipboard.write(text)
            {
                nice_warn!("Fadline cannot write to the clipboard: {cause}");
            }
        }
        let scale = output.pixels_per_point;
        let shapes = self.ctx.tessellate(output.shapes, scale);
        let painted = (self.painter).paint(pixels, scale, &shapes, &mut output.textures_delta);
        output.textures_delta.clear();
        painted?;
        self.show_cursor(window, output.platform_output.cursor_icon)?;

        let viewport = &output.viewport_output[&ViewportId::ROOT];
        let size = |command: &ViewportCommand| match command {
            ViewportCommand::InnerSize(size) => Some([size.x as u32, size.y as u32]),
            _ => None,
        };
        Ok(Wants {
            keys,
            size: viewport.commands.iter().rev().find_map(size),
            next_frame: viewport.repaint_delay,
            tree: output.platform_output.accesskit_update,
        })
    }

    fn show_cursor(
        &mut self,
        window: &WindowContext,
        icon: CursorIcon,
    ) -> Result<(), baseview::Error> {
        let cursor = match icon {
            CursorIcon::Text => MouseCursor::Text,
            CursorIcon::ResizeNwSe => MouseCursor::NwseResize,
            CursorIcon::Grab => MouseCursor::Hand,
            _ => MouseCursor::Default,
        };
        match std::mem::replace(&mut self.cursor, cursor) == cursor {
            true => Ok(()),
            false => window.set_mouse_cursor(cursor),
        }
    }
}
