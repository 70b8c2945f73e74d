//! Kernels that stay tidy above their band.
//!
//! A window that stays on the taps makes a good kernel within the band. But the kernel has a corner
//! at every whole sample, so a tone above the band leaves images far beyond the Nyquist frequency,
//! up to −39 dB. In a ring those fold onto the audible band, where no read can remove them. A window
//! that slides with the sinc has no such images, but has more error below 10 kHz. So these kernels
//! start from a sliding window, and are corrected by least squares within the band alone.

use std::f64::consts::TAU;

/// How many frequencies, evenly across the band, the error is summed over.
const FREQUENCIES: usize = 48;

/// The normal equations, which are the same at every position.
pub(crate) struct Fit<const TAPS: usize> {
    /// Each frequency in radians a sample, and the weight of its squared error.
    points: [(f64, f64); FREQUENCIES],
    inverse: [[f64; TAPS]; TAPS],
    restraint: f64,
}

impl<const TAPS: usize> Fit<TAPS> {
    /// The band ends at `edge`, in cycles a sample. `restraint` is the cost of the correction's own
    /// energy, which is what keeps it from bringing the images back.
    pub fn new(edge: f64, restraint: f64) -> Self {
        let points = std::array::from_fn(|n| {
            let part = (n as f64 + 0.5) / FREQUENCIES as f64;
            // Low tones count for most, since they are the loudest in music.
            let weight = 1.0 / ((part + 0.1) * (part + 0.1) * FREQUENCIES as f64);
            (TAU * edge * part, weight)
        });
        let matrix = std::array::from_fn(|row| {
            std::array::from_fn(|column| {
                let own = if row == column { restraint } else { 0.0 };
                own + correlation(&points, row as f64 - column as f64)
            })
        });
        Self {
            points,
            inverse: inverted(matrix),
            restraint,
        }
    }

    /// The weights near `start` that best interpolate at `position`, counted from the first tap.
    pub fn corrected(&self, start: [f64; TAPS], position: f64) -> [f64; TAPS] {
        let wanted: [f64; TAPS] = std::array::from_fn(|tap| {
            correlation(&self.points, position - tap as f64) + self.restraint * start[tap]
        });
        (self.inverse).map(|row| row.iter().zip(wanted).map(|(a, b)| a * b).sum())
    }
}

/// How alike two samples this far apart are, in a signal with the weights for its spectrum.
fn correlation(points: &[(f64, f64)], distance_samples: f64) -> f64 {
    (points.iter())
        .map(|(radians, weight)| weight * (radians * distance_samples).cos())
        .sum()
}

/// Gauss–Jordan elimination in place, with no pivoting. That suits a positive definite matrix, or a
/// Vandermonde one.
pub(super) fn inverted<const N: usize>(mut matrix: [[f64; N]; N]) -> [[f64; N]; N] {
    for pivot in 0..N {
        let divisor = std::mem::replace(&mut matrix[pivot][pivot], 1.0);
        let scaled = matrix[pivot].map(|x| x / divisor);
        for row in &mut matrix {
            let factor = std::mem::take(&mut row[pivot]);
            (row.iter_mut().zip(scaled)).for_each(|(x, scaled)| *x -= factor * scaled);
        }
        matrix[pivot] = scaled;
    }
    matrix
}
