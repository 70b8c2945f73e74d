//! The waveguide string, section 5.
//!
//! Two lines carry the waves, one each way, and each end turns a wave over and sends it back. What
//! a change of pitch does to the waves on their way depends on the lines: see [`Medium`].

use super::delay_line::DelayLine;
use super::error::{MAX_SIZE, MIN_DELAY_SAMPLES, SizeError};
use super::fad::FadLine;
use super::fir::FirLine;
use super::kernel::{Quality, STANDARD_TAPS};
use crate::simd::{hold, s_curve, usable};

/// What carries a string's waves, and so what a change of period means.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Medium {
    /// FAD lines: a change of tension. The waves stretch with the period, so the formants move.
    Fad,
    /// FIR lines: a change of length. A longer string uncovers waves that have already gone by, and
    /// plays them again.
    Fir,
    /// FIR lines that erase what they have read: a change of length that keeps the formants. Only
    /// what still lies under the interpolator, 12 samples for Clean and 2 for Classic, can return.
    ErasingFir,
    /// FAD lines of a variable size: a change of length and of tension at once. The length moves in
    /// whole cells, down to 48, and each move takes a time that grows with the length. It adds
    /// silence at the ends or cuts what is there, so it suits a change of note better than a glide.
    ResizingFad {
        /// How much of each interval comes from the length, from 0 to 1. The rest is tension.
        length_share: f64,
    },
}

/// A string between two reflecting ends. It is ideal, and rings on, until it is given
/// [losses](Self::set_losses).
///
/// Prefer [`Quality::Clean`] on FAD lines. There Classic can amplify, by up to about 2 dB a period
/// when each line's delay is whole, and a string with less loss than that then grows without limit.
///
/// Only [`new`](Self::new) allocates, and nothing panics. A value outside its range is held at the
/// nearer end, and a NaN at the low end.
///
/// ```
/// use fadline::line::Quality;
/// use fadline::line::string::{Medium, WaveguideString};
///
/// let mut string = WaveguideString::new(Medium::Fad, 400.0, Quality::Clean)?;
/// string.set_losses(0.99, 0.5);
/// string.pluck(0.5, 0.2);
/// // Tighten the string by an octave while it rings.
/// let period = |n| if n < 4000 { 400.0 } else { 200.0 };
/// let note: Vec<f32> = (0..8000).map(|n| string.tick(period(n), 0.0)).collect();
/// assert!(note[3240] > 0.3 && (note[3640] - note[3240]).abs() < 0.01);
/// assert!(note[6020] > 0.3 && (note[6220] - note[6020]).abs() < 0.01);
/// # Ok::<(), fadline::line::SizeError>(())
/// ```
#[derive(Clone)]
pub struct WaveguideString {
    medium: Medium,
    lines: Lines,
    /// The range of one line's delay.
    shortest_delay: f64,
    longest_delay: f64,
    bridge: Bridge,
    pluck: Option<Pluck>,
}

#[derive(Clone)]
enum Lines {
    Fad {
        pair: Box<[FadLine; 2]>,
        cells: usize,
    },
    Fir(Box<[FirLine; 2]>),
}

impl WaveguideString {
    /// A string at rest, for periods up to `longest_period_samples`, which is from 24 to 2²⁴.
    /// On FAD lines the period can fall to a third of that, and on FIR lines to 8 samples.
    pub fn new(
        medium: Medium,
        longest_period_samples: f64,
        quality: Quality,
    ) -> Result<Self, SizeError> {
        SizeError::check(
            "the longest period in samples",
            longest_period_samples,
            6.0 * MIN_DELAY_SAMPLES,
            2.0 * MAX_SIZE,
        )?;
        let longest_delay = 0.5 * longest_period_samples;
        let (lines, shortest_delay) = match medium {
            Medium::Fad | Medium::ResizingFad { .. } => {
                let cells = longest_delay.ceil() as usize;
                let line = FadLine::new(cells, quality)?;
                let pair = Box::new([line.clone(), line]);
                (Lines::Fad { pair, cells }, cells as f64 / 3.0)
            }
            Medium::Fir | Medium::ErasingFir => {
                let line = FirLine::new(longest_delay, quality)?;
                let pair = Box::new([line.clone(), line]);
                (Lines::Fir(pair), MIN_DELAY_SAMPLES)
            }
        };
        Ok(Self {
            medium,
            lines,
            shortest_delay,
            longest_delay,
            bridge: Bridge::IDEAL,
            pluck: None,
        })
    }

    /// Makes the bridge return only `gain` of each wave, from 0 to 1, and dull it with a one-pole
    /// low-pass that lags by `lag_samples`. The lines give up that much delay, so the string stays in
    /// tune and its shortest period grows by the lag.
    pub fn set_losses(&mut self, gain: f32, lag_samples: f64) {
        self.bridge.gain = hold(gain.into(), 0.0, 1.0) as f32;
        self.bridge.lag_samples = hold(lag_samples, 0.0, self.longest_delay);
    }

    /// Plucks the string at `place` along it, from 0 to 1. The wave that this adds, over the next
    /// period, is `height` from trough to crest. A pluck cuts short one that is still under way.
    pub fn pluck(&mut self, height: f32, place: f64) {
        self.pluck = Some(Pluck {
            height,
            place: hold(place, 0.0, 1.0),
            periods: 0.0,
        });
    }

    /// Plays one sample, with a round trip of `period_samples`. Adds `input` at the bridge, and
    /// returns the wave that leaves there. Input that is not finite counts as silence.
    pub fn tick(&mut self, period_samples: f64, input: f32) -> f32 {
        let delay = 0.5 * (period_samples - self.bridge.lag_samples);
        let delay = hold(delay, self.shortest_delay, self.longest_delay);
        let period = 2.0 * delay + self.bridge.lag_samples;
        let plucked = self.pluck.as_mut().and_then(|pluck| pluck.next(period));
        if plucked.is_none() {
            self.pluck = None;
        }
        let input = usable(input) + usable(plucked.unwrap_or(0.0));
        let at_bridge = |arriving| input + self.bridge.reflect(arriving);

        match &mut self.lines {
            Lines::Fad { pair, cells } => {
                if let Medium::ResizingFad { length_share } = self.medium {
                    let wanted = cells_for(delay, self.longest_delay, length_share);
                    if std::mem::replace(cells, wanted) != wanted {
                        pair.iter_mut().for_each(|line| line.set_cells(wanted));
                    }
                }
                round_trip(pair, delay, at_bridge)
            }
            Lines::Fir(pair) => {
                let leaving = round_trip(pair, delay, at_bridge);
                if self.medium == Medium::ErasingFir {
                    pair.iter_mut()
                        .for_each(|line| line.writer.erase_beyond(delay));
                }
                leaving
            }
        }
    }

    /// Brings the string to rest. Its losses stay.
    pub fn reset(&mut self) {
        match &mut self.lines {
            Lines::Fad { pair, .. } => pair.iter_mut().for_each(FadLine::reset),
            Lines::Fir(pair) => pair.iter_mut().for_each(FirLine::reset),
        }
        (self.bridge.smoothed, self.pluck) = (0.0, None);
    }
}

/// Reads both lines, and feeds each from the other. Returns what left the bridge.
fn round_trip(
    [outward, homeward]: &mut [impl DelayLine; 2],
    delay_samples: f64,
    at_bridge: impl FnOnce(f32) -> f32,
) -> f32 {
    let mut leaving = 0.0;
    outward.tick(delay_samples, |at_nut| {
        leaving = at_bridge(homeward.tick(delay_samples, |_| -at_nut));
        leaving
    });
    leaving
}

/// The B at which a FAD line's length makes `length_share` of the interval from its longest delay.
/// Rounding up keeps I from falling below 1.
fn cells_for(delay_samples: f64, longest_delay: f64, length_share: f64) -> usize {
    let length = longest_delay * (delay_samples / longest_delay).powf(hold(length_share, 0.0, 1.0));
    (length.max((2 * STANDARD_TAPS) as f64).min(longest_delay)).ceil() as usize
}

/// The end of the string that takes all its losses.
#[derive(Clone)]
struct Bridge {
    gain: f32,
    lag_samples: f64,
    smoothed: f32,
}

impl Bridge {
    const IDEAL: Self = Self {
        gain: 1.0,
        lag_samples: 0.0,
        smoothed: 0.0,
    };

    fn reflect(&mut self, arriving: f32) -> f32 {
        // A pole at a lags low tones by a / (1 − a) samples.
        let pole = (self.lag_samples / (1.0 + self.lag_samples)) as f32;
        self.smoothed = usable(arriving + pole * (self.smoothed - arriving));
        -self.gain * self.smoothed
    }
}

/// One period of the force that a plucked string puts on its bridge: a pulse as wide as the place
/// of the pluck, and with a mean of zero.
#[derive(Clone)]
struct Pluck {
    height: f32,
    place: f64,
    periods: f64,
}

impl Pluck {
    /// Each edge takes this part of a period, as under a plectrum of some width, and at least a
    /// few samples, so that it lies within the band that the lines carry.
    const EDGE_PERIODS: f64 = 1.0 / 64.0;
    const EDGE_SAMPLES: f64 = 4.0;

    fn next(&mut self, period_samples: f64) -> Option<f32> {
        let edge = Self::EDGE_PERIODS.max(Self::EDGE_SAMPLES / period_samples);
        let step_at = |start: f64| s_curve((self.periods - start) / edge);
        let place = self.place;
        let force = (1.0 - place) * step_at(0.0) - step_at(place) + place * step_at(1.0);
        let under_way = self.periods < 1.0 + edge;
        self.periods += 1.0 / period_samples;
        under_way.then_some(self.height * force as f32)
    }
}
