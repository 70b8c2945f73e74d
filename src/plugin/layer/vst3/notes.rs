//! The keyboard under VST3. The pitch wheel is no event there, but a parameter that the host is told
//! to send it to. That is hidden, and no project saves it.

use super::Layer;
use crate::instance::keyboard::{Address, Gesture};
use vst3::ComRef;
use vst3::Steinberg::Vst::ControllerNumbers_::kPitchBend;
use vst3::Steinberg::Vst::Event_::EventTypes_::*;
use vst3::Steinberg::Vst::NoteExpressionTypeIDs_::kTuningTypeID;
use vst3::Steinberg::Vst::*;
use vst3::Steinberg::*;

/// No parameter's id hashes to it.
pub(super) const WHEEL_ID: ParamID = 1;
pub(super) const WHEEL_CENTRE: f64 = 0.5;

impl IMidiMappingTrait for Layer {
    unsafe fn getMidiControllerAssignment(
        &self,
        bus: int32,
        _channel: int16,
        controller: CtrlNumber,
        id: *mut ParamID,
    ) -> tresult {
        // SAFETY: the host's contract.
        match unsafe { id.as_mut() } {
            Some(id) if bus == 0 && controller == kPitchBend as CtrlNumber => {
                *id = WHEEL_ID;
                kResultOk
            }
            _ => kResultFalse,
        }
    }
}

pub(super) fn text(text: &str) -> String128 {
    let mut units = text.encode_utf16();
    [(); 128].map(|()| units.next().unwrap_or(0) as TChar)
}

pub(super) fn describe_wheel() -> ParameterInfo {
    ParameterInfo {
        id: WHEEL_ID,
        title: text("Pitch Wheel"),
        shortTitle: text("Wheel"),
        units: text(""),
        stepCount: 0,
        defaultNormalizedValue: WHEEL_CENTRE,
        unitId: kRootUnitId,
        flags: ParameterInfo_::ParameterFlags_::kIsHidden as int32,
    }
}

/// What is played on the keys, each with its frame held within the block.
///
/// # Safety
///
/// `list` must be null or the host's, and the result must be used within the present call.
pub(super) unsafe fn gestures(
    list: *mut IEventList,
    frames: usize,
) -> impl Iterator<Item = (usize, Gesture)> {
    // SAFETY: the caller vouches for the list. An event is plain numbers, and its type says which.
    unsafe {
        let list = ComRef::from_raw(list);
        (0..list.map_or(0, |list| list.getEventCount())).filter_map(move |index| {
            let mut event: Event = std::mem::zeroed();
            (list?.getEvent(index, &mut event) == kResultOk).then_some(())?;
            let (is, data) = (|kind| event.r#type == kind as u16, event.__field0);
            let gesture = if is(kNoteOnEvent) {
                let NoteOnEvent {
                    channel,
                    pitch,
                    noteId: id,
                    tuning,
                    velocity,
                    ..
                } = data.noteOn;
                let address = Address::new(channel.into(), pitch.into());
                match velocity > 0.0 {
                    true => Gesture::Down(Address { id, ..address }, f64::from(tuning) / 100.0),
                    false => Gesture::Up(address),
                }
            } else if is(kNoteOffEvent) {
                Gesture::Up(Address::new(
                    data.noteOff.channel.into(),
                    data.noteOff.pitch.into(),
                ))
            } else if is(kNoteExpressionValueEvent)
                && data.noteExpressionValue.typeId == kTuningTypeID as u32
            {
                let NoteExpressionValueEvent {
                    noteId: id, value, ..
                } = data.noteExpressionValue;
                Gesture::Tune(Address { id, ..Address::ALL }, 240.0 * (value - 0.5))
            } else if is(kLegacyMIDICCOutEvent) && data.midiCCOut.controlNumber < 128 {
                // The only way for All Notes Off to come, short of a parameter of its own.
                Gesture::of_midi([0xb0, data.midiCCOut.controlNumber, 0])?
            } else {
                return None;
            };
            Some((
                (event.sampleOffset.max(0) as usize).min(frames.saturating_sub(1)),
                gesture,
            ))
        })
    }
}
