//! What a stage of the loop is, and how stages are put in a row.

use crate::effect::parameters::{Engine, Settings};
use crate::effect::time::{Delays, Transport};
use crate::simd::Block;
use fearless_simd::Simd;
use num_complex::Complex64 as Complex;

/// One frequency, on one engine.
#[derive(Clone, Copy)]
pub(crate) struct Frequency {
    pub hz: f64,
    pub sample_rate_hz: f64,
    pub engine: Engine,
}

impl Frequency {
    /// z⁻¹, the delay of one sample.
    pub fn unit_delay(self) -> Complex {
        Complex::cis(-std::f64::consts::TAU * self.hz / self.sample_rate_hz)
    }
}

/// FAD's signal and FIR's. Each holds a run from its start, and has room for an overrun.
pub(crate) type Pair<'a> = [&'a mut [f32]; 2];

/// The stretch of a block that a stage is given at once. At the shortest delays it is three samples.
pub(crate) struct Run<'a> {
    /// Where it starts in the block, and so in a stage's controls and in `delays`.
    pub start: usize,
    pub len: usize,
    pub delays: &'a Delays<'a>,
    /// What the lines play so much sooner as the stages have [asked](Stage::EARLY_SAMPLES) together.
    /// A stage that takes it leaves its result there too, for the next.
    #[cfg_attr(not(test), allow(dead_code))]
    pub early: &'a mut [Block<f32>; 2],
}

/// A stage's controls, which every voice and channel shares.
pub(crate) trait Stage {
    /// What it remembers of one channel of a voice. If that owns a buffer, write both
    /// [`Self::memory`] and [`Self::forget`].
    type Memory: Default;

    /// A stage that takes time makes it up by reading [`Run::early`], so the echo stays on time. This
    /// tells by how many samples, in this block. Such stages must come first of the wet stages.
    const EARLY_SAMPLES: Option<fn(&Self) -> f64> = None;

    fn new(sample_rate_hz: f64) -> Self;

    /// It may allocate.
    fn memory(&self) -> Self::Memory {
        Self::Memory::default()
    }

    /// It must not allocate. It is called on a reset, and when the stage has become idle.
    fn forget(memory: &mut Self::Memory) {
        *memory = Self::Memory::default();
    }

    /// Its gain and phase for a small signal, once it has settled at these settings. The editor and
    /// Tuning go by this.
    fn response(settings: &Settings, at: Frequency) -> Complex;

    fn set(&mut self, settings: &Settings, transport: &Transport);

    /// Puts its controls at their targets.
    fn finish(&mut self);

    /// Works out the next `len` values of its controls, and tells whether any is still moving.
    fn fill(&mut self, len: usize) -> bool;

    /// Whether it leaves the whole of this block alone, and so need not be called.
    fn is_idle(&self) -> bool;

    /// Changes the signals in place. The result must not depend on how time is cut into runs.
    fn process<S: Simd>(&self, simd: S, memory: &mut Self::Memory, signals: Pair, run: &mut Run);
}

/// A stage's memory, and whether it has been used since it was last forgotten.
pub(crate) struct Kept<T: Stage> {
    pub memory: T::Memory,
    pub is_active: bool,
}

impl<T: Stage> Kept<T> {
    pub fn new(stage: &T) -> Self {
        Self {
            memory: stage.memory(),
            is_active: false,
        }
    }

    #[inline(always)]
    pub fn set_active(&mut self, is_active: bool) {
        if std::mem::replace(&mut self.is_active, is_active) && !is_active {
            T::forget(&mut self.memory);
        }
    }
}

/// Whether no stage asks early but those that lead a chain which `may_ask`.
pub(crate) const fn only_first_ask(asks: &[bool], may_ask: bool) -> bool {
    match asks {
        [] => true,
        [first, others @ ..] => (may_ask || !*first) && only_first_ask(others, *first),
    }
}

/// Makes a struct of stages, and one of their memories. Each method visits every stage of the one
/// list, so none can be drawn and not heard, or heard and not set.
macro_rules! chain {
    ($(#[$doc:meta])* $chain:ident, $memory:ident { $($(#[$only:meta])* $name:ident: $stage:ty,)+ }) => {
        $(#[$doc])*
        pub(crate) struct $chain {
            $($(#[$only])* pub $name: $stage,)+
        }

        pub(crate) struct $memory {
            $($(#[$only])* pub $name: Kept<$stage>,)+
            /// Whether any stage acts in this block.
            pub is_active: bool,
        }

        impl $memory {
            pub fn forget(&mut self) {
                $($(#[$only])* self.$name.set_active(false);)+
            }
        }

        impl $chain {
            const ASKS_EARLY: &[bool] = &[$($(#[$only])* <$stage>::EARLY_SAMPLES.is_some(),)+];

            pub fn new(sample_rate_hz: f64) -> Self {
                Self { $($(#[$only])* $name: Stage::new(sample_rate_hz),)+ }
            }

            pub fn memory(&self) -> $memory {
                $memory { $($(#[$only])* $name: Kept::new(&self.$name),)+ is_active: false }
            }

            pub fn responses(settings: &Settings, at: Frequency) -> impl Iterator<Item = Complex> {
                [$($(#[$only])* <$stage>::response(settings, at),)+].into_iter()
            }

            pub fn set(&mut self, settings: &Settings, transport: &Transport) {
                $($(#[$only])* self.$name.set(settings, transport);)+
            }

            pub fn finish(&mut self) {
                $($(#[$only])* self.$name.finish();)+
            }

            #[inline(always)]
            pub fn fill(&mut self, len: usize) -> bool {
                [$($(#[$only])* self.$name.fill(len),)+].contains(&true)
            }

            #[inline(always)]
            pub fn early_samples(&self) -> f64 {
                [$($(#[$only])* <$stage>::EARLY_SAMPLES.map(|of| of(&self.$name)),)+].into_iter().flatten().sum()
            }

            /// Begins a block.
            #[inline(always)]
            pub fn begin(&self, memory: &mut $memory) {
                $($(#[$only])* memory.$name.set_active(!self.$name.is_idle());)+
                memory.is_active = [$($(#[$only])* memory.$name.is_active,)+].contains(&true);
            }

            #[inline(always)]
            pub fn process<S: Simd>(&self, simd: S, memory: &mut $memory, [fad, fir]: Pair, run: &mut Run) {
                $($(#[$only])*
                if memory.$name.is_active {
                    (self.$name).process(simd, &mut memory.$name.memory, [&mut *fad, &mut *fir], run);
                })+
            }
        }
    };
}
pub(crate) use chain;
