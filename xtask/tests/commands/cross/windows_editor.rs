//! The Windows editor under Wine, worked by the virtual screen's mouse and keyboard.

use super::windows::{bundles, each, guest};
use super::wine::Wine;
use anyhow::{Context, Result, ensure};
use fadline_host::desk::Image;
use fadline_host::desk::places::{DELAY_FIELD, DELAY_VALUE, GRIP, MIX, MIX_AT_THREE, SIZE};
use std::io::{BufRead, BufReader};
use std::process::Stdio;
use std::sync::mpsc;
use std::thread;
use std::time::{Duration, Instant};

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

fn work_the_editor(options: &[&str]) -> Result<()> {
    let wine = Wine::new()?;
    let screen = &wine.screen;
    for (bundle, format) in each(bundles()?) {
        let mut host = guest(&wine)?;
        host.args(["show", &Wine::path(&bundle)])
            .args(options)
            .stdin(Stdio::piped());
        let mut host = host.stdout(Stdio::piped()).spawn()?;
        let (sender, lines) = mpsc::channel();
        let printed = BufReader::new(host.stdout.take().context("no output")?);
        thread::spawn(move || {
            printed
                .lines()
                .map_while(Result::ok)
                .try_for_each(|line| sender.send(line))
        });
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
        // Wine draws OpenGL in a window of its own, off the screen.
        let look_at = |size, is_it: &dyn Fn(&Image) -> bool, what: &str| -> Result<()> {
            let (start, shows) = (Instant::now(), |window| {
                screen
                    .capture(window)
                    .is_ok_and(|it| it.size == size && is_it(&it))
            });
            while !screen.windows()?.into_iter().any(shows) {
                ensure!(
                    start.elapsed() < PATIENCE,
                    "{format:?} does not paint {what}"
                );
                thread::sleep(Duration::from_millis(50));
            }
            Ok(())
        };
        let look = |is_it: &dyn Fn(&Image) -> bool, what: &str| look_at(SIZE, is_it, what);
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
        assert_eq!(until(r#"End("mix")"#)?[1], r#"Value("mix", 91.0)"#);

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
        assert_eq!(
            until(r#"End("delay")"#)?,
            [
                r#"Begin("delay")"#,
                r#"Value("delay", 250.0)"#,
                r#"End("delay")"#
            ]
        );
        screen.type_text(" ")?;
        assert_eq!(until("Key(' ')")?.len(), 1);

        screen.drag(GRIP, [180, 112])?;
        look_at([1260, 784], &Image::is_painted, "a larger window")?;

        drop(host.stdin.take());
        let status = host.wait()?;
        ensure!(status.success(), "{format:?} closes with {status}");
    }
    Ok(())
}
