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
        let mut to_grid = grid.map_or(f64::INFINITY, |grid| grid.period - grid.since);
        let (len, mut dues) = (len.min(BLOCK), Block::<f64>::default());
        let laps = [
            delays.fad,
            delays.fir,
            delays.next.map_or(delays.fir, |(next, _)| next),
        ];
        // Only the middle loop must go sample by sample. Until then `shares` holds each head's steps.
        for (steps, laps) in shares.iter_mut().zip(laps) {
            (steps[..len].iter_mut().zip(&**laps)).for_each(|(step, lap)| *step = 2.0 / lap);
        }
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
                *share += std::mem::replace(&mut shares[n], *share);
                if *share >= 1.0 {
                    std::hint::cold_path();
                    *share -= 1.0;
                }
            }
            clocks.due = clocks.due.map(|due| due - 1.0);
            to_grid -= 1.0;
            if let Some(grid) = grid.filter(|_| to_grid <= 0.0) {
                std::hint::cold_path();
                to_grid += grid.period;
            }
        }
        *self = clocks;
        let rise = |samples: f64| s_curve((samples - silent) * (1.0 / (fade - silent)));
        for ((gates, shares), laps) in gates.iter_mut().zip(&*shares).zip(laps) {
            for n in 0..len {
                let [since, until] = [0.5 * shares[n] * laps[n], 0.5 * (1.0 - shares[n]) * laps[n]];
                gates[n] = (rise(since) * rise(until.min(dues[n]))) as f32;
            }
        }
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
