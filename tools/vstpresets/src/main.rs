//! Writes each factory preset as `NAME.vstpreset` in the folder that it is given.
//!
//! It is no part of xtask, which would otherwise be rebuilt after every change to the DSP. The files
//! are the same for every system.

use fadline::effect::{PRESETS, Preset};
use serde_json::{Map, json};
use std::path::PathBuf;
use std::{env, fs, io};

const CLASS_ID: &[u8; 16] = b"FadlineDelayLine";
const HEADER_BYTES: u64 = 48;

fn main() -> io::Result<()> {
    let folder = env::args_os().nth(1).map(PathBuf::from);
    let folder = folder.ok_or_else(|| io::Error::other("usage: vstpresets FOLDER"))?;
    fs::create_dir_all(&folder)?;
    PRESETS.iter().try_for_each(|preset| {
        let path = folder.join(format!("{}.vstpreset", preset.name));
        fs::write(path, container(state(preset).as_bytes()))
    })
}

/// Saved state, as `src/plugin/state.rs` reads it. `factory_preset` has it loaded as a preset, which
/// leaves the rest of a project's state alone.
fn state(preset: &Preset) -> String {
    let params: Map<_, _> = (preset.settings.values())
        .filter(|(id, _)| !["bypass", "freeze"].contains(id))
        .map(|(id, plain)| (id.into(), json!({ "f32": plain })))
        .collect();
    let fields = json!({ "fadline_format": "1", "factory_preset": json!(preset.name).to_string() });
    json!({ "version": env!("CARGO_PKG_VERSION"), "params": params, "fields": fields }).to_string()
}

/// VST3's preset format: a header, the component's state, and a list of that one chunk.
fn container(state: &[u8]) -> Vec<u8> {
    let class_id = CLASS_ID.map(|byte| format!("{byte:02X}")).concat();
    let (version, chunks, state_bytes) = (1u32, 1u32, state.len() as u64);
    let parts: [&[u8]; _] = [
        b"VST3",
        &version.to_le_bytes(),
        class_id.as_bytes(),
        &(HEADER_BYTES + state_bytes).to_le_bytes(),
        state,
        b"List",
        &chunks.to_le_bytes(),
        b"Comp",
        &HEADER_BYTES.to_le_bytes(),
        &state_bytes.to_le_bytes(),
    ];
    parts.concat()
}
