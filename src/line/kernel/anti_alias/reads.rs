//! A run of stretched reads. Their windows overlap, so the cells are fetched once for all of them.

use super::limits::MOST_TAPS;
use super::table::{Lookup, Table};
use crate::line::kernel::convolve::totals;
use crate::line::kernel::quality::{Quality, QualityFade};
use crate::simd::{BLOCK, Block, LANES, MOST_LANES, load, store};
use fearless_simd::{f32x8, prelude::*};
use std::ops::Range;

/// What is read: a row of cells, numbered from anywhere.
pub(crate) trait Cells {
    /// So many from `first` on, if they lie side by side in memory.
    fn unbroken(&self, first: i64, len: usize) -> Option<&[f32]>;

    /// Fills the first `len` of `out`, and may spoil a vector beyond them.
    fn copy<S: Simd>(&mut self, simd: S, first: i64, out: &mut [f32], len: usize);
}

#[derive(Default)]
pub(crate) struct Reads {
    /// How much of each sample is this kernel's. Where that is 0, the rest may hold anything.
    pub shares: Block<f32>,
    /// The first cell of each window.
    pub firsts: Block<i32>,
    /// The parts of each [`Lookup`].
    rows: Block<u32>,
    taps: Block<u32>,
    offsets: Block<f32>,
    drifts: Block<f32>,
}

impl Reads {
    /// `position` is in cells. The stretch is held to what the table has.
    #[inline(always)]
    pub fn put(&mut self, n: usize, position: f64, stretch: f32) {
        /// A whole number with this added has its value in the lowest bits.
        const INTEGER_BIAS: f64 = (3u64 << 51) as f64;
        let cell = position.floor();
        let lookup = Lookup::new((position - cell) as f32, stretch);
        let cell = (cell + INTEGER_BIAS).to_bits() as i32;
        self.firsts[n] = cell.wrapping_add(1 - lookup.taps as i32 / 2);
        (self.rows[n], self.taps[n]) = (lookup.row, lookup.taps);
        (self.offsets[n], self.drifts[n]) = (lookup.offset, lookup.drift);
    }

    /// Leaves Classic its share of the first `len`, and fills `out` with what the ordinary kernel reads,
    /// unless that has no share in them.
    #[inline(always)]
    pub fn prepare(
        &mut self,
        fade: QualityFade,
        out: &mut [f32],
        len: usize,
        read_plainly: impl FnOnce(&mut [f32]),
    ) {
        let shares = &mut self.shares[..len];
        if !fade.is_at(Quality::Clean) {
            (shares.iter_mut().enumerate()).for_each(|(n, share)| *share *= fade.clean_share(n));
        }
        match shares.iter().fold(true, |all, &share| all & (share == 1.0)) {
            true => out[..len].fill(0.0),
            false => read_plainly(out),
        }
    }

    /// Puts the shares of `samples` in place of as much of `out`. `room` is working space for the
    /// longest window, and a vector.
    #[inline(always)]
    pub fn play<S: Simd>(
        &self,
        simd: S,
        table: &Table,
        source: &mut impl Cells,
        room: &mut [f32],
        out: &mut [f32],
        samples: Range<usize>,
    ) {
        let (mut start, mut count) = (samples.start, samples.len());
        while start < samples.end {
            let part = start..samples.end.min(start + count);
            if let Some((first, len)) = self.window(part.clone()) {
                let cells = match source.unbroken(first, len) {
                    Some(cells) => cells,
                    // Windows that lie far apart are fetched one by one.
                    None if count > 1
                        && len + MOST_LANES > room.len().min(count * MOST_TAPS / 2) =>
                    {
                        count = part.len().div_ceil(2);
                        continue;
                    }
                    None => {
                        source.copy(simd, first, room, len);
                        &room[..len]
                    }
                };
                for at in part.clone().step_by(LANES) {
                    self.play_group(simd, table, (first, cells), out, at..part.end);
                }
            }
            start = part.end;
        }
    }

    /// Plays the first vector of these samples, from the cells from `first` on.
    #[inline(always)]
    fn play_group<S: Simd>(
        &self,
        simd: S,
        table: &Table,
        (first, cells): (i64, &[f32]),
        out: &mut [f32],
        samples: Range<usize>,
    ) {
        let (at, lanes) = (
            samples.start.min(BLOCK),
            f32x8::from_fn(simd, |lane| lane as f32),
        );
        let shares: f32x8<S> = load(simd, &*self.shares, at);
        let are_read = shares.simd_gt(0.0) & lanes.simd_lt(samples.len() as i32 as f32);
        let (mut sums, wanted) = ([[lanes; 2]; LANES], are_read.to_bitmask());
        for lane in (0..LANES).filter(|lane| wanted >> lane & 1 == 1) {
            let n = at + lane;
            let lookup = Lookup {
                row: self.rows[n],
                taps: self.taps[n],
                offset: self.offsets[n],
                drift: self.drifts[n],
            };
            let start = (i64::from(self.firsts[n]) - first) as usize;
            sums[lane] = table.sums(simd, lookup, &cells[start..][..lookup.taps as usize]);
        }
        let ([signals, gains], plain) = (totals(simd, sums), load::<S, f32x8<S>>(simd, out, at));
        let mixed = (signals / gains).mul_add(shares, plain * (-shares + 1.0));
        store(are_read.select(mixed, plain), out, at);
    }

    /// The first cell that any of these samples needs, and how many they need in all.
    #[inline(always)]
    fn window(&self, samples: Range<usize>) -> Option<(i64, usize)> {
        let (mut start, mut end) = (i32::MAX, i32::MIN);
        for n in samples.start..samples.end.min(BLOCK) {
            let (first, is_read) = (self.firsts[n], self.shares[n] > 0.0);
            let last = first.wrapping_add_unsigned(self.taps[n]);
            start = start.min(if is_read { first } else { i32::MAX });
            end = end.max(if is_read { last } else { i32::MIN });
        }
        (start < end).then(|| (start.into(), end.abs_diff(start) as usize))
    }
}
