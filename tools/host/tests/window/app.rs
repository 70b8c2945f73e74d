//! The standalone app.

use anyhow::{Result, ensure};
use fadline_host::desk::Screen;
use std::process::Command;
use std::thread;
use std::time::{Duration, Instant};
use xtask::workspace;

fn wait_for(what: &str, mut done: impl FnMut() -> Result<bool>) -> Result<()> {
    let start = Instant::now();
    while !done()? {
        ensure!(start.elapsed().as_secs() < 60, "gave up waiting for {what}");
        thread::sleep(Duration::from_millis(20));
    }
    Ok(())
}

#[test]
#[ignore = "needs system packages"]
fn the_app_opens_its_window_and_ends_cleanly_on_ctrl_c() -> Result<()> {
    workspace::run(workspace::cargo().args(["build", "--bin=fadline", "--features=standalone"]))?;
    let screen = Screen::take()?;
    for signal in ["-INT", "-TERM"] {
        let mut app = Command::new(workspace::target_dir()?.join("debug/fadline"));
        let mut app = app.args(["--backend", "dummy"]).spawn()?;
        // A window cannot be captured until it is shown.
        let is_editor = |window| {
            screen
                .capture(window)
                .is_ok_and(|it| it.size == fadline_host::desk::places::SIZE && it.is_painted())
        };
        let outcome = wait_for("the window", || {
            Ok(screen.windows()?.into_iter().any(is_editor))
        })
        .and_then(|()| workspace::run(Command::new("kill").args([signal, &app.id().to_string()])))
        .and_then(|()| wait_for("the app to end", || Ok(app.try_wait()?.is_some())));
        app.kill()?;
        let status = app.wait()?;
        outcome?;
        ensure!(status.success(), "after {signal}: {status}");
    }
    Ok(())
}
