//! The standalone app.

use anyhow::{Context, Result, ensure};
use fadline_host::desk::{Screen, places};
use fadline_host::{Change, Format, Plugin};
use fadline_measure::level::peak;
use serde_json::Value;
use std::io::{self, Read};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};
use std::{fs, thread};
use xtask::bundle::Profile;
use xtask::workspace;

/// A sound card whose output is the app's standard output, and whose input is silence.
const ALSA_CONFIG: &str =
    r#"pcm.default { type file; slave.pcm { type null }; file "/dev/stdout"; format raw }"#;

fn wait_for(what: &str, mut done: impl FnMut() -> Result<bool>) -> Result<()> {
    let start = Instant::now();
    while !done()? {
        ensure!(start.elapsed().as_secs() < 60, "gave up waiting for {what}");
        thread::sleep(Duration::from_millis(20));
    }
    Ok(())
}

struct App {
    process: Child,
    window: u32,
}

impl App {
    /// Starts it with `data` as its folder, and waits for its window.
    fn start(screen: &Screen, data: &Path, backend: &str) -> Result<Self> {
        let build = ["build", "--bin=fadline", "--features=standalone"];
        workspace::run(workspace::cargo().args(build))?;
        fs::write(data.join("alsa.conf"), ALSA_CONFIG)?;
        let before = screen.windows()?;
        let process = Command::new(workspace::target_dir()?.join("debug/fadline"))
            .args(["--backend", backend])
            .env("FADLINE_DATA", data)
            .env("ALSA_CONFIG_PATH", data.join("alsa.conf"))
            .stdout(Stdio::piped())
            .spawn()?;
        let mut app = Self { process, window: 0 };
        // A window cannot be captured until it is shown.
        let is_editor = |window: &u32| {
            !before.contains(window)
                && screen
                    .capture(*window)
                    .is_ok_and(|it| it.size == places::SIZE && it.is_painted())
        };
        wait_for("the window", || {
            app.window = screen.windows()?.into_iter().find(is_editor).unwrap_or(0);
            Ok(app.window != 0)
        })?;
        Ok(app)
    }

    /// The peak of its next second of sound.
    fn listen(&mut self) -> Result<f64> {
        let mut bytes = vec![0; 48_000 * 2 * 4];
        (self.process.stdout.as_mut().context("no output")?).read_exact(&mut bytes)?;
        let samples = bytes.as_chunks().0.iter().map(|&x| f32::from_ne_bytes(x));
        Ok(peak(&Vec::from_iter(samples)))
    }

    fn end(mut self, signal: &str) -> Result<()> {
        let mut sound = self.process.stdout.take().context("no output")?;
        thread::spawn(move || io::copy(&mut sound, &mut io::sink()));
        workspace::run(Command::new("kill").args([signal, &self.process.id().to_string()]))?;
        wait_for("the app to end", || Ok(self.process.try_wait()?.is_some()))?;
        let status = self.process.wait()?;
        ensure!(status.success(), "after {signal}: {status}");
        Ok(())
    }
}

impl Drop for App {
    fn drop(&mut self) {
        self.process.kill().and_then(|()| self.process.wait()).ok();
    }
}

#[test]
#[ignore = "needs system packages"]
fn the_app_ends_cleanly_on_ctrl_c_and_sets_unreadable_settings_aside() -> Result<()> {
    let (screen, data) = (Screen::take()?, tempfile::tempdir()?);
    fs::write(data.path().join("Standalone.json"), "{ cut")?;
    for signal in ["-INT", "-TERM"] {
        App::start(&screen, data.path(), "dummy")?.end(signal)?;
    }
    assert_eq!(
        fs::read(data.path().join("Standalone.unreadable"))?,
        b"{ cut"
    );
    Ok(())
}

#[test]
#[ignore = "needs system packages"]
fn the_app_plays_the_phrase_at_first_and_remembers_how_it_was_left() -> Result<()> {
    let (screen, data) = (Screen::take()?, tempfile::tempdir()?);
    let start = || App::start(&screen, data.path(), "alsa");

    let mut app = start()?;
    // The phrase is shorter than this, so it has come round.
    let peaks = (0..9).map(|_| app.listen()).collect::<Result<Vec<_>>>()?;
    assert!(peaks[0] > 0.1 && peaks[8] > 0.1, "{peaks:?}");
    screen.focus(app.window)?;
    screen.type_text(" ")?;
    wait_for("silence", || Ok(app.listen()? == 0.0))?;
    app.end("-INT")?;

    // The file is a project's state, so a plugin can turn the knobs for us.
    let file = data.path().join("Standalone.json");
    let read = || anyhow::Ok(serde_json::from_slice::<Value>(&fs::read(&file)?)?);
    let (mut left, mut plugin) = (
        read()?,
        Plugin::load(&Format::Clap.bundle(Profile::Release)?)?,
    );
    plugin.flush([Change::set("output", -24.0)])?;
    left["params"] = plugin.save_json()?["params"].take();
    fs::write(&file, left.to_string())?;

    let mut app = start()?;
    assert_eq!(app.listen()?, 0.0);
    screen.click(places::PHRASE)?;
    wait_for("the phrase", || Ok(app.listen()? > 0.0))?;
    assert!((0.005..0.05).contains(&app.listen()?));
    app.end("-TERM")?;
    let kept = read()?;
    assert!(
        kept["phrase"] == true && kept["params"] == left["params"],
        "{kept}"
    );
    Ok(())
}
