//! One instance of the plugin as a DAW would hold it: playing, with an editor to open and close.

use super::playback::{BLOCK_FRAMES, Input, Playback, SAMPLE_RATE_HZ};
use super::screen::{Image, Screen};
use crate::{Change, Edit, Layout, Plugin};
use anyhow::{Context, Result, ensure};
use clack_extensions::gui::{GuiApiType, GuiConfiguration, GuiSize, Window};
use serde_json::Value;
use std::thread;
use std::time::{Duration, Instant};
use xtask::bundle::{self, Profile};

/// Far longer than anything takes, even on a busy machine. Only a failure waits this long.
const PATIENCE: Duration = Duration::from_secs(60);

pub struct Track<'a> {
    // Dropped in this order.
    playback: Playback,
    pub plugin: Plugin,
    screen: &'a Screen,
    /// Where the editor's left edge lies on the screen.
    left: i16,
    parent: Option<u32>,
    /// What the editor has sent to the host so far.
    pub edits: Vec<Edit>,
}

impl<'a> Track<'a> {
    /// Loads the bundle that aborts if its audio thread allocates, and starts a chord through it.
    pub fn new(screen: &'a Screen, left: i16) -> Result<Self> {
        let mut plugin = Plugin::load(&bundle::build(Profile::Guarded)?.clap)?;
        let processor = plugin.activate(Layout::Stereo, SAMPLE_RATE_HZ, BLOCK_FRAMES)?;
        Ok(Self {
            playback: Playback::start(processor),
            plugin,
            screen,
            left,
            parent: None,
            edits: Vec::new(),
        })
    }

    pub fn play(&self, input: Input) {
        self.playback.deck().input = input;
    }

    pub fn send(&self, changes: impl IntoIterator<Item = Change>) {
        self.playback.deck().processor.send(changes);
    }

    /// Opens the editor on a screen of the given scale, and waits for its first frame.
    pub fn open(&mut self, scale: f64) -> Result<()> {
        let (gui, handle) = self.plugin.gui()?;
        let configuration = GuiConfiguration {
            api_type: GuiApiType::X11,
            is_floating: false,
        };
        gui.create(&handle, configuration)?;
        gui.set_scale(&handle, scale)?;
        let size = gui.get_size(&handle).context("the editor has no size")?;
        let parent = self
            .screen
            .open_window(self.left, [size.width, size.height])?;
        self.parent = Some(parent);
        // SAFETY: the parent lives until `close` has destroyed the editor.
        unsafe { gui.set_parent(&handle, Window::from_x11_handle(parent.into()))? };
        gui.show(&handle)?;
        self.wait_for("the first frame", |track| Ok(track.capture()?.is_painted()))
    }

    pub fn close(&mut self) -> Result<()> {
        let Some(parent) = self.parent.take() else {
            return Ok(());
        };
        let (gui, handle) = self.plugin.gui()?;
        gui.destroy(&handle);
        let left_behind = self.screen.children(parent)?;
        self.screen.close_window(parent)?;
        ensure!(
            left_behind.is_empty(),
            "the editor's window outlived its closing"
        );
        Ok(())
    }

    /// Resizes the editor from the host's frame, as near to `size` as the editor allows.
    pub fn resize(&mut self, [width, height]: [u32; 2]) -> Result<()> {
        let parent = self.parent()?;
        let (gui, handle) = self.plugin.gui()?;
        ensure!(gui.can_resize(&handle), "the editor has a fixed size");
        let size = gui.adjust_size(&handle, GuiSize { width, height });
        let size = size.context("the editor offers no size")?;
        gui.set_size(&handle, size)?;
        self.screen.resize_window(parent, [size.width, size.height])
    }

    /// The host's window, which holds the editor's.
    fn parent(&self) -> Result<u32> {
        self.parent.context("the editor is closed")
    }

    /// The editor's own window.
    pub fn window(&self) -> Result<u32> {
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

    /// Runs the host's event loop until `done`.
    pub fn wait_for(
        &mut self,
        what: &str,
        mut done: impl FnMut(&mut Self) -> Result<bool>,
    ) -> Result<()> {
        let start = Instant::now();
        loop {
            self.plugin.idle();
            if let Some(size) = self.plugin.take_resize_request() {
                (self.screen).resize_window(self.parent()?, [size.width, size.height])?;
            }
            self.edits
                .extend(self.playback.deck().processor.take_edits());
            if done(self)? {
                return Ok(());
            }
            ensure!(start.elapsed() < PATIENCE, "gave up waiting for {what}");
            thread::sleep(Duration::from_millis(20));
        }
    }

    /// Runs the host's event loop until this much more audio has been played.
    pub fn play_for(&mut self, seconds: f64) -> Result<()> {
        let end = self.playback.deck().frames_played + (seconds * SAMPLE_RATE_HZ) as usize;
        self.wait_for("the audio", |track| {
            Ok(track.playback.deck().frames_played >= end)
        })
    }

    /// What the saved state holds in a field that is not a parameter.
    pub fn saved_field(&mut self, name: &str) -> Result<Value> {
        let state = self.saved_state()?;
        let text = state["fields"][name].as_str();
        Ok(serde_json::from_str(
            text.with_context(|| format!("the state has no {name}"))?,
        )?)
    }

    /// Loads the present state with one such field changed.
    pub fn restore_field(&mut self, name: &str, value: &Value) -> Result<()> {
        let mut state = self.saved_state()?;
        state["fields"][name] = value.to_string().into();
        let json = serde_json::to_vec(&state)?;
        (self.plugin).restore(&[&(json.len() as u64).to_le_bytes(), json.as_slice()].concat())
    }

    fn saved_state(&mut self) -> Result<Value> {
        Ok(serde_json::from_slice(
            &self.plugin.save()?[size_of::<u64>()..],
        )?)
    }
}

impl Drop for Track<'_> {
    fn drop(&mut self) {
        if let Err(error) = self.close() {
            eprintln!("cannot close the editor: {error:#}");
        }
    }
}
