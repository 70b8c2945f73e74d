//! The window's size and scale.

use super::*;
use fadline_host::desk::Input;
use serde_json::json;

#[test]
#[ignore = "needs system packages"]
fn the_size_and_the_presets_name_come_back_with_the_project() -> Result<()> {
    let name = |image: Image| -> Vec<_> {
        let places = (20..50).flat_map(|y| (145..360).map(move |x| [x, y]));
        places.map(|place| image.at(place)[0]).collect()
    };
    // Two windows need not round the edges of letters alike.
    let alike = |a: &[u8], b: &[u8]| a.iter().zip(b).all(|(a, b)| a.abs_diff(*b) < 64);
    let screen = Screen::take()?;
    let mut track = open(&screen, 0)?;
    // The preset goes through the parameters, under a guard that aborts on an allocation.
    screen.click(NEXT_PRESET)?;
    track.wait_for("the preset", |track| {
        Ok(track.plugin.log().edits.contains(&Edit::End("delay")))
    })?;
    screen.move_mouse(AWAY)?;
    track.resize([1350, 840])?;
    wait_for_size(&screen, &mut track, [1350, 840])?;
    track.wait_for("the size to be saved", |track| {
        Ok(track.saved_field("editor_size")? == json!([1350, 840]))
    })?;
    assert_eq!(
        track.saved_field("preset")?,
        fadline::effect::PRESETS[1].name
    );
    track.play(Input::Nothing);
    wait_for_rest(&screen, &mut track)?;
    let (project, name_shown) = (track.plugin.save()?, name(track.capture()?));
    drop(track);

    let mut track = Track::new(&screen, FORMAT, 0)?;
    track.plugin.restore(&project)?;
    track.open(None)?;
    assert_eq!(track.capture()?.size, [1350, 840]);
    track.wait_for("the preset's name", |track| {
        Ok(alike(&name(track.capture()?), &name_shown))
    })?;
    track.restore_field("preset", &json!("Ensemble"))?;
    track.wait_for("another name", |track| {
        Ok(!alike(&name(track.capture()?), &name_shown))
    })
}

#[test]
#[ignore = "needs system packages"]
fn the_grip_and_a_loaded_size_resize_the_hosts_window_within_limits() -> Result<()> {
    let screen = Screen::take()?;
    let mut track = open(&screen, 0)?;
    screen.drag(GRIP, [180, 112])?;
    wait_for_size(&screen, &mut track, [1260, 784])?;
    track.restore_field("editor_size", &json!([0, 3]))?;
    wait_for_size(&screen, &mut track, [900, 560])?;
    track.resize([900, 700])?;
    wait_for_size(&screen, &mut track, [1125, 700])
}

#[test]
#[ignore = "needs system packages"]
fn at_scale_two_the_window_doubles_and_the_saved_size_does_not() -> Result<()> {
    let screen = Screen::take()?;
    let mut track = Track::new(&screen, FORMAT, 0)?;
    for _ in 0..2 {
        track.close()?;
        track.open(Some(2.0))?;
        wait_for_size(&screen, &mut track, [2160, 1344])?;
    }
    screen.drag(MIX.map(|place| 2 * place), [0, -120])?;
    assert!((gesture(&mut track, "mix")? - 75.0).abs() < 1e-3);
    assert_eq!(track.saved_field("editor_size")?, json!(null));
    Ok(())
}

#[test]
#[ignore = "needs system packages"]
fn the_hosts_window_fits_the_editor_whoever_sets_the_scale_and_whenever() -> Result<()> {
    let screen = Screen::take()?;
    for (desktop, before, after) in [
        (Some(2.0), None, None),
        (Some(2.0), Some(2.0), None),
        (None, Some(2.0), None),
        (None, None, Some(2.0)),
        (None, Some(1.0), Some(2.0)),
        (Some(1.0), Some(2.0), None),
        (Some(1.25), None, Some(2.0)),
    ] {
        screen.set_scale(desktop)?;
        let mut track = Track::new(&screen, FORMAT, 0)?;
        let shown = track.show(before);
        screen.set_scale(None)?;
        shown?;
        after.map_or(Ok(()), |scale| track.plugin.editor().set_scale(scale))?;
        wait_for_size(&screen, &mut track, [2160, 1344])?;
        assert_eq!(track.plugin.editor().size()?, [2160, 1344]);
        // The limits are in logical pixels.
        assert_eq!(track.plugin.editor().resize([1, 1])?, [1800, 1120]);
        track.remove()?;
    }
    Ok(())
}

#[test]
#[ignore = "needs system packages"]
fn a_size_from_before_the_editor_has_a_parent_is_used_and_not_saved() -> Result<()> {
    let screen = Screen::take()?;
    let mut track = Track::new(&screen, FORMAT, 0)?;
    track.plugin.editor().create(None)?;
    let size = track.plugin.editor().resize([1350, 840])?;
    track.attach(size)?;
    wait_for_size(&screen, &mut track, [1350, 840])?;
    assert_eq!(track.saved_field("editor_size")?, json!(null));
    track.remove()
}

#[test]
#[ignore = "needs system packages"]
fn the_grip_works_both_ways_in_a_host_that_sizes_the_editors_window_itself() -> Result<()> {
    let screen = Screen::take()?;
    let mut track = open(&screen, 0)?;
    screen.make_socket(track.parent()?)?;
    for (from, way, size) in [
        (GRIP, [180, 112], [1260, 784]),
        ([GRIP[0] + 180, GRIP[1] + 112], [-270, -168], [990, 616]),
    ] {
        screen.drag(from, way)?;
        track.wait_for("the frame", |track| Ok(track.capture()?.size == size))?;
        screen.resize_window(track.window()?, size)?;
        wait_for_size(&screen, &mut track, size)?;
        assert_eq!(track.saved_field("editor_size")?, json!(size));
    }
    track.remove()
}

#[test]
#[ignore = "needs system packages"]
fn nothing_changes_in_a_host_that_refuses() -> Result<()> {
    let screen = Screen::take()?;
    let mut track = open(&screen, 0)?;
    track.plugin.log().refuses_resize = true;
    screen.drag(GRIP, [180, 112])?;
    let start = Instant::now();
    track.wait_for("a second", |track| {
        assert_eq!(screen.size(track.window()?)?, SIZE);
        Ok(start.elapsed() > Duration::from_secs(1))
    })?;
    assert_eq!(track.plugin.editor().size()?, SIZE);
    assert_eq!(track.saved_field("editor_size")?, json!(null));
    track.remove()
}
