mod folder;
mod format;
mod library;

use crate::effect::Settings;

fn echo(delay_ms: f32) -> Settings {
    Settings {
        delay_ms,
        ..Settings::DEFAULT
    }
}
