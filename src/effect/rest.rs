//! Silence. Once nothing is left in the lines, the effect only keeps time: the LFO, the glide, and
//! FAD's pointer and gear.
//!
//! It keeps that time a little late. On waking, the silence that it still owes is played in full,
//! which rebuilds all else that the lines remember. So what follows is just as if it had never rested.

use super::Effect;
use super::lines::Lines;
use crate::line::block::BLOCK;
use crate::line::simd::{Path, dispatch};
use fearless_simd::Simd;
use fearless_simd_macros::simd;

/// The least silence that is played in full on waking. It is more than any kernel reaches back,
/// and more than the gap between two of FAD's marks.
const OWED_SAMPLES: usize = 256;
/// Silence must outlast the longest delay by this, for the kernels, the fade between qualities, and
/// a curve that lags behind its glide.
const MARGIN_SAMPLES: usize = 2048;
/// Of a silence that a host has skipped, no more than this is followed sample by sample.
const MOST_FOLLOWED_SAMPLES: usize = 32 * BLOCK;

#[derive(Clone, Copy)]
pub(super) enum Rest {
    /// For how many samples the lines have had only silence, and how many are needed to empty them.
    Awake { silent: usize, needed: usize },
    /// How many samples its timekeeping is behind the host.
    Resting { owed: usize },
}

impl Default for Rest {
    fn default() -> Self {
        Self::Awake {
            silent: 0,
            needed: 0,
        }
    }
}

/// Whether there is nothing but zeros and subnormal numbers.
#[inline(always)]
pub(super) fn is_silent(samples: &[f32]) -> bool {
    let exponent = |bits: u32| bits & f32::INFINITY.to_bits();
    samples
        .first()
        .is_none_or(|first| exponent(first.to_bits()) == 0)
        && exponent(
            samples
                .iter()
                .fold(0, |bits, sample| bits | sample.to_bits()),
        ) == 0
}

impl Effect {
    /// Whether the output is silent, and stays so until there is input or a new setting.
    pub(crate) fn is_resting(&self) -> bool {
        !self.fresh && matches!(self.rest, Rest::Resting { .. })
    }

    /// Whether silence may go unplayed, and be made up for by [`Self::skip_silence`].
    pub(crate) fn may_sleep(&self) -> bool {
        self.is_resting() && self.sweep.has_arrived()
    }

    /// Lets any length of silence pass, at a bounded cost. Only FAD's place between two cells is
    /// lost, and only under a sweep.
    pub(crate) fn skip_silence(&mut self, samples: usize) {
        if !self.may_sleep() {
            return;
        }
        let steps = samples.saturating_sub(MOST_FOLLOWED_SAMPLES) / self.sweep.step;
        let skipped = steps * self.sweep.step;
        if steps > 0 {
            self.sweep.skip(steps);
            self.controls.dither.skip(skipped);
            for (voice, sweeps) in self
                .voices
                .iter_mut()
                .zip(&self.sweep.lines)
                .take(self.sweep.voices)
            {
                for (lines, sweep) in voice.lines.iter_mut().zip(sweeps) {
                    lines
                        .fad
                        .rest_at(self.sweep.delay_and_slope(&sweep.curve).0, skipped);
                }
            }
            self.rest_buffers(skipped);
        }
        self.rest_for(samples - skipped);
        self.has_slept = true;
    }

    /// Takes the song's position and tempo at once, while the lines are empty. After a sleep they
    /// may have changed long ago, and a first tempo was never any other.
    pub(super) fn catch_up_with_song(&mut self, with_delay: bool) {
        self.sweep.jump_to_song(with_delay);
        let lines = self.voices.iter_mut().flat_map(|voice| &mut voice.lines);
        lines.for_each(Lines::restart_fad);
    }

    /// Notes a block that has been played in full.
    #[inline(always)]
    pub(super) fn count_silence(&mut self, len: usize) {
        let Rest::Awake { silent, needed } = &mut self.rest else {
            return;
        };
        let is_busy = || {
            let follows = self.sweep.span.follows() || !self.controls.duck.0.rests_at(0.0);
            self.controls.moving || self.controls.freeze || (follows && !self.follower.is_at_rest())
        };
        let channels = &self.channels[..self.channels_played];
        if !channels.iter().all(|channel| channel.signals.is_silent) || is_busy() {
            (*silent, *needed) = (0, 0);
            return;
        }
        let longest = self.sweep.in_samples(self.sweep.span.longest_ms()) as usize;
        (*silent, *needed) = (*silent + len, (*needed).max(longest + MARGIN_SAMPLES));
    }

    /// Comes to rest, if the silence has lasted. Never while the editor is open, which has
    /// things to show even then.
    pub(super) fn try_resting(&mut self) {
        if let Rest::Awake { silent, needed } = self.rest
            && silent > needed + OWED_SAMPLES
            && !self.journey.is_kept
        {
            self.rest = Rest::Resting { owed: 0 };
            self.follower.loudness.fill(0.0);
            let lines = self.voices.iter_mut().flat_map(|voice| &mut voice.lines);
            lines.for_each(|lines| lines.forget_filters());
        }
    }

    /// How far the time that it keeps lies behind the host's.
    pub(super) fn owed_seconds(&self) -> f64 {
        match self.rest {
            Rest::Resting { owed } => owed as f64 / self.sample_rate_hz(),
            Rest::Awake { .. } => 0.0,
        }
    }

    pub(super) fn rest_for(&mut self, samples: usize) {
        let Rest::Resting { owed } = &mut self.rest else {
            return;
        };
        *owed += samples;
        let blocks = owed.saturating_sub(OWED_SAMPLES) / BLOCK;
        *owed -= blocks * BLOCK;
        if blocks > 0 {
            dispatch!(self.path, simd => self.keep_time(simd, blocks));
            self.rest_buffers(blocks * BLOCK);
        }
    }

    #[simd]
    fn keep_time<S: Simd>(&mut self, simd: S, blocks: usize) {
        let (sweep, dither) = (&mut *self.sweep, &mut self.controls.dither);
        for _ in 0..blocks {
            dither.fill(BLOCK);
            sweep.fill(simd, BLOCK, false, &self.follower.loudness);
            sweep.finish(dither, BLOCK);
            for (voice, sweeps) in self.voices.iter_mut().zip(&sweep.lines).take(sweep.voices) {
                for (lines, sweep) in voice.lines.iter_mut().zip(sweeps) {
                    lines.fad.rest(simd, &sweep.curve.delays, BLOCK);
                }
            }
        }
    }

    /// A longer delay could still reach what FIR's buffers held before the silence, so they move on.
    fn rest_buffers(&mut self, samples: usize) {
        let dc_trap = &self.controls.stages.dc_trap;
        for channel in &mut self.channels {
            channel.dry_line.reel.rest(samples);
            dc_trap.rest(&mut channel.dc, samples);
        }
        for voice in &mut self.voices[..self.sweep.voices] {
            (voice.lines.iter_mut()).for_each(|lines| lines.fir.reel.rest(samples));
        }
    }

    /// Plays any silence that is owed, at the settings that it had, and counts silence anew.
    pub(super) fn wake(&mut self) {
        if let Rest::Resting { owed } = std::mem::take(&mut self.rest) {
            let [mut left, mut right] = [[0.0; OWED_SAMPLES + BLOCK]; 2];
            let (mut silence, count) = ([&mut left[..], &mut right[..]], self.channels_played);
            self.play(&mut silence[..count], owed);
            self.rest = Rest::default();
        }
    }
}
