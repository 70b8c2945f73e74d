//! The system packages behind `cargo xtask test --hosts` and `--cross`.

use crate::workspace;
use anyhow::{Context, Result, ensure};
use std::env;
use std::path::{Path, PathBuf};
use std::process::Command;

/// Fails, naming them as Debian does, if any of the packages is missing.
pub fn check() -> Result<()> {
    ensure!(
        cfg!(target_os = "linux"),
        "the tests in real hosts run on Linux only"
    );
    let libraries = workspace::output(Command::new("/sbin/ldconfig").arg("-p"))?;
    let has_font = |file: &str| Path::new("/usr/share/fonts").join(file).exists();
    let packages = [
        ("ardour", Ardour::find().is_ok()),
        ("qtractor", qtractor_scanner().is_ok()),
        ("ffmpeg", program("ffmpeg").is_some()),
        ("xvfb", program("Xvfb").is_some()),
        ("libegl1", libraries.contains("libEGL.so.1")),
        ("libgl1", libraries.contains("libGL.so.1")),
        ("libglx-mesa0", libraries.contains("libGLX_mesa.so.0")),
        (
            "libgl1-mesa-dri",
            in_library_folder("dri/swrast_dri.so").is_some(),
        ),
        ("x11-xkb-utils", program("setxkbmap").is_some()),
        ("libfontconfig1", libraries.contains("libfontconfig.so.1")),
        (
            "fonts-dejavu-core",
            has_font("truetype/dejavu/DejaVuSans.ttf"),
        ),
        (
            "fonts-noto-cjk",
            has_font("opentype/noto/NotoSansCJK-Regular.ttc"),
        ),
        ("libx11-xcb1", libraries.contains("libX11-xcb.so.1")),
        ("libxcursor1", libraries.contains("libXcursor.so.1")),
        (
            "libxkbcommon-x11-0",
            libraries.contains("libxkbcommon-x11.so.0"),
        ),
    ];
    require(&packages)
}

/// The same for `--cross`. Each build says for itself what its toolchain lacks.
pub fn check_cross() -> Result<()> {
    ensure!(
        cfg!(target_os = "linux"),
        "the tests for other systems run on Linux only"
    );
    let programs = [
        ("wine", "wine"),
        ("nsis", "makensis"),
        ("qemu-user", "qemu-aarch64"),
        ("xvfb", "Xvfb"),
        ("dpkg", "dpkg-deb"),
    ];
    require(&programs.map(|(package, name)| (package, program(name).is_some())))
}

/// `packages` tells of each whether it is there.
fn require(packages: &[(&str, bool)]) -> Result<()> {
    let missing: Vec<&str> = (packages.iter())
        .filter_map(|&(name, present)| (!present).then_some(name))
        .collect();
    ensure!(
        missing.is_empty(),
        "system packages are missing. On Debian: sudo apt-get install {}",
        missing.join(" ")
    );
    Ok(())
}

/// Ardour's tools that need no display.
pub struct Ardour {
    pub lua: PathBuf,
    pub export: PathBuf,
    /// Holds the plugin scanners and the libraries that they need.
    pub folder: PathBuf,
}

impl Ardour {
    /// The newest Ardour on this machine. Its tools carry the major version in their names.
    pub fn find() -> Result<Self> {
        let version = |major: u32| {
            Some(Self {
                lua: program(&format!("ardour{major}-lua"))?,
                export: program(&format!("ardour{major}-export"))?,
                folder: in_library_folder(&format!("ardour{major}"))?,
            })
        };
        ((7..=9).rev().find_map(version)).context("the package `ardour` is missing")
    }
}

/// The program with which Qtractor vets a plugin.
pub fn qtractor_scanner() -> Result<PathBuf> {
    in_library_folder("qtractor/qtractor_plugin_scan").context("the package `qtractor` is missing")
}

/// Where a program is on the `PATH`.
pub fn program(name: &str) -> Option<PathBuf> {
    let name = &format!("{name}{}", env::consts::EXE_SUFFIX);
    let folders = env::var_os("PATH")?;
    (env::split_paths(&folders).map(|folder| folder.join(name))).find(|path| path.is_file())
}

fn in_library_folder(name: &str) -> Option<PathBuf> {
    let multiarch = format!("/usr/lib/{}-linux-gnu", env::consts::ARCH);
    let folders = [multiarch.as_str(), "/usr/lib64", "/usr/lib"];
    (folders.iter().map(|folder| Path::new(folder).join(name))).find(|path| path.exists())
}
