//! Kernels for short delays, with more taps behind the position than ahead of it.
//!
//! A short delay leaves room for few taps ahead, but those behind are free. They let a kernel keep the
//! level of the treble, which a symmetric one that short loses halfway between samples.
//!
//! Plain least squares would give such a kernel a gain far above one beyond its band, and a loop would
//! grow there. So the error is made least under a ceiling on the gain at every frequency. That problem
//! is convex, and a primal–dual interior-point method solves it in about ten of Newton's steps.

use super::least_squares::inverted;
use num_complex::Complex64 as Complex;
use std::array::from_fn;
use std::f64::consts::PI;

/// How many frequencies are looked at, evenly from 0 to the Nyquist frequency.
const FREQUENCIES: usize = 97;
/// At how many positions a kernel is designed, with both ends. A polynomial gives those between.
const NODES: usize = 8;

/// The error to aim for in the bass, and how far the ceiling on the power's gain lies above one.
const LEAST_ERROR: f64 = 3e-6;
const HEADROOM: f64 = 2e-5;
/// How much smaller than the error at the band's edge the error of the level should be.
const LEVEL_STRICTNESS: f64 = 15.0;
/// How hard the ceiling repels. That leaves room for what lies between the frequencies and the nodes.
const BARRIER: f64 = 0.5;

/// The search ends once no weight moves further than this, which is beyond what an `f32` holds.
const LEAST_STEP: f64 = 1e-9;
const MOST_STEPS: usize = 50;

/// What a kernel should do.
#[derive(Clone, Copy)]
pub(crate) struct Aim {
    /// How many of its taps lie ahead of the position.
    pub ahead: usize,
    /// Where the band ends, in cycles a sample.
    pub edge: f64,
    /// The error to aim for there, and the power of the frequency by which it falls below that.
    pub error: f64,
    pub power: f64,
}

impl Aim {
    /// The weights for the way from the last tap behind to the first ahead, from 0 to 1. At both ends
    /// they are a plain copy.
    pub fn weights<const TAPS: usize>(self) -> impl Fn(f64) -> [f64; TAPS] {
        let nodes: [f64; NODES] =
            from_fn(|node| 0.5 - 0.5 * (PI * node as f64 / (NODES - 1) as f64).cos());
        let rows = nodes.map(|fraction| self.design::<TAPS>(fraction));
        move |fraction| {
            // Lagrange's polynomial.
            let shares = nodes.map(|own| {
                let others = nodes.iter().filter(|&&other| other != own);
                (others.map(|other| (fraction - other) / (own - other))).product::<f64>()
            });
            from_fn(|tap| (rows.iter().zip(shares).map(|(row, share)| row[tap] * share)).sum())
        }
    }

    fn design<const TAPS: usize>(self, fraction: f64) -> [f64; TAPS] {
        let last_behind = TAPS - self.ahead - 1;
        let mut row = [0.0; TAPS];
        (row[last_behind], row[last_behind + 1]) = (1.0 - fraction, fraction);
        // Every error shrinks by this towards a whole position. So must every aim, or the weights
        // would not be smooth from node to node.
        let scale = 4.0 * fraction * (1.0 - fraction);
        if scale == 0.0 {
            return row;
        }
        let position = last_behind as f64 + fraction;
        let mut tones = Vec::from_iter((0..FREQUENCIES).map(|n| {
            let cycles = 0.5 * n as f64 / (FREQUENCIES - 1) as f64;
            Tone::new(self, cycles, position, scale)
        }));
        for _ in 0..MOST_STEPS {
            if improve(&mut row, &mut tones) < LEAST_STEP {
                break;
            }
        }
        row
    }
}

/// One frequency's part in the problem.
struct Tone<const TAPS: usize> {
    /// What each tap sees of a tone whose value at the position is 1.
    phasors: [Complex; TAPS],
    /// The costs of the squares of the whole error, and of its real part, which is that of the level.
    whole_cost: f64,
    level_cost: f64,
    ceiling: f64,
    /// The room under the ceiling that the search counts on, and its Lagrange multiplier.
    slack: f64,
    multiplier: f64,
}

impl<const TAPS: usize> Tone<TAPS> {
    fn new(aim: Aim, cycles: f64, position: f64, scale: f64) -> Self {
        let cost = |error: f64| f64::from(cycles <= aim.edge) / (scale * error).powi(2);
        let level_error = aim.error / LEVEL_STRICTNESS;
        Self {
            phasors: from_fn(|tap| Complex::cis(2.0 * PI * cycles * (tap as f64 - position))),
            whole_cost: cost(LEAST_ERROR + aim.error * (cycles / aim.edge).powf(aim.power)),
            level_cost: cost(level_error),
            ceiling: 1.0 + scale * HEADROOM,
            slack: scale,
            multiplier: 1.0 / (scale * scale * level_error),
        }
    }

    fn response(&self, row: &[f64; TAPS]) -> Complex {
        (self.phasors.iter().zip(row).map(|(phasor, x)| phasor * x)).sum()
    }
}

/// Takes one step towards the best weights, and returns the most that it asked any to move.
fn improve<const TAPS: usize>(row: &mut [f64; TAPS], tones: &mut [Tone<TAPS>]) -> f64 {
    // The barrier starts high, and comes down as the search nears the ceiling.
    let gaps = tones.iter().map(|tone| tone.slack * tone.multiplier);
    let barrier = BARRIER.max(0.2 * gaps.sum::<f64>() / FREQUENCIES as f64);
    let responses: [Complex; FREQUENCIES] = from_fn(|n| tones[n].response(row));
    let step = newtons_step(tones, &responses, barrier);

    let changes: [[f64; 2]; FREQUENCIES] = from_fn(|n| {
        let (tone, response) = (&tones[n], responses[n]);
        let power = response.norm_sqr() + 2.0 * (response.conj() * tone.response(&step)).re;
        let slack = tone.ceiling - power;
        let multiplier = (barrier - tone.multiplier * slack) / tone.slack;
        [slack - tone.slack, multiplier]
    });
    // It stops just short of where any slack or multiplier would fall to zero.
    let falls = (tones.iter().zip(changes)).map(|(tone, [slack, multiplier])| {
        (-slack / tone.slack).max(-multiplier / tone.multiplier)
    });
    let share = (0.95 / falls.fold(0.0, f64::max)).min(1.0);
    for (tone, [slack, multiplier]) in tones.iter_mut().zip(changes) {
        tone.slack += share * slack;
        tone.multiplier += share * multiplier;
    }
    (row.iter_mut().zip(step)).for_each(|(weight, step)| *weight += share * step);
    step.into_iter().map(f64::abs).fold(0.0, f64::max)
}

/// The change of the weights at which the slope of the cost and the push of the ceiling would cancel.
fn newtons_step<const TAPS: usize>(
    tones: &[Tone<TAPS>],
    responses: &[Complex],
    barrier: f64,
) -> [f64; TAPS] {
    // The curvature for two taps is a term for their distance plus one for their sum. Each sum is
    // reached with the first tap or with the last.
    let (mut slopes, mut by_distance, mut by_sum) = ([0.0; TAPS], [0.0; TAPS], [[0.0; TAPS]; 2]);
    for (tone, &response) in tones.iter().zip(responses) {
        let (error, power) = (response - 1.0, response.norm_sqr());
        let stiffness = tone.multiplier / tone.slack;
        let push = barrier / tone.slack + tone.multiplier - stiffness * (tone.ceiling - power);
        let slope = tone.whole_cost * error + tone.level_cost * error.re + 2.0 * push * response;
        // A change δ of the response costs half of round·|δ|² + Re(oval·δ²).
        let round =
            tone.whole_cost + 0.5 * tone.level_cost + 2.0 * (tone.multiplier + stiffness * power);
        let oval = 0.5 * tone.level_cost + 2.0 * stiffness * response.conj().powi(2);
        let [first, last] = [tone.phasors[0], tone.phasors[TAPS - 1]];
        for (tap, phasor) in tone.phasors.iter().enumerate() {
            slopes[tap] += (slope.conj() * phasor).re;
            by_distance[tap] += (round * first.conj() * phasor).re;
            by_sum[0][tap] += (oval * first * phasor).re;
            by_sum[1][tap] += (oval * last * phasor).re;
        }
    }
    let curvature = |a: usize, b: usize| match (a + b).checked_sub(TAPS - 1) {
        None => by_distance[a.abs_diff(b)] + by_sum[0][a + b],
        Some(tap) => by_distance[a.abs_diff(b)] + by_sum[1][tap],
    };
    inverted::<TAPS>(from_fn(|a| from_fn(|b| curvature(a, b))))
        .map(|row| -row.iter().zip(slopes).map(|(a, b)| a * b).sum::<f64>())
}
