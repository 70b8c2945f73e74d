//! Where a head is at each planned sample.
//!
//! A head at 25 % plays what the pointer wrote a quarter of a lap ago, and so runs three quarters of
//! a lap ahead of it. The head at 100 % is the pointer itself, and borrows the pointer's plan.

use crate::line::fad::{Phase, Pointer, phase_of, turns_of};
use crate::simd::{BLOCK, Block, hold};

/// The part of a plan that has yet to be played. Each list goes on for a vector beyond it.
#[derive(Clone, Copy)]
pub(crate) struct Course<'a> {
    pub phases: &'a [Phase],
    pub turns: &'a [f64],
    /// How long a lap would take at the head's own speed, whichever way it goes.
    pub laps_samples: &'a [f64],
    /// How soon the head would come to where the pointer is now, at its own speed or the pointer's.
    pub rooms_samples: &'a [f64],
}

/// What bounds a whole plan, so that most plans need not be looked at sample by sample.
#[derive(Clone, Copy, Default)]
pub(crate) struct Extent {
    pub phases: [Phase; 2],
    pub shortest_lap: f64,
    pub rooms: [f64; 2],
}

impl<'a> Course<'a> {
    #[inline(always)]
    pub fn of(pointer: &'a Pointer) -> Self {
        let delays = &pointer.delays[pointer.now..];
        Self {
            phases: &pointer.phases[pointer.now..],
            turns: &pointer.turns[pointer.now..],
            laps_samples: delays,
            rooms_samples: delays,
        }
    }
}

impl Extent {
    #[inline(always)]
    pub fn of(pointer: &Pointer) -> Self {
        Self {
            phases: [pointer.phases[pointer.now], pointer.phases[pointer.end - 1]],
            shortest_lap: pointer.shortest_delay,
            rooms: [pointer.shortest_delay, pointer.longest_delay],
        }
    }
}

/// The plan of a head that is not at the pointer.
#[derive(Default)]
pub(crate) struct OwnCourse {
    phases: Block<Phase>,
    turns: Block<f64>,
    laps_samples: Block<f64>,
    rooms_samples: Block<f64>,
    /// Working space: the share before the plan, and then each planned one.
    shares: Block<f64>,
    /// The share at the last sample planned, unless that is unknown.
    pub last_share: Option<f64>,
}

impl OwnCourse {
    #[inline(always)]
    pub fn plan(&mut self, pointer: &Pointer, shares: &Block<f64>) -> Extent {
        let (now, len) = (pointer.now, (pointer.end - pointer.now).min(BLOCK));
        let (phases, delays) = (&pointer.phases[now..][..len], &pointer.delays[now..][..len]);
        let held = &mut self.shares;
        for n in 0..len {
            held[n + 1] = hold(shares[n], 0.0, 1.0);
        }
        held[0] = self.last_share.replace(held[len]).unwrap_or(held[1]);
        // Sizes are compared by their bits, as whole numbers, which the compiler can do in vectors.
        let (mut reach, mut rooms, mut shortest) = ([i64::MAX, 0], [u64::MAX, 0], u64::MAX);
        for n in 0..len {
            let (delay, share) = (delays[n], held[n + 1]);
            let phase = phases[n].wrapping_add(phase_of(1.0 - share));
            // The head steps by 1/T, less what its share has grown.
            let lap = delay / (1.0 + (held[n] - share) * delay).abs();
            let room = share * hold(lap, 0.0, delay);
            (self.phases[n], self.turns[n]) = (phase, turns_of(phase));
            (self.laps_samples[n], self.rooms_samples[n]) = (lap, room);
            let ahead = phase.wrapping_sub(phases[0]) as i64;
            reach = [reach[0].min(ahead), reach[1].max(ahead)];
            rooms = [rooms[0].min(room.to_bits()), rooms[1].max(room.to_bits())];
            shortest = shortest.min(lap.to_bits());
        }
        Extent {
            phases: reach.map(|ahead| phases[0].wrapping_add_signed(ahead)),
            shortest_lap: f64::from_bits(shortest),
            rooms: rooms.map(f64::from_bits),
        }
    }

    /// What is left once so many samples have been played.
    #[inline(always)]
    pub fn after(&self, played: usize) -> Course<'_> {
        Course {
            phases: &self.phases[played..],
            turns: &self.turns[played..],
            laps_samples: &self.laps_samples[played..],
            rooms_samples: &self.rooms_samples[played..],
        }
    }
}
