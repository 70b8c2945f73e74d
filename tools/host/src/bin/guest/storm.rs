//! The storm of windows on Windows, with a screen reader's way in open.

use crate::window;
use anyhow::{Context, Result, ensure};
use fadline::effect::PRESETS;
use fadline_host::desk::{BLOCK_FRAMES, Playback, SAMPLE_RATE_HZ};
use fadline_host::{Change, Layout, PARAMETERS, Plugin};
use fastrand::Rng;
use std::path::Path;
use std::time::{Duration, Instant};
use std::{io, thread};
use windows_sys::Win32::Foundation::HWND;
use windows_sys::Win32::UI::Input::KeyboardAndMouse::{GetFocus, SetFocus};
use windows_sys::Win32::UI::WindowsAndMessaging::*;

/// It is the older of the two requests that wake AccessKit. Wine cannot take the answer to the other.
fn ask_for_controls(parent: HWND) {
    window::ask_for(parent, OBJID_CLIENT);
}

struct Instance {
    plugin: Plugin,
    playback: Playback,
    window: Option<HWND>,
}

impl Instance {
    fn new(bundle: &Path, random: &mut Rng) -> Result<Self> {
        let mut plugin = Plugin::load(bundle)?;
        let processor = plugin.activate(Layout::Stereo, SAMPLE_RATE_HZ, BLOCK_FRAMES)?;
        let playback = Playback::start(processor);
        playback.deck().lanes = random.choose_multiple(PARAMETERS.iter().map(|it| it.id), 4);
        Ok(Self {
            plugin,
            playback,
            window: None,
        })
    }

    /// Does one thing, and returns its name.
    fn step(&mut self, random: &mut Rng) -> Result<&'static str> {
        let Some(parent) = self.window else {
            let parent = window::open(self.plugin.editor().create(None)?)?;
            // SAFETY: the window lives until `close` has destroyed the editor.
            unsafe { self.plugin.editor().attach(parent as usize)? };
            self.window = Some(parent);
            return Ok("open");
        };
        Ok(match random.u8(..8) {
            0 => self.close().map(|()| "close")?,
            1 => {
                let size = [random.u32(1..1400), random.u32(1..900)];
                let size = self.plugin.editor().resize(size)?;
                self.plugin.log().resize = Some(size);
                "resize"
            }
            2 => {
                let preset = &PRESETS[random.usize(..PRESETS.len())];
                (self.playback.deck().processor).send(Change::all(&preset.settings));
                "preset"
            }
            3 => {
                let mut state = self.plugin.save_json()?;
                state["fields"]["editor_size"] = "null".into();
                self.plugin.restore_json(&state).map(|()| "load")?
            }
            _ => {
                ask_for_controls(parent);
                "ask"
            }
        })
    }

    /// Wine 8 hands no controls over. But only with a reader listening does the editor keep a focus
    /// that comes with no click, so that shows whether AccessKit has woken.
    fn wake_reader(&mut self, parent: HWND) -> Result<()> {
        let mut wait_until_kept = |wanted: bool| {
            let keeps_focus = |_| {
                // SAFETY: the windows are this thread's.
                unsafe {
                    SetFocus(GetWindow(parent, GW_CHILD));
                    let start = Instant::now();
                    while start.elapsed() < Duration::from_secs(2) {
                        window::idle(&mut self.plugin, parent);
                    }
                    GetFocus() == GetWindow(parent, GW_CHILD)
                }
            };
            (0..10).map(keeps_focus).any(|is_kept| is_kept == wanted)
        };
        ensure!(wait_until_kept(false), "it keeps the focus with no reader");
        ask_for_controls(parent);
        ensure!(wait_until_kept(true), "it does not notice a reader");
        Ok(())
    }

    fn close(&mut self) -> Result<()> {
        (self.window.take()).map_or(Ok(()), |parent| window::close(&mut self.plugin, parent))
    }

    fn remove(mut self) -> Result<()> {
        self.close()?;
        self.plugin.deactivate(self.playback.stop()?);
        let log = self.plugin.log();
        ensure!(log.strays.is_empty(), "calls came on the wrong thread");
        println!("{} edits", log.edits.len());
        Ok(())
    }
}

pub fn run(bundle: &Path) -> Result<()> {
    let mut random = Rng::with_seed(0);
    let mut first = Instance::new(bundle, &mut random)?;
    first.step(&mut random)?;
    first.wake_reader(first.window.context("it has not opened")?)?;
    println!("awake");
    let mut instances = [Some(first), None, None];
    let input = thread::spawn(|| io::copy(&mut io::stdin(), &mut io::sink()));
    while !input.is_finished() {
        let place: &mut Option<Instance> = &mut instances[random.usize(..3)];
        match place.take() {
            None => *place = Some(Instance::new(bundle, &mut random)?),
            Some(instance) if random.u8(..16) == 0 => instance.remove()?,
            Some(instance) => println!("{}", place.insert(instance).step(&mut random)?),
        }
        // The next step comes at once, or after some turns of the message loop.
        for _ in 0..[0, 0, 1, 8][random.usize(..4)] {
            for instance in instances.iter_mut().flatten() {
                if let Some(parent) = instance.window {
                    window::idle(&mut instance.plugin, parent);
                }
            }
        }
    }
    instances
        .into_iter()
        .flatten()
        .try_for_each(Instance::remove)
}
