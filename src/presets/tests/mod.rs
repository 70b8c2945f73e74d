mod folder;
mod format;
mod library;
mod trash;

use crate::bridge::Situation;
use crate::effect::Settings;
use crate::presets::{Entry, Error};

impl Entry {
    pub fn settings(&self) -> Result<Settings, Error> {
        Ok(self.read(&Situation::default())?.settings)
    }
}

fn echo(delay_ms: f32) -> Settings {
    Settings {
        delay_ms,
        ..Settings::DEFAULT
    }
}
