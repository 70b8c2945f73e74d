//! A block of audio from a VST3 host, and the tail.

use super::Layer;
use super::automation::{Lane, Point};
use super::notes::{WHEEL_ID, gestures};
use crate::effect::parameters::COUNT;
use crate::effect::{Settings, Transport};
use crate::instance::Player;
use crate::instance::keyboard::Gesture;
use crate::plugin::layer::buffers::{Buffers, Bus, NO_BUS};
use crate::plugin::layer::{self, guard, guard_audio, parameter};
use nice_plug::nice_error;
use vst3::ComRef;
use vst3::Steinberg::Vst::ProcessContext_::StatesAndFlags_::{
    kPlaying, kProjectTimeMusicValid, kTempoValid,
};
use vst3::Steinberg::Vst::*;
use vst3::Steinberg::*;

/// VST3 has no way to say that the tail has grown, and some hosts ask only when the plugin is inserted.
const LEAST_TAIL_SECONDS: f64 = 20.0;

impl Layer {
    /// Gives it a set-up, so that it can be activated even if the host's first one is refused.
    pub(super) fn set_up_as_usual(&self) {
        let mut setup = ProcessSetup {
            processMode: ProcessModes_::kRealtime as int32,
            symbolicSampleSize: SymbolicSampleSizes_::kSample32 as int32,
            maxSamplesPerBlock: 1024,
            sampleRate: self.shared.instance.sample_rate_hz(),
        };
        // SAFETY: the set-up outlives the call.
        unsafe { self.setupProcessing(&mut setup) };
    }
}

impl IAudioProcessorTrait for Layer {
    pass_on! {
        IAudioProcessorTrait:
        fn setBusArrangements(inputs: *mut SpeakerArrangement, input_count: int32, outputs: *mut SpeakerArrangement, output_count: int32) -> tresult | kInternalError;
        fn getBusArrangement(way: BusDirection, index: int32, speakers: *mut SpeakerArrangement) -> tresult | kInternalError;
        fn canProcessSampleSize(size: int32) -> tresult | kInternalError;
        fn getLatencySamples() -> uint32 | 0;
    }

    unsafe fn setupProcessing(&self, setup: *mut ProcessSetup) -> tresult {
        // SAFETY: the host's contract.
        guard(kInternalError, || unsafe {
            let Some(rate_hz) = setup.as_ref().map(|setup| setup.sampleRate) else {
                return kInvalidArgument;
            };
            // This is where a host takes no for an answer. The last set-up then still holds.
            if let Err(error) = self.shared.instance.expect_sample_rate(rate_hz) {
                nice_error!("Fadline cannot start: {error}");
                return kResultFalse;
            }
            self.wrapper.setupProcessing(setup)
        })
    }

    /// Unlike CLAP's start, this is where VST3 has a plugin empty its buffers.
    unsafe fn setProcessing(&self, on: TBool) -> tresult {
        guard_audio(kInternalError, || {
            self.shared.offers.set_processing(on != 0);
            if on != 0 {
                self.shared.instance.reset();
            }
            kResultOk
        })
    }

    unsafe fn process(&self, block: *mut ProcessData) -> tresult {
        // SAFETY: the host's contract.
        let played = guard_audio(None, || unsafe { self.play(block.as_ref()?) });
        played.map_or(kResultFalse, |()| kResultOk)
    }

    unsafe fn getTailSamples(&self) -> uint32 {
        guard(0, || {
            let settings = Settings::from_fn(|parameter| self.shared.offers.plain(parameter));
            let instance = &self.shared.instance;
            let least = (LEAST_TAIL_SECONDS * instance.sample_rate_hz()).ceil();
            instance.tail_frames_at(&settings).max(least as u32)
        })
    }
}

impl IProcessContextRequirementsTrait for Layer {
    pass_on! {
        IProcessContextRequirementsTrait:
        fn getProcessContextRequirements() -> uint32 | 0;
    }
}

impl Layer {
    /// Plays the block piece by piece, as its automation asks.
    ///
    /// # Safety
    ///
    /// `block` must be the host's.
    unsafe fn play(&self, block: &ProcessData) -> Option<()> {
        let instance = &self.shared.instance;
        let (values, frames) = (&*instance.values, usize::try_from(block.numSamples).ok()?);
        if frames > 0 && block.symbolicSampleSize != SymbolicSampleSizes_::kSample32 as int32 {
            return None;
        }
        let (mut lanes, mut used, mut wheel) = ([const { None }; COUNT], 0, None);
        // SAFETY: the caller vouches for all that the block points to.
        unsafe {
            let changes = ComRef::from_raw(block.inputParameterChanges);
            let count = changes.map_or(0, |changes| changes.getParameterCount());
            for queue in (0..count).filter_map(|at| ComRef::from_raw(changes?.getParameterData(at)))
            {
                if let Some(parameter) = parameter(queue.getParameterId()) {
                    self.shared.offers.withdraw(parameter);
                    lanes[parameter.index] =
                        Some(Lane::new(parameter, values, points(queue, frames)));
                    used = used.max(parameter.index + 1);
                } else if queue.getParameterId() == WHEEL_ID {
                    wheel = Some(points(queue, frames.saturating_sub(1)));
                }
            }
        }

        // Most blocks have none to look through.
        let lanes = &mut lanes[..used];
        let turn = |point: Point| (point.frame, Gesture::wheel_at(point.normalised.into()));
        let mut wheel = wheel.into_iter().flatten().map(turn).peekable();
        // SAFETY: as above.
        let mut keys = unsafe { gestures(block.inputEvents, frames) }.peekable();

        let play = |player: &mut Player| {
            self.shared.offers.begin_block();
            // SAFETY: as above.
            let mut buffers = unsafe {
                let input = bus(block.inputs, block.numInputs);
                let output = bus(block.outputs, block.numOutputs);
                let song = block.processContext.as_ref();
                let song = song.map(|song| transport(song, instance.sample_rate_hz()));
                player.follow(song.unwrap_or_default());
                Buffers::new(player, [input, output], frames)
            };
            let mut done = 0;
            while done < frames {
                let is_due = |&(frame, _): &(usize, Gesture)| frame <= done;
                while let Some((_, gesture)) =
                    keys.next_if(is_due).or_else(|| wheel.next_if(is_due))
                {
                    player.take(gesture);
                }
                let next = keys.peek().into_iter().chain(wheel.peek());
                let next_note = next.fold(frames, |first, &(frame, _)| first.min(frame));
                let due = lanes
                    .iter_mut()
                    .flatten()
                    .map(|lane| lane.reach(done, values));
                let piece = done..due.fold(next_note, usize::min);
                lanes
                    .iter()
                    .flatten()
                    .for_each(|lane| lane.set_for(&piece, values));
                done = piece.end;
                buffers.play(player, piece);
            }
            let silent = if player.is_resting() {
                buffers.silent_channels()
            } else {
                0
            };
            // SAFETY: as above.
            if let Some(output) = unsafe { block.outputs.as_mut() }.filter(|_| block.numOutputs > 0)
            {
                output.silenceFlags = silent;
            }
        };
        // A block with no audio only hands values over. Its buses may be stale, or the plugin inactive.
        let played = if frames == 0 {
            for (_, gesture) in keys.chain(wheel) {
                instance.with_player(|player| player.take(gesture));
            }
            Some(())
        } else {
            instance.with_player(play)
        };
        lanes
            .iter_mut()
            .flatten()
            .for_each(|lane| _ = lane.reach(frames, values));
        played
    }
}

/// The points of a queue that are of use, held within the block.
fn points(queue: ComRef<'_, IParamValueQueue>, frames: usize) -> impl Iterator<Item = Point> {
    // SAFETY: the queue is the host's, and lasts as long as its reference.
    (0..unsafe { queue.getPointCount() }).filter_map(move |index| {
        let (mut frame, mut value) = (0, 0.0);
        // SAFETY: as above.
        let result = unsafe { queue.getPoint(index, &mut frame, &mut value) };
        (result == kResultOk && value.is_finite()).then(|| Point {
            frame: (frame.max(0) as usize).min(frames),
            normalised: value.clamp(0.0, 1.0) as f32,
        })
    })
}

/// The first of `count` buses.
///
/// # Safety
///
/// `buses` must be null or the host's, with 32-bit samples.
unsafe fn bus(buses: *const AudioBusBuffers, count: int32) -> Bus {
    if count <= 0 || buses.is_null() {
        return NO_BUS;
    }
    // SAFETY: the caller vouches for it.
    unsafe {
        Bus {
            channels: (*buses).__field0.channelBuffers32,
            count: (*buses).numChannels.max(0) as usize,
            silent: (*buses).silenceFlags,
        }
    }
}

fn transport(song: &ProcessContext, sample_rate_hz: f64) -> Transport {
    let has = |flag: u32| song.state & flag != 0;
    layer::song(
        has(kPlaying as u32),
        has(kTempoValid as u32).then_some(song.tempo),
        has(kProjectTimeMusicValid as u32).then_some(song.projectTimeMusic),
        Some(song.projectTimeSamples as f64 / sample_rate_hz),
    )
}
