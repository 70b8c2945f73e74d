//! What a knob moves: its own parameter, or while that is synced, the note length.

use super::Surface;
use super::buttons::chosen;
use crate::bridge::sync::Synced;
use crate::effect::Parameter;

pub enum Travel {
    Smooth(&'static Parameter),
    /// With the choices in the knob's order.
    Notes(Synced, Vec<usize>),
}

impl Travel {
    pub fn of(param: &'static Parameter, surface: &Surface) -> Self {
        match Synced::of(param).filter(|synced| chosen(surface, synced.choice()) != 0) {
            Some(synced) => Self::Notes(synced, synced.order()),
            None => Self::Smooth(param),
        }
    }

    /// Where the knob points, from 0 to 1.
    pub fn position(&self, surface: &Surface) -> f32 {
        match self {
            Self::Smooth(param) => surface.edits.shown(param),
            Self::Notes(synced, order) => {
                let choice = chosen(surface, synced.choice());
                let rank = order.iter().position(|&each| each == choice);
                rank.unwrap_or(0) as f32 / (order.len() - 1) as f32
            }
        }
    }

    /// The parameter to edit and its normalised value, for a position from 0 to 1.
    pub fn at(&self, position: f32) -> (&'static Parameter, f32) {
        match self {
            Self::Smooth(param) => (param, position),
            Self::Notes(synced, order) => {
                let rank = (position.clamp(0.0, 1.0) * (order.len() - 1) as f32).round();
                (
                    synced.choice(),
                    synced.choice().normalise(order[rank as usize] as f32),
                )
            }
        }
    }

    /// Moves by so many notches of the wheel or presses of a key. Each is a note length, or else
    /// `size` of the range.
    pub fn step(&self, surface: &mut Surface, notches: f32, size: f32) {
        let way = match self {
            Self::Smooth(_) => notches * size,
            Self::Notes(_, order) => {
                let notches = surface.interaction.spare_notches + notches;
                surface.interaction.spare_notches = notches - notches.round();
                notches.round() / (order.len() - 1) as f32
            }
        };
        if way != 0.0 {
            let (param, normalised) = self.at(self.position(surface) + way);
            surface.edits.nudge(param, normalised);
        }
    }

    pub fn reset(&self, surface: &mut Surface) {
        surface.edits.set(&[match self {
            Self::Smooth(param) => (*param, param.default),
            Self::Notes(synced, _) => (synced.choice(), synced.usual() as f32),
        }]);
    }
}
