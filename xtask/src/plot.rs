//! Labelled figures for the docs.
