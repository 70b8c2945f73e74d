//! Runs tests again on the machine's other SIMD paths. `FADLINE_SIMD` holds a whole process, so each
//! path gets one of its own.

#![allow(dead_code)]

use std::fs::{self, File};
use std::process::{self, Command};
use std::{env, thread};

/// The paths that this machine has, the fastest first. It does not ask the library.
pub fn available() -> Vec<&'static str> {
    #[cfg(target_arch = "x86_64")]
    let paths = [
        ("avx512", is_x86_feature_detected!("avx512vbmi2")),
        ("avx2", is_x86_feature_detected!("avx2")),
        ("sse2", true),
    ];
    #[cfg(not(target_arch = "x86_64"))]
    let paths = [("neon", cfg!(target_arch = "aarch64"))];
    let present = paths.into_iter().filter(|path| path.1).map(|path| path.0);
    present.chain(["plain"]).collect()
}

/// The path of this process.
pub fn current() -> String {
    let named = env::var("FADLINE_SIMD")
        .ok()
        .filter(|name| !name.is_empty());
    named.map_or(available()[0].into(), |name| name.to_lowercase())
}

/// Runs this program's tests whose names hold any of `filters`. Gives whether they passed, and all
/// that they printed.
pub fn run_on(path: &str, filters: &[&str]) -> (bool, String) {
    // A pipe would never end under Wine, whose services inherit it.
    let name = format!("fadline-{}-{:?}", process::id(), thread::current().id());
    let log = env::temp_dir().join(name);
    let mut tests = Command::new(env::current_exe().unwrap());
    tests.env("FADLINE_SIMD", path).args(filters);
    tests.args(["--skip=on_every_path", "--show-output"]);
    let status = tests.stdout(File::create(&log).unwrap()).status().unwrap();
    let text = fs::read_to_string(&log).unwrap();
    _ = fs::remove_file(log);
    (status.success() && !text.contains(" 0 passed"), text)
}

/// Call it from a test whose name has `on_every_path` in it.
pub fn assert_pass_on_the_others(filters: &[&str]) {
    for path in available().into_iter().filter(|&path| path != current()) {
        let (has_passed, text) = run_on(path, filters);
        println!("With FADLINE_SIMD={path}:{text}");
        assert!(has_passed, "on {path}");
    }
}
