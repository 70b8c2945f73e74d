//! The built-in phrase: a slide-guitar line in A minor over a bass, on plucked FAD strings.
//! Every bend and slide is a change of tension.

use crate::line::Quality;
use crate::line::string::{Medium, WaveguideString};

const BEAT_SECONDS: f64 = 0.6;
const BEATS: f64 = 12.0;
const PEAK_DB: f64 = -9.0;
const GLIDE_BEATS: f64 = 0.2;
/// The time in which a free string, and a stopped one, falls by 60 dB.
const RING_SECONDS: f64 = 7.0;
const STOP_SECONDS: f64 = 0.12;
/// The bridge's lag. A low string takes more, since its waves come by less often.
const LAG_SECONDS_AT_440_HZ: f64 = 3e-6;

/// One pluck. Keys are MIDI note numbers.
struct Note {
    /// The beat on which the string is plucked and its key, and then each beat on which it starts
    /// to glide, with the key that it glides to.
    keys: &'static [(f64, f64)],
    stop_beat: f64,
    /// An upstroke is negative. Strokes all one way would make a lopsided waveform.
    height: f32,
}

const fn note(keys: &'static [(f64, f64)], stop_beat: f64, height: f32) -> Note {
    Note {
        keys,
        stop_beat,
        height,
    }
}

const SCORE: [Note; 19] = [
    // The bass: A and its fifth, F sliding up to G, and home.
    note(&[(0.0, 45.0)], 3.9, 0.7),
    note(&[(2.0, 52.0)], 3.9, -0.4),
    note(&[(4.0, 41.0), (6.0, 43.0)], 7.9, 0.8),
    note(&[(8.0, 45.0)], 11.5, -0.7),
    // The tune.
    note(&[(0.0, 57.0)], 0.6, 0.8),
    note(&[(0.5, 60.0)], 1.1, -0.7),
    note(&[(1.0, 62.0), (1.3, 64.0)], 2.1, 1.0),
    note(&[(2.0, 67.0)], 2.6, -0.8),
    note(&[(2.5, 64.0), (3.0, 62.0), (3.5, 60.0)], 4.0, 0.9),
    note(&[(4.0, 67.0), (4.3, 69.0)], 5.1, -1.0),
    note(&[(5.0, 72.0)], 5.6, 0.8),
    note(&[(5.5, 69.0), (6.0, 67.0)], 6.6, -0.9),
    note(&[(6.5, 62.0), (6.8, 64.0), (7.25, 62.0)], 7.8, 0.9),
    note(&[(7.5, 59.0)], 8.0, -0.6),
    // The last chord, strummed, in which the second bends up to the third and the top slides home.
    note(&[(8.04, 52.0)], 11.5, 0.5),
    note(&[(8.08, 57.0)], 11.5, -0.5),
    note(&[(8.12, 59.0), (9.0, 60.0)], 11.5, 0.6),
    note(&[(8.16, 64.0)], 11.5, -0.5),
    note(&[(9.5, 67.0), (9.8, 69.0)], 11.5, 0.7),
];

/// 7.2 seconds of mono sound that peak at −9 dBFS and end in silence.
pub fn phrase(sample_rate_hz: f64) -> Vec<f32> {
    let mut mix = vec![0.0; (BEATS * BEAT_SECONDS * sample_rate_hz) as usize];
    for note in &SCORE {
        note.add_to(&mut mix, sample_rate_hz);
    }
    let peak = mix.iter().fold(f32::EPSILON, |peak, x| peak.max(x.abs()));
    let gain = (from_db(PEAK_DB) / f64::from(peak)) as f32;
    mix.iter().map(|sample| gain * sample).collect()
}

fn from_db(db: f64) -> f64 {
    10f64.powf(db / 20.0)
}

fn key_hz(key: f64) -> f64 {
    440.0 * ((key - 69.0) / 12.0).exp2()
}

impl Note {
    fn add_to(&self, mix: &mut [f32], sample_rate_hz: f64) {
        let (start_beat, first_key) = self.keys[0];
        let first_hz = key_hz(first_key);
        // Room to glide a fifth down and an octave up.
        let longest_period = 1.5 * sample_rate_hz / first_hz;
        let Ok(mut string) = WaveguideString::new(Medium::Fad, longest_period, Quality::Clean)
        else {
            // The note is too high for so low a sample rate.
            return;
        };
        let lag_samples = LAG_SECONDS_AT_440_HZ * sample_rate_hz * 440.0 / first_hz;
        string.pluck(self.height, 0.18);

        let beat_samples = BEAT_SECONDS * sample_rate_hz;
        let end_beat = self.stop_beat + 2.0 * STOP_SECONDS / BEAT_SECONDS;
        let samples = (start_beat * beat_samples) as usize..(end_beat * beat_samples) as usize;
        for n in samples {
            let beat = n as f64 / beat_samples;
            // The hand comes down over a tenth of a beat, since a step in the gain would click.
            let stopped = s_curve((beat - self.stop_beat) / 0.1);
            let fall_db_per_second = 60.0 / RING_SECONDS + stopped * 60.0 / STOP_SECONDS;
            string.set_losses(from_db(-fall_db_per_second / first_hz) as f32, lag_samples);
            mix[n] += string.tick(sample_rate_hz / key_hz(self.key_at(beat)), 0.0);
        }
    }

    fn key_at(&self, beat: f64) -> f64 {
        (self.keys.iter()).fold(self.keys[0].1, |key, (start_beat, next_key)| {
            key + (next_key - key) * s_curve((beat - start_beat) / GLIDE_BEATS)
        })
    }
}

/// From 0 to 1 with no corner, as `part` goes from 0 to 1.
fn s_curve(part: f64) -> f64 {
    0.5 - 0.5 * (std::f64::consts::PI * part.clamp(0.0, 1.0)).cos()
}

#[cfg(test)]
mod tests {
    use super::*;
    use fadline_measure::level::{db, peak};
    use fadline_measure::spectrum::strongest_hz;

    #[test]
    fn every_key_of_every_note_is_in_tune() {
        for rate_hz in [22_050.0, 44_100.0, 96_000.0] {
            let sample_at = |beat: f64| (beat * BEAT_SECONDS * rate_hz) as usize;
            for note in &SCORE {
                let mut alone = vec![0.0; sample_at(BEATS)];
                note.add_to(&mut alone, rate_hz);
                for (index, &(beat, key)) in note.keys.iter().enumerate() {
                    let from = beat + if index == 0 { 0.02 } else { GLIDE_BEATS + 0.02 };
                    let to = note.keys.get(index + 1).map_or(note.stop_beat, |key| key.0);
                    let (held, hz) = (&alone[sample_at(from)..sample_at(to)], key_hz(key));
                    let cents =
                        1200.0 * (strongest_hz(held, rate_hz, 0.7 * hz..1.4 * hz) / hz).log2();
                    assert!(
                        cents.abs() < 0.5,
                        "beat {beat}, {rate_hz} Hz: {cents:.2} cents"
                    );
                }
            }
        }
    }

    #[test]
    fn the_phrase_has_its_length_and_level_and_ends_in_silence() {
        for rate_hz in [8000.0, 48_000.0] {
            let phrase = phrase(rate_hz);
            assert!((phrase.len() as f64 / rate_hz - 7.2).abs() < 1e-3);
            assert!((db(peak(&phrase)) + 9.0).abs() < 0.01);
            assert!(db(peak(&phrase[(7.1 * rate_hz) as usize..])) < -90.0);
        }
    }
}
