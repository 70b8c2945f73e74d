//! Clean's read of a FAD line whose lap is too short for two good kernels.
//!
//! A ring interpolates twice, once to write and once to read, and both kernels must fit in one lap.
//! Under about 27 samples they are so short that their errors spread across the whole band. But the
//! two together only stand for the input at the time of the pointer's last pass. So here that time
//! is worked out, and the input is interpolated once, by a kernel that has the whole lap to itself.

use super::band::{Band, Ladder, Survey};
use super::block::{Block, LANES};
use super::kernel::{MAX_HALF, POSITION_BIAS};
use super::limits::{hold, s_curve};
use super::pointer::{LAP, PAST, Pointer, before};
use super::quality::{Quality, QualityFade};
use fearless_simd::Simd;

/// Between these lengths of a lap, in samples, the ring takes over. The two reads differ above the
/// band, so they are crossfaded. No ring of under 64 cells is read at a lap as long as the first.
const HANDOVER_SAMPLES: [usize; 2] = [32, PAST - MAX_HALF];
/// Even at the fastest change of delay, the lap that ends at a longer delay is past the handover.
const LONGEST_DELAY_SAMPLES: f64 = 64.0;

pub(super) struct ShortLap {
    ladder: Ladder,
    /// For each planned sample, how long ago the pointer last passed, up to the handover's end.
    laps_samples: Block<f64>,
    survey: Survey,
    /// Whether the ring has no share in the whole plan.
    pub plays_all: bool,
    /// The pointer's slot for the first planned sample, unless the plan has no short lap.
    first_slot: Option<usize>,
    positions: Block<f64>,
    values: Block<f32>,
}

impl ShortLap {
    pub fn new(band: Band) -> Self {
        Self {
            ladder: Ladder::new(band),
            laps_samples: Block::default(),
            survey: Survey::default(),
            plays_all: false,
            first_slot: None,
            positions: Block::default(),
            values: Block::default(),
        }
    }

    /// Times the lap that ends at each sample which `pointer` has just planned.
    #[inline(always)]
    pub fn plan(&mut self, pointer: &Pointer, fade: QualityFade) {
        self.idle();
        if pointer.shortest_delay < LONGEST_DELAY_SAMPLES && !fade.is_at(Quality::Classic) {
            let longest = self.time_laps(pointer);
            self.plays_all = longest <= HANDOVER_SAMPLES[0] as f64 && fade.is_at(Quality::Clean);
        }
    }

    /// Leaves what has just been planned to the ring.
    #[inline(always)]
    pub fn idle(&mut self) {
        (self.first_slot, self.plays_all) = (None, false);
    }

    /// Fills `laps_samples`, and returns the longest lap.
    fn time_laps(&mut self, pointer: &Pointer) -> f64 {
        let longest = HANDOVER_SAMPLES[1] as f64;
        let lap_before = |slot: usize| pointer.phases[slot].wrapping_sub(LAP);
        // The first slot at or after the last pass, as far as the pointer remembers.
        let mut passed = pointer.now - PAST;
        passed += pointer.phases[passed..pointer.now]
            .partition_point(|&phase| before(phase, lap_before(pointer.now)));
        let (mut shortest, mut found) = (longest, 0.0);
        for (slot, lap) in (pointer.now..pointer.end).zip(self.laps_samples.iter_mut()) {
            while before(pointer.phases[passed], lap_before(slot)) {
                passed += 1;
            }
            let overshoot = pointer.phases[passed].wrapping_sub(lap_before(slot)) as i64;
            let early_samples = overshoot as f64 / LAP as f64 * pointer.delays[passed];
            *lap = hold((slot - passed) as i32 as f64 + early_samples, 0.0, longest);
            (shortest, found) = (hold(*lap, 0.0, shortest), hold(*lap, found, longest));
        }
        self.survey = self.ladder.survey(shortest, found);
        self.first_slot = (shortest < longest).then_some(pointer.now);
        found
    }

    /// The planned laps not yet played, if any of the plan's is short.
    #[inline(always)]
    fn ahead(&self, pointer: &Pointer) -> Option<&[f64]> {
        (self.first_slot).map(|first| &self.laps_samples[pointer.now - first..pointer.end - first])
    }

    /// The most samples that can be read before they are written.
    #[inline(always)]
    pub fn run_len(&self, pointer: &Pointer) -> usize {
        match self.ahead(pointer) {
            Some(laps) => self.ladder.run_len(self.survey, laps),
            None => usize::MAX,
        }
    }

    /// Whether the ring has no share in the next `len` samples.
    #[inline(always)]
    pub fn plays_alone(&self, pointer: &Pointer, fade: QualityFade, len: usize) -> bool {
        let is_short = |lap: &f64| *lap <= HANDOVER_SAMPLES[0] as f64;
        self.plays_all
            || (self.ahead(pointer)).is_some_and(|laps| laps[..len].iter().all(is_short))
                && fade.is_at(Quality::Clean)
    }

    /// Reads the next `len` samples into `out`: all of them if it plays `alone`, and otherwise its
    /// share, in place of as much of the ring's.
    #[inline(always)]
    pub fn read<S: Simd>(
        &mut self,
        simd: S,
        pointer: &Pointer,
        fade: QualityFade,
        alone: bool,
        out: &mut [f32],
        len: usize,
    ) {
        let Some(first) = self.first_slot else {
            return;
        };
        let laps = &self.laps_samples[pointer.now - first..];
        let kernel = self.ladder.kernel(self.survey, laps[0]);
        let start = POSITION_BIAS + (pointer.now + 1 - kernel.half()) as f64;
        let positions = &mut self.positions[..len.next_multiple_of(LANES)];
        for ((position, lap), n) in positions.iter_mut().zip(laps).zip(0..) {
            *position = (start + f64::from(n)) - lap;
        }
        if alone {
            return kernel.interpolate_clean(simd, &*pointer.inputs, positions, out, len);
        }
        kernel.interpolate_clean(simd, &*pointer.inputs, positions, &mut *self.values, len);
        let [from, to] = HANDOVER_SAMPLES.map(|samples| samples as f64);
        for n in 0..len {
            let share = s_curve((to - laps[n]) / (to - from)) as f32 * fade.clean_share(n);
            out[n] = self.values[n] * share + out[n] * (1.0 - share);
        }
    }
}
