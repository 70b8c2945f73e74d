//! A look at the running effect, for the editor.

use super::freeze::Status;
use super::parameters::{Engine, HEADS};
use super::processor::Effect;
use crate::line::MIN_DELAY_SAMPLES;

/// What one engine is playing now.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(web, derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Heard {
    /// The true delay: the age of the input that is coming out.
    pub delay_ms: f32,
    /// The playback speed: 1 is the input's pitch and 2 an octave up. FIR plays backwards, at a
    /// negative speed, while the delay grows faster than time passes.
    pub speed: f32,
}

/// The state of the left channel's first voice, after the last sample processed.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(web, derive(serde::Serialize, serde::Deserialize))]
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
    /// its buffer.
    pub fir_write_turns: f32,
    pub fir_read_turns: f32,
    /// The three heads' shares of the lap, and then the reverse head's: on FAD, and on FIR.
    pub places: [[f32; HEADS + 1]; 2],
    pub fad: Heard,
    pub fir: Heard,
    /// The delay curve T of each of the left channel's voices. Only those in use mean anything.
    pub voice_delays_ms: [f32; 4],
    /// The centre of the sweep, after sync and glide. Through Zero delays the dry signal by this.
    pub centre_delay_ms: f32,
    /// The delay that the settings ask for, after sync and Offset.
    pub target_delay_ms: f32,
    pub freeze: Status,
}

impl Effect {
    /// It needs [`Self::watch`].
    pub(crate) fn probe(&self) -> Probe {
        let (sweep, now) = (&self.signal_path.sweep, self.watch.unwrap_or_default());
        let in_ms = |samples: f64| (1000.0 * samples / self.sample_rate_hz()) as f32;
        let (delay, _) = sweep.delay_and_slope(&sweep.lines[0][0].curve);
        let (fir_delay, slope) = sweep.delay_and_slope(sweep.fir_curve(&sweep.lines[0][0]));
        let [delay, fir_delay] = [delay, fir_delay].map(|delay| delay.max(MIN_DELAY_SAMPLES));
        let tape = &self.signal_path.voices[0].channels[0].fad.tape;
        // A frozen lap has no age, and nor has one that was never written. The set delay will do.
        let freeze = &self.signal_path.freeze;
        let recorded = freeze.recorded_lap().map(|samples| (None, samples));
        let (age, delay_then) = recorded.or(tape.last_pass()).unwrap_or((None, delay));
        let (age, cells) = (age.unwrap_or(delay), tape.cells());
        let fir_write_turns = (now.time_samples % cells as u64) as f64 / cells as f64;
        Probe {
            time_samples: now.time_samples,
            fad_laps: now.laps,
            cells: cells as u32,
            cells_per_sample: (cells as f64 / delay) as f32,
            fir_write_turns: fir_write_turns as f32,
            fir_read_turns: (fir_write_turns - fir_delay / cells as f64).rem_euclid(1.0) as f32,
            places: [0, 1].map(|engine| {
                let [first, second, third] = sweep.places.now(&sweep.span)[engine];
                let clocks = &self.signal_path.voices[0].channels[0].rack.clocks;
                [first, second, third, clocks.shares[engine]].map(|share| share as f32)
            }),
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
            freeze: freeze.status(),
        }
    }

    /// Fills `looks` with the samples at even steps round an engine's circle, from turn 0 on.
    pub(crate) fn probe_waveform<const N: usize>(&self, engine: Engine, looks: &mut [f32; N]) {
        let (engines, now) = (
            &self.signal_path.voices[0].channels[0],
            self.watch.unwrap_or_default(),
        );
        if engine == Engine::Fad {
            return engines.fad.tape.look(looks);
        }
        let cells = engines.fad.tape.cells() as u64;
        let (written, step) = (now.time_samples % cells, (cells << 32) / N as u64);
        for (look, number) in looks.iter_mut().zip(0..) {
            let cell = (number * step) >> 32;
            let behind = written + if written < cell { cells } else { 0 } - cell;
            *look = engines.fir.sample_at(1 + behind as usize);
        }
    }
}
