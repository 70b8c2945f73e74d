//! An axis: where values fall on it, and which of them get a label.

use plotters::coord::ranged1d::{KeyPointHint, NoDefaultFormatting, Ranged, ValueFormatter};
use plotters::coord::types::RangedCoordf64;
use std::ops::Range;

/// A label, which should name the unit, and a range.
#[derive(Clone)]
pub struct Axis {
    pub(super) label: String,
    pub(super) range: Range<f64>,
    log: bool,
}

impl Axis {
    pub fn new(label: impl Into<String>, range: Range<f64>) -> Self {
        Self {
            label: label.into(),
            range,
            log: false,
        }
    }

    /// Makes the axis logarithmic. Its range must lie above 0.
    pub fn log(self) -> Self {
        Self { log: true, ..self }
    }

    /// Where `value` falls, from 0 at the start to 1 at the end.
    pub(super) fn part_of(&self, value: f64) -> f64 {
        let Range { start, end } = self.range;
        if self.log {
            (value / start).log(end / start)
        } else {
            (value - start) / (end - start)
        }
    }

    /// The inverse of [`part_of`](Self::part_of).
    pub(super) fn value_at(&self, part: f64) -> f64 {
        let Range { start, end } = self.range;
        if self.log {
            start * (end / start).powf(part)
        } else {
            start + (end - start) * part
        }
    }

    pub(super) fn holds(&self, value: f64) -> bool {
        (-1e-9..=1.0 + 1e-9).contains(&self.part_of(value))
    }
}

impl Ranged for Axis {
    type FormatOption = NoDefaultFormatting;
    type ValueType = f64;

    fn map(&self, value: &f64, (from, to): (i32, i32)) -> i32 {
        from + (self.part_of(*value).clamp(0.0, 1.0) * f64::from(to - from)).round() as i32
    }

    fn key_points<Hint: KeyPointHint>(&self, hint: Hint) -> Vec<f64> {
        let most = hint.max_num_points();
        if !self.log || most == 0 {
            return RangedCoordf64::from(self.range()).key_points(hint);
        }
        let marks = |steps: &[f64]| -> Vec<f64> {
            (-12..12)
                .flat_map(|decade| steps.iter().map(move |step| step * 10f64.powi(decade)))
                .filter(|&value| self.holds(value))
                .collect()
        };
        match marks(&[1.0, 2.0, 5.0]) {
            fine if fine.len() <= most => fine,
            _ => marks(&[1.0]),
        }
    }

    fn range(&self) -> Range<f64> {
        self.range.clone()
    }
}

impl ValueFormatter<f64> for Axis {
    fn format(value: &f64) -> String {
        // Rounding drops the dust of binary fractions, and adding 0 drops the sign of −0.
        let rounded = (value * 1e9).round() / 1e9 + 0.0;
        rounded.to_string().replace('-', "−")
    }
}
