//! Pictures of the real editor, opened through the CLAP bundle on a virtual screen while audio
//! runs. The tests of the window share that set-up.

#[cfg(target_os = "linux")]
mod gallery;
#[cfg(target_os = "linux")]
mod playback;
#[cfg(target_os = "linux")]
mod screen;
#[cfg(target_os = "linux")]
mod track;

#[cfg(target_os = "linux")]
pub use {
    gallery::run,
    playback::Input,
    screen::{Image, Screen},
    track::Track,
};

/// Fails, since the virtual screen is an X server.
#[cfg(not(target_os = "linux"))]
pub fn run() -> anyhow::Result<()> {
    anyhow::bail!("screenshots are taken on Linux only")
}
