//! One instance of the plugin as a DAW would hold it: playing, with an editor to open and close.

use super::playback::{BLOCK_FRAMES, Deck, Input, Playback, SAMPLE_RATE_HZ};
use super::{Image, Screen, Window};
use crate::{Change, Format, Layout, Plugin, Size};
use anyhow::{Context, Result, bail, ensure};
use serde_json::Value;
use std::sync::MutexGuard;
use std::thread;
use std::time::{Duration, Instant};
use xtask::bundle::Profile;

/// Far longer than anything takes, even on a busy machine. Only a failure waits this long.
const PATIENCE: Duration = Duration::from_secs(60);

pub struct Track<'a> {
    /// There is none only while it is being replaced.
    playback: Option<Playback>,
    pub plugin: Plugin,
    screen: &'a Screen,
    /// Where the editor's left edge lies on the screen.
    pub left: i16,
    parent: Option<Window>,
}

impl<'a> Track<'a> {
    /// Loads the bundle that aborts if its audio thread allocates, and starts a chord through it.
    pub fn new(screen: &'a Screen, format: Format, left: i16) -> Result<Self> {
        let mut track = Self {
            playback: None,
            plugin: Plugin::load(&format.bundle(Profile::Guarded)?)?,
            screen,
            left,
            parent: None,
        };
        track.activate(Layout::Stereo)?;
        Ok(track)
    }

    /// Deactivates the plugin, and starts the chord anew with no automation.
    pub fn activate(&mut self, layout: Layout) -> Result<()> {
        self.deactivate()?;
        let processor = self.plugin.activate(layout, SAMPLE_RATE_HZ, BLOCK_FRAMES)?;
        self.playback = Some(Playback::start(processor));
        Ok(())
    }

    fn deactivate(&mut self) -> Result<()> {
        if let Some(playback) = self.playback.take() {
            self.plugin.deactivate(playback.stop()?);
        }
        Ok(())
    }

    /// Holds the audio thread between two blocks.
    pub fn deck(&self) -> MutexGuard<'_, Deck> {
        self.playback.as_ref().expect("the track is active").deck()
    }

    pub fn play(&self, input: Input) {
        self.deck().input = input;
    }

    pub fn send(&self, changes: impl IntoIterator<Item = Change>) {
        self.deck().processor.send(changes);
    }

    pub fn is_open(&self) -> bool {
        self.parent.is_some()
    }

    /// Opens the editor, with any scale that the host knows of, and returns at once.
    pub fn show(&mut self, scale: Option<f64>) -> Result<()> {
        self.show_after(scale, 0.0)
    }

    /// The same, in a host that plays for a while between making the editor and showing it.
    pub fn show_after(&mut self, scale: Option<f64>, seconds: f64) -> Result<()> {
        let size = self.plugin.editor().create(scale)?;
        if seconds > 0.0 {
            self.play_for(seconds)?;
        }
        self.attach(size)
    }

    /// Puts an editor that has been made into a new window of this size.
    pub fn attach(&mut self, size: Size) -> Result<()> {
        let parent = self.screen.open_window(self.left, size)?;
        self.parent = Some(parent);
        // SAFETY: the parent lives until `close` has destroyed the editor.
        unsafe { self.plugin.editor().attach(parent as usize) }
    }

    /// The same, and waits for its first frame.
    pub fn open(&mut self, scale: Option<f64>) -> Result<()> {
        self.show(scale)?;
        self.wait_for("the first frame", |track| Ok(track.capture()?.is_painted()))
    }

    pub fn close(&mut self) -> Result<()> {
        let Some(parent) = self.parent.take() else {
            return Ok(());
        };
        self.plugin.editor().destroy()?;
        self.plugin.log().resize = None;
        let left_behind = self.screen.children(parent)?;
        self.screen.close_window(parent)?;
        ensure!(
            left_behind.is_empty(),
            "the editor's window outlived its closing"
        );
        Ok(())
    }

    /// Resizes the editor from the host's frame, as near to `size` as the editor allows.
    pub fn resize(&mut self, size: Size) -> Result<()> {
        let size = self.plugin.editor().resize(size)?;
        self.screen.resize_window(self.parent()?, size)
    }

    /// The host's window, which holds the editor's.
    pub fn parent(&self) -> Result<Window> {
        self.parent.context("the editor is closed")
    }

    /// The editor's own window.
    pub fn window(&self) -> Result<Window> {
        let children = self.screen.children(self.parent()?)?;
        children
            .first()
            .copied()
            .context("the editor has no window")
    }

    /// What the host's window shows.
    pub fn capture(&self) -> Result<Image> {
        self.screen.capture(self.parent()?)
    }

    /// One turn of the host's event loop.
    pub fn idle(&mut self) -> Result<()> {
        self.plugin.idle();
        let resize = self.plugin.log().resize.take();
        if let Some((parent, size)) = self.parent.zip(resize) {
            self.screen.resize_window(parent, size)?;
        }
        if self.playback.as_ref().is_some_and(Playback::has_ended) {
            self.deactivate()?;
            bail!("the audio thread has ended");
        }
        Ok(())
    }

    /// Runs the host's event loop until `done`.
    pub fn wait_for(
        &mut self,
        what: &str,
        mut done: impl FnMut(&mut Self) -> Result<bool>,
    ) -> Result<()> {
        let start = Instant::now();
        loop {
            self.idle()?;
            if done(self)? {
                return Ok(());
            }
            ensure!(start.elapsed() < PATIENCE, "gave up waiting for {what}");
            thread::sleep(Duration::from_millis(20));
        }
    }

    /// Runs the host's event loop until this much more audio has been played.
    pub fn play_for(&mut self, seconds: f64) -> Result<()> {
        let end = self.deck().frames_played + (seconds * SAMPLE_RATE_HZ) as usize;
        self.wait_for("the audio", |track| Ok(track.deck().frames_played >= end))
    }

    /// What the saved state holds in a field that is not a parameter.
    pub fn saved_field(&mut self, name: &str) -> Result<Value> {
        let state = self.plugin.save_json()?;
        let text = state["fields"][name].as_str();
        Ok(serde_json::from_str(
            text.with_context(|| format!("the state has no {name}"))?,
        )?)
    }

    /// Loads the present state with one such field changed.
    pub fn restore_field(&mut self, name: &str, value: &Value) -> Result<()> {
        let mut state = self.plugin.save_json()?;
        state["fields"][name] = value.to_string().into();
        self.plugin.restore_json(&state)
    }

    /// Removes the plugin straight after its last block, and tells of anything that went wrong.
    pub fn remove(mut self) -> Result<()> {
        self.close()?;
        self.deactivate()?;
        let log = self.plugin.log();
        ensure!(
            log.strays.is_empty(),
            "calls came on the wrong thread: {:?}",
            log.strays
        );
        ensure!(
            log.handlers == 0,
            "{} handlers are left on the run loop",
            log.handlers
        );
        Ok(())
    }
}

impl Drop for Track<'_> {
    fn drop(&mut self) {
        if let Err(error) = self.close().and(self.deactivate()) {
            eprintln!("cannot remove the plugin: {error:#}");
        }
    }
}
