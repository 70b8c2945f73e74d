//! Presets as files: their [`format`](mod@format), the user's [`Folder`] of them, and a [`Library`]
//! that keeps the disk off a window's thread. docs/presets.md describes them for users.

mod apply;
mod catalogue;
pub mod disk;
mod encoding;
mod entry;
mod error;
mod favourites;
mod flaw;
mod folder;
pub mod format;
mod library;
#[cfg(any(test, feature = "web-page"))]
pub mod link;
mod name;
mod syntax;
#[cfg(test)]
mod tests;
mod trash;

pub use apply::apply;
pub use entry::{Entry, Home, Source};
pub use error::Error;
pub use favourites::Favourites;
pub use folder::{Folder, IfTaken};
pub use library::{Library, Reply, Request};
pub use name::check as check_name;

/// The ending of a preset's file, without its dot.
pub const EXTENSION: &str = "fadline";
