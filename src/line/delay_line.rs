//! What every line can do, and the run-by-run protocol underneath.

use super::kernel::Quality;
use crate::simd::{BLOCK, Block, LANES, MOST_LANES, Path, dispatch, usable};
use fearless_simd::Simd;

/// A delay line whose delay may change at every sample.
///
/// No method allocates or panics. A delay outside the line's range is held at the nearer end, and a
/// NaN at the short end. Input that is not finite, or that lies below −200 dBFS, counts as silence.
pub trait DelayLine {
    /// Delays `samples` in place, each by its own entry in `delays_samples`. If that is shorter,
    /// its last entry holds, so one entry gives a steady delay.
    fn process(&mut self, samples: &mut [f32], delays_samples: &[f64]);

    /// Plays one sample, and returns it. `input` is shown that output before it supplies the
    /// sample to write, which is how a feedback loop closes. Slower than [`process`](Self::process).
    ///
    /// ```
    /// use fadline::line::{DelayLine, GearedFadLine, LineSpec, Quality};
    ///
    /// let mut line = GearedFadLine::from_spec(LineSpec {
    ///     sample_rate_hz: 48_000.0,
    ///     longest_delay_samples: 1000.0,
    ///     quality: Quality::Clean,
    /// })?;
    /// let echoes: Vec<f32> = (0..250)
    ///     .map(|n| line.tick(100.0, |echo| 0.5 * echo + (-(n as f32 - 20.0).powi(2) / 16.0).exp()))
    ///     .collect();
    /// assert!((echoes[120] - 1.0).abs() < 1e-3);
    /// assert!((echoes[220] - 0.5).abs() < 1e-3);
    /// # Ok::<(), fadline::line::SizeError>(())
    /// ```
    fn tick(&mut self, delay_samples: f64, input: impl FnOnce(f32) -> f32) -> f32;

    /// Fades to another interpolator over 512 samples, or at once if the line is new or just reset.
    fn set_quality(&mut self, quality: Quality);

    /// Empties the line. Only for [`FadLine`](super::FadLine) does the cost grow with its size.
    fn reset(&mut self);
}

/// A line that works in runs. Even inside a feedback loop, samples fewer than the delay can be read
/// all together and then written all together, which is what lets the kernels use SIMD.
///
/// After `plan`, repeat `run_len`, `read` and `write` until the planned samples are used up. Slices
/// need room for an overrun, as `block` describes. The result does not depend on how time is cut.
pub(crate) trait Runs {
    /// Brings `delays` within what the line can follow.
    fn condition(&self, delays: &mut [f64]);

    /// Takes the delays of the next `len` samples, from 1 to a block, conditioned and padded.
    fn plan<S: Simd>(&mut self, simd: S, delays: &Block<f64>, len: usize);

    /// The most samples that can be read before they are written: at least one.
    fn run_len(&mut self) -> usize;

    fn read<S: Simd>(&mut self, simd: S, out: &mut [f32], len: usize);

    fn write<S: Simd>(&mut self, simd: S, input: &[f32], len: usize);

    /// Plans and plays `len` samples with no feedback.
    #[inline(always)]
    fn play<S: Simd>(
        &mut self,
        simd: S,
        delays: &Block<f64>,
        input: &Block<f32>,
        out: &mut Block<f32>,
        len: usize,
    ) {
        self.plan(simd, delays, len);
        let mut done = 0;
        while done < len {
            let run = self.run_len();
            self.read(simd, &mut out[done..], run);
            self.write(simd, &input[done..], run);
            done += run;
        }
    }
}

/// [`DelayLine::process`] for any line.
pub(crate) fn process(
    line: &mut impl Runs,
    path: Path,
    samples: &mut [f32],
    delays_samples: &[f64],
) {
    let last_delay = delays_samples.last().copied().unwrap_or(f64::NAN);
    let (mut delays, mut input, mut out) = <(Block<f64>, Block<f32>, Block<f32>)>::default();
    let mut given = delays_samples.chunks(BLOCK);
    dispatch!(path, simd => for samples in samples.chunks_mut(BLOCK) {
        let (len, given) = (samples.len(), given.next().unwrap_or(&[]));
        delays[..given.len()].copy_from_slice(given);
        delays[given.len().min(len)..len].fill(last_delay);
        line.condition(&mut delays[..len]);
        delays.pad(len);
        for (input, sample) in input.iter_mut().zip(&*samples) {
            *input = usable(*sample);
        }
        line.play(simd, &delays, &input, &mut out, len);
        samples.copy_from_slice(&out[..len]);
    });
}

/// [`DelayLine::tick`] for any line.
pub(crate) fn tick(
    line: &mut impl Runs,
    path: Path,
    delay: f64,
    input: impl FnOnce(f32) -> f32,
) -> f32 {
    let out = read_one(line, path, delay);
    write_one(line, path, input(out));
    out
}

fn read_one(line: &mut impl Runs, path: Path, delay_samples: f64) -> f32 {
    let (mut delays, mut out) = (Block::default(), [0.0; MOST_LANES]);
    delays[0] = delay_samples;
    line.condition(&mut delays[..1]);
    delays.pad(1);
    dispatch!(path, simd => {
        line.plan(simd, &delays, 1);
        let run = line.run_len();
        line.read(simd, &mut out, run);
    });
    out[0]
}

fn write_one(line: &mut impl Runs, path: Path, input: f32) {
    dispatch!(path, simd => line.write(simd, &[usable(input); LANES], 1));
}

/// Implements [`DelayLine`] for a line with [`Runs`], a `path`, and the methods `fade_to` and `empty`.
macro_rules! impl_delay_line {
    ($line:ty) => {
        impl $crate::line::DelayLine for $line {
            fn process(&mut self, samples: &mut [f32], delays_samples: &[f64]) {
                $crate::line::delay_line::process(self, self.path, samples, delays_samples);
            }

            fn tick(&mut self, delay_samples: f64, input: impl FnOnce(f32) -> f32) -> f32 {
                $crate::line::delay_line::tick(self, self.path, delay_samples, input)
            }

            fn set_quality(&mut self, quality: $crate::line::Quality) {
                self.fade_to(quality);
            }

            fn reset(&mut self) {
                self.empty();
            }
        }
    };
}
pub(crate) use impl_delay_line;
