//! The editor with no window, between a stand-in host and the real effect. What it shows is read
//! from the shapes that it paints.

mod browser;
mod favourites;
mod feed;
mod freeze;
mod gentle;
mod handles;
mod history;
mod host;
mod knobs;
mod namesakes;
mod panels;
mod reader;
mod repeats;
mod response;
mod saving;
mod tape;
mod times;
mod views;

use super::app::App;
use super::keys::Need;
use super::{layout, theme};
use crate::bridge::Situation;
use crate::bridge::feed::{self as channel, Sender};
use crate::effect::{Effect, Settings, Transport};
use crate::presets::Folder;
use egui::epaint::CircleShape;
use egui::{Event, Key, Modifiers, MouseWheelUnit, PointerButton, Pos2, Rect, Shape, Vec2, vec2};
use egui_kittest::kittest::Queryable;
use egui_kittest::{Harness, Node};
use host::{Call, Host, parameter};
use std::cell::RefCell;
use std::path::Path;
use std::sync::Arc;

const SAMPLE_RATE_HZ: f64 = 48_000.0;
const FRAMES_PER_SECOND: f32 = 62.5;
const SAMPLES_PER_FRAME: usize = 768;
const PAGES: [&str; 6] = ["Colour", "Heads", "Time", "Sweep", "Levels", "Engine"];

thread_local! {
    /// A stand-in for the system's.
    static CLIPBOARD: RefCell<Result<String, String>> = const { RefCell::new(Ok(String::new())) };
}

struct Rig {
    harness: Harness<'static, App>,
    host: Arc<Host>,
    sender: Sender,
    effect: Effect,
    transport: Transport,
}

impl Rig {
    /// An editor that has just opened, on the defaults with these plain values over them.
    fn new(values: &[(&str, f32)]) -> Self {
        Self::sized(layout::SIZE, values)
    }

    fn sized(size: Vec2, values: &[(&str, f32)]) -> Self {
        let host = Arc::new(Host::default());
        values.iter().for_each(|&(id, plain)| host.set(id, plain));
        Self::open(host, size, Folder::of_user())
    }

    /// On the defaults, with the user's presets in `folder`.
    fn with_presets(folder: &Path) -> Self {
        let mut rig = Self::open(Arc::default(), layout::SIZE, Folder::at(folder));
        rig.settle();
        rig
    }

    fn open(host: Arc<Host>, size: Vec2, folder: Folder) -> Self {
        let (sender, receiver) = channel::channel(host.params.repaint.clone());
        let paste = || Some(CLIPBOARD.with_borrow(Clone::clone));
        let app = App::new(host.params.clone(), receiver.watch(), folder, paste);
        let collector = host.clone();
        let frame = move |ui: &mut egui::Ui, app: &mut App| {
            app.ui(ui);
            collector.collect_edits();
        };
        let harness = Harness::builder()
            .with_size(size)
            .with_step_dt(1.0 / FRAMES_PER_SECOND)
            .with_context_setup(theme::install)
            .build_ui_state(frame, app);
        Self {
            harness,
            host,
            sender,
            effect: Effect::new(SAMPLE_RATE_HZ, 2).unwrap(),
            transport: Transport::default(),
        }
    }

    /// Has the host tell its tempo.
    fn at_bpm(bpm: f64, values: &[(&str, f32)]) -> Self {
        let mut rig = Self::new(values);
        rig.transport.tempo_bpm = Some(bpm);
        rig.play(0.5, 0.1);
        rig
    }

    fn settings(&self) -> Settings {
        self.host.params.settings()
    }

    /// Plays a 250 Hz tone, with a frame of the editor after each block.
    fn play(&mut self, amplitude: f64, seconds: f32) {
        let tone =
            fadline_measure::signal::sine(250.0, amplitude, SAMPLE_RATE_HZ, SAMPLES_PER_FRAME);
        for _ in 0..(seconds * FRAMES_PER_SECOND).round() as usize {
            let (mut left, mut right, settings) = (tone.clone(), tone.clone(), self.settings());
            (self.sender).process(
                &mut self.effect,
                &mut [&mut left, &mut right],
                &settings,
                &self.transport,
            );
            assert!(self.host.params.keeper.set_playing(self.effect.reel()));
            self.harness.step();
        }
    }

    /// Lets time pass with no audio.
    fn wait(&mut self, seconds: f32) {
        self.harness
            .run_steps((seconds * FRAMES_PER_SECOND) as usize);
    }

    fn node<'a>(&'a self, label: &'a str) -> Node<'a> {
        self.harness.get_by_label(label)
    }

    /// The text that a control shows.
    fn text(&self, label: &str) -> String {
        self.node(label).value().unwrap()
    }

    fn send(&mut self, event: Event) {
        self.harness.event(event);
        self.harness.run_steps(2);
    }

    /// Opens each page in turn until a control with one of these labels is there.
    fn reach(&mut self, labels: &[&str]) {
        for page in PAGES {
            if !labels.iter().any(|label| self.has(label)) {
                self.click(&format!("{page} page"));
            }
        }
    }

    fn hover(&mut self, label: &str) -> Pos2 {
        self.reach(&[label]);
        let place = self.node(label).rect().center();
        self.send(Event::PointerMoved(place));
        place
    }

    fn button(&mut self, pos: Pos2, pressed: bool) {
        self.send(button(pos, pressed));
    }

    fn click(&mut self, label: &str) {
        let place = self.hover(label);
        self.click_at(place);
    }

    fn click_at(&mut self, place: Pos2) {
        self.send(Event::PointerMoved(place));
        self.button(place, true);
        self.button(place, false);
        // egui shows a new overlay a frame late.
        self.harness.step();
    }

    fn drag(&mut self, label: &str, way: Vec2) {
        let start = self.hover(label);
        self.hold(|part| start + part * way);
        self.button(start + way, false);
    }

    /// Presses the button, and follows a path from 0 to 1 in ten steps.
    fn hold(&mut self, path: impl Fn(f32) -> Pos2) {
        self.send(Event::PointerMoved(path(0.0)));
        self.button(path(0.0), true);
        for step in 1..=10 {
            self.send(Event::PointerMoved(path(step as f32 / 10.0)));
        }
    }

    fn key(&mut self, modifiers: Modifiers, key: Key) {
        self.harness.key_press_modifiers(modifiers, key);
        self.harness.run_steps(2);
    }

    fn wheel(&mut self, notches: f32, modifiers: Modifiers) {
        self.send(Event::MouseWheel {
            unit: MouseWheelUnit::Line,
            delta: vec2(0.0, notches),
            phase: egui::TouchPhase::Move,
            source: egui::MouseWheelSource::Unknown,
            modifiers,
        });
    }

    fn type_text(&mut self, text: &str) {
        text.chars()
            .for_each(|character| self.send(Event::Text(character.into())));
    }

    fn keys_needed(&self) -> Need {
        self.harness.state().keys_needed(&self.harness.ctx)
    }

    fn press(&mut self, key: Key) {
        self.key(Modifiers::NONE, key);
    }

    /// Types a value for a knob, and presses Enter.
    fn enter(&mut self, knob: &str, text: &str) {
        self.click(&format!("{knob} value"));
        self.send(Event::Text(text.into()));
        self.press(Key::Enter);
    }

    /// Finds a preset in the browser and loads it.
    fn load(&mut self, name: &str) {
        self.click("Preset");
        self.key(Modifiers::COMMAND, Key::A);
        self.send(Event::Text(name.into()));
        self.click(name);
        self.settle();
        self.press(Key::Escape);
    }

    /// Lets the disk catch up, and then what the editor asks of it in turn.
    fn settle(&mut self) {
        for _ in 0..2 {
            self.harness.state().presets.settle();
            self.harness.run_steps(2);
        }
    }

    fn has(&self, label: &str) -> bool {
        self.harness.query_by_label(label).is_some()
    }

    fn shapes(&self) -> impl Iterator<Item = &Shape> {
        self.harness
            .output()
            .shapes
            .iter()
            .map(|clipped| &clipped.shape)
    }

    /// Every piece of text, with the box round its ink.
    fn texts(&self) -> Vec<(String, Rect)> {
        let text = |shape: &Shape| match shape {
            Shape::Text(text) => Some((text.galley.text().into(), text.visual_bounding_rect())),
            _ => None,
        };
        self.shapes()
            .filter_map(text)
            .filter(|(_, rect)| rect.is_positive())
            .collect()
    }

    fn texts_in(&self, area: Rect) -> Vec<String> {
        let inside = self
            .texts()
            .into_iter()
            .filter(|(_, rect)| area.contains(rect.center()));
        inside.map(|(text, _)| text).collect()
    }

    fn shows(&self, text: &str) -> bool {
        self.texts().iter().any(|(shown, _)| shown == text)
    }

    fn hint(&self) -> String {
        self.texts_in(layout::HINT).concat()
    }

    /// The white dots in an area: FAD's pointer, or the end of a knob's modulation.
    fn dots_in(&self, area: Rect) -> Vec<Pos2> {
        let dot = |shape: &Shape| match *shape {
            Shape::Circle(CircleShape {
                center,
                fill: theme::BRIGHT,
                ..
            }) => Some(center),
            _ => None,
        };
        self.shapes()
            .filter_map(dot)
            .filter(|&dot| area.contains(dot))
            .collect()
    }

    fn wants_repaint(&self) -> bool {
        self.harness.ctx.has_requested_repaint()
    }
}

/// On a stereo track, in a host that tells no tempo.
fn situation(settings: &Settings) -> Situation {
    Situation {
        settings: *settings,
        transport: Transport::default(),
        sample_rate_hz: SAMPLE_RATE_HZ,
        is_mono: false,
        freeze: Default::default(),
    }
}

fn button(pos: Pos2, pressed: bool) -> Event {
    Event::PointerButton {
        pos,
        button: PointerButton::Primary,
        pressed,
        modifiers: Modifiers::NONE,
    }
}

/// The angle of a place about a centre, in turns clockwise from the top.
fn turns(centre: Pos2, place: Pos2) -> f32 {
    let way = place - centre;
    (way.x.atan2(-way.y) / std::f32::consts::TAU).rem_euclid(1.0)
}

#[track_caller]
fn assert_near(value: f32, expected: f32, tolerance: f32) {
    assert!(
        (value - expected).abs() <= tolerance,
        "{value} is not {expected} ± {tolerance}"
    );
}
