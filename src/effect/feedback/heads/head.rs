//! One further head, on both engines.

use super::fir::FirHeads;
use crate::effect::time::Delays;
use crate::line::Place;
use crate::line::fir::{self, WriteHead};
use crate::line::geared::{ReadHead, Tape};
use crate::simd::Block;
use fearless_simd::Simd;

/// Where a head ended a line's last block, if it read then. That is all that it remembers of a line.
#[derive(Clone, Copy, Default)]
pub(crate) struct Last {
    share: Option<f64>,
    delays: [Option<f64>; 2],
}

pub(crate) struct Head {
    pub fad: ReadHead,
    pub fir: FirHeads,
    /// Whether FAD and FIR are read in this block.
    pub reads: [bool; 2],
}

impl Head {
    pub fn new(tape: &Tape) -> Self {
        Self {
            fad: ReadHead::new(tape),
            fir: FirHeads::default(),
            reads: [false; 2],
        }
    }

    /// Set `reads` first.
    #[inline(always)]
    pub fn plan<S: Simd>(
        &mut self,
        simd: S,
        (tape, writer): (&Tape, &WriteHead),
        delays: &Delays,
        shares: &[Block<f64>; 3],
        last: &mut Last,
        len: usize,
    ) {
        let [fad, first, second] = shares.each_ref().map(Place::Shares);
        if self.reads[0] {
            self.fad.resume(last.share);
            self.fad.plan(simd, tape, fad);
        }
        self.fir.idle(last.delays);
        if self.reads[1] {
            self.fir.plan(simd, writer, delays, [first, second], len);
        }
        let (ends, second) = (delays.at(len - 1), 1 + usize::from(delays.next.is_some()));
        *last = Last {
            share: Some(shares[0][len - 1]),
            delays: [1, second].map(|at| Some(fir::delay_at(shares[at][len - 1], ends[at]))),
        };
    }

    /// How many samples it can read before any is written, of `most`.
    #[inline(always)]
    pub fn run_len(
        &mut self,
        (tape, writer): (&Tape, &WriteHead),
        unsettled: usize,
        most: usize,
    ) -> usize {
        let most = most.min(self.fir.run_len(writer, unsettled));
        match self.reads[0] {
            true => self.fad.run_len(tape, unsettled, most),
            false => most,
        }
    }
}
