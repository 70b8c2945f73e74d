//! The paper's building blocks.

/// How a line interpolates between samples.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quality {
    /// A windowed sinc.
    Clean,
    /// The paper's quadratic Lagrange interpolator.
    Classic,
}
