//! The editor, as egui draws it. `plugin::layer` gives it a window, and `web` a place on a page.
//!
//! [`app`] draws a frame. Data from the audio thread comes in through [`live`] and is shown by the
//! [`views`]. Their handles and the [`controls`] are [`widgets`], which make changes through
//! [`edits`]. Everything is laid out on one fixed grid, which [`canvas`] scales to the window, and
//! Tab goes through it in the order in which it is drawn.

mod app;
mod canvas;
mod compare;
mod controls;
mod edits;
mod fonts;
mod footer;
mod header;
mod idle;
pub mod keys;
mod layout;
mod live;
mod phrase;
mod pointer;
mod presets;
mod repeats;
mod response;
pub mod size;
#[cfg(not(target_family = "wasm"))]
mod system_fonts;
#[cfg(all(test, feature = "editor-tests"))]
mod tests;
pub mod theme;
mod views;
mod widgets;

pub use app::App;

#[cfg(all(test, not(feature = "editor-tests")))]
#[test]
#[ignore = "the editor's tests need `--features editor-tests`"]
fn tests() {
    panic!("the editor's tests need `--features editor-tests`");
}
