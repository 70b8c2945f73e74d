//! The frame-based FAD line, section 3.1.
//!
//! One lap of the pointer is one frame. The input is resampled by P/Q into the buffer, and a lap
//! later the buffer is resampled by Q/P into the output. So I = P/Q, and the delay is B·Q/P.
//!
//! The paper's listing resamples each frame on its own, which leaves a notch at each join, and it
//! rounds the frame down to whole samples. Here both resamplers carry their phase and their past from
//! frame to frame, so that the line plays what the sample-by-sample one does.

use super::error::{MAX_SIZE, SizeError};
use super::kernel::{STANDARD_HALF, STANDARD_TAPS, TABLES};
use crate::simd::usable;

/// The largest increment, as for a [`FadLine`](super::FadLine).
const MAX_INCREMENT: usize = 3;

/// A kernel's weights, so far from one sample to the next. Each is in the form that a `FadLine` uses.
type Weights = fn(f64) -> [f32; STANDARD_TAPS];
const WRITE: Weights = |fraction| TABLES.sinc_24.farrow.weights(fraction as f32);
const READ: Weights = |fraction| TABLES.sinc_24.table.weights(fraction);

/// A FAD line that plays a lap at a time, with the [`Clean`](super::Quality::Clean) kernel.
///
/// Q is fixed, and P may change from frame to frame but not within one. Only [`new`](Self::new)
/// allocates, and nothing panics. Input that is not finite counts as silence.
///
/// ```
/// use fadline::line::frame::FrameFadLine;
///
/// let (p, q) = (3, 2);
/// let mut line = FrameFadLine::new(100, q)?; // A delay of 100 × 2/3 samples.
/// let mut samples: Vec<f32> = (0..400).map(|n| (0.5 * n as f32).sin()).collect();
/// let mut done = 0;
/// while let Some(len) = line.process(&mut samples[done..], p) {
///     done += len;
/// }
/// assert_eq!(done, 400); // Frames of 67, 67 and 66 samples, twice.
/// assert!((samples[200] - (0.5f32 * (200.0 - 200.0 / 3.0)).sin()).abs() < 1e-4);
/// # Ok::<(), fadline::line::SizeError>(())
/// ```
#[derive(Clone)]
pub struct FrameFadLine {
    cells: usize,
    q: usize,
    /// From input samples to cells: up by P and down by Q.
    writer: Resampler,
    /// From cells to output samples: up by Q and down by P. Its queue is the paper's buffer.
    reader: Resampler,
    /// The length of the last frame, whose end is still to be written.
    last_len: usize,
}

impl FrameFadLine {
    /// An empty line with a buffer of `cells`, from 64 to 2²³, and with `q` from 1 to 4096.
    pub fn new(cells: usize, q: usize) -> Result<Self, SizeError> {
        // With 64 cells, even the shortest frame brings all the input that its own reading needs.
        SizeError::check("the number of cells", cells as f64, 64.0, MAX_SIZE)?;
        SizeError::check("the denominator Q", q as f64, 1.0, 4096.0)?;
        let two_laps = 2 * cells + STANDARD_TAPS;
        let mut line = Self {
            cells,
            q,
            writer: Resampler::new(WRITE, q, MAX_INCREMENT * q, two_laps),
            reader: Resampler::new(READ, q, q, two_laps),
            last_len: 0,
        };
        line.reset();
        Ok(line)
    }

    /// How many samples the next frame has at this `p`: the delay B·Q/P, rounded up or down.
    pub fn frame_len(&self, p: usize) -> usize {
        (self.reader).outputs_before(self.cells, self.held(p))
    }

    /// Delays one frame at the start of `samples` in place, and returns its length. If `samples` is
    /// shorter than the frame, does nothing and returns `None`. `p` is held from Q to 3Q.
    pub fn process(&mut self, samples: &mut [f32], p: usize) -> Option<usize> {
        let (len, p, q) = (self.frame_len(p), self.held(p), self.q);
        let frame = samples.get_mut(..len)?;
        let Self { writer, reader, .. } = self;
        for &sample in &*frame {
            writer.push(usable(sample));
        }

        // The kernel looks ahead, so the end of each frame is written when the next has come. What
        // is then left of the writer's position is the way to the next cell in 1/Q cells, at any P.
        writer.run_to(self.last_len, q, |_, cell| reader.push(cell));
        writer.drop_first(self.last_len);
        writer.set_up(p);
        writer.run_to(len - STANDARD_HALF, q, |_, cell| reader.push(cell));
        self.last_len = len;

        reader.run_to(self.cells, p, |n, sample| frame[n] = sample);
        reader.drop_first(self.cells);
        Some(len)
    }

    /// Empties the line.
    pub fn reset(&mut self) {
        // The writer starts early, because the kernel rings a little before the first sample.
        self.writer.restart(STANDARD_HALF);
        self.writer.set_up(self.q);
        self.last_len = STANDARD_HALF;
        // The lap of silence that the reader has to get through first is the delay.
        self.reader.restart(self.cells - STANDARD_HALF);
    }

    fn held(&self, p: usize) -> usize {
        p.clamp(self.q, MAX_INCREMENT * self.q)
    }
}

/// A polyphase resampler: up by a whole factor, filtered, and down by another, working out only
/// the samples that are kept.
///
/// No crate is used because the ratio must be exact, and must change at a given sample with no
/// allocation. In rubato, one resampler has an exact ratio but a fixed one, and the other's can
/// change but is a float.
#[derive(Clone)]
struct Resampler {
    kernel: Weights,
    /// Branch k interpolates k/`up` of the way from one sample to the next.
    branches: Box<[[f32; STANDARD_TAPS]]>,
    up: usize,
    /// The kernel's reach into the past, and then the samples, which are counted from there.
    queue: Box<[f32]>,
    queued: usize,
    /// Where the next output falls, in 1/`up` samples.
    position: u64,
}

impl Resampler {
    fn new(kernel: Weights, up: usize, largest_up: usize, most_samples: usize) -> Self {
        let mut resampler = Self {
            kernel,
            branches: vec![[0.0; STANDARD_TAPS]; largest_up].into(),
            up: 0,
            queue: vec![0.0; STANDARD_HALF + most_samples].into(),
            queued: 0,
            position: 0,
        };
        resampler.set_up(up);
        resampler
    }

    /// Forgets everything, and queues `silent_samples`.
    fn restart(&mut self, silent_samples: usize) {
        (self.queued, self.position) = (STANDARD_HALF - 1 + silent_samples, 0);
        self.queue[..self.queued].fill(0.0);
    }

    /// Samples the kernel for another factor. It needs no narrower band on the way down, since with
    /// I ≥ 1 the cells hold nothing that the output cannot.
    fn set_up(&mut self, up: usize) {
        if std::mem::replace(&mut self.up, up) == up {
            return;
        }
        for (k, branch) in self.branches[..up].iter_mut().enumerate() {
            *branch = (self.kernel)(k as f64 / up as f64);
        }
    }

    fn push(&mut self, sample: f32) {
        self.queue[self.queued] = sample;
        self.queued += 1;
    }

    /// How many more outputs fall before sample `end`.
    fn outputs_before(&self, end: usize, down: usize) -> usize {
        let way = (end as u64 * self.up as u64).saturating_sub(self.position);
        way.div_ceil(down as u64) as usize
    }

    /// Hands `emit` each output that falls before sample `end`, with its number.
    fn run_to(&mut self, end: usize, down: usize, mut emit: impl FnMut(usize, f32)) {
        let up = self.up as u64;
        for n in 0..self.outputs_before(end, down) {
            let window =
                &self.queue[..self.queued][(self.position / up) as usize..][..STANDARD_TAPS];
            let branch = &self.branches[(self.position % up) as usize];
            emit(n, window.iter().zip(branch).map(|(x, tap)| x * tap).sum());
            self.position += down as u64;
        }
    }

    /// Drops `samples` that the outputs have passed.
    fn drop_first(&mut self, samples: usize) {
        self.queue.copy_within(samples..self.queued, 0);
        self.queued -= samples;
        self.position -= samples as u64 * self.up as u64;
    }
}
