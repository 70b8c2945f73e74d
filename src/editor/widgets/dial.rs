//! The round part of a knob. Values here are normalised.

use crate::editor::canvas::{Canvas, heading};
use crate::editor::theme;
use egui::{Color32, Pos2, Rect, vec2};

/// The dial's angle either side of the top, in turns.
const REACH: f32 = 0.375;

pub struct Dial {
    centre: Pos2,
    radius: f32,
}

impl Dial {
    pub fn within(rect: Rect) -> Self {
        // The arc is open at the bottom, so the dial can sit a little low.
        let radius = (rect.height() / 2.0 - 1.0).min(36.0);
        let centre = rect.center() + vec2(0.0, 2.0);
        Self { centre, radius }
    }

    pub fn is_large(&self) -> bool {
        self.radius > 24.0
    }

    fn angle(value: f32) -> f32 {
        (2.0 * value - 1.0) * REACH
    }

    pub fn paint(
        &self,
        canvas: &Canvas,
        lit: [f32; 2],
        accent: Color32,
        touched: bool,
        selected: bool,
    ) {
        let Self { centre, radius } = *self;
        let width = if self.is_large() { 4.0 } else { 3.0 };
        let track = radius - width / 2.0;
        canvas.arc(centre, track, [-REACH, REACH], width, theme::WELL);
        canvas.arc(centre, track, lit.map(Self::angle), width, accent);

        let cap = radius - 2.0 * width;
        let rim = if selected {
            theme::FAINT
        } else {
            theme::HOVERED
        };
        canvas.disc(
            centre + vec2(0.0, 1.5),
            cap + 0.5,
            Color32::from_black_alpha(80),
        );
        canvas.disc(centre, cap, rim);
        canvas.disc(
            centre,
            cap - 1.0,
            if touched {
                theme::HOVERED
            } else {
                theme::RAISED
            },
        );
        let way = heading(Self::angle(lit[1]));
        let mark = [0.4 * cap, cap - 2.5].map(|distance| centre + distance * way);
        canvas.path(mark, width / 2.0 + 0.3, theme::TEXT);
    }

    /// Cuts the track at each place where a stepped knob stops.
    pub fn paint_stops(&self, canvas: &Canvas, count: usize) {
        for stop in 1..count - 1 {
            let way = heading(Self::angle(stop as f32 / (count - 1) as f32));
            let ends = [self.radius - 4.5, self.radius + 0.5].map(|far| self.centre + far * way);
            canvas.path(ends, 1.5, theme::PANEL);
        }
    }

    /// A thin arc outside the track, from the knob's value to where the host has moved it.
    pub fn paint_modulation(&self, canvas: &Canvas, [set, modulated]: [f32; 2]) {
        if (modulated - set).abs() > 1e-4 {
            let (radius, angles) = (self.radius + 2.5, [set, modulated].map(Self::angle));
            canvas.arc(self.centre, radius, angles, 1.3, theme::BRIGHT);
            canvas.disc(
                self.centre + radius * heading(angles[1]),
                2.5,
                theme::BRIGHT,
            );
        }
    }
}
