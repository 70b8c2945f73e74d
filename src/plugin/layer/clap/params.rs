//! Parameter values to and from a CLAP host. CLAP carries a number as 0 to 1, and a choice or a
//! switch as its plain value.

use super::{Layer, with_layer};
use crate::bridge::Edit;
use crate::effect::parameters::ALL;
use crate::effect::{Kind, Parameter};
use crate::plugin::layer::{HOST_IDS, guard_audio, parameter};
use clap_sys::events::*;
use clap_sys::ext::params::{CLAP_PARAM_IS_ENUM, clap_param_info, clap_plugin_params};
use clap_sys::plugin::clap_plugin;
use std::ptr;

/// nice-plug keeps the count and the text.
pub(super) fn mended(theirs: clap_plugin_params) -> clap_plugin_params {
    clap_plugin_params {
        get_info: Some(get_info),
        get_value: Some(get_value),
        flush: Some(flush),
        ..theirs
    }
}

/// The value that CLAP carries for a normalised one of 1.
fn top(parameter: &Parameter) -> f32 {
    match parameter.is_number() {
        true => 1.0,
        false => parameter.range().high,
    }
}

fn carried(parameter: &Parameter, normalised: f32) -> f64 {
    match parameter.is_number() {
        true => normalised.into(),
        false => parameter.plain(normalised).into(),
    }
}

unsafe extern "C" fn get_info(
    plugin: *const clap_plugin,
    index: u32,
    info: *mut clap_param_info,
) -> bool {
    // SAFETY: the host's contract.
    unsafe {
        with_layer(plugin, false, |layer| {
            // nice-plug would panic at one past the end.
            let parameter = ALL.get(index as usize)?;
            let described = layer.their_params.get_info?(plugin, index, info);
            if described && matches!(parameter.kind, Kind::Choice { .. }) {
                (*info).flags |= CLAP_PARAM_IS_ENUM;
            }
            Some(described)
        })
    }
}

unsafe extern "C" fn get_value(plugin: *const clap_plugin, id: u32, value: *mut f64) -> bool {
    // SAFETY: the host's contract.
    unsafe {
        with_layer(plugin, false, |layer| {
            let parameter = parameter(id)?;
            *value.as_mut()? = carried(parameter, layer.instance.values.normalised(parameter));
            Some(true)
        })
    }
}

unsafe extern "C" fn flush(
    plugin: *const clap_plugin,
    input: *const clap_input_events,
    output: *const clap_output_events,
) {
    // SAFETY: the host's contract.
    guard_audio((), || unsafe {
        with_layer(plugin, (), |layer| {
            layer.deliver_edits(output);
            events(input).for_each(|event| layer.take_value(event));
            layer.tell_of_tail(0, false);
            // A glide starts when the value changes, and not with the next sound.
            layer.wake();
            Some(())
        });
    });
}

/// An event of the host's, whose header says what it is.
#[derive(Clone, Copy)]
pub(super) struct Event(*const clap_event_header);

impl Event {
    fn header(&self) -> &clap_event_header {
        // SAFETY: `events` gives none that is null or outlasts its call.
        unsafe { &*self.0 }
    }

    pub fn frame(self) -> usize {
        self.header().time as usize
    }

    /// # Safety
    ///
    /// `T` must be the type of the core events of this `kind`.
    pub unsafe fn read<T: Copy>(self, kind: u16) -> Option<T> {
        let header = self.header();
        let fits = (header.space_id, header.type_) == (CLAP_CORE_EVENT_SPACE_ID, kind)
            && header.size as usize >= size_of::<T>();
        // SAFETY: it has that type and size.
        fits.then(|| unsafe { self.0.cast::<T>().read_unaligned() })
    }
}

/// # Safety
///
/// `list` must be null or the host's, and the events must be used within the present call.
pub(super) unsafe fn events(list: *const clap_input_events) -> impl Iterator<Item = Event> {
    // SAFETY: the caller vouches for the list.
    unsafe {
        let functions = list.as_ref().and_then(|list| list.size.zip(list.get));
        (functions.into_iter())
            .flat_map(move |(size, get)| (0..size(list)).map(move |index| get(list, index)))
            .filter(|event| !event.is_null())
            .map(Event)
    }
}

impl Layer {
    /// Takes the event if it sets or modulates a value.
    pub(super) fn take_value(&self, event: Event) {
        let values = &self.instance.values;
        // SAFETY: each kind goes with its type.
        let (set, modulate) = unsafe {
            (
                event.read::<clap_event_param_value>(CLAP_EVENT_PARAM_VALUE),
                event.read::<clap_event_param_mod>(CLAP_EVENT_PARAM_MOD),
            )
        };
        if let Some(set) = set
            && let Some(parameter) = parameter(set.param_id)
        {
            values.set(parameter, set.value as f32 / top(parameter));
        } else if let Some(modulate) = modulate
            && let Some(parameter) = parameter(modulate.param_id)
        {
            values.modulate(parameter, modulate.amount as f32 / top(parameter));
        }
    }

    /// Hands over what the editor has done.
    ///
    /// # Safety
    ///
    /// `list` must be null or the host's.
    pub(super) unsafe fn deliver_edits(&self, list: *const clap_output_events) {
        // SAFETY: the caller vouches for the list.
        let Some(push) = unsafe { list.as_ref() }.and_then(|list| list.try_push) else {
            return;
        };
        self.instance.values.deliver(|parameter, edit| {
            let param_id = HOST_IDS[parameter.index];
            let header = |type_: u16, size: usize| clap_event_header {
                size: size as u32,
                time: 0,
                space_id: CLAP_CORE_EVENT_SPACE_ID,
                type_,
                flags: CLAP_EVENT_IS_LIVE,
            };
            let gesture = |type_: u16| {
                let header = header(type_, size_of::<clap_event_param_gesture>());
                let event = clap_event_param_gesture { header, param_id };
                // SAFETY: the event is what its header says.
                unsafe { push(list, ptr::from_ref(&event).cast()) }
            };
            match edit {
                Edit::Begin => gesture(CLAP_EVENT_PARAM_GESTURE_BEGIN),
                Edit::End => {
                    // On a sleeping track no audio passes that would end the wait.
                    self.tail_notice.hurry();
                    gesture(CLAP_EVENT_PARAM_GESTURE_END)
                }
                Edit::Value(normalised) => {
                    let event = clap_event_param_value {
                        header: header(CLAP_EVENT_PARAM_VALUE, size_of::<clap_event_param_value>()),
                        param_id,
                        cookie: ptr::null_mut(),
                        note_id: -1,
                        port_index: -1,
                        channel: -1,
                        key: -1,
                        value: carried(parameter, normalised),
                    };
                    // SAFETY: the event is what its header says.
                    unsafe { push(list, ptr::from_ref(&event).cast()) }
                }
            }
        });
    }
}
