//! The switch of the phrase that the standalone app plays when it has no input.

use super::layout;
use super::widgets::Surface;
use super::widgets::buttons::Button;
use crate::bridge::Values;
use std::sync::atomic::Ordering::Relaxed;

pub fn show(surface: &mut Surface, values: &Values) {
    let hint =
        "Plays a plucked phrase in a loop as the input. The space bar stops and starts it too.";
    if let Some(switch) = values.phrase.get()
        && (Button::new("Phrase", hint).lit(switch.load(Relaxed))).show(surface, layout::PHRASE)
    {
        switch.fetch_not(Relaxed);
    }
}
