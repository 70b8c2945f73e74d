//! The two slots and their presets, as a project saves them.

use crate::bridge::history::{History, Patch};
use crate::bridge::{Origin, PresetId};
use crate::effect::parameters::ALL;
use crate::presets::format::is_stored;
use serde_json::{Map, Value, json};

pub fn origin_to_json(origin: &Origin) -> Value {
    match origin {
        Origin::Unknown => Value::Null,
        Origin::Factory => json!("factory"),
        Origin::User(group) => json!({ "group": group }),
        Origin::Trash(_) | Origin::Elsewhere => json!("elsewhere"),
    }
}

pub fn preset(name: &Value, origin: &Value) -> PresetId {
    let origin = match (origin.as_str(), origin["group"].as_str()) {
        (Some("factory"), _) => Origin::Factory,
        (Some("elsewhere"), _) => Origin::Elsewhere,
        (_, Some(group)) => Origin::User(group.into()),
        _ => Origin::Unknown,
    };
    PresetId::new(name.as_str().unwrap_or_default(), origin)
}

/// The playing slot's values are the parameters. The other's are normalised, as a slot holds them.
pub fn to_json(history: &History) -> Value {
    let other = history.other().map(|patch| {
        let values = patch.values.iter();
        let values: Map<_, _> = (values.map(|(each, at)| (each.id.into(), json!(at)))).collect();
        let preset = patch.preset.clone().unwrap_or_default();
        let origin = origin_to_json(&preset.origin);
        json!({ "preset": preset.name, "preset_origin": origin, "normalised": values })
    });
    json!({ "playing": if history.is_on_b() { "B" } else { "A" }, "other": other })
}

/// A state that has no slots goes into the one that is playing.
pub fn load(history: &mut History, slots: &Value) {
    if !slots.is_object() {
        return history.forget_steps();
    }
    let other = &slots["other"];
    let values = ALL.into_iter().filter(|each| is_stored(each)).map(|each| {
        let saved = other["normalised"][each.id].as_f64();
        let saved = saved.map(|normalised| normalised.clamp(0.0, 1.0) as f32);
        (each, saved.unwrap_or_else(|| each.normalise(each.default)))
    });
    let other = other.is_object().then(|| Patch {
        values: values.collect(),
        preset: Some(preset(&other["preset"], &other["preset_origin"])),
    });
    *history = History::of_slots(slots["playing"] == "B", other);
}
