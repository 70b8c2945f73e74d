//! What only some VST3 hosts do.

use anyhow::{Context, Result};
use fadline_host::Format;
use fadline_host::desk::places::{DELAY_VALUE, SIZE};
use fadline_host::desk::{Screen, Track};

/// REAPER on macOS catches keys first, and offers them to the view.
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

/// Ardour lets no window become smaller than it was just after it was attached.
#[test]
#[ignore = "needs system packages"]
fn in_ardour_the_editor_is_attached_at_its_least_and_then_grows() -> Result<()> {
    fadline_host::NAME.set("Ardour");
    let screen = Screen::take()?;
    let mut track = Track::new(&screen, Format::Vst3, 0)?;
    track.show(None)?;
    assert_eq!(track.plugin.editor().size()?, [900, 560]);
    track.wait_for("its own size", |track| {
        Ok(screen.size(track.window()?)? == SIZE)
    })?;
    assert!(track.saved_field("editor_size")?.is_null());
    track.remove()
}
