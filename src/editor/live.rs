//! What the audio thread has reported, gathered for the views.

use super::pointer::Pointers;
use crate::bridge::Situation;
use crate::bridge::feed::{POINTS_PER_SECOND, Picture, Point, Watch};
use crate::bridge::keeper::Keeper;
use crate::effect::{FreezeStatus, Heard, Probe, Settings};
use std::collections::VecDeque;

/// The longest stretch that the traces show.
pub const HISTORY_SECONDS: f32 = 16.0;
/// The furthest that the views may trail the audio: 100 ms.
const MOST_WAITING_POINTS: usize = POINTS_PER_SECOND as usize / 10;
/// With no point for this long, the audio has stopped or has nothing to show.
const STILL_AFTER_SECONDS: f32 = 0.3;
/// Long enough for the points on their way, and for every control but Delay to arrive.
const SWITCH_SECONDS: f32 = 0.4;

/// One point of the traces.
#[derive(Clone, Copy)]
pub struct Moment {
    pub fad: Heard,
    pub fir: Heard,
    /// False if time passed unseen before it.
    pub follows: bool,
    /// False on the way from one preset to the next, which is not worth scaling the traces for.
    pub settled: bool,
}

pub struct Live {
    watch: Watch,
    /// Nothing until the host has run some audio.
    pub probe: Option<Probe>,
    freeze: FreezeStatus,
    pub picture: Picture,
    pub pointers: Pointers,
    /// The oldest first.
    pub history: VecDeque<Moment>,
    /// How many have joined it since the window opened.
    pub moments_seen: u64,
    /// The peaks of the points taken in this frame: input then output, each left then right.
    pub peaks: [[f32; 2]; 2],
    /// Points that are due by the clock, and not yet taken.
    due_points: f32,
    seconds_since_point: f32,
    /// How often all the settings had been replaced, when that was last looked at.
    loads: Option<u32>,
    /// How many moments are yet to come before the last such change has settled.
    unsettled_points: u32,
}

impl Live {
    pub fn new(watch: Watch) -> Self {
        Self {
            watch,
            probe: None,
            freeze: FreezeStatus::Open,
            picture: Picture::default(),
            pointers: Pointers::AT_REST,
            history: VecDeque::new(),
            moments_seen: 0,
            peaks: [[0.0; 2]; 2],
            due_points: 0.0,
            seconds_since_point: f32::INFINITY,
            loads: None,
            unsettled_points: 0,
        }
    }

    /// Starts the traces anew when a preset has replaced the sound that they show.
    pub fn follow_loads(&mut self, loads: u32, settings: &Settings) {
        if self
            .loads
            .replace(loads)
            .is_some_and(|before| before != loads)
        {
            self.history.clear();
            // After four glides a hundred-thousandth of the way is left. FAD then needs one more lap.
            let lap_ms = 2.0 * self.picture.transport.delay_ms(settings) as f32;
            let seconds = (4.0 * settings.glide_ms + lap_ms) / 1000.0 + SWITCH_SECONDS;
            self.unsettled_points = (seconds * POINTS_PER_SECOND) as u32;
        }
    }

    /// Takes the points of a frame. Hosts deliver audio in lumps, so points are taken by the clock,
    /// a touch fast, which keeps the motion even.
    pub fn advance(&mut self, frame_seconds: f32) {
        let waiting = self.watch.waiting_points();
        self.due_points += 1.05 * frame_seconds * POINTS_PER_SECOND;
        let overdue = waiting.saturating_sub(MOST_WAITING_POINTS);
        let count = (self.due_points as usize).clamp(overdue, waiting);
        self.due_points = self.due_points.fract();

        self.peaks = [[0.0; 2]; 2];
        self.seconds_since_point += frame_seconds;
        for _ in 0..count {
            if let Some(point) = self.watch.pop() {
                self.take(&point);
            }
        }
        self.picture = self.watch.picture();
    }

    fn take(&mut self, point: &Point) {
        let new_peaks = point.input_peaks.into_iter().chain(point.output_peaks);
        for (peak, new) in self.peaks.as_flattened_mut().iter_mut().zip(new_peaks) {
            *peak = peak.max(new);
        }
        (self.seconds_since_point, self.freeze) = (0.0, point.probe.freeze);

        // In a settled bypass the lines' time stands still, and so do the ring and the traces.
        let now = &point.probe;
        if self
            .probe
            .is_some_and(|before| before.time_samples == now.time_samples)
        {
            return;
        }
        let just_before = |before: &Probe| point.follows && before.time_samples < now.time_samples;
        let before = self.probe.replace(*now).filter(just_before);
        self.pointers.advance(before.as_ref(), now);

        if self.history.len() as f32 >= HISTORY_SECONDS * POINTS_PER_SECOND {
            self.history.pop_front();
        }
        self.history.push_back(Moment {
            fad: now.fad,
            fir: now.fir,
            follows: before.is_some(),
            settled: self.unsettled_points == 0,
        });
        self.unsettled_points = self.unsettled_points.saturating_sub(1);
        self.moments_seen += 1;
    }

    /// With no audio running, a project's loop may still be waiting to be played.
    pub fn freeze_status(&self, keeper: &Keeper) -> FreezeStatus {
        match self.is_running() {
            true => self.freeze,
            false => (keeper.frozen()).map_or(FreezeStatus::Empty, FreezeStatus::Holding),
        }
    }

    /// In an idle host the last probe knows nothing of a delay that has been changed since.
    pub fn is_current(&self, probe: &Probe, situation: &Situation) -> bool {
        let delay_ms = situation.stereo_delays_ms()[0] as f32;
        self.is_running() || (probe.target_delay_ms / delay_ms - 1.0).abs() < 1e-3
    }

    pub fn sample_rate_hz(&self) -> f64 {
        self.watch.sample_rate_hz()
    }

    /// Whether points are still coming.
    pub fn is_running(&self) -> bool {
        self.seconds_since_point < STILL_AFTER_SECONDS || self.watch.waiting_points() > 0
    }
}
