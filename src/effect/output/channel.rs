//! One channel on either side of the voices: its input, its dry signal, and its wet signal.

use super::controls::OutputControls;
use crate::effect::feedback::{DcMemory, LoopControls, Port, Routing, Signals};
use crate::effect::smoothing::Fade;
use crate::effect::time::Delays;
use crate::line::geared::Tape;
use crate::line::{FirLine, LineSpec, Runs, SizeError};
use crate::simd::{Block, boxed, padded, within};
use fearless_simd::Simd;

/// A sample beyond +40 dBFS is taken for a fault upstream, like a NaN, and is silenced.
const LOUDEST: f32 = 100.0;

pub(crate) struct Channel {
    index: usize,
    /// Delays the dry signal for Through Zero. It is always written, so that it is ready.
    pub dry_line: FirLine,
    pub dc: DcMemory,
    /// The input with its faults and subnormal numbers silenced, and otherwise untouched.
    pub input: Block<f32>,
    /// What the loops get of it after Send and Ping-Pong, and then after the DC trap, unless those
    /// are idle.
    routed: Block<f32>,
    sent: Block<f32>,
    gated: Block<f32>,
    dry: Block<f32>,
    pub signals: Box<Signals>,
    pub wet: Block<f32>,
}

impl Channel {
    pub fn new(spec: LineSpec, index: usize, tape: &Tape) -> Result<Self, SizeError> {
        Ok(Self {
            index,
            dry_line: FirLine::from_spec(spec)?,
            dc: DcMemory::default(),
            input: Block::default(),
            routed: Block::default(),
            sent: Block::default(),
            gated: Block::default(),
            dry: Block::default(),
            signals: boxed(|| Signals::new(tape)),
            wet: Block::default(),
        })
    }

    /// Begins a block.
    #[inline(always)]
    pub fn take_input(&mut self, samples: &[f32]) {
        for (input, &sample) in self.input.iter_mut().zip(samples) {
            *input = within(sample, f32::MIN_POSITIVE, LOUDEST);
        }
        self.wet[..padded(samples.len())].fill(0.0);
    }

    /// Gets ready for the block's voices.
    #[inline(always)]
    pub fn begin_voices<S: Simd>(&mut self, simd: S, controls: &LoopControls, len: usize) {
        let dc_trap = &controls.dc_trap;
        if !dc_trap.is_idle() {
            let routed = if controls.routing.is_idle() {
                &self.input
            } else {
                &self.routed
            };
            dc_trap.process(simd, &mut self.dc, routed, &mut self.sent, len);
        }
        self.signals.splice.turn_off();
    }

    /// What the loops get in this block.
    #[inline(always)]
    pub fn sent(&self, controls: &LoopControls) -> &Block<f32> {
        last_made(controls, [&self.input, &self.routed, &self.sent])
    }

    /// What a voice is to play in this channel.
    #[inline(always)]
    pub fn port<'a>(
        &'a mut self,
        controls: &LoopControls,
        gate: &Fade,
        delays: Delays<'a>,
        len: usize,
    ) -> Port<'a> {
        let sent = last_made(controls, [&self.input, &self.routed, &self.sent]);
        Port {
            channel: self.index,
            delays,
            dry: gated(sent, gate, &mut self.gated, len),
            signals: &mut self.signals,
        }
    }

    /// Adds what that voice has played to the wet signal.
    #[inline(always)]
    pub fn add_voice(&mut self, controls: &OutputControls, voice: usize, len: usize) {
        let level = &controls.voices[voice].output.values;
        (controls.mix).add_voice(&self.signals.wet, level, &mut self.wet, len);
        if self.signals.rack.has_side {
            (controls.mix).add_voice(&self.signals.rack.side, level, &mut self.wet, len);
        }
    }

    /// Ends a block. `centre` is the delay for Through Zero, unless that is wholly off.
    #[inline(always)]
    pub fn give_output<S: Simd>(
        &mut self,
        simd: S,
        controls: &OutputControls,
        centre: Option<&Block<f64>>,
        out: &mut [f32],
    ) {
        let len = out.len();
        let input = gated(&self.input, &controls.dry_input, &mut self.gated, len);
        let dry = if let Some(delays) = centre {
            self.dry_line.play(simd, delays, input, &mut self.dry, len);
            for n in 0..padded(len) {
                let delayed = controls.through_zero.values[n];
                self.dry[n] = self.input[n] * (1.0 - delayed) + self.dry[n] * delayed;
            }
            &self.dry
        } else {
            self.dry_line.head.idle(None);
            self.dry_line.write(simd, &**input, len);
            &self.input
        };
        controls.mix.sum(&self.input, dry, &self.wet, out);
    }
}

/// Works out what each channel's loops are sent.
#[inline(always)]
pub(crate) fn route(routing: &Routing, channels: &mut [Channel], len: usize) {
    match channels {
        [mono] => routing.send(0, [&mono.input; 2], &mut mono.routed, len),
        [left, right] => {
            routing.send(0, [&left.input, &right.input], &mut left.routed, len);
            routing.send(1, [&left.input, &right.input], &mut right.routed, len);
        }
        _ => {}
    }
}

/// The input after the last of routing and the DC trap that is in circuit.
#[inline(always)]
fn last_made<'a>(
    controls: &LoopControls,
    [input, routed, sent]: [&'a Block<f32>; 3],
) -> &'a Block<f32> {
    match (controls.dc_trap.is_idle(), controls.routing.is_idle()) {
        (true, true) => input,
        (true, false) => routed,
        (false, _) => sent,
    }
}

/// `input` as it passes `gate`.
#[inline(always)]
fn gated<'a>(
    input: &'a Block<f32>,
    gate: &Fade,
    space: &'a mut Block<f32>,
    len: usize,
) -> &'a Block<f32> {
    if gate.is_steady_at(1.0) {
        return input;
    }
    for n in 0..padded(len) {
        space[n] = input[n] * gate.values[n];
    }
    space
}
