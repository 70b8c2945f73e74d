//! The built-in phrase in a loop, as the input of an app that has no other.

use crate::bridge::Values;
use crate::phrase::phrase;
use std::sync::atomic::Ordering::Relaxed;

/// The time in which it starts and stops, so that neither clicks.
const FADE_SECONDS: f32 = 0.02;

/// The options by which nice-plug connects an input.
const INPUT_OPTIONS: [&str; 2] = ["--input-device", "--connect-jack-inputs"];

pub fn is_named_in(mut arguments: impl Iterator<Item = String>) -> bool {
    arguments.any(|each| INPUT_OPTIONS.iter().any(|option| each.starts_with(option)))
}

/// The default has no phrase, and leaves the input alone.
#[derive(Default)]
pub struct Looper {
    samples: Vec<f32>,
    place: usize,
    gain: f32,
    gain_step: f32,
    has_heard_input: bool,
}

impl Looper {
    pub fn prepare(&mut self, values: &Values, sample_rate_hz: f32) {
        if values.phrase.get().is_some() {
            *self = Self {
                samples: phrase(sample_rate_hz.into()),
                gain_step: (FADE_SECONDS * sample_rate_hz).recip(),
                ..Self::default()
            };
        }
    }

    /// Adds the phrase to every channel while its switch is on. It starts from its first note.
    pub fn add_to(&mut self, channels: &mut [&mut [f32]], values: &Values) {
        let Some(switch) = values.phrase.get().filter(|_| !self.samples.is_empty()) else {
            return;
        };
        // Under JACK, a user may patch something in at any time.
        if !self.has_heard_input && channels.iter().any(|each| each.iter().any(|&x| x != 0.0)) {
            self.has_heard_input = true;
            switch.store(false, Relaxed);
            values.repaint.request();
        }
        let step = match switch.load(Relaxed) {
            true => self.gain_step,
            false => -self.gain_step,
        };
        for frame in 0..channels.first().map_or(0, |first| first.len()) {
            self.gain = (self.gain + step).clamp(0.0, 1.0);
            let sample = self.gain * self.samples[self.place];
            (channels.iter_mut()).for_each(|channel| channel[frame] += sample);
            self.place = match self.gain {
                0.0 => 0,
                _ => (self.place + 1) % self.samples.len(),
            };
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const RATE_HZ: f32 = 8000.0;

    #[test]
    fn the_phrase_loops_until_other_input_comes() {
        let values = Values::default();
        let switch = values.phrase.get_or_init(|| true.into());
        let mut looper = Looper::default();
        looper.prepare(&values, RATE_HZ);
        let mut play = |level: f32, frames: usize| {
            let mut samples = vec![level; frames];
            looper.add_to(&mut [&mut samples], &values);
            samples
        };
        let once = phrase(RATE_HZ.into());
        assert_eq!(play(0.0, 2 * once.len())[once.len()..], once);
        assert_eq!(play(0.5, 400)[200..], [0.5; 200]);
        assert!(!switch.load(Relaxed));
        // A user who wants both may have both.
        switch.store(true, Relaxed);
        assert_eq!(play(0.5, 400)[399], 0.5 + once[399]);
    }

    #[test]
    fn an_input_is_found_however_the_option_is_written() {
        let names_one = |line: &str| is_named_in(line.split(' ').map(String::from));
        assert!(names_one("-b alsa --input-device default") && names_one("--input-device=default"));
        assert!(names_one("--connect-jack-inputs system:capture_1"));
        assert!(!names_one("--output-device default --input-latency 0.1"));
    }
}
