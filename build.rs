//! What the plugin needs of Linux's linker.

use std::env;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    let is_plugin = env::var_os("CARGO_FEATURE_PLUGIN").is_some();
    if is_plugin && env::var("CARGO_CFG_TARGET_OS").is_ok_and(|system| system == "linux") {
        // Rust's standard library leaves a destructor with each host thread that has called the
        // plugin. If the host unloaded the plugin, such a thread would jump into unmapped memory.
        println!("cargo::rustc-link-arg=-Wl,-z,nodelete");
        // See `src/plugin/layer/glibc.rs`.
        println!("cargo::rustc-link-arg=-Wl,--wrap=hypot,--wrap=hypotf");
    }
}
