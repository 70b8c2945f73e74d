//! The other SIMD paths that this machine has.

use crate::simd::{assert_pass_on_the_others, available, run_on};
use crate::*;

#[test]
fn the_sound_is_clean_and_as_released_on_every_path() {
    assert_pass_on_the_others(&[
        "cleanness::",
        "flutter::",
        "leaps::",
        "released::",
        "whole_error::",
    ]);
}

#[test]
fn noise_comes_through() {
    let out = mono(&noise(1, 0.5, 9600), with!(wet(), depth_percent: 20.0));
    assert!(peak(&out) > 0.4);
    let sum = out.iter().map(|x| u64::from(x.to_bits())).sum::<u64>();
    println!("Its bits add up to {sum}.");
}

#[test]
fn the_variable_is_heeded_on_every_path_and_a_wrong_name_is_refused() {
    let run = |path| run_on(path, &["paths::noise_comes_through"]);
    let sum = |path| {
        run(path)
            .1
            .lines()
            .find(|line| line.starts_with("Its bits"))
            .unwrap()
            .to_owned()
    };
    // Each path rounds in its own way, but for SSE2, which has only what the plain one has.
    let sums = Vec::from_iter(
        available()
            .into_iter()
            .filter(|&path| path != "sse2")
            .map(sum),
    );
    assert!(sums.windows(2).all(|pair| pair[0] != pair[1]), "{sums:?}");
    let (has_passed, text) = run("mmx");
    assert!(!has_passed && text.contains("UnknownPath"), "{text}");
}
