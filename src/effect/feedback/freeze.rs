//! Freeze, for one channel of a voice.
//!
//! What is written fades over to what the line *keeps*: its own content of one lap ago. That makes
//! the splice. FAD then closes its lap and writes nothing more. FIR's read pointer needs a past to
//! move about in, so its line goes on copying the lap, bit for bit.

use crate::line::MIN_DELAY_SAMPLES;
use crate::line::geared::OVERLAP_SAMPLES;
use crate::line::kernel::MAX_TAPS;
use crate::simd::{Block, padded};

/// The splice takes this long, or a quarter of the lap if that is shorter.
const FADE_SECONDS: f64 = 0.02;
/// FIR's master lap ends this long after the splice, so that a kernel finds only the loop round it.
const MASTER_MARGIN_SAMPLES: usize = MAX_TAPS;

#[derive(Clone, Copy, PartialEq)]
enum State {
    /// Just reset, with nothing to splice.
    Empty,
    Open,
    Closing,
    Closed,
    Opening,
}

/// What FAD's line has to do.
#[derive(PartialEq)]
pub(crate) enum Cue {
    Close,
    Open,
}

pub(crate) struct Freeze {
    state: State,
    /// The present fade's length, and how much of it has been played.
    fade_samples: usize,
    done_samples: usize,
    longest_fade_samples: usize,
    longest_delay_samples: f64,
    copies: Copies,
    /// The share of what is kept in what is written, at each sample of the block.
    pub shares: Block<f32>,
    /// Where FIR finds what it keeps.
    pub copy_delays: Block<f64>,
}

/// A lap is no whole number of samples, and interpolating it again and again would wear it out. So
/// as many laps as the line holds are each interpolated once, from the first. Together they are made
/// a whole number of samples long, and from then on that is copied.
#[derive(Clone, Copy, Default)]
struct Copies {
    laps: f64,
    whole_samples: f64,
    /// Since the end of the master lap.
    elapsed_samples: f64,
}

impl Copies {
    fn next_delay(&mut self) -> f64 {
        let laps = (self.elapsed_samples * self.laps / self.whole_samples).floor() + 1.0;
        self.elapsed_samples += 1.0;
        (laps.clamp(1.0, self.laps) * self.whole_samples / self.laps).max(MIN_DELAY_SAMPLES)
    }
}

impl Freeze {
    pub fn new(sample_rate_hz: f64, longest_delay_samples: f64) -> Self {
        Self {
            state: State::Empty,
            fade_samples: 0,
            done_samples: 0,
            longest_fade_samples: (FADE_SECONDS * sample_rate_hz).round() as usize,
            longest_delay_samples: longest_delay_samples.floor(),
            copies: Copies::default(),
            shares: Block::default(),
            copy_delays: Block::default(),
        }
    }

    pub fn reset(&mut self) {
        self.state = State::Empty;
    }

    /// For a line that holds only silence. What comes next is spliced as any sound is.
    pub fn open_at_once(&mut self) {
        self.state = State::Open;
    }

    /// Whether it is out of circuit.
    #[inline(always)]
    pub fn is_open(&self) -> bool {
        matches!(self.state, State::Empty | State::Open)
    }

    /// The longest that the next block may be, since states change only between blocks. A fade
    /// always runs to its end.
    #[inline(always)]
    pub fn room(&self, wanted: bool) -> usize {
        match (self.state, wanted) {
            (State::Empty | State::Open, false) | (State::Closed, true) => usize::MAX,
            (State::Closing, _) => self.fade_samples + OVERLAP_SAMPLES - self.done_samples,
            (State::Opening, _) => self.fade_samples - self.done_samples,
            // The next fade's length is not yet known.
            _ => 1,
        }
    }

    /// Begins a block, in which FAD's and FIR's laps are this long at first.
    #[inline(always)]
    pub fn begin(&mut self, wanted: bool, laps_samples: [f64; 2], len: usize) -> Option<Cue> {
        if self.is_open() && !wanted {
            self.state = State::Open;
            return None;
        }
        let cue = (self.state == State::Closed && !wanted).then_some(Cue::Open);
        if self.is_open() {
            self.start_closing(laps_samples);
        } else if cue.is_some() {
            self.state = State::Opening;
            (self.fade_samples, self.done_samples) = (self.longest_fade_samples, 0);
        }
        self.fill(len);
        cue
    }

    fn start_closing(&mut self, [fad_samples, fir_samples]: [f64; 2]) {
        let quarter = (fad_samples.min(fir_samples) / 4.0) as usize;
        self.fade_samples = match self.state {
            State::Empty => 1,
            _ => quarter.clamp(1, self.longest_fade_samples),
        };
        (self.state, self.done_samples) = (State::Closing, 0);
        let lap_samples = fir_samples.clamp(MIN_DELAY_SAMPLES, self.longest_delay_samples);
        let laps = (self.longest_delay_samples / lap_samples).floor();
        self.copies = Copies {
            laps,
            whole_samples: (laps * lap_samples).round(),
            elapsed_samples: -((self.fade_samples + MASTER_MARGIN_SAMPLES) as f64),
        };
    }

    fn fill(&mut self, len: usize) {
        for (n, share) in (self.done_samples + 1..).zip(&mut self.shares[..padded(len)]) {
            let faded = || gentle_curve(n as f32 / self.fade_samples as f32);
            *share = match self.state {
                State::Closed => 1.0,
                State::Opening => 1.0 - faded(),
                _ => faded(),
            };
        }
        self.copy_delays[..len].fill_with(|| self.copies.next_delay());
        self.copy_delays.pad(len);
    }

    /// Ends a block.
    #[inline(always)]
    pub fn end(&mut self, len: usize) -> Option<Cue> {
        let next = match self.state {
            State::Closing => State::Closed,
            State::Opening => State::Open,
            _ => return None,
        };
        self.done_samples += len;
        let is_over = self.room(true) == 0;
        if is_over {
            self.state = next;
        }
        (self.state == State::Closed).then_some(Cue::Close)
    }

    /// Mixes what is `kept` into a run's `input`. Both start with the run, at `start` of the block.
    #[inline(always)]
    pub fn splice(&self, kept: &Block<f32>, input: &mut Block<f32>, start: usize, len: usize) {
        for (n, share) in self.shares[start..][..padded(len)].iter().enumerate() {
            input[n] = kept[n] * share + input[n] * (1.0 - share);
        }
    }
}

/// Rises from 0 to 1 with no step in slope or curvature. A splice may be short, is heard on every
/// lap, and may be played fast, so the usual S-curve would tick.
fn gentle_curve(x: f32) -> f32 {
    let x = x.min(1.0);
    x * x * x * (10.0 + x * (6.0 * x - 15.0))
}
