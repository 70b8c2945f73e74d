//! `cargo xtask screenshot`.

use anyhow::{Context, Result};
use fadline::effect::PRESETS;
use fadline_host::desk::{Screen, Track};
use fadline_host::{Change, Format};
use std::fs;
use std::path::Path;
use xtask::workspace;

/// Each size, with the preset that it is shown with and the seconds that fill its traces.
const SIZES: [(&str, [u32; 2], &str, f64); 3] = [
    ("smallest", [720, 448], "Through-Zero Flanger", 16.0),
    ("default", [900, 560], "Leaping Fifths", 5.0),
    ("doubled", [1800, 1120], "Ensemble", 5.0),
];

/// Writes the README's picture, and the editor at each size on both engines in `target/screenshots`.
pub fn run() -> Result<()> {
    let screen = Screen::take()?;
    screen.move_mouse([i16::MAX; 2])?;
    let folder = workspace::target_dir()?.join("screenshots");
    fs::create_dir_all(&folder)?;
    for (name, size, preset, seconds) in SIZES {
        let mut track = playing(&screen, preset, size)?;
        track.play_for(seconds)?;
        for engine in ["FAD", "FIR"] {
            track.send([Change::choose("engine", engine)]);
            track.play_for(1.0)?;
            shoot(
                &track,
                &folder.join(format!("{name}-{}.png", engine.to_lowercase())),
            )?;
        }
    }

    let mut track = playing(&screen, "Slow Tide", [1800, 1120])?;
    track.play_for(10.0)?;
    shoot(&track, &workspace::root().join("docs/editor.png"))
}

fn playing<'a>(screen: &'a Screen, preset: &str, size: [u32; 2]) -> Result<Track<'a>> {
    let found = PRESETS.iter().find(|known| known.name == preset);
    let settings = found
        .with_context(|| format!("there is no preset {preset:?}"))?
        .settings;
    let mut track = Track::new(screen, Format::Clap, 0)?;
    track.restore_field("preset", &preset.into())?;
    track.restore_field("editor_size", &size.into())?;
    track.send(Change::all(&settings));
    // The glide from the default delay is over before the traces start.
    track.play_for(1.5)?;
    track.open(None)?;
    Ok(track)
}

fn shoot(track: &Track, path: &Path) -> Result<()> {
    track.capture()?.save(path)?;
    println!("Wrote {}", path.display());
    Ok(())
}
