//! The read of what was written too lately for a ring to play it well.
//!
//! A ring interpolates twice, once to write and once to read, and both kernels must fit in the time
//! between. Under about 27 samples they are so short that their errors spread across the whole band.
//! But the two together only stand for the input at the time when the pointer passed. So here that
//! time is worked out, and the input is interpolated once, by a kernel that has all the room.

use super::course::{Course, Extent};
use super::gears::{READABLE_SAMPLES, grown};
use super::tape::Tape;
use crate::line::error::MIN_DELAY_SAMPLES;
use crate::line::fad::{LAP, PAST, Phase, Pointer, Scratch, before};
use crate::line::kernel::{Band, Ladder, MAX_HALF, POSITION_BIAS, Quality, QualityFade, Survey};
use crate::simd::{Block, LANES, hold, s_curve};
use fearless_simd::Simd;

/// Between these ages, in samples, the ring takes over. The two reads differ above the band, so they
/// are crossfaded. A whole lap as long as the first is in no ring of under 64 cells.
const WHOLE_LAP_HANDOVER: [usize; 2] = [32, 40];
/// A head at an earlier place may be reading a large ring, whose writing trails further.
const EARLY_HANDOVER: [usize; 2] = [48, 56];
const _: () =
    assert!(READABLE_SAMPLES <= EARLY_HANDOVER[0] && EARLY_HANDOVER[1] + MAX_HALF <= PAST);
/// With this many times the handover's end for room, a head is past it however fast the delay grew.
const CLEAR: f64 = 1.4;
const _: () = assert!(grown(1.0, EARLY_HANDOVER[1] / 2 + 2) < CLEAR);

pub(crate) struct ShortRead {
    ladder: Ladder,
    /// Whether any planned sample is this read's, and whether all of every one is.
    is_planned: bool,
    pub plays_all: bool,
    /// For a whole lap, Classic keeps to its rings, as the paper's line does.
    is_for_clean_alone: bool,
    handover: [f64; 2],
    /// For each planned sample, how long ago the pointer passed, up to the handover's end.
    ages_samples: Block<f64>,
    least_age: f64,
    survey: Survey,
}

impl ShortRead {
    pub fn new(band: Band) -> Self {
        Self {
            ladder: Ladder::new(band),
            is_planned: false,
            plays_all: false,
            is_for_clean_alone: true,
            handover: [0.0; 2],
            ages_samples: Block::default(),
            least_age: 0.0,
            survey: Survey::default(),
        }
    }

    #[inline(always)]
    pub fn plan(
        &mut self,
        pointer: &Pointer,
        fade: QualityFade,
        course: Course,
        extent: Extent,
        is_whole_lap: bool,
    ) {
        (self.is_planned, self.plays_all) = (false, false);
        let handover = if is_whole_lap {
            WHOLE_LAP_HANDOVER
        } else {
            EARLY_HANDOVER
        };
        (self.handover, self.is_for_clean_alone) = (handover.map(|age| age as f64), is_whole_lap);
        let fade = self.fades(fade)[0];
        if extent.rooms[0] < CLEAR * self.handover[1] && !fade.is_at(Quality::Classic) {
            let [least, most] =
                self.find_ages(pointer, &course.phases[..pointer.end - pointer.now]);
            (self.survey, self.least_age) = (self.ladder.survey(least, most), least);
            self.is_planned = least < self.handover[1];
            self.plays_all = most <= self.handover[0] && fade.is_at(Quality::Clean);
        }
    }

    /// The fade whose Clean share is this read's, and the one that chooses its kernel.
    #[inline(always)]
    fn fades(&self, fade: QualityFade) -> [QualityFade; 2] {
        match self.is_for_clean_alone {
            true => [fade, QualityFade::new(Quality::Clean)],
            false => [QualityFade::new(Quality::Clean), fade],
        }
    }

    /// Fills `ages_samples` for a head at these phases, and returns their extremes.
    fn find_ages(&mut self, pointer: &Pointer, phases: &[Phase]) -> [f64; 2] {
        let (oldest, end) = (pointer.now - PAST, self.handover[1]);
        // The first slot at or after the pass, as far as the pointer remembers.
        let is_before = |phase: &Phase| before(*phase, phases[0].wrapping_sub(LAP));
        let mut passed = oldest + pointer.phases[oldest..pointer.now].partition_point(is_before);
        let (mut least, mut most) = (end, 0.0);
        for ((slot, phase), age) in (pointer.now..).zip(phases).zip(&mut *self.ages_samples) {
            let written_at = phase.wrapping_sub(LAP);
            // Only a head that moves can go back.
            while !self.is_for_clean_alone
                && passed > oldest
                && !before(pointer.phases[passed - 1], written_at)
            {
                passed -= 1;
            }
            while before(pointer.phases[passed], written_at) {
                passed += 1;
            }
            let overshoot = pointer.phases[passed].wrapping_sub(written_at) as i64;
            let early_samples = overshoot as f64 / LAP as f64 * pointer.delays[passed];
            *age = hold(
                (slot - passed) as i32 as f64 + early_samples,
                MIN_DELAY_SAMPLES,
                end,
            );
            (least, most) = (hold(*age, 0.0, least), hold(*age, most, end));
        }
        [least, most]
    }

    /// How many samples, of `most` after those `played`, can be read before they are written.
    #[inline(always)]
    pub fn run_len(&self, played: usize, unsettled: usize, most: usize) -> usize {
        if !self.is_planned {
            return most;
        }
        let len = (self.ladder).run_len(self.survey, &self.ages_samples[played..][..most]);
        match unsettled {
            0 => len,
            _ => len.min(
                (self.least_age as usize)
                    .saturating_sub(MAX_HALF + unsettled)
                    .max(1),
            ),
        }
    }

    /// Whether the ring has no share in the `len` samples after those `played`.
    #[inline(always)]
    pub fn plays_alone(&self, fade: QualityFade, played: usize, len: usize) -> bool {
        self.plays_all
            || self.is_planned
                && (self.ages_samples[played..][..len].iter()).all(|&age| age <= self.handover[0])
                && self.fades(fade)[0].is_at(Quality::Clean)
    }

    /// Reads the next `len` samples. `positions` is working space.
    #[inline(always)]
    pub fn read<S: Simd>(
        &self,
        simd: S,
        Tape { pointer, fade, .. }: &Tape,
        played: usize,
        positions: &mut [f64],
        out: &mut [f32],
        len: usize,
    ) {
        let ages = &self.ages_samples[played..];
        let kernel = self.ladder.kernel(self.survey, ages[0]);
        let start = POSITION_BIAS + (pointer.now + 1 - kernel.behind()) as f64;
        let positions = &mut positions[..len.next_multiple_of(LANES)];
        for ((position, age), n) in positions.iter_mut().zip(ages).zip(0..) {
            *position = (start + f64::from(n)) - age;
        }
        let (inputs, fade) = (&*pointer.inputs, self.fades(*fade)[1]);
        kernel.interpolate(simd, fade, inputs, positions, out, len, |n| n as f32);
    }

    /// Puts its share of the next samples in place of as much of `out`, which holds the ring's.
    #[inline(always)]
    pub fn blend<S: Simd>(
        &self,
        simd: S,
        tape: &Tape,
        played: usize,
        Scratch { positions, values }: &mut Scratch,
        out: &mut [f32],
    ) {
        if !self.is_planned {
            return;
        }
        self.read(
            simd,
            tape,
            played,
            &mut **positions,
            &mut **values,
            out.len(),
        );
        let ([from, to], [fade, _]) = (self.handover, self.fades(tape.fade));
        for (n, (out, age)) in out.iter_mut().zip(&self.ages_samples[played..]).enumerate() {
            let share = s_curve((to - age) / (to - from)) as f32 * fade.clean_share(n);
            *out = values[n] * share + *out * (1.0 - share);
        }
    }
}
