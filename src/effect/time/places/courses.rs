//! Where each of one line's further heads is, at each sample of a block.

use super::curves::Places;
use super::reverse::{Grid, ReverseClocks};
use crate::effect::parameters::{HEADS, ROOMY_MS, roominess};
use crate::effect::time::delays::Delays;
use crate::simd::{BLOCK, Block, hold};
use fearless_simd::Simd;
use fearless_simd_macros::simd;

/// After the heads that a user places come the one that reads early, and the reverse head.
pub(crate) const EARLY: usize = HEADS;
pub(crate) const REVERSE: usize = HEADS + 1;
pub(crate) const ALL_HEADS: usize = HEADS + 2;

/// From the second of these, the early head slows down to come no nearer than the first. It only does so
/// at delays at which it is not heard. But what it reads is heard later, so there must be no corner.
const LEAST_EARLY_SHARES: [f64; 2] = [0.03, 0.13];

#[inline(always)]
fn early_share(wanted: f64) -> f64 {
    let [least, knee] = LEAST_EARLY_SHARES;
    let beyond = hold(knee - wanted, 0.0, f64::MAX) * (1.0 / (knee - least));
    hold(wanted, knee, 1.0) - (knee - least) * beyond / (1.0 + beyond * beyond).sqrt()
}

#[inline(always)]
fn all_above(values: &[f64], least: f64) -> bool {
    (values.iter()).fold(true, |all, &value| all & (value > least))
}

/// What the settings and the song ask of the heads in one channel.
#[derive(Clone, Copy)]
pub(crate) struct Wanted {
    pub are_read: [bool; ALL_HEADS],
    pub early_samples: f64,
    pub grid: Option<Grid>,
    pub sample_rate_hz: f64,
}

/// Each three is FAD's, and those of FIR's two pointers. Each pair is FAD's and FIR's.
#[derive(Default)]
pub(crate) struct Courses {
    pub are_read: [bool; ALL_HEADS],
    pub shares: [[Block<f64>; 3]; ALL_HEADS],
    /// How much of the early and the reverse head the delay leaves room for.
    pub roominess: [Block<f32>; 2],
    /// Whether that is all of them, throughout.
    pub is_roomy: bool,
    /// Its fade through the meetings. The last is how much of FIR's is the second pointer's.
    pub reverse_gates: [Block<f32>; 3],
}

impl Courses {
    #[simd]
    pub fn fill<S: Simd>(
        &mut self,
        _simd: S,
        wanted: Wanted,
        (places, delays, channel): (&Places, &Delays, usize),
        clocks: &mut ReverseClocks,
        len: usize,
    ) {
        self.are_read = wanted.are_read;
        let len = len.min(BLOCK);
        for head in (0..HEADS).filter(|&head| wanted.are_read[head]) {
            for (shares, curve) in self.shares[head].iter_mut().zip(places.of(head)) {
                shares[..len].copy_from_slice(&curve[..len]);
            }
        }
        let middles = &places.middle(channel)[..len];
        let second = delays.next.map_or(delays.fir, |(next, _)| next);
        if wanted.are_read[EARLY] || wanted.are_read[REVERSE] {
            let ms = 1000.0 / wanted.sample_rate_hz;
            let room = |delay: f64, middle: f64| roominess(ms * hold(delay, 0.0, middle)) as f32;
            let curves = [
                middles,
                &delays.fad[..len],
                &delays.fir[..len],
                &second[..len],
            ];
            self.is_roomy = true;
            for curve in curves {
                self.is_roomy &= all_above(curve, ROOMY_MS[1] / ms);
            }
            for (rooms, delays) in self.roominess.iter_mut().zip([delays.fad, delays.fir]) {
                match self.is_roomy {
                    true => rooms[..len].fill(1.0),
                    false => (0..len).for_each(|n| rooms[n] = room(delays[n], middles[n])),
                }
            }
            if let Some((_, second_shares)) = delays.next {
                for (n, first) in self.roominess[1][..len].iter_mut().enumerate() {
                    *first += (room(second[n], middles[n]) - *first) * second_shares[n];
                }
            }
        }
        if wanted.are_read[EARLY] {
            // On FAD, a place that followed the sweep would add to the sweep's bend.
            let laps = [middles, &delays.fir[..len], &second[..len]];
            let pointers = 2 + usize::from(delays.next.is_some());
            for (shares, laps) in self.shares[EARLY][..pointers].iter_mut().zip(laps) {
                let shares = &mut shares[..len];
                for (share, lap) in shares.iter_mut().zip(laps) {
                    *share = 1.0 - wanted.early_samples / lap;
                }
                if !all_above(shares, LEAST_EARLY_SHARES[1]) {
                    (shares.iter_mut()).for_each(|share| *share = early_share(*share));
                }
            }
        }
        if wanted.are_read[REVERSE] {
            let course = (&mut self.shares[REVERSE], &mut self.reverse_gates);
            clocks.fill(delays, wanted.grid, wanted.sample_rate_hz, course, len);
        }
        if let Some((_, second_shares)) = delays.next.filter(|_| wanted.are_read[REVERSE]) {
            let [_, firsts, seconds] = &mut self.reverse_gates;
            for n in 0..len {
                let second = seconds[n] * second_shares[n];
                firsts[n] = firsts[n] * (1.0 - second_shares[n]) + second;
                seconds[n] = second / firsts[n].max(f32::MIN_POSITIVE);
            }
        }
    }

    /// How much of a head of FIR's is its second pointer's, if any may be.
    #[inline(always)]
    pub fn second_shares<'a>(&'a self, head: usize, delays: &Delays<'a>) -> Option<&'a Block<f32>> {
        (delays.next).map(|(_, shares)| match head {
            REVERSE => &self.reverse_gates[2],
            _ => shares,
        })
    }
}
