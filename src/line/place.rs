//! Where on the lap a head reads.

use crate::simd::Block;

/// For a share p, a FAD head plays the input from the time since which the sum of 1/T is p, and a FIR
/// head the input of p·T ago. Neither comes nearer than the shortest delay.
#[derive(Clone, Copy)]
pub(crate) enum Place<'a> {
    /// 100 %: the line's own output.
    WholeLap,
    /// A share from 0 to 1 for each sample, padded as delays are.
    Shares(&'a Block<f64>),
}
