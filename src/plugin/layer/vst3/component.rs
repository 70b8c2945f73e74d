//! Buses and activation, which nice-plug answers, and saved state: under VST3 the bare JSON.

use super::Layer;
use crate::plugin::layer::{guard, load_state};
use crate::plugin::state;
use std::io::{self, Read, Write};
use std::sync::atomic::Ordering;
use vst3::ComRef;
use vst3::Steinberg::Vst::*;
use vst3::Steinberg::*;

const ARDOURS: [&str; 3] = ["Ardour", "Mixbus", "LiveTrax"];

impl IPluginBaseTrait for Layer {
    unsafe fn initialize(&self, context: *mut FUnknown) -> tresult {
        // SAFETY: the host's contract.
        guard(kInternalError, || unsafe {
            let mut name = [0; 128];
            if let Some(host) =
                ComRef::from_raw(context).and_then(|it| it.cast::<IHostApplication>())
            {
                host.getName(&mut name);
            }
            let name = String::from_utf16_lossy(&name.map(|unit| unit as u16));
            let is_ardour = ARDOURS.iter().any(|known| name.contains(known));
            self.shared.is_in_ardour.store(is_ardour, Ordering::Relaxed);
            self.wrapper.initialize(context)
        })
    }

    unsafe fn terminate(&self) -> tresult {
        guard((), || self.shared.set_handler(None));
        kResultOk
    }
}

impl IComponentTrait for Layer {
    pass_on! {
        IComponentTrait:
        fn getControllerClassId(id: *mut TUID) -> tresult | kInternalError;
        fn setIoMode(mode: IoMode) -> tresult | kInternalError;
        fn getBusCount(media: MediaType, way: BusDirection) -> int32 | 0;
        fn getBusInfo(media: MediaType, way: BusDirection, index: int32, info: *mut BusInfo) -> tresult | kInternalError;
        fn getRoutingInfo(from: *mut RoutingInfo, to: *mut RoutingInfo) -> tresult | kInternalError;
        fn activateBus(media: MediaType, way: BusDirection, index: int32, on: TBool) -> tresult | kInternalError;
    }

    unsafe fn setActive(&self, on: TBool) -> tresult {
        guard(kInternalError, || {
            // Not every host stops processing first.
            self.shared.offers.set_processing(false);
            // SAFETY: the host's contract.
            unsafe { self.wrapper.setActive(on) }
        })
    }

    unsafe fn setState(&self, stream: *mut IBStream) -> tresult {
        // SAFETY: the host's contract.
        let loaded = guard(None, || unsafe {
            let mut json = Vec::new();
            let stream = Stream(ComRef::from_raw(stream)?);
            stream.take(state::MOST_BYTES).read_to_end(&mut json).ok()?;
            load_state(&self.shared.instance, &json).then_some(())?;
            self.shared.offers.withdraw_all();
            // Ardour reads the values again by itself. Version 7.3 holds a lock meanwhile, and hangs
            // if it is told to.
            if let Some(handler) = self.shared.handler()
                && !self.shared.is_in_ardour.load(Ordering::Relaxed)
            {
                handler.restartComponent(RestartFlags_::kParamValuesChanged as int32);
            }
            Some(kResultOk)
        });
        loaded.unwrap_or(kResultFalse)
    }

    unsafe fn getState(&self, stream: *mut IBStream) -> tresult {
        let saved = guard(None, || {
            let (values, offers) = (&self.shared.instance.values, &self.shared.offers);
            let json = state::save(values, |parameter| offers.plain(parameter)).ok()?;
            // SAFETY: the host's contract.
            Stream(unsafe { ComRef::from_raw(stream) }?)
                .write_all(&json)
                .ok()
        });
        saved.map_or(kResultFalse, |()| kResultOk)
    }
}

/// One of the host's streams. Hosts differ on the result of a short read, so only counts are heeded.
struct Stream<'a>(ComRef<'a, IBStream>);

impl Read for Stream<'_> {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        let (len, mut count) = (bytes.len().min(4096) as int32, 0);
        // SAFETY: the buffer is that long.
        unsafe { self.0.read(bytes.as_mut_ptr().cast(), len, &mut count) };
        Ok(count.clamp(0, len) as usize)
    }
}

impl Write for Stream<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        // A host that succeeds and leaves the count alone has taken everything.
        let len = bytes.len() as int32;
        let mut count = len;
        // SAFETY: the buffer is that long, and the host only reads it.
        match unsafe {
            self.0
                .write(bytes.as_ptr().cast_mut().cast(), len, &mut count)
        } {
            result if result == kResultOk => Ok(count.clamp(0, len) as usize),
            _ => Err(io::ErrorKind::Other.into()),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
