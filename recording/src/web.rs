//! The page's way in. It runs in a worker, so a decoder that fails takes nothing else with it.

use crate::{Container, Source, Undecodable};
use std::io::Cursor;
use wasm_bindgen::prelude::*;

/// Why a file was not read.
#[wasm_bindgen(getter_with_clone)]
pub struct Refusal {
    /// A clause for the user.
    pub cause: String,
    /// Whether another decoder might do better.
    pub may_be_sound: bool,
}

#[wasm_bindgen]
pub struct Decoder {
    container: Container,
    source: Source,
}

fn refusal(error: anyhow::Error, container: Option<&Container>) -> Refusal {
    let (cause, may_be_sound) = match (error.downcast::<Undecodable>(), container) {
        (Ok(_), Some(it)) if it.is_known() && !it.may_hold_audio() => {
            (format!("{}, not audio", it.describe()), false)
        }
        (Ok(_), Some(it)) if !it.is_known() => (it.describe(), true),
        (Ok(reason), Some(it)) => (format!("{}, and {reason}", it.describe()), true),
        (Ok(reason), None) => (reason.to_string(), true),
        (Err(error), _) => (format!("{error:#}"), false),
    };
    Refusal {
        cause,
        may_be_sound,
    }
}

#[wasm_bindgen]
impl Decoder {
    #[wasm_bindgen(constructor)]
    pub fn new(file: Vec<u8>) -> Result<Self, Refusal> {
        let container = Container::of(Cursor::new(file), false).map_err(|it| refusal(it, None))?;
        let source = (container.decode()).map_err(|it| refusal(it, Some(&container)))?;
        Ok(Self { container, source })
    }

    pub fn sample_rate_hz(&self) -> u32 {
        self.source.sample_rate_hz
    }

    /// The next frames, each left and then right. A mono file gives its one channel twice.
    pub fn next_frames(&mut self) -> Result<Option<Vec<f32>>, Refusal> {
        let piece = self.source.pieces.next().transpose();
        let piece = piece.map_err(|it| refusal(it, Some(&self.container)))?;
        Ok(piece.map(|channels| {
            let frames = channels[0].iter().zip(&channels[channels.len() - 1]);
            frames.flat_map(|(&left, &right)| [left, right]).collect()
        }))
    }
}
