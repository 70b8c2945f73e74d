//! Lays a figure out with plotters.

use super::image::{SCALE, shade};
use super::{Axis, Colour, Curve, Figure, Panel, Sonogram, Stroke};
use anyhow::{Result, anyhow};
use plotters::coord::Shift;
use plotters::element::DashedPathElement;
use plotters::prelude::*;
use plotters::style::register_font;
use std::sync::LazyLock;

type Area<'a> = DrawingArea<BitMapBackend<'a>, Shift>;

const FONT: &str = "sans-serif";

/// Lengths in the saved image's pixels.
const Y_LABELS: i32 = 62;
const X_LABELS: i32 = 42;
const COLOUR_BAR: i32 = 88;
const LEGEND_ROW: i32 = 20;
const SWATCH: i32 = 26;

/// The figure as RGB bytes, [`SCALE`] times as large as `size` each way.
pub(super) fn figure(figure: &Figure, rows: usize, size: (u32, u32)) -> Result<Vec<u8>> {
    // A font of our own makes the figures the same on every machine.
    static LOADED: LazyLock<bool> = LazyLock::new(|| {
        register_font(FONT, FontStyle::Normal, epaint_default_fonts::UBUNTU_LIGHT).is_ok()
    });
    LOADED.then_some(()).ok_or(anyhow!("the font is invalid"))?;

    let size = (size.0 * SCALE as u32, size.1 * SCALE as u32);
    let mut pixels = vec![u8::MAX; 3 * size.0 as usize * size.1 as usize];
    {
        let root = BitMapBackend::with_buffer(&mut pixels, size).into_drawing_area();
        let areas = (root.margin(0, 0, 8 * SCALE, 0)).split_evenly((rows, figure.columns));
        for (area, row) in (areas.chunks(figure.columns)).zip(figure.panels.chunks(figure.columns))
        {
            // Panels side by side keep their axes level, however long their legends.
            let headers = (area.iter().zip(row)).map(|(area, panel)| header(area, panel));
            let header = headers.collect::<Result<Vec<_>>>()?.into_iter().max();
            for (area, panel) in area.iter().zip(row) {
                axes(&area.margin(header.unwrap_or(0), 8 * SCALE, 0, 0), panel)?;
            }
        }
    }
    Ok(pixels)
}

fn text(pixels: i32) -> TextStyle<'static> {
    (FONT, pixels * SCALE).into()
}

/// Draws the title and the legend, and returns the height that they take.
fn header(area: &Area, panel: &Panel) -> Result<i32> {
    let (left, right) = (Y_LABELS * SCALE, area.dim_in_pixel().0 as i32);
    // The font has one weight, so a second strike makes it bold.
    for strike in 0..2 {
        area.draw_text(&panel.title, &text(19), (left + strike, 12 * SCALE))?;
    }
    let (mut x, mut y) = (right, 16 * SCALE);
    for curve in panel.curves.iter().filter(|curve| !curve.label.is_empty()) {
        let label_x = (SWATCH + 6) * SCALE;
        let width = label_x + area.estimate_text_size(&curve.label, &text(16))?.0 as i32;
        if x + width > right {
            (x, y) = (left, y + LEGEND_ROW * SCALE);
        }
        let middle = y + 8 * SCALE;
        let swatch = match curve.stroke {
            Stroke::Dots => vec![(x + SWATCH * SCALE / 2, middle)],
            _ => vec![(x, middle), (x + SWATCH * SCALE, middle)],
        };
        if panel.sonogram.is_some() {
            let corners = [(x - 2, y), (x + SWATCH * SCALE + 2, y + 16 * SCALE)];
            area.draw(&Rectangle::new(corners, shade(0.0).filled()))?;
        }
        stroke(area, curve, swatch)?;
        area.draw_text(&curve.label, &text(16), (x + label_x, y + 2 * SCALE))?;
        x += width + 16 * SCALE;
    }
    Ok(y + (LEGEND_ROW + 6) * SCALE)
}

fn axes(area: &Area, panel: &Panel) -> Result<()> {
    let right = panel.sonogram.as_ref().map_or(24, |_| COLOUR_BAR + 12);
    let mut chart = ChartBuilder::on(area)
        .margin_right(right * SCALE)
        .x_label_area_size(X_LABELS * SCALE)
        .y_label_area_size(Y_LABELS * SCALE)
        .build_cartesian_2d(panel.x.clone(), panel.y.clone())?;
    let (width, height) = chart.plotting_area().dim_in_pixel();
    (chart.configure_mesh())
        .x_labels(width as usize / (42 * SCALE) as usize)
        .y_labels(height as usize / (24 * SCALE) as usize)
        .max_light_lines(0)
        .bold_line_style(Colour(225, 225, 225).stroke_width(2))
        .axis_style(BLACK.stroke_width(2))
        .set_all_tick_mark_size(4 * SCALE)
        .label_style(text(16))
        .axis_desc_style(text(17))
        .x_desc(&panel.x.label)
        .y_desc(&panel.y.label)
        .draw()?;

    let plot = chart.plotting_area().strip_coord_spec();
    if let Some(sonogram) = &panel.sonogram {
        paint(&plot, |across, up| {
            let level = sonogram.level_at(panel.x.value_at(across), panel.y.value_at(up));
            level.map_or(0.0, |level| sonogram.levels.part_of(level))
        })?;
        colour_bar(area, sonogram)?;
    }
    let origin = area.get_base_pixel();
    for curve in &panel.curves {
        for run in (curve.points).split(|&(x, y)| !panel.x.holds(x) || y.is_nan()) {
            let pixels = run.iter().map(|point| chart.backend_coord(point));
            let pixels = pixels.map(|(x, y)| (x - origin.0, y - origin.1));
            stroke(area, curve, pixels.collect())?;
        }
    }
    Ok(())
}

fn colour_bar(area: &Area, sonogram: &Sonogram) -> Result<()> {
    let mut bar = ChartBuilder::on(area)
        .margin_left(area.dim_in_pixel().0 as i32 - COLOUR_BAR * SCALE)
        .margin_right(20 * SCALE)
        .margin_bottom(X_LABELS * SCALE)
        .right_y_label_area_size((COLOUR_BAR - 34) * SCALE)
        .build_cartesian_2d(Axis::new("", 0.0..1.0), sonogram.levels.clone())?;
    (bar.configure_mesh())
        .disable_mesh()
        .y_labels(8)
        .label_style(text(15))
        .y_desc(&sonogram.levels.label)
        .draw()?;
    paint(&bar.plotting_area().strip_coord_spec(), |_, up| up)
}

/// Shades every pixel by `level`, which takes a place in the area. All three run from 0 to 1.
fn paint(area: &Area, level: impl Fn(f64, f64) -> f64) -> Result<()> {
    let (width, height) = area.dim_in_pixel();
    for (x, y) in (0..width).flat_map(|x| (0..height).map(move |y| (x, y))) {
        let across = (f64::from(x) + 0.5) / f64::from(width);
        let up = 1.0 - (f64::from(y) + 0.5) / f64::from(height);
        area.draw_pixel((x as i32, y as i32), &shade(level(across, up)))?;
    }
    Ok(())
}

fn stroke(area: &Area, curve: &Curve, mut pixels: Vec<(i32, i32)>) -> Result<()> {
    pixels.dedup();
    let pen = |pixels: i32| curve.colour.stroke_width((pixels * SCALE) as u32);
    match curve.stroke {
        // One path would grow a spike at every sharp corner.
        Stroke::Solid | Stroke::Thin => {
            let width = if matches!(curve.stroke, Stroke::Thin) {
                1
            } else {
                2
            };
            for pair in pixels.windows(2) {
                area.draw(&PathElement::new(pair, pen(width)))?;
                area.draw(&Circle::new(
                    pair[1],
                    width * SCALE / 2,
                    curve.colour.filled(),
                ))?;
            }
        }
        Stroke::Dashed => {
            let pen = curve.colour.stroke_width(SCALE as u32 + 1);
            area.draw(&DashedPathElement::new(pixels, 6 * SCALE, 4 * SCALE, pen))?;
        }
        Stroke::Dots => {
            for pixel in pixels {
                area.draw(&Circle::new(pixel, 7 * SCALE / 2, curve.colour.filled()))?;
            }
        }
    }
    Ok(())
}
