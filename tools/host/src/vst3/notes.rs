//! The notes of one block.

use std::mem;
use vst3::Class;
use vst3::Steinberg::Vst::Event_::EventTypes_::{kNoteOffEvent, kNoteOnEvent};
use vst3::Steinberg::Vst::*;
use vst3::Steinberg::*;

/// Each is a frame, a key, and whether that goes down.
pub struct Notes(pub Vec<(usize, u8, bool)>);

impl Class for Notes {
    type Interfaces = (IEventList,);
}

impl IEventListTrait for Notes {
    unsafe fn getEventCount(&self) -> int32 {
        self.0.len() as int32
    }

    unsafe fn getEvent(&self, index: int32, place: *mut Event) -> tresult {
        let Some(&(frame, key, is_on)) = self.0.get(index as usize) else {
            return kInvalidArgument;
        };
        // SAFETY: an event is plain numbers, and the pointer is the plugin's.
        unsafe {
            let mut event: Event = mem::zeroed();
            event.sampleOffset = frame as int32;
            if is_on {
                event.r#type = kNoteOnEvent as u16;
                (event.__field0.noteOn.pitch, event.__field0.noteOn.velocity) = (key.into(), 0.8);
            } else {
                event.r#type = kNoteOffEvent as u16;
                (
                    event.__field0.noteOff.pitch,
                    event.__field0.noteOff.velocity,
                ) = (key.into(), 0.5);
            }
            place.write(event);
        }
        kResultOk
    }

    unsafe fn addEvent(&self, _event: *mut Event) -> tresult {
        kResultFalse
    }
}
