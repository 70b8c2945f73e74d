//! Places in an editor of the default size.

pub const RING: [f64; 2] = [450.0, 198.0];
pub const MIX: [i16; 2] = [781, 435];
pub const DELAY: [i16; 2] = [61, 435];
pub const DELAY_VALUE: [i16; 2] = [61, 482];
pub const NEXT_PRESET: [i16; 2] = [280, 28];
pub const BACKGROUND: [i16; 2] = [700, 546];
pub const GRIP: [i16; 2] = [893, 553];
pub const AWAY: [i16; 2] = [i16::MAX; 2];
/// Pixels: one that Mix's arc covers from 83 % up, and one within the field for typing Delay.
pub const MIX_AT_THREE: [u32; 2] = [812, 435];
pub const DELAY_FIELD: [u32; 2] = [24, 482];
