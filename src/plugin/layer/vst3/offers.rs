//! Values that a VST3 host gives the controller.
//!
//! A host gives each change twice: to the controller, late and coarsely, and with the audio, on
//! time. While blocks come, taking the first would disturb the second. But blocks may stop without
//! a word, as on a sleeping track, and the change must not be lost then. So it is only an *offer*:
//! it is shown and saved, and the next block, which brings the truth, withdraws it.

use crate::bridge::Values;
use crate::effect::Parameter;
use crate::effect::parameters::{ALL, COUNT};
use atomic_float::{AtomicF32, AtomicF64};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::SeqCst;
use std::time::Instant;

/// With no block for this long the track is asleep, and a value is taken at once.
const ASLEEP_SECONDS: f64 = 1.0;

pub struct Offers {
    values: Arc<Values>,
    /// NaN where there is none.
    normalised: [AtomicF32; COUNT],
    any: AtomicBool,
    is_processing: AtomicBool,
    /// When the last block came, in seconds from `epoch`.
    block_seconds: AtomicF64,
    epoch: Instant,
}

impl Offers {
    pub fn new(values: Arc<Values>) -> Self {
        Self {
            values,
            normalised: ALL.map(|_| f32::NAN.into()),
            any: false.into(),
            is_processing: false.into(),
            block_seconds: 0.0.into(),
            epoch: Instant::now(),
        }
    }

    pub fn offer(&self, parameter: &Parameter, normalised: f32) {
        let idle_seconds = self.epoch.elapsed().as_secs_f64() - self.block_seconds.load(SeqCst);
        if self.is_processing.load(SeqCst) && idle_seconds < ASLEEP_SECONDS {
            self.normalised[parameter.index].store(normalised, SeqCst);
            self.any.store(true, SeqCst);
        } else {
            self.withdraw(parameter);
            self.values.set(parameter, normalised);
        }
    }

    fn offered(&self, parameter: &Parameter) -> Option<f32> {
        Some(self.normalised[parameter.index].load(SeqCst)).filter(|value| !value.is_nan())
    }

    pub fn normalised(&self, parameter: &Parameter) -> f32 {
        (self.offered(parameter)).unwrap_or_else(|| self.values.normalised(parameter))
    }

    pub fn plain(&self, parameter: &Parameter) -> f32 {
        let offered = self.offered(parameter).map(|value| parameter.plain(value));
        offered.unwrap_or_else(|| self.values.plain(parameter))
    }

    pub fn withdraw(&self, parameter: &Parameter) {
        self.normalised[parameter.index].store(f32::NAN, SeqCst);
    }

    pub fn withdraw_all(&self) {
        if self.any.swap(false, SeqCst) {
            ALL.into_iter().for_each(|each| self.withdraw(each));
        }
    }

    pub fn begin_block(&self) {
        // Not every host says that it has started.
        self.is_processing.store(true, SeqCst);
        (self.block_seconds).store(self.epoch.elapsed().as_secs_f64(), SeqCst);
        self.withdraw_all();
    }

    pub fn set_processing(&self, on: bool) {
        self.is_processing.store(on, SeqCst);
        for (parameter, offered) in ALL.into_iter().zip(&self.normalised) {
            self.values.set(parameter, offered.swap(f32::NAN, SeqCst));
        }
    }
}
