//! The reverse head. Its place grows from 0 to 1 twice a lap, so it goes backwards at the tape's own
//! speed, and *meets* the pointer each time that it starts again.

use crate::effect::time::delays::Delays;
use crate::simd::{BLOCK, Block, s_curve};

/// It fades for this long on either side of a meeting.
const FADE_SECONDS: f64 = 0.008;
/// So near a meeting it is silent, since no kernel has room there.
const SILENT_SAMPLES: f64 = 32.0;

/// The meetings that the song asks for, in samples.
#[derive(Clone, Copy)]
pub(crate) struct Grid {
    pub period: f64,
    /// Since the last, at the start of the block.
    pub since: f64,
}

/// One line's reverse heads: FAD's, and those of FIR's two pointers.
#[derive(Clone, Copy, Default)]
pub(crate) struct ReverseClocks {
    has_started: bool,
    pub shares: [f64; 3],
    /// Whether FIR's pointers were at different delays.
    were_apart: bool,
    /// The samples to the song's next meeting. Once a fade has begun, it ends whatever the song does.
    due: Option<f64>,
}

impl ReverseClocks {
    /// Works out a block of each head's `shares`, and of its `gates`.
    #[inline(always)]
    pub fn fill(
        &mut self,
        delays: &Delays,
        grid: Option<Grid>,
        sample_rate_hz: f64,
        (shares, gates): (&mut [Block<f64>; 3], &mut [Block<f32>; 3]),
        len: usize,
    ) {
        let fade = FADE_SECONDS * sample_rate_hz;
        let silent = SILENT_SAMPLES.min(fade / 4.0);
        if !std::mem::replace(&mut self.has_started, true) {
            self.shares = [grid.map_or(0.0, |grid| grid.since / grid.period); 3];
            self.due = (grid.map(|grid| grid.period - grid.since)).filter(|&due| due < fade);
        }
        let len = len.min(BLOCK);
        let laps = [
            delays.fad,
            delays.fir,
            delays.next.map_or(delays.fir, |(next, _)| next),
        ];
        // Until the heads have moved, `shares` holds their steps.
        let pointers = 2 + usize::from(delays.next.is_some());
        for (steps, laps) in shares[..pointers].iter_mut().zip(laps) {
            (steps[..len].iter_mut().zip(&**laps)).for_each(|(step, lap)| *step = 2.0 / lap);
        }
        let to_grid = grid.map_or(f64::INFINITY, |grid| grid.period - grid.since);
        let mut dues = None;
        if pointers == 2 && self.due.is_none() && to_grid - len as f64 > fade + 1.0 {
            self.run_freely(shares, len);
        } else {
            let [_, first, second] = &mut *shares;
            if pointers == 2 {
                second[..len].copy_from_slice(&first[..len]);
            }
            self.follow_song(
                laps,
                (grid, to_grid, fade),
                shares,
                dues.insert(Block::default()),
                len,
            );
        }
        let rise = |samples: f64| s_curve((samples - silent) * (1.0 / (fade - silent)));
        for ((gates, shares), laps) in gates[..pointers].iter_mut().zip(&*shares).zip(laps) {
            let ways = |n: usize| [0.5 * shares[n] * laps[n], 0.5 * (1.0 - shares[n]) * laps[n]];
            let is_open =
                |all: bool, [since, until]: [f64; 2]| all & (since > fade) & (until > fade);
            if dues.is_none() && (0..len).map(ways).fold(true, is_open) {
                gates[..len].fill(1.0);
                continue;
            }
            for n in 0..len {
                let [since, until] = ways(n);
                let until = dues.as_ref().map_or(until, |dues| until.min(dues[n]));
                gates[n] = (rise(since) * rise(until)) as f32;
            }
        }
    }

    /// Moves the heads through a block in which neither the song nor a fade of FIR's has any say.
    #[inline(always)]
    fn run_freely(&mut self, [fad, fir, _]: &mut [Block<f64>; 3], len: usize) {
        self.join_pointers(false);
        let [mut fad_share, mut fir_share, _] = self.shares;
        for n in 0..len {
            step(&mut fad_share, &mut fad[n]);
            step(&mut fir_share, &mut fir[n]);
        }
        self.shares = [fad_share, fir_share, fir_share];
    }

    /// Moves them through any other, and notes when the song's next meeting is due, once a fade leads to it.
    #[inline(always)]
    fn follow_song(
        &mut self,
        laps: [&Block<f64>; 3],
        (grid, mut to_grid, fade): (Option<Grid>, f64, f64),
        shares: &mut [Block<f64>; 3],
        dues: &mut Block<f64>,
        len: usize,
    ) {
        let mut clocks = *self;
        for n in 0..len {
            clocks.join_pointers(laps[1][n] != laps[2][n]);
            if to_grid <= fade + 1.0 && to_grid > fade - 1.0 {
                clocks.due.get_or_insert(to_grid);
            }
            if let Some(due) = clocks.due.take_if(|due| *due <= 0.0) {
                clocks.shares = laps.map(|laps| (-2.0 * due / laps[n]).fract());
            }
            dues[n] = clocks.due.unwrap_or(f64::INFINITY);
            for (share, shares) in clocks.shares.iter_mut().zip(&mut *shares) {
                step(share, &mut shares[n]);
            }
            clocks.due = clocks.due.map(|due| due - 1.0);
            to_grid -= 1.0;
            if let Some(grid) = grid.filter(|_| to_grid <= 0.0) {
                std::hint::cold_path();
                to_grid += grid.period;
            }
        }
        *self = clocks;
    }

    /// Between fades FIR's pointers run together, and go on from where the one that was heard is.
    #[inline(always)]
    fn join_pointers(&mut self, are_apart: bool) {
        let were_apart = std::mem::replace(&mut self.were_apart, are_apart);
        if !are_apart {
            let [fad, first, second] = self.shares;
            let heard = if were_apart { second } else { first };
            self.shares = [fad, heard, heard];
        }
    }
}

/// Moves a head on by the step in `slot`, and leaves there the share that it had.
#[inline(always)]
fn step(share: &mut f64, slot: &mut f64) {
    *share += std::mem::replace(slot, *share);
    if *share >= 1.0 {
        std::hint::cold_path();
        *share -= 1.0;
    }
}
