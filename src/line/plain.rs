//! The paper's line, as in its section 3.2: one ring, one pointer, read and then write.
//!
//! Start here. This file is written to be read, one sample at a time and with the paper's names.
//! The other lines are written to be fast, and are tested against it.
//!
//! The ring, `table`, has B cells. For a delay of T samples the pointer, `phase`, moves on by the
//! increment I = B/T cells a sample, so it comes back to the same place after T samples.
//!
//! ```
//! use fadline::line::plain::{Line, Taps};
//!
//! let tone = |n: usize| (0.05 * n as f32).sin();
//! let mut line = Line::new(150, Taps::OneSided)?;
//! for n in 0..300 {
//!     let output = line.read();
//!     line.write(tone(n), 100.0); // I = 1.5. For feedback, add some of `output` here.
//!     if n > 110 {
//!         assert!((output - tone(n - 100)).abs() < 1e-4);
//!     }
//! }
//! # Ok::<(), fadline::line::SizeError>(())
//! ```

use super::error::{MAX_SIZE, SizeError};
use crate::simd::hold;

/// Which three values the quadratic interpolator takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Taps {
    /// The paper's: the read takes the pointer's cell and the next two, and the write takes the
    /// latest three inputs. So d runs from 0 to 1.
    OneSided,
    /// The nearest three, as in [`Quality::Classic`](super::Quality::Classic). So d runs from −0.5
    /// to 0.5, and the write trails the pointer by half a sample.
    Nearest,
}

/// A fractionally-addressed delay line. For each sample, call `read` and then `write`.
#[derive(Clone, Debug)]
pub struct Line {
    table: Vec<f32>,
    /// Where the pointer is, in cells from 0 to B.
    phase: f64,
    /// The next cell to write. It is negative just after the pointer wraps.
    ph: isize,
    /// The latest three inputs, newest first.
    inputs: [f32; 3],
    /// The pointer's latest two steps, newest first.
    increments: [f64; 2],
    /// The least distance from an interpolator's first tap to the place that it estimates.
    margin: f64,
}

impl Line {
    /// An empty line with a ring of `cells`, from 8 to 2²³.
    pub fn new(cells: usize, taps: Taps) -> Result<Self, SizeError> {
        SizeError::check("the number of cells", cells as f64, 8.0, MAX_SIZE)?;
        Ok(Self {
            table: vec![0.0; cells],
            phase: 0.0,
            ph: 0,
            inputs: [0.0; 3],
            increments: [1.0; 2],
            margin: if taps == Taps::Nearest { 0.5 } else { 0.0 },
        })
    }

    /// Makes the first read fall at `cells` round the ring instead of on cell 0.
    pub fn with_initial_phase(mut self, cells: f64) -> Self {
        let length_table = self.table.len() as f64;
        self.phase = hold(cells.rem_euclid(length_table), 0.0, length_table);
        self.ph = self.phase.ceil() as isize;
        self
    }

    /// The output: what was written at the pointer's place one lap ago.
    pub fn read(&self) -> f32 {
        let fph = (self.phase - self.margin).floor() as isize;
        let cells = [fph, fph + 1, fph + 2].map(|cell| self.table[self.wrap(cell)]);
        quadratic(cells, self.phase - fph as f64)
    }

    /// Writes `input`, and moves the pointer on to the next sample. The delay is held from B/3 to
    /// B, so I runs from 1 to 3. The paper stops at 2.
    pub fn write(&mut self, input: f32, delay_samples: f64) {
        // No hole is left: each cell that the pointer has crossed gets the input as it was then.
        self.inputs = [input, self.inputs[0], self.inputs[1]];
        while self.samples_since(self.ph) >= self.margin {
            let cell = self.wrap(self.ph);
            self.table[cell] = quadratic(self.inputs, self.samples_since(self.ph));
            self.ph += 1;
        }

        let length_table = self.table.len() as f64;
        let increment = length_table / hold(delay_samples, length_table / 3.0, length_table);
        self.increments = [increment, self.increments[0]];
        self.phase += increment;
        if self.phase >= length_table {
            self.phase -= length_table;
            self.ph -= self.table.len() as isize;
        }
    }

    /// How long ago the pointer crossed `cell`. It is negative for a cell still ahead.
    fn samples_since(&self, cell: isize) -> f64 {
        let (behind, [latest, earlier]) = (self.phase - cell as f64, self.increments);
        if behind <= latest {
            behind / latest
        } else {
            1.0 + (behind - latest) / earlier
        }
    }

    fn wrap(&self, cell: isize) -> usize {
        cell.rem_euclid(self.table.len() as isize) as usize
    }
}

/// Equation (1): the parabola through three evenly spaced values, at the paper's D = 1 − d steps
/// from the first.
fn quadratic(values: [f32; 3], steps: f64) -> f32 {
    let d = 1.0 - steps;
    let h0 = d * (1.0 + d) / 2.0;
    let h1 = (1.0 + d) * (1.0 - d);
    let h2 = -d * (1.0 - d) / 2.0;
    let [x0, x1, x2] = values.map(f64::from);
    (h0 * x0 + h1 * x1 + h2 * x2) as f32
}
