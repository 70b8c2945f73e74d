//! The LFO's shapes, as a grid of pictures.

use super::{Surface, buttons};
use crate::editor::theme;
use crate::effect::parameters::SHAPE;
use crate::effect::{Choice, Shape};
use egui::{Rect, vec2};
use std::f32::consts::TAU;

const COLUMNS: usize = 4;

pub fn picker(surface: &mut Surface, rect: Rect) {
    let canvas = surface.canvas_for(SHAPE);
    canvas.fill(rect, theme::BUTTON_RADIUS, theme::RAISED);
    let size = rect.size() / vec2(COLUMNS as f32, Shape::ALL.len().div_ceil(COLUMNS) as f32);
    for (index, &shape) in Shape::ALL.iter().enumerate() {
        // The second row is one short, and stands centred.
        let (row, column) = ((index / COLUMNS) as f32, (index % COLUMNS) as f32);
        let cell = Rect::from_min_size(rect.min + size * vec2(column + row / 2.0, row), size);
        let ink = buttons::cell(surface, cell, SHAPE, index, hint(shape));
        let place = |(x, y): (f32, f32)| cell.center() + vec2(16.0 * (x - 0.5), -5.0 * y);
        canvas.path(outline(shape).into_iter().map(place), 1.3, ink);
    }
}

fn hint(shape: Shape) -> &'static str {
    match shape {
        Shape::Sine => "Sine: a smooth sweep.",
        Shape::Triangle => "Triangle: two steady detunings in turn, as in a synth chorus.",
        Shape::Exponential => {
            "Exponential: a triangle in octaves, so a flanger's notches move evenly."
        }
        Shape::Square => "Square: FAD leaps by steady intervals, where FIR only chirps.",
        Shape::RampUp => "Ramp Up: the delay lengthens, then snaps back.",
        Shape::RampDown => "Ramp Down: the delay shortens, then snaps back.",
        Shape::Random => "Random: a walk between random delays, two a cycle.",
    }
}

/// A sketch of one cycle, with x from 0 to 1 and y from −1 to 1.
#[rustfmt::skip]
fn outline(shape: Shape) -> Vec<(f32, f32)> {
    let curve = |y: fn(f32) -> f32| (0..=20).map(|i| i as f32 / 20.0).map(|x| (x, y(x))).collect();
    match shape {
        Shape::Sine => curve(|x| (TAU * x).sin()),
        Shape::Triangle => vec![(0.0, 0.0), (0.25, 1.0), (0.75, -1.0), (1.0, 0.0)],
        Shape::Exponential => curve(|x| 2.2 * 0.06f32.powf((2.0 * x - 1.0).abs()) - 1.1),
        Shape::Square => vec![(0.0, -0.2), (0.0, 1.0), (0.5, 1.0), (0.5, -1.0), (1.0, -1.0), (1.0, 0.2)],
        Shape::RampUp => vec![(0.05, -1.0), (0.9, 1.0), (0.9, -1.0)],
        Shape::RampDown => vec![(0.1, -1.0), (0.1, 1.0), (0.95, -1.0)],
        Shape::Random => vec![(0.0, -0.6), (0.2, 0.9), (0.4, -0.1), (0.55, 0.3), (0.78, -1.0), (1.0, 0.5)],
    }
}
