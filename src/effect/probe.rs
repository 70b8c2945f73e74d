//! A look at the running effect, for the editor.

use super::{Effect, Engine};
use crate::line::MIN_DELAY_SAMPLES;
use std::collections::VecDeque;

/// What one engine is playing now.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Heard {
    /// The true delay: the age of the input that is coming out.
    pub delay_ms: f32,
    /// The playback speed: 1 is the input's pitch and 2 an octave up. FIR plays backwards, at a
    /// negative speed, while the delay grows faster than time passes.
    pub speed: f32,
}

/// The state of the left channel's first voice, after the last sample processed.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Probe {
    /// Samples since the lines were last emptied, or the watch began. It stands still in a settled bypass.
    pub time_samples: u64,
    /// How far FAD's pointer has travelled since then. The fraction is its place on the ring.
    pub fad_laps: f64,
    /// The size B of the ring that FAD is writing.
    pub cells: u32,
    /// The pointer's increment I.
    pub cells_per_sample: f32,
    /// FIR's pointers in turns from 0 to 1, on a circle of `cells` samples: the recent stretch of
    /// its 2 s buffer.
    pub fir_write_turns: f32,
    pub fir_read_turns: f32,
    pub fad: Heard,
    pub fir: Heard,
    /// The delay curve T of each of the left channel's voices. Only those in use mean anything.
    pub voice_delays_ms: [f32; 4],
    /// The centre of the sweep, after sync and glide. Through Zero delays the dry signal by this.
    pub centre_delay_ms: f32,
    /// The delay that the settings ask for, after sync and Offset.
    pub target_delay_ms: f32,
}

/// The pointer at one moment.
#[derive(Clone, Copy, Default)]
struct Waypoint {
    time_samples: u64,
    laps: f64,
    delay_samples: f64,
}

/// Where FAD's pointer has been over its last lap, from which its true delay follows.
pub(super) struct Journey {
    /// Whether it is being recorded, which is only while the editor is open.
    pub is_kept: bool,
    now: Waypoint,
    waypoints: VecDeque<Waypoint>,
}

impl Journey {
    /// The fewest samples between waypoints.
    const SPACING: u64 = 32;

    pub fn new(longest_delay_samples: f64) -> Self {
        let most = longest_delay_samples as usize / Self::SPACING as usize + 3;
        let filler = Waypoint {
            time_samples: 1,
            ..Waypoint::default()
        };
        Self {
            is_kept: false,
            now: Waypoint::default(),
            waypoints: vec![filler; most].into(),
        }
    }

    pub fn restart(&mut self) {
        self.now = Waypoint::default();
        self.waypoints.clear();
    }

    /// `laps` is the line's own count, which wraps at 4096.
    fn record(&mut self, samples: usize, laps: f64, delay_samples: f64) {
        let last = self.waypoints.back();
        if last.is_none_or(|last| self.now.time_samples - last.time_samples >= Self::SPACING) {
            if self.waypoints.len() == self.waypoints.capacity() {
                self.waypoints.pop_front();
            }
            self.waypoints.push_back(self.now);
        }
        self.now = Waypoint {
            time_samples: self.now.time_samples + samples as u64,
            laps: laps + ((self.now.laps - laps) / 4096.0).round_ties_even() * 4096.0,
            delay_samples,
        };
    }

    /// How many samples ago the pointer was last where it is now, and the delay T at that time.
    fn lap_ago(&self) -> Option<(f64, f64)> {
        let laps = self.now.laps - 1.0;
        let index = self.waypoints.partition_point(|point| point.laps <= laps);
        let from = self
            .waypoints
            .get(index.checked_sub(1)?)
            .filter(|from| from.time_samples > 0)?;
        let to = self.waypoints.get(index).unwrap_or(&self.now);
        // Time grows by T a lap, and T changes about evenly from one waypoint to the next.
        let (part, left) = ((laps - from.laps) / (to.laps - from.laps), to.laps - laps);
        let delay = from.delay_samples + (to.delay_samples - from.delay_samples) * part;
        let since_to = (self.now.time_samples - to.time_samples) as f64;
        Some((since_to + left * 0.5 * (delay + to.delay_samples), delay))
    }
}

impl Effect {
    /// Starts or stops gathering what [`Self::probe`] needs.
    pub(crate) fn watch(&mut self, watched: bool) {
        if std::mem::replace(&mut self.journey.is_kept, watched) != watched {
            self.journey.restart();
        }
    }

    #[inline(always)]
    pub(super) fn record_journey(&mut self, samples: usize) {
        let (delay_samples, _) = self.sweep.delay_and_slope(&self.sweep.lines[0][0].curve);
        self.journey
            .record(samples, self.voices[0].lines[0].fad.laps(), delay_samples);
    }

    pub(crate) fn probe(&self) -> Probe {
        let (sweep, now) = (&self.sweep, self.journey.now);
        let in_ms = |samples: f64| (1000.0 * samples / self.sample_rate_hz()) as f32;
        let (delay, _) = sweep.delay_and_slope(&sweep.lines[0][0].curve);
        let (fir_delay, slope) = sweep.delay_and_slope(sweep.fir_curve(&sweep.lines[0][0]));
        let [delay, fir_delay] = [delay, fir_delay].map(|delay| delay.max(MIN_DELAY_SAMPLES));
        // Until a whole lap has been watched, the set delay is the best answer.
        let (age, delay_then) = self.journey.lap_ago().unwrap_or((delay, delay));
        let fad = &self.voices[0].lines[0].fad;
        let (cells, delay_then) = (
            fad.cells(),
            fad.closed_delay_samples().unwrap_or(delay_then),
        );
        let fir_write_turns = self.fir_write_turns(cells);
        Probe {
            time_samples: now.time_samples,
            fad_laps: now.laps,
            cells: cells as u32,
            cells_per_sample: (cells as f64 / delay) as f32,
            fir_write_turns: fir_write_turns as f32,
            fir_read_turns: (fir_write_turns - fir_delay / cells as f64).rem_euclid(1.0) as f32,
            fad: Heard {
                delay_ms: in_ms(age),
                speed: (delay_then / delay) as f32,
            },
            fir: Heard {
                delay_ms: in_ms(fir_delay),
                speed: (1.0 - slope) as f32,
            },
            voice_delays_ms: (sweep.lines.each_ref())
                .map(|[left, _]| in_ms(sweep.delay_and_slope(&left.curve).0)),
            centre_delay_ms: in_ms(sweep.delay_and_slope(&sweep.centres[0]).0),
            target_delay_ms: sweep.span.targets.delays_ms[0] as f32,
        }
    }

    /// Fills `looks` with the samples at even steps round an engine's circle, from turn 0 on.
    pub(crate) fn probe_waveform<const N: usize>(&self, engine: Engine, looks: &mut [f32; N]) {
        let lines = &self.voices[0].lines[0];
        if engine == Engine::Fad {
            return lines.fad.look(looks);
        }
        let cells = lines.fad.cells() as u64;
        let (written, step) = (
            self.journey.now.time_samples % cells,
            (cells << 32) / N as u64,
        );
        for (look, number) in looks.iter_mut().zip(0..) {
            let cell = (number * step) >> 32;
            let behind = written + if written < cell { cells } else { 0 } - cell;
            *look = lines.fir.reel.sample_at(1 + behind as usize);
        }
    }

    fn fir_write_turns(&self, cells: usize) -> f64 {
        (self.journey.now.time_samples % cells as u64) as f64 / cells as f64
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::effect::{Settings, Transport};
    use fadline_measure::oracle::{fad_source_times, fir_source_times};
    use std::f64::consts::TAU;

    #[test]
    fn true_delay_speed_and_laps_are_those_of_the_oracle() {
        // The shortest goes round more often than the line's own count of laps can hold.
        for delay_ms in [0.5, 12.0, 700.0] {
            let settings = Settings {
                delay_ms,
                depth_percent: 40.0,
                rate_hz: 1.0,
                ..Settings::DEFAULT
            };
            let delays: Vec<f64> = (0..144_000)
                .map(|n| {
                    48.0 * f64::from(delay_ms) * (1.0 + 0.4 * (TAU * f64::from(n) / 48e3).sin())
                })
                .collect();
            let times = [fad_source_times(&delays), fir_source_times(&delays)];
            let mut effect = Effect::new(48e3, 1).unwrap();
            effect.watch(true);
            for end in (200..delays.len()).step_by(200) {
                effect.process(&mut [&mut [0.0; 200]], &settings, &Transport::default());
                let (probe, n) = (effect.probe(), end - 1);
                if n < 60_000 {
                    continue;
                }
                let laps: f64 = delays[1..end].iter().map(|delay| 1.0 / delay).sum();
                assert!((probe.fad_laps / laps - 1.0).abs() < 1e-5);
                for (heard, times) in [probe.fad, probe.fir].into_iter().zip(&times) {
                    let ratio = f64::from(heard.delay_ms) * 48.0 / (n as f64 - times[n]);
                    assert!((ratio - 1.0).abs() < 1e-3, "{delay_ms} ms at {n}: {ratio}");
                    let error = f64::from(heard.speed) - (times[n] - times[n - 1]);
                    assert!(error.abs() < 1e-3, "{delay_ms} ms at {n}: {error}");
                }
            }
        }
    }
}
