//! Places in an editor of the default size.

pub const SIZE: [u32; 2] = [1080, 672];
pub const RING: [f64; 2] = [540.0, 202.0];
/// The radius at which the ring's pointers run.
pub const RIM: f64 = 128.0;
pub const MIX: [i16; 2] = [924, 442];
pub const DELAY: [i16; 2] = [68, 442];
pub const DELAY_VALUE: [i16; 2] = [68, 489];
pub const DELAY_SYNC: [i16; 2] = [68, 516];
pub const PING_PONG: [i16; 2] = [795, 442];
pub const FREEZE: [i16; 2] = [795, 516];
pub const MIX_LOCK: [i16; 2] = [1028, 371];
pub const PRESET: [i16; 2] = [202, 28];
pub const NEXT_PRESET: [i16; 2] = [304, 28];
pub const SAVE: [i16; 2] = [347, 28];
pub const UNDO: [i16; 2] = [726, 28];
pub const REDO: [i16; 2] = [762, 28];
pub const SLOT_A: [i16; 2] = [813, 28];
pub const SLOT_B: [i16; 2] = [847, 28];
/// Only in the standalone app.
pub const PHRASE: [i16; 2] = [418, 328];
pub const BACKGROUND: [i16; 2] = [700, 655];
pub const GRIP: [i16; 2] = [1073, 665];
pub const AWAY: [i16; 2] = [i16::MAX; 2];

// In the preset browser.
pub const THIRD_ROW: [i16; 2] = [400, 167];
pub const SAVE_AS: [i16; 2] = [146, 583];
pub const RENAME: [i16; 2] = [245, 583];
pub const DELETE: [i16; 2] = [344, 583];
pub const COPY: [i16; 2] = [443, 583];
pub const PASTE: [i16; 2] = [542, 583];

pub const PANEL: [u8; 3] = [0x1c, 0x20, 0x27];
/// Pixels: one that Mix's arc covers from 83 % up, and one within the field for typing Delay.
pub const MIX_AT_THREE: [u32; 2] = [958, 442];
pub const DELAY_FIELD: [u32; 2] = [24, 489];
/// A pixel that has a panel's colour only under the menu of Delay's note lengths.
pub const MENU_EDGE: [u32; 2] = [200, 290];
/// Pixels that have a panel's colour under the browser alone, and under it or a preset's dialog.
pub const BROWSER_EDGE: [u32; 2] = [93, 90];
pub const DIALOG_EDGE: [u32; 2] = [300, 352];
