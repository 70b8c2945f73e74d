//! The paper's line, section 3.2.

use super::phase::{Phase, phase_of};
use super::pointer::Pointer;
use super::ring::{Ring, Scratch};
use crate::line::delay_line::{Runs, impl_delay_line};
use crate::line::error::{MAX_SIZE, MIN_DELAY_SAMPLES, SizeError};
use crate::line::kernel::{Band, Quality, QualityFade, STANDARD_HALF, STANDARD_TAPS};
use crate::simd::{Block, Path, hold};
use fearless_simd::Simd;
use fearless_simd_macros::simd;

/// The fractionally-addressed delay line: a ring of B cells, and one pointer that reads and then
/// writes as it goes round.
///
/// A delay of T samples moves the pointer I = B/T cells a sample. The paper keeps I from 1 to 2.
/// This line allows 1 to 3, so T runs from B/3 to B. For more, use a
/// [`GearedFadLine`](crate::line::GearedFadLine).
///
/// ```
/// use fadline::line::{DelayLine, FadLine, Quality};
///
/// let mut line = FadLine::new(150, Quality::Classic)?;
/// let mut samples: Vec<f32> = (0..300).map(|n| (0.05 * n as f32).sin()).collect();
/// line.process(&mut samples, &[100.0]); // I = 1.5
/// assert!((samples[250] - (0.05f32 * 150.0).sin()).abs() < 1e-4);
/// # Ok::<(), fadline::line::SizeError>(())
/// ```
#[derive(Clone)]
pub struct FadLine {
    ring: Ring,
    pointer: Pointer,
    fade: QualityFade,
    scratch: Scratch,
    most_cells: usize,
    initial_phase: Phase,
    started: bool,
    path: Path,
}

impl FadLine {
    /// An empty line with a ring of `cells`, from 8 to 2²³.
    pub fn new(cells: usize, quality: Quality) -> Result<Self, SizeError> {
        SizeError::check("the number of cells", cells as f64, 8.0, MAX_SIZE)?;
        Ok(Self {
            ring: Ring::new(cells, Band::Standard, STANDARD_HALF),
            pointer: Pointer::default(),
            fade: QualityFade::new(quality),
            scratch: Scratch::default(),
            most_cells: cells,
            initial_phase: 0,
            started: false,
            path: Path::chosen()?,
        })
    }

    /// Makes the first read, here and after each reset, fall at `cells` round the ring instead of
    /// on cell 0. The interpolators' errors depend a little on it.
    pub fn with_initial_phase(mut self, cells: f64) -> Self {
        let turns = (cells / self.ring.cells() as f64).rem_euclid(1.0);
        self.initial_phase = phase_of(hold(turns, 0.0, 1.0));
        self
    }

    /// Changes the length of the medium, by adding silent cells just ahead of the pointer or by
    /// dropping the cells there. B is held between 48 and the size that the line was made with.
    /// The cost grows with B.
    pub(crate) fn set_cells(&mut self, cells: usize) {
        let cells = cells.max(2 * STANDARD_TAPS).min(self.most_cells);
        if !self.started {
            // Resizing needs a past to restate. The first sample will replace it.
            self.pointer.start(self.ring.cells() as f64, 0);
        }
        self.ring.resize(&mut self.pointer, cells);
    }

    fn fade_to(&mut self, quality: Quality) {
        self.fade.set(quality);
    }

    fn empty(&mut self) {
        if std::mem::take(&mut self.started) {
            self.ring.clear();
        }
    }
}

impl Runs for FadLine {
    #[inline(always)]
    fn condition(&self, delays: &mut [f64]) {
        let cells = self.ring.cells() as f64;
        let shortest = MIN_DELAY_SAMPLES.max(cells / 3.0);
        delays
            .iter_mut()
            .for_each(|delay| *delay = hold(*delay, shortest, cells));
    }

    #[simd]
    fn plan<S: Simd>(&mut self, simd: S, delays: &Block<f64>, len: usize) {
        if !std::mem::replace(&mut self.started, true) {
            self.fade.finish();
            self.pointer.start(delays[0], self.initial_phase);
            self.ring.start(&self.pointer);
        }
        self.pointer.plan(simd, delays, len);
    }

    #[inline(always)]
    fn run_len(&mut self) -> usize {
        let Self { ring, pointer, .. } = self;
        pointer.run_before(ring.readable_to(ring.written_to(pointer)), pointer.end)
    }

    #[simd]
    fn read<S: Simd>(&mut self, simd: S, out: &mut [f32], len: usize) {
        let turns = &self.pointer.turns[self.pointer.now..];
        self.ring
            .read(simd, turns, self.fade, &mut self.scratch, out, len);
    }

    #[simd]
    fn write<S: Simd>(&mut self, simd: S, input: &[f32], len: usize) {
        self.pointer.advance(input, len);
        self.ring.write(
            simd,
            &self.pointer,
            self.fade,
            &mut self.scratch,
            len,
            usize::MAX,
        );
        self.fade.advance(len);
    }
}

impl_delay_line!(FadLine);
