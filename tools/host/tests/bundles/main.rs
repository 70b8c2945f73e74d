//! The real bundles, as a host drives them. The tests in `both` run once in each format.

#![allow(clippy::duplicate_mod)]

mod clap;
#[path = "../../../../tests/support/paths.rs"]
mod simd;
mod vst3;

#[test]
fn saved_states_sound_as_they_did_on_every_path_and_a_wrong_one_is_refused() {
    simd::assert_pass_on_the_others(&["sounds_as_it_did"]);
    assert!(!simd::run_on("mmx", &["sounds_as_it_did"]).0);
}
