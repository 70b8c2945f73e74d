//! Section 5: an ideal string drops by a fifth, just after a packet has left the bridge.

use super::analysis::{khz_axis, spectrum_points, tone};
use super::{Experiment, RATE_HZ};
use crate::plot::{Axis, Colour, Curve, FAD, FIR, Figure, Panel, THEORY};
use fadline::line::Quality;
use fadline::line::string::{Medium, WaveguideString};
use fadline_measure::spectrum::Spectrum;

/// The string's period before and after, in samples.
const BEFORE: usize = 400;
const AFTER: usize = 600;
/// The packet is three cycles of a sine, which make the string's one formant.
const CYCLE: usize = 16;
const PACKET: usize = 3 * CYCLE;
const FIRST: usize = 50;
const CHANGE: usize = FIRST + 2 * BEFORE + PACKET + 20;
const LEN: usize = 2300;

pub struct NoteChange {
    pub fad: Note,
    pub fir: Note,
    pub erasing_fir: Note,
    /// Half of the interval from length, and half from tension.
    pub resizing_fad: Note,
}

pub struct Note {
    pub before: Period,
    pub after: Period,
    samples: Vec<f32>,
}

/// One period of the note. Its spectrum is the envelope of the note's harmonics.
pub struct Period {
    pub packets: usize,
    /// The spectrum's centre of power.
    pub formant_hz: f64,
    /// The width of its highest peak, 3 dB down.
    pub width_hz: f64,
    spectrum: Spectrum,
}

impl Period {
    fn of(samples: &[f32]) -> Self {
        let loud: Vec<usize> = (0..samples.len())
            .filter(|&n| samples[n].abs() > 0.3)
            .collect();
        let gaps = loud.windows(2).filter(|pair| pair[1] - pair[0] > CYCLE);

        // Padding makes the bins fine, and the gain puts the packet as it was sent at 0 dB.
        let gain = RATE_HZ as f32 / PACKET as f32;
        let mut padded: Vec<f32> = samples.iter().map(|x| gain * x).collect();
        padded.resize(RATE_HZ as usize, 0.0);
        let spectrum = Spectrum::windowed(&padded, &vec![1.0; padded.len()], RATE_HZ);
        let Spectrum { power, bin_hz } = &spectrum;
        let moment: f64 = (power.iter().enumerate())
            .map(|(bin, p)| bin as f64 * p)
            .sum();
        let top = (0..power.len()).max_by(|&a, &b| power[a].total_cmp(&power[b]));
        let (below, above) = power.split_at(top.unwrap_or(0));
        let within = |power: &&f64| **power >= 0.5 * above[0];
        let bins =
            below.iter().rev().take_while(within).count() + above.iter().take_while(within).count();
        Self {
            packets: gaps.count() + usize::from(!loud.is_empty()),
            formant_hz: bin_hz * moment / power.iter().sum::<f64>(),
            width_hz: bin_hz * bins as f64,
            spectrum,
        }
    }
}

impl Note {
    fn on(medium: Medium) -> Self {
        let string = WaveguideString::new(medium, 1.1 * AFTER as f64, Quality::Classic);
        let mut string = string.expect("the size is possible");
        let mut samples = vec![0.0; LEN];
        samples[FIRST..][..PACKET].copy_from_slice(&tone(RATE_HZ / CYCLE as f64, PACKET));
        for (n, sample) in samples.iter_mut().enumerate() {
            *sample = string.tick(if n < CHANGE { BEFORE } else { AFTER } as f64, *sample);
        }
        // Both periods are cut where every string is silent.
        Self {
            before: Period::of(&samples[FIRST + BEFORE / 2..][..BEFORE]),
            after: Period::of(&samples[CHANGE + AFTER / 2..][..AFTER]),
            samples,
        }
    }

    pub fn formant_ratio(&self) -> f64 {
        self.after.formant_hz / self.before.formant_hz
    }

    pub fn width_ratio(&self) -> f64 {
        self.after.width_hz / self.before.width_hz
    }

    fn panels(&self, name: &str, colour: Colour) -> [Panel; 2] {
        let ms = |n: usize| 1e3 * n as f64 / RATE_HZ;
        let wave = (self.samples.iter().enumerate()).map(|(n, &x)| (ms(n), f64::from(x)));
        let change = [(ms(CHANGE), -1.3), (ms(CHANGE), 1.3)];
        let (time, height) = (
            Axis::new("Time (ms)", ms(BEFORE)..ms(LEN)),
            Axis::new("Wave", -1.3..1.3),
        );
        let level = Axis::new("Level (dB)", -30.0..10.0);
        let envelope = |label, colour, period: &Period| {
            Curve::new(label, colour, spectrum_points(&period.spectrum).step_by(5))
        };
        [
            Panel::new(name, time, height).curves([
                Curve::new("At the bridge", colour, wave).thin(),
                Curve::new("The note changes", THEORY, change).dashed(),
            ]),
            Panel::new("The spectrum of one period", khz_axis(0.0..6.0), level).curves([
                envelope("After", colour, &self.after),
                envelope("Before", THEORY, &self.before).dashed(),
            ]),
        ]
    }
}

impl NoteChange {
    fn cases(&self) -> [(&str, Colour, &Note); 4] {
        [
            ("FAD: less tension", FAD, &self.fad),
            ("FIR with erasing: more length", FIR, &self.erasing_fir),
            ("FIR without erasing", FIR, &self.fir),
            (
                "FAD of variable size: half of each",
                FAD,
                &self.resizing_fad,
            ),
        ]
    }
}

impl Experiment for NoteChange {
    const NAME: &str = "string";

    fn measure() -> Self {
        Self {
            fad: Note::on(Medium::Fad),
            fir: Note::on(Medium::Fir),
            erasing_fir: Note::on(Medium::ErasingFir),
            resizing_fad: Note::on(Medium::ResizingFad { length_share: 0.5 }),
        }
    }

    fn figure(&self) -> Figure {
        let rows = self
            .cases()
            .map(|(name, colour, note)| note.panels(name, colour));
        Figure::new(2, rows.into_iter().flatten()).row_pixels(260)
    }

    fn report(&self) -> Vec<String> {
        Vec::from(self.cases().map(|(name, _, note)| {
            let Note { before, after, .. } = note;
            format!(
                "{name}: formant {:.0} to {:.0} Hz (×{:.3}), width {:.0} to {:.0} Hz (×{:.3}), \
                 packets a period {} to {}",
                before.formant_hz,
                after.formant_hz,
                note.formant_ratio(),
                before.width_hz,
                after.width_hz,
                note.width_ratio(),
                before.packets,
                after.packets
            )
        }))
    }
}
