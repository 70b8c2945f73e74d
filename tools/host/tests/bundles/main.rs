//! The real bundles, as a host drives them. The tests in `both` run once in each format.

#![allow(clippy::duplicate_mod)]

mod clap;
mod vst3;
