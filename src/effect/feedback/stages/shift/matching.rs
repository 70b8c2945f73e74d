//! Finds the jump after which a stretch of signal is most like itself.
//!
//! Every jump is tried on the signal thinned to about 6 kHz, and then those near the best on the signal
//! itself. The last fraction of a sample comes from a cosine through the three best.
//!
//! A low tone's peak is very flat. So that rounding does not choose the jump, all but the middle step
//! is in double precision.

use crate::simd::{LANES, load, store};
use fearless_simd::{f64x8, prelude::*};
use std::ops::Range;

const THINNED_HZ: f64 = 6000.0;
/// Room for the window and the jumps at that rate.
const MOST_THINNED: usize = 256;
/// How much less a match counts at either end of the jumps than in the middle.
const PREFERENCE: f64 = 0.04;
/// Likewise at a sample from the thinned signal's best, growing with the square. It settles near ties.
const PULL: f64 = 1e-6;

pub fn thinning(sample_rate_hz: f64) -> usize {
    (sample_rate_hz / THINNED_HZ).ceil() as usize
}

/// Where a stretch as long as `own` starts in `signal` that is most like it. It starts within `starts`,
/// give or take `thinning` + 1.
#[inline(always)]
pub fn best_match<S: Simd>(
    simd: S,
    signal: &[f32],
    own: &[f32],
    starts: Range<usize>,
    thinning: usize,
) -> f64 {
    let coarse = starts.start
        + thinning * best_thinned(simd, &signal[starts.start..], own, starts.len(), thinning);
    let pulled = |score: f64, start: usize| {
        score - score.abs() * PULL * start.abs_diff(coarse).pow(2) as f64
    };
    let (mut best, mut near) = ((f64::MIN, coarse), [f64::MAX; 3]);
    for next in coarse - thinning - 1..=coarse + thinning + 1 {
        near = [
            near[1],
            near[2],
            pulled(quick_likeness(simd, own, &signal[next..]).into(), next),
        ];
        let is_peak = near[1] >= near[0].max(near[2]);
        let height = if is_peak { crest(near).0 } else { near[1] };
        if next + thinning > coarse && height > best.0 {
            best = (height, next - 1);
        }
    }
    let start = best.1;
    start as f64
        + crest([start - 1, start, start + 1].map(|at| pulled(likeness(own, &signal[at..]), at))).1
}

/// The same among the first `starts` of `signal`, in steps of `thinning`.
#[inline(always)]
fn best_thinned<S: Simd>(
    simd: S,
    signal: &[f32],
    own: &[f32],
    starts: usize,
    thinning: usize,
) -> usize {
    let (window, count) = (own.len() / thinning, starts / thinning + 1);
    let (own, others) = (
        thinned(own, window, thinning),
        thinned(signal, window + count, thinning),
    );
    // As `likeness`, but for a vector of starts at once.
    let (own, mut scores) = (
        &own[..window - window % LANES],
        [f64::MIN; MOST_THINNED + LANES],
    );
    for first in (0..count).step_by(LANES) {
        let mut sums = [[f64x8::splat(simd, 0.0); 2]; 4];
        for (own, at) in own.as_chunks::<4>().0.iter().zip((first..).step_by(4)) {
            let others = &others[at..][..LANES + 3];
            for (n, [product, power]) in sums.iter_mut().enumerate() {
                let y: f64x8<S> = load(simd, others, n);
                (*product, *power) = (y.mul_add(own[n], *product), y.mul_add(y, *power));
            }
        }
        let [a, b, c, d] = sums;
        let (product, power) = ((a[0] + b[0]) + (c[0] + d[0]), (a[1] + b[1]) + (c[1] + d[1]));
        store(
            product / power.max(f64::MIN_POSITIVE).sqrt(),
            &mut scores,
            first + 1,
        );
    }
    scores[count + 1] = f64::MIN;
    let mut best = (f64::MIN, count / 2);
    for (at, near) in scores[..count + 2].windows(3).enumerate() {
        let away = (2 * at + 1) as f64 / count as f64 - 1.0;
        let score = near[1] - near[1].abs() * PREFERENCE * away * away;
        if near[1] > near[0] && near[1] >= near[2] && score > best.0 {
            best = (score, at);
        }
    }
    best.1
}

/// The first `len` sums of `thinning` samples each. The last may be short of some.
#[inline(always)]
fn thinned(signal: &[f32], len: usize, thinning: usize) -> [f64; MOST_THINNED + LANES] {
    let mut thin = [0.0; _];
    for (to, part) in thin[..len].iter_mut().zip(signal.chunks(thinning)) {
        let (fours, rest) = part.as_chunks::<4>();
        let sum = |[a, b, c, d]: [f64; 4]| (a + c) + (b + d);
        let fours = fours.iter().map(|four| sum(four.map(f64::from)));
        *to = fours.chain(rest.iter().map(|&x| f64::from(x))).sum();
    }
    thin
}

/// The correlation of `own` with the start of `other`, over the size of that. It leaves out what is over
/// from whole vectors.
#[inline(always)]
fn likeness(own: &[f32], other: &[f32]) -> f64 {
    let mut sums = [[0.0; LANES]; 2];
    for (own, other) in own
        .as_chunks::<LANES>()
        .0
        .iter()
        .zip(other.as_chunks::<LANES>().0)
    {
        for lane in 0..LANES {
            let (x, y): (f64, f64) = (own[lane].into(), other[lane].into());
            (sums[0][lane], sums[1][lane]) = (sums[0][lane] + x * y, sums[1][lane] + y * y);
        }
    }
    let [product, power] = sums.map(|sums| sums.iter().sum::<f64>());
    product / power.max(f64::MIN_POSITIVE).sqrt()
}

/// The same in single precision.
#[inline(always)]
fn quick_likeness<S: Simd>(simd: S, own: &[f32], other: &[f32]) -> f32 {
    let len = own.len() - own.len() % LANES;
    let (own, other, whole) = (&own[..len], &other[..len], len - len % S::f32s::LEN);
    let mut sums = [S::f32s::splat(simd, 0.0); 2];
    for at in (0..whole).step_by(S::f32s::LEN) {
        let [x, y]: [S::f32s; 2] = [load(simd, own, at), load(simd, other, at)];
        sums = [x.mul_add(y, sums[0]), y.mul_add(y, sums[1])];
    }
    let mut sums = [sums[0].reduce_sum(), sums[1].reduce_sum()];
    for (x, y) in own[whole..].iter().zip(&other[whole..]) {
        sums = [sums[0] + x * y, sums[1] + y * y];
    }
    sums[0] / sums[1].max(f32::MIN_POSITIVE).sqrt()
}

/// The crest of a cosine through three scores, and how far it is from the middle one, up to a step.
fn crest([before, middle, after]: [f64; 3]) -> (f64, f64) {
    let cosine = (before + after) / (2.0 * middle);
    if middle <= 0.0 || cosine.abs() >= 1.0 {
        return (middle, 0.0);
    }
    let angle = cosine.acos();
    let across = (after - before) / (2.0 * angle.sin());
    (
        middle.hypot(across),
        (across.atan2(middle) / angle).clamp(-1.0, 1.0),
    )
}
