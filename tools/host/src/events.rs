//! What passes between host and plugin beside the audio.

use super::contract::{Parameter, Values};
use clack_host::events::event_types::{
    ParamModEvent, ParamValueEvent, TransportEvent, TransportFlags,
};
use clack_host::events::spaces::CoreEventSpace;
use clack_host::prelude::*;
use clack_host::utils::{BeatTime, FixedPoint};
use fadline::effect::Settings;

/// Something that the host does to a parameter. An unknown id or choice panics.
#[derive(Clone, Copy, Debug)]
pub struct Change {
    clap_id: ClapId,
    clap_value: f64,
    is_modulation: bool,
}

impl Change {
    /// Sets a plain value: a number in its unit, a choice's place in its list, or 0 or 1.
    pub fn set(id: &str, plain: f64) -> Self {
        Self::raw(id, Parameter::by_id(id).to_clap(plain))
    }

    /// Picks a choice by the name that a host shows.
    pub fn choose(id: &str, name: &str) -> Self {
        let place = match Parameter::by_id(id).values {
            Values::Choice(names) => names.iter().position(|known| *known == name),
            _ => None,
        };
        let place = place.unwrap_or_else(|| panic!("{id} has no choice {name:?}"));
        Self::raw(id, place as f64)
    }

    /// Sets a value as CLAP carries it, in range or not.
    pub fn raw(id: &str, clap_value: f64) -> Self {
        Self {
            clap_id: Parameter::by_id(id).clap_id(),
            clap_value,
            is_modulation: false,
        }
    }

    /// Offsets the value as CLAP carries it, and leaves the user's setting alone.
    pub fn modulate(id: &str, amount: f64) -> Self {
        Self {
            is_modulation: true,
            ..Self::raw(id, amount)
        }
    }

    /// Sets every parameter.
    pub fn all(settings: &Settings) -> impl Iterator<Item = Self> + use<> {
        (settings.values()).map(|(id, plain)| Self::set(id, plain.into()))
    }

    pub(super) fn push_to(self, events: &mut EventBuffer, frame: usize) {
        let (time, id, everywhere) = (frame as u32, self.clap_id, Pckn::match_all());
        if self.is_modulation {
            events.push(&ParamModEvent::new(time, id, everywhere, self.clap_value));
        } else {
            events.push(&ParamValueEvent::new(time, id, everywhere, self.clap_value));
        }
    }
}

/// Something that the plugin's editor did to the parameter with this id.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Edit {
    /// A gesture began.
    Begin(&'static str),
    /// The parameter took this plain value.
    Value(&'static str, f64),
    /// The gesture ended.
    End(&'static str),
}

impl Edit {
    /// Empties `events`, and returns the edits among them.
    pub(super) fn drain(events: &mut EventBuffer) -> Vec<Self> {
        let edits = events.iter().filter_map(Self::read).collect();
        events.clear();
        edits
    }

    fn read(event: &UnknownEvent) -> Option<Self> {
        let find = |clap_id: Option<ClapId>| Parameter::by_clap_id(clap_id?);
        match event.as_core_event()? {
            CoreEventSpace::ParamGestureBegin(begin) => {
                Some(Self::Begin(find(begin.param_id())?.id))
            }
            CoreEventSpace::ParamGestureEnd(end) => Some(Self::End(find(end.param_id())?.id)),
            CoreEventSpace::ParamValue(set) => {
                let parameter = find(set.param_id())?;
                Some(Self::Value(parameter.id, parameter.to_plain(set.value())))
            }
            _ => None,
        }
    }
}

/// The host's timeline. A host may know its tempo, its position, both or neither.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Transport {
    pub tempo_bpm: Option<f64>,
    /// The position in quarter notes, which moves on with each block while playing.
    pub position_beats: Option<f64>,
    pub playing: bool,
}

impl Transport {
    /// A song that plays on from `position_beats`.
    pub fn playing(tempo_bpm: f64, position_beats: f64) -> Self {
        Self {
            tempo_bpm: Some(tempo_bpm),
            position_beats: Some(position_beats),
            playing: true,
        }
    }

    pub(super) fn advance(&mut self, seconds: f64) {
        if let (true, Some(tempo_bpm), Some(beats)) =
            (self.playing, self.tempo_bpm, &mut self.position_beats)
        {
            *beats += seconds * tempo_bpm / 60.0;
        }
    }

    pub(super) fn to_event(self) -> TransportEvent {
        let mut flags = TransportFlags::empty();
        flags.set(TransportFlags::HAS_TEMPO, self.tempo_bpm.is_some());
        flags.set(
            TransportFlags::HAS_BEATS_TIMELINE,
            self.position_beats.is_some(),
        );
        flags.set(TransportFlags::IS_PLAYING, self.playing);
        let zero = FixedPoint::from_int(0);
        TransportEvent {
            header: EventHeader::default(),
            flags,
            song_pos_beats: BeatTime::from_float(self.position_beats.unwrap_or(0.0)),
            song_pos_seconds: zero,
            tempo: self.tempo_bpm.unwrap_or(0.0),
            tempo_inc: 0.0,
            loop_start_beats: zero,
            loop_end_beats: zero,
            loop_start_seconds: zero,
            loop_end_seconds: zero,
            bar_start: zero,
            bar_number: 0,
            time_signature_numerator: 4,
            time_signature_denominator: 4,
        }
    }
}
