//! Builds, installs, tests and measures Fadline.

fn main() {}
