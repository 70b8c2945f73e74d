//! Which kernels a sample rate needs, and which of them a short delay has room for.

use super::delay_line::SizeError;
use super::kernel::{Kernel, MAX_HALF, STANDARD_HALF};

/// How much of a line's bandwidth is audible. The more of it, the longer the kernels must be.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Band {
    /// Up to 0.41 of the sample rate: 18 kHz at 44.1 kHz.
    Wide,
    /// Up to 0.375: 18 kHz at 48 kHz. It also serves a line that knows no sample rate.
    #[default]
    Standard,
    /// Up to 0.23: 20 kHz at 88.2 kHz.
    Narrow,
}

impl Band {
    pub fn at(sample_rate_hz: f64) -> Result<Self, SizeError> {
        SizeError::check_sample_rate(sample_rate_hz)?;
        Ok(match sample_rate_hz {
            ..48_000.0 => Self::Wide,
            88_200.0.. => Self::Narrow,
            _ => Self::Standard,
        })
    }

    /// The half-length of the kernel that interpolates the input.
    pub fn half(self) -> usize {
        match self {
            Self::Wide => MAX_HALF,
            Self::Standard => STANDARD_HALF,
            Self::Narrow => 8,
        }
    }

    /// The same for a geared line's rings. With I ≥ 1.2 they hold their signal oversampled, so 16
    /// taps can read what 24 write. That leaves about 10 dB more spurs than the 24-tap read of a
    /// `FadLine`: docs/paper.md has both.
    pub fn oversampled_half(self) -> usize {
        match self {
            Self::Wide => STANDARD_HALF,
            Self::Standard | Self::Narrow => 8,
        }
    }
}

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
pub(super) struct Ladder {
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
pub(super) struct Survey(Option<(usize, usize)>);
