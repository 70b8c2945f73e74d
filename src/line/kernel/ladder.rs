//! Which kernel a short delay has room for.

use super::band::Band;
use super::interpolator::Kernel;
use super::sizes::MAX_HALF;

/// The shortest delay that uses each kernel, in samples. A kernel must not reach past the newest input,
/// and what it leaves of the delay is the length of a run. At a whole delay all kernels are a plain
/// copy, so a change there leaves no step.
const RUNGS: [f64; 4] = [18.0, 12.0, 6.0, 0.0];
const _: () = assert!((MAX_HALF as f64) < RUNGS[0]);

/// The kernels that read a line's input at a delay, from the band's own down to the shortest.
#[derive(Clone)]
pub(crate) struct Ladder {
    kernels: [Kernel; RUNGS.len()],
    /// The rung of the band's own kernel.
    top: usize,
}

impl Ladder {
    pub fn new(band: Band) -> Self {
        let (own, [long, middle, short]) = (Kernel::within(MAX_HALF, band), Kernel::short(band));
        Self {
            kernels: [own, long, middle, short],
            top: usize::from(own.ahead() == long.ahead()),
        }
    }

    #[inline(always)]
    fn rung(&self, delay_samples: f64) -> usize {
        let too_long = RUNGS.iter().filter(|&&least| delay_samples < least);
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
        // Sample n of a run needs the input up to n − delay + ahead, which must precede the run.
        let longest_run = shortest.ceil() as usize - self.kernels[rung].ahead();
        Survey((rung == self.rung(longest)).then_some((rung, longest_run)))
    }

    #[inline(always)]
    pub fn kernel_at(&self, delay_samples: f64) -> Kernel {
        self.kernels[self.rung(delay_samples)]
    }

    #[inline(always)]
    pub fn kernel(&self, survey: Survey, delay_samples: f64) -> Kernel {
        match survey.0 {
            Some((rung, _)) => self.kernels[rung],
            None => self.kernel_at(delay_samples),
        }
    }

    /// How many of `delays` one kernel can read before any of them is written.
    #[inline(always)]
    pub fn run_len(&self, survey: Survey, delays: &[f64]) -> usize {
        if let Some((_, longest_run)) = survey.0 {
            return delays.len().min(longest_run);
        }
        let rung = self.rung(delays[0]);
        let (ahead, least) = (self.kernels[rung].ahead(), RUNGS[rung]);
        let most = match rung == self.top {
            true => f64::INFINITY,
            false => RUNGS[rung - 1],
        };
        let fits = |&(n, delay): &(usize, &f64)| {
            (least..most).contains(delay) && *delay > (n + ahead) as f64
        };
        delays.iter().enumerate().take_while(fits).count()
    }
}

/// A plan's entry in [`RUNGS`] and its longest run, or `None` if it needs more than one kernel.
#[derive(Clone, Copy, Default)]
pub(crate) struct Survey(Option<(usize, usize)>);
