//! From a large drawing to a small, smooth PNG file.

use super::{AMBER, Colour, FAD, FIR, GREEN, PURPLE, THEORY};
use anyhow::Result;
use plotters::style::colors::colormaps::ViridisRGB;
use std::collections::HashMap;

/// Plotters does not smooth thick lines, so figures are drawn this much larger and then shrunk.
pub(super) const SCALE: i32 = 2;

const SHADES: u8 = 64;
const TINTS: u8 = 16;

/// A sonogram's colour for a level from 0 to 1: viridis, whose lightness rises evenly.
pub(super) fn shade(level: f64) -> Colour {
    ViridisRGB::get_color(if level > 0.0 { level.min(1.0) } else { 0.0 })
}

/// The sonograms' shades, and each ink on its way to white.
fn palette() -> Vec<[u8; 3]> {
    let part = |step: u8, steps: u8| f64::from(step) / f64::from(steps - 1);
    let shades = (0..SHADES).map(|step| shade(part(step, SHADES)));
    let mut palette: Vec<_> = shades.map(|Colour(r, g, b)| [r, g, b]).collect();
    for Colour(r, g, b) in [THEORY, FAD, FIR, GREEN, PURPLE, AMBER, shade(0.0)] {
        palette.extend((0..TINTS).map(|step| {
            [r, g, b].map(|ink| ink + (f64::from(u8::MAX - ink) * part(step, TINTS)) as u8)
        }));
    }
    palette
}

/// Shrinks RGB bytes by [`SCALE`] to `size`. Indexed colour takes a third of the room of RGB.
pub(super) fn encode(large: &[u8], size: (u32, u32)) -> Result<Vec<u8>> {
    let (width, height, scale) = (size.0 as usize, size.1 as usize, SCALE as usize);
    let (large, palette) = (large.as_chunks::<3>().0, palette());
    let mut nearest = HashMap::new();
    let mut indices = Vec::with_capacity(width * height);
    for (y, x) in (0..height).flat_map(|y| (0..width).map(move |x| (y, x))) {
        let block = (0..scale * scale)
            .map(|n| large[((y * scale + n / scale) * width + x) * scale + n % scale]);
        let mean = [0, 1, 2].map(|channel| {
            let sum: i32 = block.clone().map(|pixel| i32::from(pixel[channel])).sum();
            sum / (SCALE * SCALE)
        });
        let distance = |&index: &usize| -> i32 {
            let errors = (mean.iter().zip(palette[index])).map(|(a, b)| a - i32::from(b));
            errors.map(|error| error * error).sum()
        };
        let search = || (0..palette.len()).min_by_key(distance).unwrap_or(0) as u8;
        indices.push(*nearest.entry(mean).or_insert_with(search));
    }

    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, size.0, size.1);
    encoder.set_color(png::ColorType::Indexed);
    encoder.set_palette(palette.as_flattened());
    encoder.set_compression(png::Compression::High);
    let mut writer = encoder.write_header()?;
    writer.write_image_data(&indices)?;
    writer.finish()?;
    Ok(file)
}
