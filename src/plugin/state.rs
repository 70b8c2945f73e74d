//! Checks saved state before the framework loads it, which the framework itself does not.

use super::params::Parameters;
use nice_plug::params::persist::deserialize_field;
use nice_plug::plugin::ParamValue;
use nice_plug::prelude::*;

/// The version of the saved state. Raise it, and migrate in [`mend`], if a stored value ever has to
/// change its meaning. A new parameter needs neither.
pub(super) const FORMAT: u32 = 1;
const FORMAT_FIELD: &str = "fadline_format";

/// Leaves `state` with exactly our parameters, each valid; or empty, if it is not ours. The
/// framework offers no way to refuse a state, but loading an empty one changes nothing.
pub(super) fn mend(state: &mut PluginState) {
    let mut saved_params = std::mem::take(&mut state.params);
    let mut saved_fields = std::mem::take(&mut state.fields);
    let format = saved_fields.remove(FORMAT_FIELD);
    if format.is_none_or(|text| deserialize_field::<u32>(&text).is_err()) {
        return;
    }

    let defaults = Parameters::default();
    for (id, param, _group) in defaults.param_map() {
        // SAFETY: `param` points into `defaults`, which is alive and has not moved.
        let value = unsafe { mended(param, saved_params.remove(&id)) };
        state.params.insert(id, value);
    }
    // A field that is missing or unreadable keeps its default on the way through.
    defaults.deserialize_fields(&saved_fields);
    state.fields = defaults.serialize_fields();
}

/// The saved value held within the parameter's range, or its default if there is none of use.
///
/// # Safety
///
/// `param` must point to a live parameter at its default, which this may change.
unsafe fn mended(param: ParamPtr, saved: Option<ParamValue>) -> ParamValue {
    // SAFETY: the caller vouches for the pointer.
    unsafe {
        let (low, high) = (param.preview_plain(0.0), param.preview_plain(1.0));
        let number = match (saved, param) {
            (Some(ParamValue::F32(value)), _) if !value.is_nan() => value,
            (Some(ParamValue::I32(value)), _) => value as f32,
            (Some(ParamValue::Bool(on)), ParamPtr::BoolParam(_)) => on.into(),
            (Some(ParamValue::String(id)), ParamPtr::EnumParam(choice)) => {
                (*choice).set_from_id(&id);
                param.unmodulated_plain_value()
            }
            _ => param.default_plain_value(),
        }
        .clamp(low, high);
        match param {
            ParamPtr::FloatParam(_) => ParamValue::F32(number),
            ParamPtr::BoolParam(_) => ParamValue::Bool(number > 0.5),
            ParamPtr::IntParam(_) | ParamPtr::EnumParam(_) => {
                ParamValue::I32(number.round() as i32)
            }
        }
    }
}
