//! The editor and its values, as the page's scripts see them.

mod canvas;
mod pointer;

use super::message::{self, Controls};
use crate::bridge::{Origin, PresetId, Situation, Values, feed, lock};
use crate::editor::App;
use crate::editor::keys::Need;
use crate::effect::parameters::ALL;
use crate::effect::{PRESETS, Settings, Tuning};
use crate::presets::format::{self, Held};
use crate::presets::{EXTENSION, Entry, Error, Folder, check_name, link};
use canvas::{Canvas, Shared};
use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;
use wasm_bindgen::prelude::*;

/// That of the phrase.
const FIRST_TEMPO_BPM: f64 = 100.0;
const TEMPO_RANGE_BPM: [f64; 2] = [20.0, 300.0];
/// What a name from a file or a link is cut to.
const MOST_NAME_CHARACTERS: usize = 60;

#[wasm_bindgen]
pub struct Editor {
    values: Arc<Values>,
    feed: feed::Sender,
    shared: Rc<RefCell<Shared>>,
    tempo_bpm: f64,
    sent: Option<Controls>,
}

/// The tune that the demo plays.
#[wasm_bindgen]
pub fn phrase(sample_rate_hz: f64) -> Vec<f32> {
    crate::phrase::phrase(sample_rate_hz)
}

#[wasm_bindgen]
impl Editor {
    /// It starts on the factory preset of this name.
    #[wasm_bindgen(constructor)]
    pub fn new(preset_name: &str) -> Result<Self, JsError> {
        let preset = PRESETS.iter().find(|each| each.name == preset_name);
        let preset = preset.ok_or_else(|| JsError::new("There is no such preset."))?;
        let values = Arc::<Values>::default();
        let id = PresetId::new(preset.name, Origin::Factory);
        crate::presets::apply(&values, id, &preset.settings);
        let (mut feed, display) = feed::channel(values.repaint.clone());
        feed.relay_tempo(FIRST_TEMPO_BPM);
        let app = App::new(
            values.clone(),
            display.watch(),
            Folder::of_user(),
            canvas::ask_clipboard,
        );
        Ok(Self {
            values,
            feed,
            shared: Rc::new(Shared::new(app.without_grip()).into()),
            tempo_bpm: FIRST_TEMPO_BPM,
            sent: None,
        })
    }

    /// Has the editor drawn there from now on. The promise fails if there is no WebGL.
    #[wasm_bindgen(unchecked_return_type = "Promise<void>")]
    pub fn show_in(&self, canvas: web_sys::HtmlCanvasElement) -> js_sys::Promise {
        js_sys::futures::future_to_promise(Canvas::start(canvas, self.shared.clone()))
    }

    /// Call it once a frame. It gives the message for the sound, if anything has changed.
    pub fn poll(&mut self) -> Option<Vec<u8>> {
        if self.values.repaint.take() {
            self.shared.borrow().repaint();
        }
        let now = Controls {
            plain: ALL.map(|each| self.values.plain(each)),
            loads: self.values.loads(),
            tempo_bpm: self.tempo_bpm,
        };
        let is_new = self.sent.as_ref() != Some(&now);
        is_new.then(|| self.sent.insert(now).to_bytes())
    }

    /// The message for an effect that renders a file: the settings as a preset holds them.
    pub fn preset_controls(&self) -> Vec<u8> {
        let plain = self.settings().plain_values();
        let stored = ALL.map(|each| match format::is_stored(each) {
            true => plain[each.index],
            false => each.default,
        });
        let controls = Controls {
            plain: stored,
            loads: 0,
            tempo_bpm: self.tempo_bpm,
        };
        controls.to_bytes()
    }

    pub fn take_report(&mut self, bytes: &[u8]) -> Result<(), JsError> {
        (message::read_report(bytes, &mut self.feed, &self.values))
            .map_err(|error| JsError::new(&error.to_string()))
    }

    pub fn tempo_bpm(&self) -> f64 {
        self.tempo_bpm
    }

    pub fn set_tempo(&mut self, bpm: f64) -> Result<(), JsError> {
        let [least, most] = TEMPO_RANGE_BPM;
        if !(least..=most).contains(&bpm) {
            let text = format!("The tempo must be from {least} to {most} beats a minute.");
            return Err(JsError::new(&text));
        }
        self.tempo_bpm = bpm;
        self.feed.relay_tempo(bpm);
        Ok(())
    }

    pub fn heeds_notes(&self) -> bool {
        self.values.settings().tuning == Tuning::Notes
    }

    pub fn preset_name(&self) -> String {
        lock(&self.values.preset).name.clone()
    }

    /// A name for the preset's file that suits every system.
    pub fn preset_file_name(&self) -> String {
        let name = check_name(&self.preset_name());
        format!("{}.{EXTENSION}", name.as_deref().unwrap_or("Preset"))
    }

    pub fn preset_text(&self) -> String {
        format::to_text(&self.settings())
    }

    /// One byte more than this is enough to refuse a file.
    pub fn most_preset_bytes() -> usize {
        format::MOST_BYTES
    }

    /// Returns what the user should be told of it, if anything.
    pub fn open_preset(&self, file_name: &str, bytes: &[u8]) -> Result<Option<String>, JsError> {
        let mut situation = Situation::default();
        situation.transport.tempo_bpm = Some(self.tempo_bpm);
        let held = format::from_bytes(bytes, &situation)
            .map_err(|flaw| JsError::new(&Error::Flawed(file_name.into(), flaw).to_string()))?;
        Ok(self.load(&Entry::outside(file_name.into()).name, &held))
    }

    /// What follows the `#` of an address.
    pub fn link(&self) -> String {
        link::write(
            &one_line(&self.preset_name()),
            self.tempo_bpm,
            &self.settings(),
        )
    }

    /// Returns what [`Self::open_preset`] does.
    pub fn open_link(&mut self, link: &str) -> Result<Option<String>, JsError> {
        let link = link::read(link).map_err(|error| JsError::new(&error.to_string()))?;
        self.set_tempo(link.tempo_bpm)?;
        Ok(self.load(&link.name, &link.held))
    }

    /// Whether letters and the space bar are the editor's just now.
    pub fn takes_text(&self) -> bool {
        matches!(self.shared.borrow().keys, Need::List | Need::Text)
    }

    /// Whether Tab moves among its controls, and not on to the rest of the page.
    pub fn takes_tab(&self) -> bool {
        self.shared.borrow().keys.takes(Some(egui::Key::Tab), "")
    }

    /// Selects its first control.
    pub fn invite(&self) {
        self.shared.borrow_mut().app.invite();
        self.values.repaint.request();
    }

    /// Whether a finger is on a knob or a handle.
    pub fn is_dragging(&self) -> bool {
        self.shared.borrow().app.is_dragging()
    }

    /// Tells that the browser has taken the finger over, to scroll or zoom with it.
    pub fn cancel_touch(&self) {
        self.shared.borrow_mut().pointer.cancel();
        self.values.repaint.request();
    }
}

impl Editor {
    fn settings(&self) -> Settings {
        self.shared.borrow().app.settings()
    }

    /// As one step, which Undo takes back.
    fn load(&self, name: &str, held: &Held) -> Option<String> {
        let name = one_line(name);
        let origin = match PRESETS.iter().any(|each| each.name == name) {
            true => Origin::Factory,
            false => Origin::Elsewhere,
        };
        (self.shared.borrow_mut().app).load(&held.settings, PresetId::new(&name, origin));
        held.remark(&name)
    }
}

fn one_line(name: &str) -> String {
    let name = name.replace(char::is_control, " ");
    match name.trim() {
        "" => "Untitled".into(),
        name => name.chars().take(MOST_NAME_CHARACTERS).collect(),
    }
}
