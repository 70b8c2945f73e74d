//! Ways to move a value without a click.

use crate::simd::{Block, s_curve};

/// The sweep's lags stop this near their targets, which is within 10⁻³ sample at the longest delay.
pub(crate) const ARRIVED: f64 = 1e-10;

/// Two equal one-pole filters in a row. It is critically damped, so a jump of the target gives
/// neither a corner nor an overshoot, however often the target moves.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) struct Lag {
    first: f64,
    second: f64,
}

/// How fast a [`Lag`] moves in one step.
#[derive(Clone, Copy, Default)]
pub(crate) struct Pace {
    time_constants: f64,
    decay: f64,
}

impl Pace {
    /// Covers 90 % of a jump in `steps`.
    pub fn new(steps: f64) -> Self {
        // The x at which (1 + x)·e⁻ˣ, the part of a jump still to go, is 0.1.
        let time_constants = 3.889_720_169_867_429 / steps;
        Self {
            time_constants,
            decay: (-time_constants).exp(),
        }
    }
}

impl Lag {
    pub fn at(value: f64) -> Self {
        Self {
            first: value,
            second: value,
        }
    }

    pub fn value(&self) -> f64 {
        self.second
    }

    pub fn is_settled_at(&self, target: f64) -> bool {
        self.first == target && self.second == target
    }

    #[inline(always)]
    pub fn is_still(&self) -> bool {
        self.first == self.second
    }

    /// The highest that it can get on its way to a lower target.
    pub fn highest(&self) -> f64 {
        self.first.max(self.second)
    }

    /// Moves the value at once, and leaves its speed as it is.
    pub fn shift(&mut self, by: f64) {
        self.first += by;
        self.second += by;
    }

    pub fn scale(&mut self, by: f64) {
        self.first *= by;
        self.second *= by;
    }

    /// The exact solution over one step. Within `near` of the target, it stops there.
    #[inline(always)]
    pub fn step(&mut self, target: f64, pace: Pace, near: f64) -> f64 {
        let (first, second) = (self.first - target, self.second - target);
        if first.abs().max(second.abs()) < near {
            *self = Self::at(target);
        } else {
            self.first = target + first * pace.decay;
            self.second = target + (second + first * pace.time_constants) * pace.decay;
        }
        self.second
    }
}

/// A value for every sample of a block. While it is still, filling it costs nothing.
#[derive(Clone, Default)]
pub(crate) struct Track<M> {
    pub values: Block<f32>,
    motion: M,
    target: f32,
    steady: Steady,
}

/// The bits of the target, once all of a track's values hold it. Blocks ask that very often, and
/// this way it is one comparison.
#[derive(Clone, Copy, PartialEq)]
struct Steady(u32);

impl Steady {
    const NOT: Self = Self(f32::NAN.to_bits());

    #[inline(always)]
    fn at(value: f32) -> Self {
        // The sum makes −0 into 0.
        Self((value + 0.0).to_bits())
    }
}

impl Default for Steady {
    fn default() -> Self {
        Self::NOT
    }
}

pub(crate) trait Motion {
    fn jump(&mut self, target: f32);
    fn is_settled_at(&self, target: f32) -> bool;
    fn step(&mut self, target: f32) -> f32;
}

impl<M: Motion> Track<M> {
    pub fn set(&mut self, target: f32) {
        if std::mem::replace(&mut self.target, target) != target {
            self.steady = Steady::NOT;
        }
    }

    /// Goes straight to the target.
    pub fn finish(&mut self) {
        self.motion.jump(self.target);
    }

    /// Sets off again towards the target, from zero.
    pub fn restart(&mut self) {
        self.motion.jump(0.0);
        self.steady = Steady::NOT;
    }

    /// Whether the value has settled at `value`, with no other target.
    #[inline(always)]
    pub fn is_settled_at(&self, value: f32) -> bool {
        self.target == value && self.motion.is_settled_at(value)
    }

    /// Whether the values last filled in are all `value`.
    #[inline(always)]
    pub fn is_steady_at(&self, value: f32) -> bool {
        self.steady == Steady::at(value)
    }

    /// Works out the next `len` values, and tells whether any may have changed.
    #[inline(always)]
    pub fn fill(&mut self, len: usize) -> bool {
        let moving = self.steady == Steady::NOT;
        if moving {
            self.fill_moving(len);
        }
        moving
    }

    fn fill_moving(&mut self, len: usize) {
        if self.motion.is_settled_at(self.target) {
            self.steady = Steady::at(self.target);
            self.values.fill(self.target);
        } else {
            self.values[..len].fill_with(|| self.motion.step(self.target));
        }
    }
}

/// A knob's value, which covers 90 % of a change in 15 ms.
pub(crate) type Smoothed = Track<Glide>;

#[derive(Clone, Default)]
pub(crate) struct Glide {
    lag: Lag,
    pace: Pace,
}

impl Smoothed {
    pub fn new(sample_rate_hz: f64) -> Self {
        let motion = Glide {
            lag: Lag::default(),
            pace: Pace::new(0.015 * sample_rate_hz),
        };
        Self {
            motion,
            ..Self::default()
        }
    }
}

impl Motion for Glide {
    fn jump(&mut self, target: f32) {
        self.lag = Lag::at(target.into());
    }

    fn is_settled_at(&self, target: f32) -> bool {
        self.lag.is_settled_at(target.into())
    }

    fn step(&mut self, target: f32) -> f32 {
        self.lag.step(target.into(), self.pace, 1e-7) as f32
    }
}

const FADE_SECONDS: f64 = 0.02;

/// A switch, which goes from 0 to 1 or back along an S-curve of 20 ms, and may turn back midway.
pub(crate) type Fade = Track<SCurve>;

#[derive(Clone, Default)]
pub(crate) struct SCurve {
    /// From 0 to `end`, at up to `top_speed` a sample. To turn back, the speed changes by one a
    /// sample, since turning at once would put a corner in the gain.
    position: i64,
    speed: i64,
    end: i64,
    top_speed: i64,
}

impl Fade {
    pub fn new(sample_rate_hz: f64) -> Self {
        let samples = (FADE_SECONDS * sample_rate_hz).round() as i64;
        let top_speed = samples / 8;
        let motion = SCurve {
            end: samples * top_speed,
            top_speed,
            ..SCurve::default()
        };
        Self {
            motion,
            ..Self::default()
        }
    }

    pub fn switch(&mut self, on: bool) {
        self.set(on.into());
    }
}

impl Motion for SCurve {
    fn jump(&mut self, target: f32) {
        self.position = self.end * target as i64;
    }

    fn is_settled_at(&self, target: f32) -> bool {
        self.position == self.end * target as i64
    }

    fn step(&mut self, target: f32) -> f32 {
        let wanted = if target == 0.0 {
            -self.top_speed
        } else {
            self.top_speed
        };
        // The curve is level at its ends, so it can leave one at full speed.
        let at_an_end = self.position == 0 || self.position == self.end;
        self.speed = if at_an_end {
            wanted
        } else {
            self.speed + (wanted - self.speed).signum()
        };
        self.position = (self.position + self.speed).clamp(0, self.end);
        s_curve(self.position as f64 / self.end as f64) as f32
    }
}

/// A switch that waits for a [`Fade`] and a while longer before it fades in, unless it is still fading out.
pub(crate) type LateFade = Track<Late>;

#[derive(Clone, Default)]
pub(crate) struct Late {
    curve: SCurve,
    waited_samples: usize,
    wait_samples: usize,
}

impl LateFade {
    pub fn new(sample_rate_hz: f64, wait_samples: usize) -> Self {
        let motion = Late {
            curve: Fade::new(sample_rate_hz).motion,
            waited_samples: 0,
            wait_samples: wait_samples + (FADE_SECONDS * sample_rate_hz).round() as usize,
        };
        Self {
            motion,
            ..Self::default()
        }
    }
}

impl Motion for Late {
    fn jump(&mut self, target: f32) {
        self.curve.jump(target);
        self.waited_samples = self.wait_samples * target as usize;
    }

    fn is_settled_at(&self, target: f32) -> bool {
        self.curve.is_settled_at(target) && (target != 0.0 || self.waited_samples == 0)
    }

    fn step(&mut self, target: f32) -> f32 {
        if target != 0.0 && self.waited_samples < self.wait_samples {
            self.waited_samples += 1;
            return 0.0;
        }
        let value = self.curve.step(target);
        if target == 0.0 && self.curve.is_settled_at(0.0) {
            self.waited_samples = 0;
        }
        value
    }
}
