//! Labelled figures for the docs: a grid of panels, each with curves, a sonogram, or both.
//!
//! ```
//! use fadline_lab::plot::{Axis, Curve, FAD, Figure, Panel};
//!
//! let x = Axis::new("Cells", 10.0..1e6).log();
//! let y = Axis::new("Time (ns)", 0.0..20.0);
//! let curve = Curve::new("FAD", FAD, [(16.0, 12.0), (65_536.0, 9.0)]);
//! let panel = Panel::new("The cost of one sample", x, y).curve(curve);
//! # let folder = tempfile::tempdir()?;
//! Figure::new(1, [panel]).save(&folder.path().join("cost.png"))?;
//! # anyhow::Ok(())
//! ```

mod axis;
mod draw;
mod image;

pub use axis::Axis;
pub use plotters::style::RGBColor as Colour;

use anyhow::{Context, Result};
use std::path::Path;

// The inks are Okabe and Ito's, which stay distinct under the common kinds of colour blindness.

/// The FAD line's colour in every figure.
pub const FAD: Colour = Colour(213, 94, 0);
/// The FIR line's colour in every figure.
pub const FIR: Colour = Colour(0, 114, 178);
/// For formulas and other references.
pub const THEORY: Colour = Colour(0, 0, 0);
pub const GREEN: Colour = Colour(0, 158, 115);
pub const PURPLE: Colour = Colour(204, 121, 167);
pub const AMBER: Colour = Colour(230, 159, 0);
pub const GREY: Colour = Colour(150, 150, 150);
/// For a reference drawn over a sonogram.
pub const WHITE: Colour = Colour(255, 255, 255);

const WIDTH_PIXELS: u32 = 1100;

/// Panels in a grid, filled row by row.
pub struct Figure {
    columns: usize,
    panels: Vec<Panel>,
    row_pixels: u32,
}

impl Figure {
    pub fn new(columns: usize, panels: impl IntoIterator<Item = Panel>) -> Self {
        Self {
            columns,
            panels: panels.into_iter().collect(),
            row_pixels: 380,
        }
    }

    /// Sets the height of each row.
    pub fn row_pixels(self, row_pixels: u32) -> Self {
        Self { row_pixels, ..self }
    }

    /// Writes a PNG file, and makes its folder if need be.
    pub fn save(&self, path: &Path) -> Result<()> {
        let save = || -> Result<()> {
            let rows = self.panels.len().div_ceil(self.columns);
            let size = (WIDTH_PIXELS, rows as u32 * self.row_pixels);
            let png = image::encode(&draw::figure(self, rows, size)?, size)?;
            std::fs::create_dir_all(path.parent().unwrap_or(path))?;
            Ok(std::fs::write(path, png)?)
        };
        save().with_context(|| format!("cannot draw {}", path.display()))
    }
}

/// One pair of axes, under a title and a legend.
pub struct Panel {
    title: String,
    x: Axis,
    y: Axis,
    curves: Vec<Curve>,
    sonogram: Option<Sonogram>,
}

impl Panel {
    pub fn new(title: impl Into<String>, x: Axis, y: Axis) -> Self {
        Self {
            title: title.into(),
            x,
            y,
            curves: Vec::new(),
            sonogram: None,
        }
    }

    /// Adds a curve over the earlier ones.
    pub fn curve(self, curve: Curve) -> Self {
        self.curves([curve])
    }

    pub fn curves(mut self, curves: impl IntoIterator<Item = Curve>) -> Self {
        self.curves.extend(curves);
        self
    }

    /// Paints a sonogram under the curves, with its colour bar at the side.
    pub fn sonogram(self, sonogram: Sonogram) -> Self {
        let sonogram = Some(sonogram);
        Self { sonogram, ..self }
    }
}

/// Points in the axes' units. A NaN, or a point beyond the x axis, leaves a gap. A point beyond the
/// y axis is drawn at its end.
pub struct Curve {
    label: String,
    colour: Colour,
    points: Vec<(f64, f64)>,
    stroke: Stroke,
}

#[derive(Clone, Copy)]
enum Stroke {
    Solid,
    Thin,
    Dashed,
    Dots,
}

impl Curve {
    /// A solid line. An empty `label` keeps it out of the legend.
    pub fn new(
        label: impl Into<String>,
        colour: Colour,
        points: impl IntoIterator<Item = (f64, f64)>,
    ) -> Self {
        Self {
            label: label.into(),
            colour,
            points: points.into_iter().collect(),
            stroke: Stroke::Solid,
        }
    }

    /// For waveforms and spectra, which have more points than pixels.
    pub fn thin(self) -> Self {
        self.with(Stroke::Thin)
    }

    pub fn dashed(self) -> Self {
        self.with(Stroke::Dashed)
    }

    /// Marks the points and does not join them.
    pub fn dots(self) -> Self {
        self.with(Stroke::Dots)
    }

    fn with(self, stroke: Stroke) -> Self {
        Self { stroke, ..self }
    }
}

/// Levels on an even grid: `columns[i][j]` lies at x = `first_x` + i × `step_x`, y = j × `step_y`.
pub struct Sonogram {
    pub columns: Vec<Vec<f64>>,
    pub first_x: f64,
    pub step_x: f64,
    pub step_y: f64,
    /// The colour bar's label and range.
    pub levels: Axis,
}

impl Sonogram {
    /// The level at the nearest point of the grid.
    fn level_at(&self, x: f64, y: f64) -> Option<f64> {
        let column = ((x - self.first_x) / self.step_x).round() as usize;
        let column = self.columns.get(column).or(self.columns.last())?;
        column.get((y / self.step_y).round() as usize).copied()
    }
}
