//! The demo's frozen loop: the first lap of sound is kept, and Delay plays it like a tape.

use fadline::effect::Settings;
use fadline_host::Change;

const LAP_SECONDS: f64 = 0.96;
/// The loop as it is, a fifth and an octave up, a fourth and an octave down, and as it is again.
const SPEEDS: [f64; 6] = [1.0, 1.5, 2.0, 0.75, 0.5, 1.0];
const STEP_LAPS: u64 = 2;
/// The lap starts at the first sample above −40 dBFS.
const ONSET: f32 = 0.01;

pub struct Tape {
    lap_frames: u64,
    onset_frame: Option<u64>,
}

impl Tape {
    pub fn new(sample_rate_hz: u32) -> Self {
        Self {
            lap_frames: (LAP_SECONDS * f64::from(sample_rate_hz)) as u64,
            onset_frame: None,
        }
    }

    /// The frame after the loop's release, once there has been a sound.
    pub fn end_frame(&self) -> Option<u64> {
        Some(self.onset_frame? + (1 + STEP_LAPS * SPEEDS.len() as u64) * self.lap_frames + 1)
    }

    /// The changes for a piece of the input that starts at `start`, timed from there.
    pub fn changes(&mut self, piece: &[Vec<f32>], start: u64) -> Vec<(usize, Change)> {
        let len = piece.first().map_or(0, Vec::len);
        let sounds = |n: &usize| piece.iter().any(|channel| channel[*n].abs() > ONSET);
        self.onset_frame =
            (self.onset_frame).or_else(|| Some(start + (0..len).find(sounds)? as u64));

        let mut changes = Vec::new();
        if start == 0 && len > 0 {
            let mut settings = Settings::default();
            (settings.delay_ms, settings.depth_percent) = (1000.0 * LAP_SECONDS as f32, 0.0);
            changes.extend(Change::all(&settings).map(|change| (0, change)));
        }
        for step in 0..=SPEEDS.len() {
            let laps = 1 + STEP_LAPS * step as u64;
            let frame = self.onset_frame.map(|onset| onset + laps * self.lap_frames);
            if let Some(frame) = frame.filter(|frame| (start..start + len as u64).contains(frame)) {
                let (offset, speed) = ((frame - start) as usize, SPEEDS.get(step));
                let delay_ms = 1000.0 * LAP_SECONDS / speed.unwrap_or(&1.0);
                changes.push((offset, Change::set("freeze", speed.is_some().into())));
                changes.push((offset, Change::set("delay", delay_ms)));
            }
        }
        changes
    }
}
