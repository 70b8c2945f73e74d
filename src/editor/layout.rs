//! Where everything lies, on a grid of 900 by 560 with margins of 12 and gutters of 8.

use egui::{Rect, Vec2, pos2, vec2};

pub const SIZE: Vec2 = vec2(900.0, 560.0);

pub const fn rect(x: f32, y: f32, width: f32, height: f32) -> Rect {
    Rect::from_min_max(pos2(x, y), pos2(x + width, y + height))
}

// The header and the views share three columns.
pub const NAME: Rect = rect(12.0, 14.0, 76.0, 28.0);
pub const PRESETS: Rect = rect(92.0, 14.0, 200.0, 28.0);
pub const ENGINE: Rect = rect(300.0, 8.0, 300.0, 40.0);
pub const DIFFERENCE: Rect = rect(608.0, 14.0, 80.0, 28.0);
pub const QUALITY: Rect = rect(696.0, 14.0, 120.0, 28.0);
pub const BYPASS: Rect = rect(824.0, 14.0, 64.0, 28.0);

pub const DELAY_TRACE: Rect = rect(12.0, 56.0, 280.0, 138.0);
pub const PITCH_TRACE: Rect = rect(12.0, 202.0, 280.0, 138.0);
pub const RING: Rect = rect(300.0, 56.0, 300.0, 284.0);
pub const COMB: Rect = rect(608.0, 56.0, 280.0, 200.0);
pub const METERS: Rect = rect(608.0, 264.0, 280.0, 76.0);

pub const TIME: Rect = rect(12.0, 348.0, 184.0, 184.0);
pub const SWEEP: Rect = rect(204.0, 348.0, 356.0, 184.0);
pub const LOOP: Rect = rect(568.0, 348.0, 156.0, 184.0);
pub const OUTPUT: Rect = rect(732.0, 348.0, 156.0, 184.0);

pub const HINT: Rect = rect(22.0, 532.0, 850.0, 28.0);

/// Where a panel's title starts, from the panel's corner.
pub const TITLE_OFFSET: Vec2 = vec2(10.0, 15.0);
