//! The editor in a real window, opened through the CLAP bundle while audio runs.

#![cfg(target_os = "linux")]

use anyhow::Result;
use fadline_host::desk::{Image, Input, Screen, Track};
use fadline_host::{Change, Edit};
use serde_json::json;
use std::f64::consts::TAU;
use std::time::{Duration, Instant};

// Places in a window of the default size.
const RING: [f64; 2] = [450.0, 198.0];
const MIX: [i16; 2] = [781, 435];
const DELAY_VALUE: [i16; 2] = [61, 482];
const NEXT_PRESET: [i16; 2] = [280, 28];
const GRIP: [i16; 2] = [893, 553];

/// The angle in turns of the white dot on FAD's pointer, which runs round the ring's rim.
fn pointer_turns(image: &Image) -> Option<f64> {
    (0..720).map(|step| f64::from(step) / 720.0).find(|turns| {
        let (sin, cos) = (TAU * turns).sin_cos();
        image.at([RING[0] + 123.0 * sin, RING[1] - 123.0 * cos].map(|place| place as u32))
            == [255; 3]
    })
}

fn watch_the_pointer_go_round(track: &mut Track) -> Result<()> {
    let mut quarters_seen = [false; 4];
    track.wait_for("the pointer to go round", |track| {
        if let Some(turns) = pointer_turns(&track.capture()?) {
            quarters_seen[(4.0 * turns) as usize] = true;
        }
        Ok(quarters_seen == [true; 4])
    })
}

fn drag(screen: &Screen, [x, y]: [i16; 2], [right, down]: [i16; 2]) -> Result<()> {
    screen.move_mouse([x, y])?;
    screen.hold_button(true)?;
    for step in 1..=4 {
        screen.move_mouse([x + right * step / 4, y + down * step / 4])?;
    }
    screen.hold_button(false)
}

fn click(screen: &Screen, place: [i16; 2]) -> Result<()> {
    drag(screen, place, [0, 0])
}

/// Waits for a gesture on `id` to end, checks that nothing else was sent, and gives its last value.
fn gesture(track: &mut Track, id: &'static str) -> Result<f64> {
    track.wait_for("the gesture's end", |track| {
        Ok(track.edits.contains(&Edit::End(id)))
    })?;
    let edits = std::mem::take(&mut track.edits);
    match edits[..] {
        [
            Edit::Begin(first),
            ref values @ ..,
            Edit::Value(_, last),
            Edit::End(_),
        ] if first == id
            && values
                .iter()
                .all(|edit| matches!(edit, Edit::Value(of, _) if *of == id)) =>
        {
            Ok(last)
        }
        _ => panic!("not one gesture on {id}: {edits:?}"),
    }
}

/// Waits until the host's window and the editor's both have this size, and the editor fills it.
fn wait_for_size(screen: &Screen, track: &mut Track, size: [u32; 2]) -> Result<()> {
    track.wait_for(&format!("a size of {size:?}"), |track| {
        let image = track.capture()?;
        Ok(image.size == size && image.is_painted() && screen.size(track.window()?)? == size)
    })
}

/// Waits until a stain on the window has lasted two seconds.
fn wait_for_rest(screen: &Screen, track: &mut Track) -> Result<()> {
    let mut stained_at = Instant::now();
    track.wait_for("the repainting to stop", |track| {
        if track.capture()?.is_painted() {
            screen.stain(track.window()?)?;
            stained_at = Instant::now();
        }
        Ok(stained_at.elapsed() > Duration::from_secs(2))
    })
}

fn open(screen: &Screen, left: i16) -> Result<Track<'_>> {
    let mut track = Track::new(screen, left)?;
    track.open(1.0)?;
    Ok(track)
}

#[test]
#[ignore = "needs system packages: run `cargo xtask test --hosts`"]
fn the_pointer_moves_and_opening_writes_nothing() -> Result<()> {
    let screen = Screen::take()?;
    let mut track = Track::new(&screen, 0)?;
    let before = track.plugin.save()?;
    track.open(1.0)?;
    watch_the_pointer_go_round(&mut track)?;
    assert_eq!(track.capture()?.size, [900, 560]);
    assert_eq!(track.edits, []);
    assert_eq!(track.plugin.save()?, before);
    Ok(())
}

#[test]
#[ignore = "needs system packages: run `cargo xtask test --hosts`"]
fn a_drag_and_a_typed_value_reach_the_host() -> Result<()> {
    let screen = Screen::take()?;
    let mut track = open(&screen, 0)?;
    drag(&screen, MIX, [0, -60])?;
    assert!((gesture(&mut track, "mix")? - 75.0).abs() < 1e-3);
    assert!((track.plugin.value("mix")? - 75.0).abs() < 1e-3);

    click(&screen, DELAY_VALUE)?;
    track.wait_for("the field", |track| {
        // It is darker than any panel.
        Ok(track.capture()?.at([24, 482])[0] < 0x10)
    })?;
    screen.type_text("0.25 s\n")?;
    assert!((gesture(&mut track, "delay")? - 250.0).abs() < 1e-2);
    Ok(())
}

#[test]
#[ignore = "needs system packages: run `cargo xtask test --hosts`"]
fn a_knob_turns_in_an_idle_host() -> Result<()> {
    let screen = Screen::take()?;
    let mut track = open(&screen, 0)?;
    track.play(Input::Nothing);
    drag(&screen, MIX, [0, -100])?;
    track.wait_for("the knob's arc to pass three o'clock", |track| {
        let [red, _, blue] = track.capture()?.at([812, 435]);
        Ok(red > 200 && blue < 100)
    })?;
    assert_eq!(track.plugin.value("mix")?, 50.0);
    track.play(Input::Chord);
    assert!(gesture(&mut track, "mix")? > 90.0);
    Ok(())
}

#[test]
#[ignore = "needs system packages: run `cargo xtask test --hosts`"]
fn twenty_windows_open_and_close_and_the_last_still_works() -> Result<()> {
    let screen = Screen::take()?;
    let mut track = open(&screen, 0)?;
    for _ in 0..20 {
        track.close()?;
        track.open(1.0)?;
    }
    watch_the_pointer_go_round(&mut track)?;

    // It closes with the button still down.
    screen.move_mouse(MIX)?;
    screen.hold_button(true)?;
    screen.move_mouse([MIX[0], MIX[1] + 24])?;
    track.wait_for("the drag", |track| Ok(!track.edits.is_empty()))?;
    track.close()?;
    screen.hold_button(false)?;
    assert!((gesture(&mut track, "mix")? - 40.0).abs() < 1e-3);
    Ok(())
}

#[test]
#[ignore = "needs system packages: run `cargo xtask test --hosts`"]
fn two_instances_are_open_at_once_and_keep_apart() -> Result<()> {
    let screen = Screen::take()?;
    let (mut left, mut right) = (open(&screen, 0)?, open(&screen, 920)?);
    watch_the_pointer_go_round(&mut left)?;
    drag(&screen, [920 + MIX[0], MIX[1]], [0, 48])?;
    assert!((gesture(&mut right, "mix")? - 30.0).abs() < 1e-3);
    left.play_for(0.1)?;
    assert_eq!((left.plugin.value("mix")?, left.edits.len()), (50.0, 0));
    drop(left);
    watch_the_pointer_go_round(&mut right)
}

#[test]
#[ignore = "needs system packages: run `cargo xtask test --hosts`"]
fn the_size_and_the_presets_name_come_back_with_the_project() -> Result<()> {
    let name = |image: Image| -> Vec<_> {
        let places = (24..60).flat_map(|y| (180..396).map(move |x| [x, y]));
        places.map(|place| image.at(place)[0]).collect()
    };
    // Two windows need not round the edges of letters alike.
    let alike = |a: &[u8], b: &[u8]| a.iter().zip(b).all(|(a, b)| a.abs_diff(*b) < 64);
    let screen = Screen::take()?;
    let mut track = open(&screen, 0)?;
    // The preset goes through the parameters, under a guard that aborts on an allocation.
    click(&screen, NEXT_PRESET)?;
    track.wait_for("the preset", |track| {
        Ok(track.edits.contains(&Edit::End("output")))
    })?;
    screen.move_mouse([i16::MAX; 2])?;
    track.resize([1350, 840])?;
    wait_for_size(&screen, &mut track, [1350, 840])?;
    track.wait_for("the size to be saved", |track| {
        Ok(track.saved_field("editor_size")? == json!([1350, 840]))
    })?;
    assert_eq!(track.saved_field("preset")?, "Synth Chorus Light");
    track.play(Input::Nothing);
    wait_for_rest(&screen, &mut track)?;
    let (project, name_shown) = (track.plugin.save()?, name(track.capture()?));
    drop(track);

    let mut track = Track::new(&screen, 0)?;
    track.plugin.restore(&project)?;
    track.open(1.0)?;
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
#[ignore = "needs system packages: run `cargo xtask test --hosts`"]
fn the_grip_and_a_loaded_size_resize_the_hosts_window_within_limits() -> Result<()> {
    let screen = Screen::take()?;
    let mut track = open(&screen, 0)?;
    drag(&screen, GRIP, [180, 112])?;
    wait_for_size(&screen, &mut track, [1080, 672])?;
    track.restore_field("editor_size", &json!([0, 3]))?;
    wait_for_size(&screen, &mut track, [720, 448])?;
    track.resize([900, 700])?;
    wait_for_size(&screen, &mut track, [1125, 700])
}

#[test]
#[ignore = "needs system packages: run `cargo xtask test --hosts`"]
fn at_scale_two_the_window_doubles_and_the_saved_size_does_not() -> Result<()> {
    let screen = Screen::take()?;
    let mut track = Track::new(&screen, 0)?;
    for _ in 0..2 {
        track.close()?;
        track.open(2.0)?;
        wait_for_size(&screen, &mut track, [1800, 1120])?;
    }
    drag(&screen, MIX.map(|place| 2 * place), [0, -120])?;
    assert!((gesture(&mut track, "mix")? - 75.0).abs() < 1e-3);
    assert_eq!(track.saved_field("editor_size")?, json!(null));
    Ok(())
}

#[test]
#[ignore = "needs system packages: run `cargo xtask test --hosts`"]
fn repainting_stops_in_silence_and_wakes_for_sound_or_a_change() -> Result<()> {
    let screen = Screen::take()?;
    let mut track = open(&screen, 0)?;
    watch_the_pointer_go_round(&mut track)?;
    track.play(Input::Silence);
    wait_for_rest(&screen, &mut track)?;
    track.send([Change::set("mix", 80.0)]);
    track.wait_for("the change to show", |track| {
        Ok(track.capture()?.is_painted())
    })?;
    wait_for_rest(&screen, &mut track)?;
    track.play(Input::Chord);
    watch_the_pointer_go_round(&mut track)
}
