//! Saved state in memory.

use std::cell::RefCell;
use std::ffi::c_void;
use std::io::{self, Cursor, Read, Seek, SeekFrom, Write};
use std::slice;
use vst3::Steinberg::IBStream_::IStreamSeekMode_::{kIBSeekCur, kIBSeekSet};
use vst3::Steinberg::*;
use vst3::{Class, ComWrapper};

pub struct Stream(RefCell<Cursor<Vec<u8>>>);

impl Class for Stream {
    type Interfaces = (IBStream,);
}

impl Stream {
    pub fn of(bytes: &[u8]) -> ComWrapper<Self> {
        ComWrapper::new(Self(Cursor::new(bytes.into()).into()))
    }

    pub fn bytes(&self) -> Vec<u8> {
        self.0.borrow().get_ref().clone()
    }
}

/// # Safety
///
/// `place` must be null or writable.
unsafe fn report<T>(outcome: io::Result<T>, place: *mut T) -> tresult {
    outcome.map_or(kResultFalse, |value| {
        // SAFETY: the caller vouches for it.
        if let Some(place) = unsafe { place.as_mut() } {
            *place = value;
        }
        kResultOk
    })
}

impl IBStreamTrait for Stream {
    unsafe fn read(&self, buffer: *mut c_void, len: int32, count: *mut int32) -> tresult {
        let mut bytes = vec![0; len as usize];
        let read = self.0.borrow_mut().read(&mut bytes).unwrap_or(0);
        // SAFETY: the plugin's buffer is that long.
        unsafe {
            buffer.cast::<u8>().copy_from(bytes.as_ptr(), read);
            report(Ok(read as int32), count)
        }
    }

    unsafe fn write(&self, buffer: *mut c_void, len: int32, count: *mut int32) -> tresult {
        // SAFETY: the plugin's buffer is that long.
        unsafe {
            let bytes = slice::from_raw_parts(buffer.cast(), len as usize);
            report(self.0.borrow_mut().write(bytes).map(|n| n as int32), count)
        }
    }

    unsafe fn seek(&self, offset: int64, mode: int32, place: *mut int64) -> tresult {
        let from = match mode {
            _ if mode == kIBSeekSet as int32 => SeekFrom::Start(offset as u64),
            _ if mode == kIBSeekCur as int32 => SeekFrom::Current(offset),
            _ => SeekFrom::End(offset),
        };
        // SAFETY: the pointer is the plugin's.
        unsafe { report(self.0.borrow_mut().seek(from).map(|at| at as int64), place) }
    }

    unsafe fn tell(&self, place: *mut int64) -> tresult {
        // SAFETY: the pointer is the plugin's.
        unsafe { self.seek(0, kIBSeekCur as int32, place) }
    }
}
