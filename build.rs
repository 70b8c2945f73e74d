//! Keeps the plugin's code in memory once a Linux host has loaded it.
//!
//! Rust's standard library leaves a destructor with each host thread that has called the plugin. If
//! the host unloads the plugin and such a thread then ends, it jumps into unmapped memory.

use std::env;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    let is_plugin = env::var_os("CARGO_FEATURE_PLUGIN").is_some();
    if is_plugin && env::var("CARGO_CFG_TARGET_OS").is_ok_and(|system| system == "linux") {
        println!("cargo::rustc-link-arg=-Wl,-z,nodelete");
    }
}
