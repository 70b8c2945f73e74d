//! The left channel's frequency response, with every delay held where it is now.
//!
//! Each line adds H = F·z⁻ᵀ / (1 − feedback·D·F·z⁻ᵀ) to the dry signal, where F is Low Cut and High
//! Cut and D is the loop's DC blocker. Interpolation is taken as ideal, and the limiter as idle.

use crate::effect::parameters::{HIGH_CUT, LOW_CUT};
use crate::effect::{DC_CORNER_HZ, Engine, Probe, Settings};
use num_complex::Complex64 as Complex;
use std::f64::consts::{FRAC_PI_2, PI, SQRT_2, TAU};

/// A band is searched in up to this many stretches, each at most one tooth of the comb wide.
const STRETCHES: f64 = 8.0;
const SAMPLES_PER_TOOTH: f64 = 12.0;

/// One way from input to output.
#[derive(Clone, Copy)]
struct Path {
    gain: f64,
    delay_seconds: f64,
}

pub struct Response {
    settings: Settings,
    sample_rate_hz: f64,
    dry: Path,
    lines: Vec<Path>,
}

impl Response {
    /// With no probe, every line stands at `delay_ms`.
    pub fn new(
        settings: &Settings,
        probe: Option<&Probe>,
        delay_ms: f32,
        sample_rate_hz: f64,
    ) -> Self {
        let path = |gain: f64, delay_ms: f32| Path {
            gain,
            delay_seconds: f64::from(delay_ms) / 1000.0,
        };
        let (centre_ms, mut voices_ms, [fad_ms, fir_ms]) = match probe {
            Some(p) => (
                p.centre_delay_ms,
                p.voice_delays_ms,
                [p.fad.delay_ms, p.fir.delay_ms],
            ),
            None => (delay_ms, [delay_ms; 4], [delay_ms; 2]),
        };
        // The true delay is known for the first voice alone. The others take their delay curves.
        voices_ms[0] = match settings.engine {
            Engine::Fad => fad_ms,
            Engine::Fir => fir_ms,
        };

        let output = 10f64.powf(f64::from(settings.output_db) / 20.0);
        let (wet, dry) = (FRAC_PI_2 * f64::from(settings.mix_percent) / 100.0).sin_cos();
        let voices = settings.voices.count();
        let voice = output / (voices as f64).sqrt() * if settings.invert { -1.0 } else { 1.0 };
        let (dry, lines) = if settings.bypass {
            (path(1.0, 0.0), Vec::new())
        } else if settings.difference {
            (
                path(0.0, fir_ms),
                vec![path(voice, fad_ms), path(-voice, fir_ms)],
            )
        } else {
            let dry_ms = if settings.through_zero {
                centre_ms
            } else {
                0.0
            };
            let lines = voices_ms[..voices].iter().map(|&ms| path(wet * voice, ms));
            (path(dry * output, dry_ms), lines.collect())
        };
        Self {
            settings: *settings,
            sample_rate_hz,
            dry,
            lines,
        }
    }

    /// The least and greatest gain between two frequencies, however many teeth of the comb lie
    /// between them. They must be close enough for the filters to be the same at both. Where
    /// several paths make too many different teeth to search, it gives limits that none can pass.
    pub fn band(&self, low_hz: f64, high_hz: f64) -> [f64; 2] {
        let filters = self.filters((low_hz + high_hz) / 2.0);
        let width_hz = high_hz - low_hz;
        let delayed_dry = Some(&self.dry).filter(|dry| dry.delay_seconds > 0.0);
        let delays = (self.lines.iter().chain(delayed_dry)).map(|path| path.delay_seconds);
        let longest = delays.clone().fold(0.0, f64::max);
        let shortest = delays.fold(longest, f64::min);
        // How many turns the paths slip against each other across the band. With none, every tooth
        // is like the next.
        let slip_turns = width_hz * (longest - shortest);
        if slip_turns > STRETCHES / 2.0 {
            return self.limits(filters);
        }

        let teeth = width_hz * longest;
        let stretches = teeth
            .min(1.0 + SAMPLES_PER_TOOTH * slip_turns)
            .ceil()
            .clamp(1.0, STRETCHES);
        let stretch_hz = (width_hz / stretches).min(1.0 / longest);
        let steps = (stretch_hz * longest * SAMPLES_PER_TOOTH).ceil().max(1.0);
        let step_hz = stretch_hz / steps;
        let stride_hz = (width_hz - stretch_hz) / (stretches - 1.0).max(1.0);
        let gain = |hz: f64| self.gain(filters, hz);
        let samples: Vec<_> = (0..stretches as usize)
            .flat_map(|stretch| (0..=steps as usize).map(move |step| (stretch as f64, step as f64)))
            .map(|(stretch, step)| low_hz + stretch * stride_hz + step * step_hz)
            .map(|hz| (hz, gain(hz)))
            .collect();
        // A stretch may start just past a notch, whose twin at its other end then seems no better.
        let slack_hz = if teeth >= 1.0 { step_hz } else { 0.0 };
        // Notches and resonances are far narrower than a step, so close in on the best sample.
        [-1.0, 1.0].map(|sign| {
            let best = samples
                .iter()
                .max_by(|a, b| (sign * a.1).total_cmp(&(sign * b.1)));
            let (mut best_hz, mut best_gain) = best.copied().unwrap_or_default();
            for halving in 1..=7 {
                let reach_hz = step_hz / f64::from(1 << halving);
                for hz in [best_hz - reach_hz, best_hz + reach_hz] {
                    let candidate = gain(hz.clamp(low_hz - slack_hz, high_hz + slack_hz));
                    if sign * candidate > sign * best_gain {
                        (best_hz, best_gain) = (hz, candidate);
                    }
                }
            }
            best_gain
        })
    }

    fn gain(&self, Filters { tone, round_trip }: Filters, hz: f64) -> f64 {
        let delayed = |path: &Path| Complex::cis(-TAU * (hz * path.delay_seconds).fract());
        let line = |path: &Path| {
            let z = delayed(path);
            path.gain * tone * z / (1.0 - round_trip * z)
        };
        let sum = self.dry.gain * delayed(&self.dry) + self.lines.iter().map(line).sum::<Complex>();
        sum.norm_sqr().sqrt()
    }

    /// The extremes when the paths' phases take every combination. As z⁻ᵀ goes round, each line
    /// traces a circle, so the sum is a chain of freely hinged rods.
    fn limits(&self, Filters { tone, round_trip }: Filters) -> [f64; 2] {
        let resonance = 1.0 / (1.0 - round_trip.norm_sqr()).max(1e-9);
        let gains = self.lines.iter().map(|line| line.gain);
        let centre = gains.clone().sum::<f64>() * resonance * tone * round_trip.conj();
        let fixed = if self.dry.delay_seconds > 0.0 {
            [centre.norm(), self.dry.gain]
        } else {
            [(centre + self.dry.gain).norm(), 0.0]
        };
        let rods = gains
            .map(|gain| gain.abs() * resonance * tone.norm())
            .chain(fixed);
        let (total, longest) = (rods.clone().sum::<f64>(), rods.fold(0.0, f64::max));
        [(2.0 * longest - total).max(0.0), total]
    }

    fn filters(&self, hz: f64) -> Filters {
        // The bilinear transform's s, for a filter with its corner at `corner_hz`.
        let warped = |hz: f64| (PI * (hz / self.sample_rate_hz).min(0.49)).tan();
        let s = |corner_hz: f64| Complex::new(0.0, warped(hz) / warped(corner_hz));
        let butterworth = |s: Complex| 1.0 / (s * s + SQRT_2 * s + 1.0);

        let mut tone = Complex::ONE;
        if !LOW_CUT.is_off_at(self.settings.low_cut_hz) {
            tone *= butterworth(1.0 / s(self.settings.low_cut_hz.into()));
        }
        if !HIGH_CUT.is_off_at(self.settings.high_cut_hz) {
            tone *= butterworth(s(self.settings.high_cut_hz.into()));
        }
        let dc_blocker = s(DC_CORNER_HZ) / (s(DC_CORNER_HZ) + 1.0);
        let round_trip = f64::from(self.settings.feedback_percent) / 100.0 * dc_blocker * tone;
        Filters { tone, round_trip }
    }
}

/// At one frequency: F, and the loop's gain feedback·D·F.
#[derive(Clone, Copy)]
struct Filters {
    tone: Complex,
    round_trip: Complex,
}
