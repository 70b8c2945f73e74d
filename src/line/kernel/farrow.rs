//! Clean's long kernels, for windows that follow one another sample by sample.
//!
//! A table of weights costs a sum across a vector for every value. But each weight is a smooth
//! function of the position, and so as good as a polynomial. Then so is the signal between two
//! samples, and each of its terms is a fixed filter on the input (Farrow, 1988). Those filters run
//! on a whole vector of windows at once, and every further value from a window costs next to nothing.
//!
//! That takes more multiplications than the table. It pays for a ring's write, which needs up to three
//! values from a window. For one value a window, it pays only with sixteen lanes (AVX-512).

use crate::simd::load;
use fearless_simd::prelude::*;
use std::f64::consts::PI;

/// The terms in the even part, and in the odd. The polynomial's degree is then 7, which is right to
/// −120 dB at three quarters of the Nyquist frequency.
const TERMS: usize = 3;

/// With f from 0 to 1 between the window's two middle samples, and u = 2f − 1, the signal is the
/// straight line between them plus f(1 − f)·(E(u²) + u·O(u²)). So a whole position is a plain copy.
///
/// A kernel is symmetric. Each entry is for one pair of taps, from the outermost in: what their sum
/// adds to the terms of E, and their difference to those of O.
pub(crate) struct Farrow<const HALF: usize>([[[f32; TERMS]; 2]; HALF]);

#[derive(Clone, Copy)]
pub(crate) enum AnyFarrow {
    Of16(&'static Farrow<8>),
    Of24(&'static Farrow<12>),
    Of32(&'static Farrow<16>),
}

/// Evaluates `$work` with `$farrow` as the kernel that `$any` holds.
macro_rules! with_farrow {
    ($any:expr, $farrow:ident => $work:expr) => {
        match $any {
            $crate::line::kernel::AnyFarrow::Of16($farrow) => $work,
            $crate::line::kernel::AnyFarrow::Of24($farrow) => $work,
            $crate::line::kernel::AnyFarrow::Of32($farrow) => $work,
        }
    };
}
pub(crate) use with_farrow;

/// The signal between two samples, in each lane.
#[derive(Clone, Copy)]
pub(crate) struct Piece<V> {
    start: V,
    rise: V,
    even: [V; TERMS],
    odd: [V; TERMS],
}

impl<const HALF: usize> Farrow<HALF> {
    /// Agrees with `weights`, which takes f, at both ends and at six Chebyshev points between.
    pub fn new<const TAPS: usize>(weights: impl Fn(f64) -> [f64; TAPS]) -> Self {
        const { assert!(TAPS == 2 * HALF) };
        let node = |index: usize| ((2 * index + 1) as f64 * PI / (4 * TERMS + 4) as f64).cos();
        let nodes: [f64; TERMS] = std::array::from_fn(|index| node(index + 1) / node(0));
        let bends = nodes.map(|u| {
            let f = 0.5 + 0.5 * u;
            let mut row = weights(f);
            row[HALF - 1] -= 1.0 - f;
            row[HALF] -= f;
            row.map(|weight| weight / (f * (1.0 - f)))
        });
        Self(std::array::from_fn(|tap| {
            let pair = |at: usize| (bends[at][tap], bends[at][TAPS - 1 - tap]);
            let even = std::array::from_fn(|at| 0.5 * (pair(at).1 + pair(at).0));
            let odd = std::array::from_fn(|at| 0.5 * (pair(at).1 - pair(at).0) / nodes[at]);
            [even, odd].map(|values| parabola(nodes.map(|u| u * u), values))
        }))
    }

    /// The weights themselves, at one f.
    pub fn weights<const TAPS: usize>(&self, f: f32) -> [f32; TAPS] {
        const { assert!(TAPS == 2 * HALF) };
        let (u, mut row) = (2.0 * f - 1.0, [0.0; TAPS]);
        for (tap, pair) in self.0.iter().enumerate() {
            let [even, odd] = pair.map(|[a, b, c]| f * (1.0 - f) * (a + u * u * (b + u * u * c)));
            (row[tap], row[TAPS - 1 - tap]) = (even - u * odd, even + u * odd);
        }
        row[HALF - 1] += 1.0 - f;
        row[HALF] += f;
        row
    }

    /// Lane n takes the window that starts at `cells[start + n]`.
    #[inline(always)]
    pub fn between<S: Simd>(&self, simd: S, cells: &[f32], start: usize) -> Piece<S::f32s> {
        let cells = &cells[start..][..2 * HALF - 1 + S::f32s::LEN];
        let zero = S::f32s::splat(simd, 0.0);
        let (mut even, mut odd, mut middle) = ([zero; TERMS], [zero; TERMS], (zero, zero));
        // Otherwise the compiler spreads every weight over a vector before the caller's loop, and
        // has to keep them all on the stack.
        let pairs = std::hint::black_box(&self.0);
        // Each load spans two cache lines, so a long kernel's windows are slid out of only four.
        let slides = S::f32s::LEN == 16 && HALF > 8;
        macro_rules! at {
            ($index:expr) => {
                load::<S, S::f32s>(simd, cells, $index)
            };
        }
        macro_rules! pairs {
            ($($tap:literal)+) => {$(
                if let Some([even_weights, odd_weights]) = pairs.get($tap) {
                    let last = 2 * HALF - 1;
                    let (older, newer) = match slides {
                        true => (at!(0).slide::<$tap>(at!(16)), at!(last - 16).slide::<{ 16 - $tap }>(at!(last))),
                        false => (at!($tap), at!(last - $tap)),
                    };
                    let (sum, difference) = (newer + older, newer - older);
                    for term in 0..TERMS {
                        even[term] = sum.mul_add(even_weights[term], even[term]);
                        odd[term] = difference.mul_add(odd_weights[term], odd[term]);
                    }
                    middle = (older, difference);
                }
            )+};
        }
        pairs!(0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15);
        let (start, rise) = middle;
        Piece {
            start,
            rise,
            even,
            odd,
        }
    }
}

impl<V> Piece<V> {
    #[inline(always)]
    pub fn at<S: Simd>(&self, f: V) -> V
    where
        V: SimdFloat<S, Element = f32>,
    {
        let u = f + f - 1.0;
        let ([e0, e1, e2], [o0, o1, o2], square) = (self.even, self.odd, u * u);
        let even = e2.mul_add(square, e1).mul_add(square, e0);
        let odd = o2.mul_add(square, o1).mul_add(square, o0);
        odd.mul_add(u, even)
            .mul_add(-f + 1.0, self.rise)
            .mul_add(f, self.start)
    }
}

/// The terms of the parabola through three points, the constant first.
fn parabola([a, b, c]: [f64; TERMS], [at_a, at_b, at_c]: [f64; TERMS]) -> [f32; TERMS] {
    let slope = (at_b - at_a) / (b - a);
    let bend = ((at_c - at_b) / (c - b) - slope) / (c - a);
    [
        at_a - slope * a + bend * a * b,
        slope - bend * (a + b),
        bend,
    ]
    .map(|term| term as f32)
}
