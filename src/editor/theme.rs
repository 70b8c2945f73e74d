//! The palette and the type scale.

use super::fonts::MEDIUM;
use crate::effect::{Engine, Settings};
use egui::{Color32, FontFamily, FontId, Stroke};

// Surfaces, from the deepest up.
pub const WELL: Color32 = Color32::from_rgb(0x0b, 0x0d, 0x11);
pub const WINDOW: Color32 = Color32::from_rgb(0x14, 0x17, 0x1c);
pub const PANEL: Color32 = Color32::from_rgb(0x1c, 0x20, 0x27);
pub const RAISED: Color32 = Color32::from_rgb(0x29, 0x2f, 0x38);
pub const HOVERED: Color32 = Color32::from_rgb(0x36, 0x3d, 0x49);
pub const GRID: Color32 = Color32::from_rgb(0x1e, 0x23, 0x2b);

// Ink, from the brightest down.
pub const BRIGHT: Color32 = Color32::WHITE;
pub const TEXT: Color32 = Color32::from_rgb(0xe2, 0xe6, 0xec);
pub const DIM: Color32 = Color32::from_rgb(0xac, 0xb4, 0xc0);
pub const FAINT: Color32 = Color32::from_rgb(0x88, 0x92, 0xa0);
/// For a button that cannot be used.
pub const DISABLED: Color32 = Color32::from_rgb(0x58, 0x60, 0x6d);

// Amber and sky blue stay apart in protanopia, deuteranopia and tritanopia.
pub const FAD: Color32 = Color32::from_rgb(0xff, 0xb2, 0x47);
pub const FIR: Color32 = Color32::from_rgb(0x4f, 0xae, 0xf5);
pub const WARNING: Color32 = Color32::from_rgb(0xff, 0x5c, 0x6c);

pub const PANEL_RADIUS: f32 = 7.0;
pub const BUTTON_RADIUS: f32 = 4.0;

pub fn engine_colour(engine: Engine) -> Color32 {
    match engine {
        Engine::Fad => FAD,
        Engine::Fir => FIR,
    }
}

/// The colour of what is heard. It is neutral when that is neither engine alone.
pub fn accent(settings: &Settings) -> Color32 {
    if settings.bypass {
        FAINT
    } else if settings.difference {
        TEXT
    } else {
        engine_colour(settings.engine)
    }
}

/// A size, in units of the grid, and a weight.
#[derive(Clone, Copy)]
pub struct Type {
    size: f32,
    medium: bool,
}

impl Type {
    /// Axes and captions.
    pub const SMALL: Self = Self::new(12.5, false);
    /// The titles of panels.
    pub const TITLE: Self = Self::new(12.5, true);
    pub const BODY: Self = Self::new(13.0, false);
    pub const VALUE: Self = Self::new(14.5, true);
    pub const LARGE: Self = Self::new(19.0, true);
    pub const DISPLAY: Self = Self::new(28.0, false);

    const fn new(size: f32, medium: bool) -> Self {
        Self { size, medium }
    }

    /// Sizes go in half points, so that dragging the window's corner does not flood the glyph cache.
    pub fn font(self, scale: f32) -> FontId {
        let family = if self.medium {
            MEDIUM
        } else {
            FontFamily::Proportional
        };
        FontId::new((self.size * scale * 2.0).round().max(2.0) / 2.0, family)
    }
}

pub fn install(ctx: &egui::Context) {
    super::fonts::install(ctx);
    ctx.set_theme(egui::Theme::Dark);
    ctx.all_styles_mut(|style| {
        style.animation_time = 0.0;
        style.visuals.text_cursor.blink = false;
        style.visuals.text_cursor.stroke = Stroke::new(1.0, TEXT);
        style.visuals.selection.bg_fill = DISABLED;
        style.visuals.selection.stroke = Stroke::new(1.0, BRIGHT);
    });
    ctx.options_mut(|options| {
        options.zoom_with_keyboard = false;
        options.quit_shortcuts.clear();
        options.input_options.surrender_focus_on = egui::SurrenderFocusOn::Presses;
    });
}
