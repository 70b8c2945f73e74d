//! A flag by which any thread, the audio thread too, asks for the editor to be drawn again.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

#[derive(Clone, Default)]
pub struct Repaint(Arc<AtomicBool>);

impl Repaint {
    pub fn request(&self) {
        self.0.store(true, Relaxed);
    }

    /// Whether anyone has asked since the last call.
    pub fn take(&self) -> bool {
        self.0.swap(false, Relaxed)
    }
}
