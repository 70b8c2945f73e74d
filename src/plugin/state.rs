//! What a project saves: JSON in nice-plug's shape. docs/hosts.md describes it.

use crate::bridge::{Values, lock};
use crate::effect::parameters::ALL;
use crate::effect::{Kind, Parameter, Settings};
use nice_plug::plugin::{ParamValue, PluginState};
use serde_json::json;
use std::fmt;
use std::sync::atomic::Ordering::Relaxed;

/// The version of the saved state. Raise it, and migrate in [`load`], if a stored value ever has to
/// change its meaning. A new parameter needs neither.
const FORMAT: u32 = 1;
const FORMAT_FIELD: &str = "fadline_format";
const PRESET_FIELD: &str = "preset";
/// Only the factory's `.vstpreset` files have it. Such a state is loaded as a preset of this name.
const FACTORY_PRESET_FIELD: &str = "factory_preset";
const SIZE_FIELD: &str = "editor_size";
const MIX_LOCK_FIELD: &str = "mix_locked";

/// A thousand times what a state takes. No more is read from a host.
pub const MOST_BYTES: u64 = 1 << 20;

/// Why a state was not loaded. Nothing has changed then.
#[derive(Debug)]
pub enum Refusal {
    Unreadable(serde_json::Error),
    Foreign,
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unreadable(cause) => write!(f, "it is cut off, or is no saved state: {cause}"),
            Self::Foreign => write!(f, "another plugin saved it"),
        }
    }
}

/// `plain` gives each parameter's value, and `values` the rest.
pub fn save(values: &Values, plain: impl Fn(&Parameter) -> f32) -> serde_json::Result<Vec<u8>> {
    let stored = |parameter: &Parameter| match (parameter.kind, plain(parameter)) {
        (Kind::Number { .. }, plain) => ParamValue::F32(plain),
        (Kind::Choice { ids, .. }, place) => ParamValue::String(ids[place as usize].into()),
        (Kind::Switch, plain) => ParamValue::Bool(plain != 0.0),
    };
    // Each field is JSON of its own, within a string.
    let fields = [
        (FORMAT_FIELD, json!(FORMAT)),
        (PRESET_FIELD, json!(*lock(&values.preset))),
        (SIZE_FIELD, json!(*lock(&values.editor_size))),
        (MIX_LOCK_FIELD, json!(values.mix_locked.load(Relaxed))),
    ];
    serde_json::to_vec(&PluginState {
        version: env!("CARGO_PKG_VERSION").into(),
        params: ALL.map(|each| (each.id.into(), stored(each))).into(),
        fields: fields
            .map(|(key, json)| (key.into(), json.to_string()))
            .into(),
    })
}

/// Whatever is missing, or of no use, takes its default.
pub fn load(values: &Values, json: &[u8]) -> Result<(), Refusal> {
    let state: PluginState = serde_json::from_slice(json).map_err(Refusal::Unreadable)?;
    let field = |key: &str| state.fields.get(key).map_or("", String::as_str);
    serde_json::from_str::<u32>(field(FORMAT_FIELD)).map_err(|_| Refusal::Foreign)?;

    let plain = |parameter: &Parameter| {
        let saved = state.params.get(parameter.id);
        let plain = saved.and_then(|saved| plain_value(parameter, saved));
        parameter.hold(plain.unwrap_or(parameter.default))
    };
    if let Ok(name) = serde_json::from_str::<String>(field(FACTORY_PRESET_FIELD)) {
        crate::presets::apply(values, &name, &Settings::from_fn(plain));
        return Ok(());
    }
    for parameter in ALL {
        values.load(parameter, plain(parameter));
    }
    *lock(&values.preset) = serde_json::from_str(field(PRESET_FIELD)).unwrap_or_default();
    *lock(&values.editor_size) = serde_json::from_str(field(SIZE_FIELD)).unwrap_or_default();
    let mix_locked = serde_json::from_str(field(MIX_LOCK_FIELD)).unwrap_or_default();
    values.mix_locked.store(mix_locked, Relaxed);
    lock(&values.history).forget_steps();
    values.repaint.request();
    Ok(())
}

fn plain_value(parameter: &Parameter, saved: &ParamValue) -> Option<f32> {
    match (saved, parameter.kind) {
        (ParamValue::F32(value), _) => Some(*value),
        (ParamValue::I32(value), _) => Some(*value as f32),
        (ParamValue::Bool(on), Kind::Switch) => Some((*on).into()),
        (ParamValue::String(id), Kind::Choice { ids, .. }) => {
            Some(ids.iter().position(|known| known == id)? as f32)
        }
        _ => None,
    }
}
