//! One parameter's automation within a block. VST3 defines it as straight lines between points,
//! starting from the value one sample before the block. Choices and switches step at their points.

use crate::bridge::Values;
use crate::effect::Parameter;
use std::ops::Range;

/// A line is followed in steps of this many samples, which the effect's smoothing then joins.
const STEP_FRAMES: usize = 32;
/// Normalised values this close are the same, but for rounding.
const LEVEL: f32 = 1e-6;

#[derive(Clone, Copy)]
pub struct Point {
    pub frame: usize,
    pub normalised: f32,
}

pub struct Lane<P> {
    parameter: &'static Parameter,
    /// Where the present line starts, and the value there.
    from: (f32, f32),
    to: Option<Point>,
    points: P,
}

impl<P: Iterator<Item = Point>> Lane<P> {
    pub fn new(parameter: &'static Parameter, values: &Values, mut points: P) -> Self {
        Self {
            parameter,
            from: (-1.0, values.normalised(parameter)),
            to: points.next(),
            points,
        }
    }

    /// Takes the points up to and including `frame`, and tells when the value must next be set.
    pub fn reach(&mut self, frame: usize, values: &Values) -> usize {
        while let Some(point) = self.to.take_if(|point| point.frame <= frame) {
            values.set(self.parameter, point.normalised);
            (self.from, self.to) = ((point.frame as f32, point.normalised), self.points.next());
        }
        match (self.slope_to(), self.to) {
            (Some(to), _) => to.frame.min((frame + 1).next_multiple_of(STEP_FRAMES)),
            (None, to) => to.map_or(usize::MAX, |to| to.frame),
        }
    }

    /// If the line slopes, sets its mean over these frames.
    pub fn set_for(&self, frames: &Range<usize>, values: &Values) {
        if let Some(to) = self.slope_to() {
            let ((start, from), middle) = (self.from, (frames.start + frames.end - 1) as f32 / 2.0);
            let part = (middle - start) / (to.frame as f32 - start);
            values.set(self.parameter, from + part * (to.normalised - from));
        }
    }

    fn slope_to(&self) -> Option<Point> {
        (self.to)
            .filter(|to| self.parameter.is_number() && (to.normalised - self.from.1).abs() > LEVEL)
    }
}
