//! The Windows editor under Wine, worked by the virtual screen's mouse and keyboard.

use super::windows::{READER_VARIABLE, bundles, each, guest};
use super::wine::Wine;
use anyhow::{Context, Result, ensure};
use fadline_host::Size;
use fadline_host::desk::places::*;
use fadline_host::desk::{Image, Screen};
use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc;
use std::time::{Duration, Instant};
use std::{fs, thread};
use xtask::files::names_in;

/// Far longer than anything takes, even on a busy machine. Only a failure waits this long.
const PATIENCE: Duration = Duration::from_secs(60);

#[test]
#[ignore = "needs system packages"]
fn under_automation_the_editor_paints_takes_a_drag_and_shares_the_keys() -> Result<()> {
    work_the_editor(&[])
}

#[test]
#[ignore = "needs system packages"]
fn so_it_does_in_a_host_that_handles_messages_inside_every_call() -> Result<()> {
    work_the_editor(&["pumping"])
}

#[test]
#[ignore = "needs system packages"]
fn at_144_dpi_the_editor_is_half_as_large_again_at_every_opening() -> Result<()> {
    let wine = Wine::new()?;
    let key = ["add", r"HKCU\Control Panel\Desktop", "/v", "LogPixels"];
    let value = ["/t", "REG_DWORD", "/d", "144", "/f"];
    wine.run(wine.command("reg").args(key).args(value))?;
    for (bundle, format) in each(bundles()?) {
        for scale in [None, Some("1.5")] {
            let mut host = guest(&wine)?;
            let printed = wine.run(host.args(["reopen", &Wine::path(&bundle)]).args(scale))?;
            assert_eq!(
                Vec::from_iter(printed.lines()),
                [r#"[[1620, 1008], [1620, 1008], [1620, 1008]] "null""#; 5],
                "{format:?}, with a scale of {scale:?} from the host"
            );
        }
    }
    Ok(())
}

#[test]
#[ignore = "needs system packages"]
fn a_name_is_typed_with_dead_keys_and_what_it_replaces_is_kept() -> Result<()> {
    let (wine, data) = (Wine::new()?, tempfile::tempdir()?);
    let screen = &wine.screen;
    // Its letters are looked for among the system's fonts.
    let presets = data.path().join("Presets");
    fs::create_dir(&presets)?;
    fs::write(presets.join("やまびこ ♪.fadline"), "")?;
    fs::write(presets.join("canción 1%2F8.fadline"), "old")?;
    screen.set_layout("es")?;
    let mut host = guest(&wine)?;
    host.args(["show", &Wine::path(&bundles()?.clap)]);
    host.env("FADLINE_DATA", Wine::path(data.path()))
        .env("LC_ALL", "C.UTF-8");
    let mut host = host.stdin(Stdio::piped()).stdout(Stdio::null()).spawn()?;
    let see = |pixel, what| look_at(screen, SIZE, &|image| image.at(pixel) == PANEL, what);
    let work = || -> Result<()> {
        see([20, 620], "its controls")?;
        screen.click(PRESET)?;
        see(BROWSER_EDGE, "the browser")?;
        screen.type_text("↑")?;
        screen.click(SAVE_AS)?;
        look_at(
            screen,
            SIZE,
            &|image| image.at(DIALOG_EDGE) == PANEL && image.at(BROWSER_EDGE) != PANEL,
            "the dialog",
        )?;
        screen.type_text("canci´on 1")?;
        screen.hold_key('⇧', true)?;
        screen.type_text("7")?;
        screen.hold_key('⇧', false)?;
        screen.type_text("8")?;
        let start = Instant::now();
        while fs::read(presets.join("canción 1%2F8.fadline"))? == b"old" {
            ensure!(
                start.elapsed() < PATIENCE,
                "it saves {:?}",
                names_in(&presets)
            );
            screen.type_text("\n")?;
            thread::sleep(Duration::from_millis(500));
        }
        Ok(())
    };
    let outcome = work();
    screen.set_layout("us")?;
    drop(host.stdin.take());
    ensure!(host.wait()?.success(), "it does not close cleanly");
    outcome?;
    let trash = presets.join(".trash");
    assert_eq!(fs::read(trash.join(&names_in(&trash)[0]))?, b"old");
    Ok(())
}

#[test]
#[ignore = "needs system packages"]
fn a_request_from_wines_ui_automation_does_not_crash_the_host() -> Result<()> {
    let wine = Wine::new()?;
    for (bundle, format) in each(bundles()?) {
        let mut host = guest(&wine)?;
        // With the heap's warnings on, freed memory is overwritten, so that a use of it fails at once.
        host.env("WINEDEBUG", "-all,warn+heap");
        host.env_remove(READER_VARIABLE);
        let status = host.args(["ask", &Wine::path(&bundle)]).status()?;
        assert!(status.success(), "{format:?} ends with {status}");
    }
    Ok(())
}

#[test]
#[ignore = "needs system packages"]
fn a_storm_of_windows_with_a_screen_reader_asking_causes_no_panic_and_no_hang() -> Result<()> {
    const STEPS: usize = 288;
    let (wine, data) = (Wine::new()?, tempfile::tempdir()?);
    for (bundle, format) in each(bundles()?) {
        let (mut host, log) = (guest(&wine)?, data.path().join("log"));
        host.args(["storm", &Wine::path(&bundle)]);
        host.env("FADLINE_DATA", Wine::path(data.path()));
        host.env("NICE_LOG", Wine::path(&log));
        let (mut host, lines) = start(&mut host)?;
        let mut steps = vec![lines.recv_timeout(PATIENCE)?];
        assert_eq!(steps, ["awake"]);
        for (index, (clicks, keys)) in ERRANDS.iter().cycle().take(STEPS / 4).enumerate() {
            wine.screen.drag(MIX, [0, [-40, 40][index % 2]])?;
            (clicks.iter()).try_for_each(|&place| wine.screen.click(place))?;
            wine.screen.type_text(keys)?;
            while steps.len() < 4 * (index + 1) {
                let step = lines.recv_timeout(PATIENCE);
                let step = step.with_context(|| format!("{format:?} stops after {steps:?}"))?;
                steps.extend(Some(step).filter(|step| !step.starts_with("Key")));
            }
        }
        drop(host.stdin.take());
        let status = host.wait()?;
        ensure!(status.success(), "{format:?} closes with {status}");
        steps.extend(lines);
        let has_edits = |step: &String| step.ends_with(" edits") && step != "0 edits";
        assert!(steps.iter().any(has_edits), "{steps:?}");
        let log = fs::read_to_string(log)?;
        assert!(!log.contains("panicked"), "{log}");
    }
    Ok(())
}

/// Starts a host that runs until its input is closed, and gives the lines that it prints.
fn start(host: &mut Command) -> Result<(Child, mpsc::Receiver<String>)> {
    let mut host = host.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
    let (sender, lines) = mpsc::channel();
    let printed = BufReader::new(host.stdout.take().context("no output")?);
    thread::spawn(move || {
        (printed.lines().map_while(Result::ok)).try_for_each(|line| sender.send(line))
    });
    Ok((host, lines))
}

/// Waits for a window of this size to show something. Wine draws OpenGL in a window of its own.
fn look_at(screen: &Screen, size: Size, is_it: &dyn Fn(&Image) -> bool, what: &str) -> Result<()> {
    let shows = |window| (screen.capture(window)).is_ok_and(|it| it.size == size && is_it(&it));
    let start = Instant::now();
    while !screen.windows()?.into_iter().any(shows) {
        ensure!(start.elapsed() < PATIENCE, "it does not paint {what}");
        thread::sleep(Duration::from_millis(50));
    }
    Ok(())
}

fn work_the_editor(options: &[&str]) -> Result<()> {
    let wine = Wine::new()?;
    let screen = &wine.screen;
    for (bundle, format) in each(bundles()?) {
        let mut host = guest(&wine)?;
        let (mut host, lines) = start(host.args(["show", &Wine::path(&bundle)]).args(options))?;
        // Gives the lines up to and including the wanted one.
        let until = |wanted: &str| -> Result<Vec<String>> {
            let mut seen: Vec<String> = Vec::new();
            while seen.last().is_none_or(|line| line != wanted) {
                let line = lines.recv_timeout(PATIENCE);
                seen.push(
                    line.with_context(|| format!("{format:?} gives no {wanted} after {seen:?}"))?,
                );
            }
            Ok(seen)
        };
        let look = |is_it: &dyn Fn(&Image) -> bool, what: &str| {
            look_at(screen, SIZE, is_it, what).with_context(|| format!("in {format:?}"))
        };
        let is_amber = |[red, _, blue]: [u8; 3]| red > 200 && blue < 100;
        look(
            &|image| image.pixels.iter().any(|&pixel| is_amber(pixel)),
            "its controls",
        )?;

        screen.drag(MIX, [0, -96])?;
        let gesture = until(r#"End("mix")"#)?;
        assert_eq!(
            [&gesture[0], &gesture[gesture.len() - 2]],
            [r#"Begin("mix")"#, r#"Value("mix", 90.0)"#]
        );
        look(
            &|image| is_amber(image.at(MIX_AT_THREE)),
            "the knob's new arc",
        )?;
        // The knob is selected now.
        screen.type_text(" ")?;
        assert_eq!(until("Key(' ')")?.len(), 1);
        screen.type_text("↑")?;
        assert_eq!(
            until(r#"End("mix")"#)?,
            [r#"Begin("mix")"#, r#"Value("mix", 91.0)"#, r#"End("mix")"#],
            "{format:?}"
        );

        // The field opens when the button comes up, by when the host has had the focus back.
        screen.move_mouse(DELAY_VALUE)?;
        screen.hold_button(true)?;
        thread::sleep(Duration::from_millis(300));
        screen.hold_button(false)?;
        look(
            &|image| image.is_painted() && image.at(DELAY_FIELD)[0] < 0x10,
            "the field",
        )?;
        screen.type_text("0.25 s\n")?;
        // Depth may move with it, from wherever automation has it.
        let mut gesture = until(r#"End("delay")"#)?;
        gesture.retain(|line| !line.contains("depth"));
        assert_eq!(
            gesture,
            [
                r#"Begin("delay")"#,
                r#"Value("delay", 250.0)"#,
                r#"End("delay")"#
            ]
        );
        screen.type_text(" ")?;
        let is_key = |line: &&String| line.starts_with("Key");
        assert_eq!(until("Key(' ')")?.iter().filter(is_key).count(), 1);

        screen.drag(GRIP, [180, 112])?;
        look_at(screen, [1260, 784], &Image::is_painted, "a larger window")?;

        drop(host.stdin.take());
        let status = host.wait()?;
        ensure!(status.success(), "{format:?} closes with {status}");
    }
    Ok(())
}
