//! What the loop does between reading a line and writing it. Each stage is one file, which knows
//! both its processing and its frequency response.
//!
//! ```text
//! line → Heard ─┬→ wet signal
//!   ↑           ↓
//! Drive     Ping-Pong ⇄ the other channel
//!   ↑           ↓
//!   + ←───── Brake and WayBack
//!   ↑
//! DcTrap ← Send and Ping-Pong ← input
//! ```
//!
//! To add a stage, write its file and name it in one of the two chains, `Heard` or `WayBack`. The
//! brake and Drive are in neither: `lines.rs` calls them itself. The brake has no response.

mod brake;
mod cut;
mod damping;
mod dc_blocker;
mod dc_trap;
mod drive;
mod gain;
mod limiter;

pub(super) use brake::{Brake, MOST_LAG};
pub(super) use cut::{most_gain, pole_radians};
pub(super) use dc_trap::{
    CORNER_HZ as DC_TRAP_CORNER_HZ, DcTrap, Memory as DcMemory, share as dc_trap_share,
};
pub(super) use drive::{Drive, LATENCY as DRIVE_LATENCY, Memory as DriveMemory};
pub(super) use gain::{RIPPLE, loop_gain};

use super::{Engine, Settings};
use crate::line::block::{Block, groups, groups_mut, load, starts, store};
use crate::line::limits::flush;
use cut::{HighCut, LowCut};
use damping::Damping;
use dc_blocker::DcBlocker;
use fearless_simd::{f32x8, prelude::*};
use gain::Gain;
use limiter::Limiter;
use num_complex::Complex64 as Complex;
use std::ops::Range;

/// The stages that shape the wet signal, and so every repeat too. A pair runs its first stage and
/// then its second.
type Heard = (LowCut, HighCut);
/// The stages that only what goes round again passes.
type WayBack = (DcBlocker, (Damping, (Gain, Limiter)));

/// One frequency, on one engine.
#[derive(Clone, Copy)]
pub(crate) struct Frequency {
    pub hz: f64,
    pub sample_rate_hz: f64,
    pub engine: Engine,
}

impl Frequency {
    /// z⁻¹, the delay of one sample.
    fn unit_delay(self) -> Complex {
        Complex::cis(-std::f64::consts::TAU * self.hz / self.sample_rate_hz)
    }
}

/// A stage's controls, which every line shares.
pub(super) trait Stage {
    /// What it remembers for each line.
    type Memory: Copy + Default;

    fn new(sample_rate_hz: f64) -> Self;
    /// Its gain and phase for a small signal, once it has settled at these settings.
    fn response(settings: &Settings, at: Frequency) -> Complex;

    /// The phase of that. A chain's is the sum of its stages', which may be more than half a turn.
    fn phase_radians(settings: &Settings, at: Frequency) -> f64 {
        Self::response(settings, at).arg()
    }

    fn set(&mut self, _settings: &Settings) {}
    /// Puts its controls at their targets.
    fn finish(&mut self) {}
    /// Works out the next `len` values of its controls, and tells whether any is still moving.
    #[inline(always)]
    fn fill(&mut self, _len: usize) -> bool {
        false
    }
}

/// A stage of [`Heard`]. It works on both engines' signals at once, in place.
pub(super) trait HeardStage: Stage {
    fn process<S: Simd>(
        &self,
        simd: S,
        memory: &mut Self::Memory,
        signals: &mut [Block<f32>; 2],
        run: Range<usize>,
    );
}

/// A stage of [`WayBack`]. It works on eight samples at a time, so that the whole chain compiles to
/// one pass. At the shortest delays a run is a sample or two, and a pass for each would show.
pub(super) trait BackStage: Stage {
    /// What it keeps in registers during a run.
    type Running<'a, S: Simd>
    where
        Self: 'a;

    fn begin<'a, S: Simd>(
        &'a self,
        simd: S,
        memory: Self::Memory,
        run: &Run,
    ) -> Self::Running<'a, S>;
    /// Takes the run's `group`th eight samples.
    fn step<S: Simd>(
        &self,
        running: &mut Self::Running<'_, S>,
        group: usize,
        x: f32x8<S>,
    ) -> f32x8<S>;
    /// `len` is the run's length, which may end within its last group.
    fn end<S: Simd>(&self, running: Self::Running<'_, S>, len: usize) -> Self::Memory;
}

/// The stretch of a block that one line feeds back at once.
pub(super) struct Run {
    pub engine: Engine,
    pub start: usize,
    pub len: usize,
}

impl Run {
    /// This run's part of a block, in groups of eight.
    #[inline(always)]
    fn of<'b>(&self, block: &'b Block<f32>) -> &'b [[f32; 8]] {
        groups(&block[self.start..], self.len)
    }
}

impl<A: Stage, B: Stage> Stage for (A, B) {
    type Memory = (A::Memory, B::Memory);

    fn new(sample_rate_hz: f64) -> Self {
        (A::new(sample_rate_hz), B::new(sample_rate_hz))
    }

    fn response(settings: &Settings, at: Frequency) -> Complex {
        A::response(settings, at) * B::response(settings, at)
    }

    fn phase_radians(settings: &Settings, at: Frequency) -> f64 {
        A::phase_radians(settings, at) + B::phase_radians(settings, at)
    }

    fn set(&mut self, settings: &Settings) {
        self.0.set(settings);
        self.1.set(settings);
    }

    fn finish(&mut self) {
        self.0.finish();
        self.1.finish();
    }

    #[inline(always)]
    fn fill(&mut self, len: usize) -> bool {
        self.0.fill(len) | self.1.fill(len)
    }
}

impl<A: HeardStage, B: HeardStage> HeardStage for (A, B) {
    #[inline(always)]
    fn process<S: Simd>(
        &self,
        simd: S,
        memory: &mut Self::Memory,
        signals: &mut [Block<f32>; 2],
        run: Range<usize>,
    ) {
        self.0.process(simd, &mut memory.0, signals, run.clone());
        self.1.process(simd, &mut memory.1, signals, run);
    }
}

impl<A: BackStage, B: BackStage> BackStage for (A, B) {
    type Running<'a, S: Simd>
        = (A::Running<'a, S>, B::Running<'a, S>)
    where
        Self: 'a;

    #[inline(always)]
    fn begin<'a, S: Simd>(
        &'a self,
        simd: S,
        (a, b): Self::Memory,
        run: &Run,
    ) -> Self::Running<'a, S> {
        (self.0.begin(simd, a, run), self.1.begin(simd, b, run))
    }

    #[inline(always)]
    fn step<S: Simd>(
        &self,
        (a, b): &mut Self::Running<'_, S>,
        group: usize,
        x: f32x8<S>,
    ) -> f32x8<S> {
        self.1.step(b, group, self.0.step(a, group, x))
    }

    #[inline(always)]
    fn end<S: Simd>(&self, (a, b): Self::Running<'_, S>, len: usize) -> Self::Memory {
        (self.0.end(a, len), self.1.end(b, len))
    }
}

/// What the input passes on its way in, and both chains.
pub(super) struct Stages {
    pub dc_trap: DcTrap,
    pub heard: Heard,
    pub way_back: WayBack,
}

impl Stages {
    pub fn new(sample_rate_hz: f64) -> Self {
        Self {
            dc_trap: Stage::new(sample_rate_hz),
            heard: Stage::new(sample_rate_hz),
            way_back: Stage::new(sample_rate_hz),
        }
    }

    pub fn set(&mut self, settings: &Settings) {
        self.dc_trap.set(settings);
        self.heard.set(settings);
        self.way_back.set(settings);
    }

    pub fn finish(&mut self) {
        self.dc_trap.finish();
        self.heard.finish();
        self.way_back.finish();
    }

    #[inline(always)]
    pub fn fill(&mut self, len: usize) -> bool {
        self.dc_trap.fill(len) | self.heard.fill(len) | self.way_back.fill(len)
    }

    /// Whether anything goes round the loop in this block, or through a filter.
    #[inline(always)]
    pub fn are_in_circuit(&self) -> bool {
        let ((low_cut, high_cut), (_, (_, (gain, _)))) = (&self.heard, &self.way_back);
        !(gain.is_idle() && low_cut.is_idle() && high_cut.is_idle())
    }
}

/// What the stages remember for one voice of one channel.
#[derive(Clone, Copy, Default)]
pub(super) struct Memory {
    pub heard: <Heard as Stage>::Memory,
    pub brake: brake::Memory,
    /// FAD's, then FIR's.
    pub way_back: [<WayBack as Stage>::Memory; 2],
}

/// Puts a run of a line's input at the start of `input`: `dry`, plus what comes back of `wet`.
#[inline(always)]
pub(super) fn feed_back<S: Simd>(
    simd: S,
    way_back: &WayBack,
    memory: &mut <WayBack as Stage>::Memory,
    run: &Run,
    [dry, wet]: [&Block<f32>; 2],
    input: &mut Block<f32>,
) {
    // Mostly only the gain and the limiter act. They remember nothing, so any width of vector will do.
    let (blocker, (damping, (gain, _))) = way_back;
    if blocker.is_idle() && memory.0.is_none() && damping.is_idle() {
        let [dry, wet, gains] = [dry, wet, gain.values()].map(|block| &block[run.start..]);
        for at in starts::<S, S::f32s>(run.len) {
            let back = load::<S, S::f32s>(simd, wet, at) * load::<S, S::f32s>(simd, gains, at);
            let sum = limiter::limit(back) + load::<S, S::f32s>(simd, dry, at);
            store(flush(simd, sum), &mut **input, at);
        }
        *memory = Default::default();
        return;
    }
    let (mut running, dry, wet) = (way_back.begin(simd, *memory, run), run.of(dry), run.of(wet));
    for (group, input) in groups_mut(&mut **input, run.len).iter_mut().enumerate() {
        let back = way_back.step(
            &mut running,
            group,
            f32x8::load_array_ref(simd, &wet[group]),
        );
        flush(simd, back + f32x8::load_array_ref(simd, &dry[group])).store_array(input);
    }
    *memory = way_back.end(running, run.len);
}

/// The phase that the filters add to one trip round the loop.
pub(super) fn loop_phase_radians(settings: &Settings, at: Frequency) -> f64 {
    <(Heard, WayBack)>::phase_radians(settings, at)
}

/// The stages' response at one frequency.
#[derive(Clone, Copy)]
pub(crate) struct LoopResponse {
    /// From the input to the wet signal, but for the line's own delay.
    pub heard: Complex,
    /// From a line's output all the way back to its input.
    pub round_trip: Complex,
}

impl LoopResponse {
    pub fn new(settings: &Settings, at: Frequency) -> Self {
        let heard = Heard::response(settings, at);
        Self {
            heard: DcTrap::response(settings, at) * heard,
            round_trip: heard * WayBack::response(settings, at),
        }
    }
}
