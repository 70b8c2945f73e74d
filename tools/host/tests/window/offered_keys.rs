//! Keys that a VST3 host catches first and offers to the view, as REAPER does on macOS.

use anyhow::{Context, Result};
use fadline_host::Format;
use fadline_host::desk::places::DELAY_VALUE;
use fadline_host::desk::{Screen, Track};

#[test]
#[ignore = "needs system packages"]
fn a_text_field_takes_the_space_bar_backspace_and_the_arrows_and_nothing_else_does() -> Result<()> {
    let screen = Screen::take()?;
    let mut track = Track::new(&screen, Format::Vst3, 0)?;
    track.open(None)?;
    let offer = |track: &mut Track, key| track.plugin.vst3().context("not VST3")?.offer_key(key);
    for key in " ⌫←".chars() {
        assert!(!offer(&mut track, key)?, "{key:?}");
    }
    screen.click(DELAY_VALUE)?;
    track.wait_for("the field to take a key", |track| offer(track, '2'))?;
    for key in "09⌫←5 \n".chars() {
        assert!(offer(&mut track, key)?, "{key:?}");
    }
    track.wait_for("the value", |track| {
        Ok((track.plugin.value("delay")? - 250.0).abs() < 0.01)
    })?;
    track.wait_for("the space bar to be left", |track| Ok(!offer(track, ' ')?))?;
    track.remove()
}
