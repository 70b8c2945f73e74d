//! Which kernel a short delay has room for.

use super::band::Band;
use super::interpolator::Kernel;
use super::sizes::{MAX_HALF, STANDARD_HALF};

/// Each kernel's half-length, and the shortest delay that uses it. A kernel must not reach past the
/// newest input. At a whole delay all kernels agree, so a change there leaves no step.
const RUNGS: [(usize, f64); 5] = [
    (MAX_HALF, 24.0),
    (STANDARD_HALF, 18.0),
    (8, 12.0),
    (4, 6.0),
    (2, 0.0),
];

/// The kernels that read a line's input at a delay, from the band's own down to the shortest.
#[derive(Clone)]
pub(crate) struct Ladder {
    kernels: [Kernel; RUNGS.len()],
    /// The rung of the band's own kernel.
    top: usize,
}

impl Ladder {
    pub fn new(band: Band) -> Self {
        Self {
            kernels: RUNGS.map(|(half, _)| Kernel::within(half, band)),
            top: RUNGS.partition_point(|&(half, _)| half > band.half()),
        }
    }

    #[inline(always)]
    fn rung(&self, delay_samples: f64) -> usize {
        let too_long = RUNGS.iter().filter(|(_, least)| delay_samples < *least);
        too_long.count().max(self.top)
    }

    /// The band's own kernel.
    #[inline(always)]
    pub fn top(&self) -> Kernel {
        self.kernels[self.top]
    }

    /// If one kernel suits all of a plan's delays, from `shortest` to `longest`, finds it and the
    /// longest run once, so that each run need not.
    #[inline(always)]
    pub fn survey(&self, shortest: f64, longest: f64) -> Survey {
        let rung = self.rung(shortest);
        // Sample n of a run needs the input up to n − delay + half, which must precede the run.
        let longest_run = shortest.ceil() as usize - RUNGS[rung].0;
        Survey((rung == self.rung(longest)).then_some((rung, longest_run)))
    }

    #[inline(always)]
    pub fn kernel(&self, survey: Survey, delay_samples: f64) -> Kernel {
        match survey.0 {
            Some((rung, _)) => self.kernels[rung],
            None => self.kernels[self.rung(delay_samples)],
        }
    }

    /// How many of `delays` one kernel can read before any of them is written.
    #[inline(always)]
    pub fn run_len(&self, survey: Survey, delays: &[f64]) -> usize {
        if let Some((_, longest_run)) = survey.0 {
            return delays.len().min(longest_run);
        }
        let rung = self.rung(delays[0]);
        let (half, least) = RUNGS[rung];
        let most = match rung == self.top {
            true => f64::INFINITY,
            false => RUNGS[rung - 1].1,
        };
        let fits = |&(n, delay): &(usize, &f64)| {
            (least..most).contains(delay) && *delay > (n + half) as f64
        };
        delays.iter().enumerate().take_while(fits).count()
    }
}

/// A plan's entry in [`RUNGS`] and its longest run, or `None` if it needs more than one kernel.
#[derive(Clone, Copy, Default)]
pub(crate) struct Survey(Option<(usize, usize)>);
