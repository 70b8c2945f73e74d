//! The last stage: width, polarity, mix, output gain and bypass.

use super::channel::Channel;
use super::controls::Controls;
use crate::line::block::{padded, within};

/// Scales the side signal of a wet stereo pair.
#[inline(always)]
pub(super) fn widen(controls: &Controls, left: &mut Channel, right: &mut Channel, len: usize) {
    if controls.width.is_steady_at(1.0) {
        return;
    }
    for n in 0..padded(len) {
        let more_side = 0.5 * (left.wet[n] - right.wet[n]) * (controls.width.values[n] - 1.0);
        left.wet[n] += more_side;
        right.wet[n] -= more_side;
    }
}

/// Writes a channel's output. A gain of zero or one is exact, so that where only the input is
/// heard it passes bit for bit.
#[inline(always)]
pub(super) fn mix(controls: &Controls, channel: &Channel, out: &mut [f32]) {
    let len = out.len().min(channel.input.len());
    for (n, out) in out[..len].iter_mut().enumerate() {
        let difference = controls.difference.values[n];
        let dry_gain = controls.dry.values[n] * (1.0 - difference);
        let wet_gain = controls.wet.values[n] * (1.0 - difference) + difference;
        let polarity = 1.0 - 2.0 * controls.invert.values[n];
        let mixed = channel.dry[n] * dry_gain + channel.wet[n] * (wet_gain * polarity);
        let bypass = controls.bypass.values[n];
        let heard =
            mixed * (controls.output.values[n] * (1.0 - bypass)) + channel.input[n] * bypass;
        *out = within(heard, f32::MIN_POSITIVE, f32::MAX);
    }
}
