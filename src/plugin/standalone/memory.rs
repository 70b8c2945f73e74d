//! What the app remembers from one run to the next: a project's state, in a file.

use crate::bridge::Values;
use crate::plugin::state;
use crate::presets::disk::{atomic, data_folder};
use crate::presets::format;
use serde_json::Value;
use std::error::Error;
use std::fs;
use std::io::{self, Write};
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

const FILE: &str = "Standalone.json";
/// Beside the state's own fields.
const PHRASE_FIELD: &str = "phrase";

pub struct Memory {
    values: Arc<Values>,
    /// There is none if nothing may be written.
    path: Option<PathBuf>,
    /// Whether the phrase was left playing. A run with an input device keeps this as it is.
    pub phrase: bool,
    /// As last read or written, so that an idle app neither writes nor undoes another's work.
    known: Vec<u8>,
}

impl Memory {
    /// Loads the last run's settings into `values`.
    pub fn recall(values: Arc<Values>) -> Self {
        let mut memory = Self {
            values,
            path: data_folder().map(|folder| folder.join(FILE)),
            phrase: true,
            known: Vec::new(),
        };
        if let Err(cause) = memory.read()
            && let Some(path) = memory.path.take()
        {
            let aside = path.with_extension("unreadable");
            eprintln!(
                "Fadline starts from its defaults, as it cannot load {}: {cause}",
                path.display()
            );
            // What cannot be moved out of the way is not written over either.
            if fs::rename(&path, &aside).is_ok() {
                eprintln!("That file is now {}", aside.display());
                memory.path = Some(path);
            }
        }
        memory.known = memory.json().unwrap_or_default();
        memory
    }

    fn read(&mut self) -> Result<(), Box<dyn Error>> {
        let bytes = match self.path.as_ref().map(fs::read) {
            None => return Ok(()),
            Some(Err(cause)) if cause.kind() == io::ErrorKind::NotFound => return Ok(()),
            Some(outcome) => outcome?,
        };
        state::load(&self.values, &bytes).map_err(|refusal| refusal.to_string())?;
        self.phrase = serde_json::from_slice::<Value>(&bytes)?[PHRASE_FIELD] != false;
        Ok(())
    }

    /// Bypass and Freeze are left off, since with either the next run would seem broken.
    fn json(&self) -> serde_json::Result<Vec<u8>> {
        let saved = state::save(&self.values, |each| match format::is_stored(each) {
            true => self.values.plain(each),
            false => each.default,
        })?;
        let mut saved: Value = serde_json::from_slice(&saved)?;
        let switch = self.values.phrase.get();
        saved[PHRASE_FIELD] = switch.map_or(self.phrase, |on| on.load(Relaxed)).into();
        serde_json::to_vec_pretty(&saved)
    }

    /// Writes the file if anything has changed.
    pub fn keep(&mut self) {
        if let (Some(path), Ok(json)) = (&self.path, self.json())
            && json != self.known
        {
            if let Err(cause) = atomic::write(path, |file| file.write_all(&json)) {
                eprintln!(
                    "Fadline cannot save its settings in {}: {cause}",
                    path.display()
                );
            }
            self.known = json;
        }
    }
}
