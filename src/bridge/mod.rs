//! What the plugin and its editor share, each from its own threads: the parameters' values, the
//! edits on their way to the host, the display data, the history for undo, and
//! values as text.

pub mod feed;
pub mod history;
mod outbox;
mod repaint;
mod spelling;
mod text;
mod values;

pub use outbox::Edit;
pub use repaint::Repaint;
pub use text::amount;
pub use values::Values;

use std::sync::{Mutex, MutexGuard, PoisonError};

/// Locks a plain value, which a panic elsewhere cannot have left half-written.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
