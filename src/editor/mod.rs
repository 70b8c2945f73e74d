//! The editor window.
//!
//! [`window`] meets the framework, and [`app`] draws a frame. Data from the audio thread comes in
//! through [`live`] and is shown by the [`views`]; the [`widgets`] send changes out through
//! [`edits`]. Everything is laid out on one fixed grid, which [`canvas`] scales to the window.

mod app;
mod canvas;
mod controls;
mod edits;
mod handle;
mod header;
mod keys;
mod layout;
mod live;
mod pointer;
mod presets;
mod response;
mod size;
#[cfg(all(test, feature = "editor-tests"))]
mod tests;
mod theme;
mod views;
mod widgets;
mod window;

use crate::plugin::{feed, params::Parameters};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

pub(crate) use window::Editor;

pub(crate) fn create(params: Arc<Parameters>, display: feed::Receiver) -> Option<Editor> {
    Some(Editor::new(params, display))
}

/// Locks a plain value, which a panic elsewhere cannot have left half-written.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

#[cfg(all(test, not(feature = "editor-tests")))]
#[test]
#[ignore = "the editor's tests need `--features editor-tests`"]
fn tests() {
    panic!("the editor's tests need `--features editor-tests`");
}
