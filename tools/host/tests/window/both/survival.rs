//! What took hosts down, or wore them out. Each test is a process of its own.

use super::*;
use fadline_host::desk::{Usage, isolated};

const LANES: [&str; 4] = ["mix", "depth", "rate", "feedback"];

fn automated(screen: &Screen) -> Result<Track<'_>> {
    let track = Track::new(screen, FORMAT, 0)?;
    track.deck().lanes = LANES.into();
    Ok(track)
}

#[test]
#[ignore = "needs system packages"]
fn the_editor_opens_and_closes_under_automation() -> Result<()> {
    isolated(|_| {
        let screen = Screen::take()?;
        for _ in 0..3 {
            let mut track = automated(&screen)?;
            for _ in 0..2 {
                track.play_for(0.05)?;
                track.open(None)?;
                track.close()?;
            }
            track.remove()?;
        }
        Ok(())
    })
}

#[test]
#[ignore = "needs system packages"]
fn an_instance_is_removed_straight_after_an_automated_block() -> Result<()> {
    isolated(|_| {
        let screen = Screen::take()?;
        let other = automated(&screen)?;
        for _ in 0..150 {
            automated(&screen)?.remove()?;
        }
        other.remove()
    })
}

#[test]
#[ignore = "needs system packages"]
fn an_editor_that_was_never_shown_closes() -> Result<()> {
    isolated(|_| {
        let screen = Screen::take()?;
        let mut track = automated(&screen)?;
        for _ in 0..10 {
            track.plugin.editor().create(None)?;
            track.plugin.editor().destroy()?;
        }
        track.remove()
    })
}

#[test]
#[ignore = "needs system packages"]
fn the_host_hides_its_window_straight_after_a_click() -> Result<()> {
    isolated(|_| {
        let screen = Screen::take()?;
        let mut track = open(&screen, 0)?;
        for _ in 0..20 {
            screen.focus(track.parent()?)?;
            screen.click(MIX)?;
            screen.show_window(track.parent()?, false)?;
            track.play_for(0.03)?;
            screen.show_window(track.parent()?, true)?;
        }
        watch_the_pointer_go_round(&mut track)?;
        track.remove()
    })
}

#[test]
#[ignore = "needs system packages"]
fn openings_leave_no_thread_descriptor_handler_or_heap_behind() -> Result<()> {
    isolated(|_| {
        let screen = Screen::take()?;
        let mut track = open(&screen, 0)?;
        track.close()?;
        let before = Usage::now()?;
        for _ in 0..20 {
            track.open(None)?;
            track.close()?;
            before.assert_no_growth()?;
        }
        // One window's heap is about 25 MB.
        let grown_mb = Usage::now()?.resident_mb - before.resident_mb;
        assert!(grown_mb < 60.0, "{grown_mb:.0} MB");
        track.open(None)?;
        watch_the_pointer_go_round(&mut track)?;
        track.remove()
    })
}

/// A window's thread calls into it as it ends, which may be after the last window has closed.
#[test]
#[ignore = "needs system packages"]
fn opengl_stays_loaded_when_the_last_window_closes() -> Result<()> {
    isolated(|_| {
        let screen = Screen::take()?;
        open(&screen, 0)?.remove()?;
        assert!(std::fs::read_to_string("/proc/self/maps")?.contains("libEGL.so"));
        Ok(())
    })
}

#[test]
#[ignore = "needs system packages"]
fn an_editor_that_is_shown_some_time_after_it_was_made_paints() -> Result<()> {
    let screen = Screen::take()?;
    let mut track = Track::new(&screen, FORMAT, 0)?;
    track.show_after(None, 0.5)?;
    watch_the_pointer_go_round(&mut track)?;
    track.remove()
}

/// With no context current, a call may go to another plugin's on Windows and macOS.
#[test]
#[ignore = "needs system packages"]
fn closing_makes_no_opengl_call_outside_the_windows_context() -> Result<()> {
    isolated(|_| {
        let screen = Screen::take()?;
        // Linux's dispatcher then aborts at such a call.
        for name in ["__GLVND_APP_ERROR_CHECKING", "__GLVND_ABORT_ON_APP_ERROR"] {
            // SAFETY: no plugin is loaded yet, so no C code is reading the environment.
            unsafe { std::env::set_var(name, "1") };
        }
        open(&screen, 0)?.remove()
    })
}
