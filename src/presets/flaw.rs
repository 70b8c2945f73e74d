//! Why some text is not a preset that can be loaded. Each message goes on from "Cannot load it:".

use super::format::listed;
use crate::bridge::sync::Synced;
use crate::effect::{Kind, Parameter};
use std::fmt;

#[derive(Debug)]
pub enum Flaw {
    Empty,
    TooLarge,
    CutOff,
    /// A line's number, and what is wrong there.
    Syntax(usize, String),
    /// A kind of file that people take for a preset, and what to do with it.
    Other(&'static str),
    Foreign,
    NoFormat,
    Newer(f64),
    Value(&'static Parameter, String),
    Twice(&'static Parameter),
    NoKnownId(Vec<String>),
}

impl fmt::Display for Flaw {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Empty => write!(f, "it is empty"),
            Self::TooLarge => write!(f, "it is over 1 MB, which no preset is"),
            Self::CutOff => write!(f, "it is cut off"),
            Self::Syntax(line, cause) => write!(f, "line {line} {cause}"),
            Self::Other(kind) => write!(f, "it is {kind}"),
            Self::Foreign => write!(f, "it is not a Fadline preset"),
            Self::NoFormat => write!(f, "it is not a Fadline preset, or lacks \"format\": 1"),
            Self::Newer(format) => write!(f, "it is in format {format}, from a newer Fadline"),
            Self::Twice(parameter) => write!(f, "it gives {} two values", parameter.name),
            Self::NoKnownId(ids) => write!(f, "Fadline knows none of its ids: {}", listed(ids)),
            Self::Value(parameter, text) => {
                write!(
                    f,
                    "{text} is not a value for {}, which takes ",
                    parameter.name
                )?;
                match parameter.kind {
                    Kind::Number { .. } => {
                        write!(f, "a number in {}", parameter.unit_label().trim())
                    }
                    Kind::Choice { names, .. } => write!(f, "{}", names.join(", ")),
                    Kind::Switch => write!(f, "true or false"),
                }?;
                match Synced::of(parameter).map(|synced| synced.choice().kind) {
                    Some(Kind::Choice {
                        names: [_, first, .., last],
                        ..
                    }) => {
                        write!(
                            f,
                            " or a note length from {first} to {last}, straight, dotted or triplet"
                        )
                    }
                    _ => Ok(()),
                }
            }
        }
    }
}
