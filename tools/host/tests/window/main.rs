//! The editor in a real window, while audio runs on a thread of its own. Each test runs once in
//! each format. They need system packages, so they run under `cargo xtask test --hosts`.

#![cfg(target_os = "linux")]
#![allow(clippy::duplicate_mod)]

mod app;
mod vst3_only;

#[path = "."]
mod clap {
    const FORMAT: fadline_host::Format = fadline_host::Format::Clap;
    mod both;
}

#[path = "."]
mod vst3 {
    const FORMAT: fadline_host::Format = fadline_host::Format::Vst3;
    mod both;
}
