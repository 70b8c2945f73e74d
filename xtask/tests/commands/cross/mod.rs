//! Other systems, as far as they can be tried from Debian. They run under `cargo xtask test --cross`.

mod windows;
mod windows_editor;
mod wine;

use crate::home::Home;
use crate::shipping::{assert_clap_delays, assert_vst3_delays};
use anyhow::{Result, ensure};
use fadline_host::Plugin;
use std::fs;
use std::process::Command;
use xtask::bundle::PACKAGE;
use xtask::files::names_in;
use xtask::target::{self, Target};
use xtask::{package, workspace};

/// Runs a `cargo test`, which must run at least one.
fn assert_tests_pass(cargo: &mut Command) -> Result<()> {
    let printed = workspace::output(cargo)?;
    ensure!(!printed.contains("ok. 0 passed"), "no test ran:\n{printed}");
    Ok(())
}

/// Clippy does all that `cargo check` does, and the code of other systems gets its lints no other way.
fn assert_clean(triple: &str, packages: &[&str]) -> Result<()> {
    let mut cargo = Target::parse(triple)?.cargo("clippy")?;
    cargo.args(packages.iter().map(|name| format!("--package={name}")));
    // For MinGW, this lint asks for the `const` even where it stands.
    let mistaken = "clippy::missing_const_for_thread_local";
    workspace::output(cargo.args(["--", "-D", "warnings", "-A", mistaken])).map(drop)
}

#[test]
#[ignore = "needs system packages"]
fn on_arm_the_neon_path_agrees_with_the_plain_one() -> Result<()> {
    let target = Target::parse(target::LINUX_ARM)?;
    let mut cargo = target.linking_cargo("test")?;
    cargo.env(
        target.variable("RUNNER"),
        "qemu-aarch64 -L /usr/aarch64-linux-gnu",
    );
    cargo.args(["--package", PACKAGE, "--no-default-features", "--lib"]);
    assert_tests_pass(cargo.arg("every_simd_path_agrees"))
}

#[test]
#[ignore = "needs system packages"]
fn the_whole_plugin_and_the_test_host_compile_for_macos() -> Result<()> {
    assert_clean(target::MACOS[1], &[PACKAGE, "fadline-host"])
}

#[test]
#[ignore = "needs system packages"]
fn the_deb_installs_plays_and_leaves_nothing() -> Result<()> {
    let home = Home::new();
    let (deb, root) = (
        package::build(&Target::native())?.paths.remove(1),
        home.path().join("root"),
    );
    let records = home.path().join("records");
    fs::create_dir_all(&records)?;
    fs::create_dir(&root)?;
    let dpkg = || {
        let mut dpkg = home.command("/usr/bin/dpkg");
        dpkg.env("PATH", "/usr/sbin:/usr/bin:/sbin:/bin");
        dpkg.arg("--instdir")
            .arg(&root)
            .arg("--admindir")
            .arg(&records);
        // The scratch root has no C library of its own.
        dpkg.args(["--log=/dev/null", "--force-not-root", "--force-depends"]);
        dpkg
    };
    let needs = workspace::output(
        Command::new("dpkg-deb")
            .arg("--field")
            .arg(&deb)
            .arg("Depends"),
    )?;
    // The RHEL 9 family has glibc 2.34.
    let glibc = needs
        .strip_prefix("libc6 (>= 2.")
        .and_then(|rest| rest.split_once(')'));
    let glibc = glibc.and_then(|(minor, _)| minor.parse::<u32>().ok());
    assert!(glibc.is_some_and(|minor| minor <= 34), "{needs}");

    workspace::output(dpkg().arg("--install").arg(&deb))?;
    assert_clap_delays(&mut Plugin::load(&root.join("usr/lib/clap/Fadline.clap"))?);
    assert_vst3_delays(&root.join("usr/lib/vst3/Fadline.vst3"));
    assert_eq!(
        names_in(&root.join("usr/share/doc/fadline")),
        ["THIRD-PARTY-NOTICES.txt", "copyright"]
    );
    let presets = root.join("usr/share/vst3/presets/Fadline/Fadline");
    crate::presets::assert_presets_load(&root.join("usr/lib/vst3/Fadline.vst3"), &presets);
    workspace::output(dpkg().args(["--purge", "fadline"]))?;
    assert_eq!(names_in(&root), [""; 0]);
    Ok(())
}
