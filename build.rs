//! Sets `cfg(web)` for both of the page's modules, and tells Linux's linker what the plugin needs.

use std::env;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(web)");
    let has = |feature: &str| env::var_os(format!("CARGO_FEATURE_{feature}")).is_some();
    if has("WEB_SOUND") || has("WEB_PAGE") {
        println!("cargo::rustc-cfg=web");
    }
    if has("PLUGIN") && env::var("CARGO_CFG_TARGET_OS").is_ok_and(|system| system == "linux") {
        // Rust's standard library leaves a destructor with each host thread that has called the
        // plugin. If the host unloaded the plugin, such a thread would jump into unmapped memory.
        println!("cargo::rustc-link-arg=-Wl,-z,nodelete");
        // See `src/plugin/layer/glibc.rs`.
        println!("cargo::rustc-link-arg=-Wl,--wrap=hypot,--wrap=hypotf");
    }
}
