//! Pictures of the real editor.
