//! Section 4.3: both engines on a delay that falls from 0.99 s to 0.5 s in 1.11 s.

use super::analysis::{
    Spread, fad, fir, play, samples_in, seconds_axis, sonogram_panel, tone, transposition,
};
use super::{Experiment, RATE_HZ};
use crate::plot::{Axis, Curve, FAD, FIR, Figure, Panel, THEORY};
use fadline::effect::{Engine, Quality};
use fadline_measure::signal::impulse;
use fadline_measure::tone::centroid_samples;

const FROM_SECONDS: f64 = 0.99;
const TO_SECONDS: f64 = 0.5;
const RAMP_SECONDS: f64 = 1.11;
/// The paper's k, in seconds per second.
const SLOPE: f64 = (FROM_SECONDS - TO_SECONDS) / RAMP_SECONDS;
const CELLS: usize = 44_100;
/// The time before the ramp in which a tone fills the line, and the time shown after its start.
const FILL_SECONDS: f64 = 1.2;
const SHOWN_SECONDS: f64 = 1.8;
/// A transposition has arrived when it is this near, which FAD's covers in two samples.
const NEAR: f64 = 5e-5;

pub struct Ramp {
    pub fad: Response,
    pub fir: Response,
}

pub struct Response {
    /// The transposition late in the ramp.
    pub transposition: f64,
    /// How long a full line takes to reach it, and to return to 1 after the ramp.
    pub transient_seconds: f64,
    pub return_seconds: f64,
    /// When an impulse comes out that went in as the ramp began.
    pub impulse_seconds: f64,
    /// The full line's transposition at each sample, from `FILL_SECONDS` before the ramp.
    track: Vec<f64>,
    /// The paper's case: one second of a tone into an empty line.
    burst: Vec<f32>,
}

impl Response {
    fn of(engine: Engine) -> Self {
        let through = |input: &[f32], quality, ramp_start: usize| {
            let seconds = |n: usize| n.saturating_sub(ramp_start) as f64 / RATE_HZ;
            let delay = |n| RATE_HZ * (FROM_SECONDS - SLOPE * seconds(n)).max(TO_SECONDS);
            let delays: Vec<f64> = (0..input.len()).map(delay).collect();
            match engine {
                Engine::Fad => play(fad(CELLS, quality), input, &delays),
                Engine::Fir => play(fir(CELLS, quality), input, &delays),
            }
        };
        let (start, shown) = (samples_in(FILL_SECONDS), samples_in(SHOWN_SECONDS));
        let track = transposition(|input| through(input, Quality::Clean, start), start + shown);
        let (during, after) = track[start..].split_at(samples_in(RAMP_SECONDS));
        let transposition = Spread::of(during[samples_in(0.9)..].iter().copied()).mean;
        let seconds_to = |track: &[f64], goal: f64| {
            let away = track.iter().take_while(|now| (*now - goal).abs() > NEAR);
            away.count() as f64 / RATE_HZ
        };
        let mut burst = tone(2000.0, samples_in(1.0));
        burst.resize(shown, 0.0);
        let echo = through(&impulse(1.0, shown), Quality::Clean, 0);
        let energy: Vec<f32> = echo.iter().map(|x| x * x).collect();
        Self {
            transposition,
            transient_seconds: seconds_to(during, transposition),
            return_seconds: seconds_to(after, 1.0),
            impulse_seconds: centroid_samples(&energy) / RATE_HZ,
            burst: through(&burst, Quality::Classic, 0),
            track,
        }
    }

    fn points(&self) -> impl Iterator<Item = (f64, f64)> {
        let timed = |(n, ratio): (usize, &f64)| (n as f64 / RATE_HZ - FILL_SECONDS, *ratio);
        self.track.iter().enumerate().step_by(50).map(timed)
    }
}

impl Experiment for Ramp {
    const NAME: &str = "ramp";

    fn measure() -> Self {
        Self {
            fad: Response::of(Engine::Fad),
            fir: Response::of(Engine::Fir),
        }
    }

    fn figure(&self) -> Figure {
        let picture = |title, response: &Response| {
            sonogram_panel(title, &response.burst, 1024, 1.0..4.0, -60.0)
        };
        let track = |name: &str, colour, response: &Response, law: &str, ratio: f64| {
            let y = Axis::new("Transposition", 0.95..1.65);
            let title = format!("{name} Clean: a full line, with the ramp from 0 to 1.11 s");
            Panel::new(title, seconds_axis(-0.2..SHOWN_SECONDS), y).curves([
                Curve::new("Measured", colour, response.points()),
                Curve::new(law, THEORY, [(-0.2, ratio), (SHOWN_SECONDS, ratio)]).dashed(),
            ])
        };
        let transient = FROM_SECONDS / SLOPE * (1.0 - (-SLOPE).exp());
        let transient = Curve::new("Transient time", THEORY, [(transient, SLOPE.exp())]).dots();
        let panels = [
            picture("FAD Classic: 1 s of 2 kHz into an empty line", &self.fad),
            picture("FIR Classic: 1 s of 2 kHz into an empty line", &self.fir),
            track("FAD", FAD, &self.fad, "exp(k)", SLOPE.exp()).curve(transient),
            track("FIR", FIR, &self.fir, "1 + k", 1.0 + SLOPE),
        ];
        Figure::new(2, panels)
    }

    fn report(&self) -> Vec<String> {
        Vec::from([("FAD", &self.fad), ("FIR", &self.fir)].map(|(name, r)| {
            format!(
                "{name}: transposes by {:.4} after {:.4} s, returns in {:.4} s; \
                 an impulse comes out at {:.4} s",
                r.transposition, r.transient_seconds, r.return_seconds, r.impulse_seconds
            )
        }))
    }
}
