//! A host's audio buffers, made safe to play in place.

use crate::instance::Player;
use std::ops::Range;
use std::{ptr, slice};

/// One bus as both formats give it.
#[derive(Clone, Copy)]
pub struct Bus {
    pub channels: *mut *mut f32,
    pub count: usize,
    /// A bit for each input that the host calls silent. Its buffer need not hold zeros.
    pub silent: u64,
}

pub const NO_BUS: Bus = Bus {
    channels: ptr::null_mut(),
    count: 0,
    silent: 0,
};

/// The output channels of one block.
pub struct Buffers<'a> {
    channels: [&'a mut [f32]; 2],
    count: usize,
}

impl Buffers<'_> {
    /// Copies the input to the output. Hosts may give the same buffer for both, leave an input out,
    /// or give no outputs at all when they only have values to hand over.
    ///
    /// # Safety
    ///
    /// Each channel must be null or hold `frames` samples, until the result is dropped.
    pub unsafe fn new(player: &Player, [input, output]: [Bus; 2], frames: usize) -> Self {
        let listed = |bus: Bus, most: usize| {
            [0, 1].map(
                |index| match !bus.channels.is_null() && index < bus.count.min(most) {
                    // SAFETY: the list is that long.
                    true => unsafe { bus.channels.add(index).read() },
                    false => ptr::null_mut(),
                },
            )
        };
        let [most_inputs, most_outputs] = player.channels();
        let (inputs, outputs) = (listed(input, most_inputs), listed(output, most_outputs));
        let inputs = [0, 1].map(|index| match input.silent >> index & 1 {
            0 => inputs[index],
            _ => ptr::null_mut(),
        });
        let count = match outputs {
            [left, _] if left.is_null() => 0,
            [left, right] if right.is_null() || right == left => 1,
            _ => 2,
        };
        // SAFETY: each pointer that is used holds `frames` samples, and the outputs are distinct.
        let channels = unsafe {
            let crossed = count == 2 && inputs[1] == outputs[0];
            if crossed && inputs[0] == outputs[1] {
                ptr::swap_nonoverlapping(outputs[0], outputs[1], frames);
            } else {
                // An input must be read before an output that shares its buffer is written.
                let order = if crossed { [1, 0] } else { [0, 1] };
                for index in order.into_iter().filter(|&index| index < count) {
                    let (from, to) = (inputs[index], outputs[index]);
                    if from.is_null() {
                        to.write_bytes(0, frames);
                    } else if from != to {
                        to.copy_from(from, frames);
                    }
                }
            }
            [0, 1].map(|index| match index < count {
                true => slice::from_raw_parts_mut(outputs[index], frames),
                false => &mut [],
            })
        };
        let mut buffers = Self { channels, count };
        player.spread_mono(&mut buffers.channels[..count]);
        buffers
    }

    /// A bit for each channel that holds only zeros.
    pub fn silent_channels(&self) -> u64 {
        let is_silent = |channel: &[f32]| channel.iter().fold(0, |bits, x| bits | x.to_bits()) == 0;
        (0..self.count)
            .map(|index| u64::from(is_silent(self.channels[index])) << index)
            .sum()
    }

    /// Plays a stretch of the block.
    pub fn play(&mut self, player: &mut Player, frames: Range<usize>) {
        let mut pieces = (self.channels.each_mut())
            .map(|channel| channel.get_mut(frames.clone()).unwrap_or_default());
        player.play(&mut pieces[..self.count]);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::instance::Instance;

    /// What comes out when three buffers that hold 1, 2 and 3 are wired so. 9 is a null pointer.
    fn outputs(layout: [usize; 2], inputs: [usize; 2], outputs: [usize; 2]) -> Vec<f32> {
        let instance = Instance::default();
        instance.activate(48_000.0, layout).unwrap();
        let mut samples = [1.0, 2.0, 3.0];
        let first = samples.as_mut_ptr();
        let pointer = |at| {
            if at == 9 {
                ptr::null_mut()
            } else {
                first.wrapping_add(at)
            }
        };
        let [mut inputs, mut outputs] = [inputs, outputs].map(|bus| bus.map(pointer));
        let buses = [&mut inputs, &mut outputs].map(|channels| Bus {
            channels: channels.as_mut_ptr(),
            count: 2,
            silent: 0,
        });
        // SAFETY: each pointer is null or leads to one sample.
        let buffers = instance.with_player(|player| unsafe { Buffers::new(player, buses, 1) });
        buffers
            .unwrap()
            .channels
            .iter()
            .flat_map(|channel| channel.to_vec())
            .collect()
    }

    #[test]
    fn each_output_gets_its_input_however_the_buffers_are_shared() {
        for wiring in [[0, 1], [1, 0], [1, 2], [2, 0], [0, 2]] {
            assert_eq!(outputs([2, 2], [0, 1], wiring), [1.0, 2.0], "{wiring:?}");
            assert_eq!(outputs([1, 2], [0, 1], wiring), [1.0, 1.0], "{wiring:?}");
            assert_eq!(outputs([2, 2], [0, 9], wiring), [1.0, 0.0], "{wiring:?}");
            assert_eq!(outputs([2, 2], [9, 9], wiring), [0.0, 0.0], "{wiring:?}");
        }
        assert_eq!(outputs([2, 2], [0, 1], [2, 2]), [1.0]);
        assert_eq!(outputs([2, 2], [0, 1], [9, 9]), [0f32; 0]);
    }
}
