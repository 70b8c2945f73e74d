//! Send and Ping-Pong: what goes into each channel's lines.

use crate::effect::parameters::Settings;
use crate::effect::smoothing::Smoothed;
use crate::simd::{Block, padded};
use std::f32::consts::FRAC_1_SQRT_2;
use std::ops::Range;

/// The gains into the lines of a stereo track. Each is by the line's channel, and then the source's.
pub(crate) struct Routes {
    /// From the input.
    pub sent: [[f32; 2]; 2],
    /// From the lines' outputs, before Feedback.
    pub fed_back: [[f32; 2]; 2],
}

impl Routes {
    /// Once everything has settled at these settings.
    pub fn at(settings: &Settings) -> Self {
        Self::new(settings.send_percent / 100.0, leads(settings))
    }

    /// `leads` is the size of Ping-Pong, under the channel that leads.
    #[inline(always)]
    fn new(send: f32, leads: [f32; 2]) -> Self {
        let crossed = leads[0] + leads[1];
        let (own, [left, right]) = (1.0 - crossed, leads.map(|lead| lead * FRAC_1_SQRT_2));
        Self {
            sent: [
                [send * (own + left), send * left],
                [send * right, send * (own + right)],
            ],
            fed_back: [[own, crossed], [crossed, own]],
        }
    }
}

fn leads(settings: &Settings) -> [f32; 2] {
    let ping_pong = settings.ping_pong_percent / 100.0;
    [ping_pong.max(0.0), (-ping_pong).max(0.0)]
}

pub(crate) struct Routing {
    send: Smoothed,
    /// Smoothed apart, so that there is no corner where Ping-Pong changes sign.
    leads: [Smoothed; 2],
}

impl Routing {
    pub fn new(sample_rate_hz: f64) -> Self {
        Self {
            send: Smoothed::new(sample_rate_hz),
            leads: [(); 2].map(|()| Smoothed::new(sample_rate_hz)),
        }
    }

    pub fn set(&mut self, settings: &Settings) {
        self.send.set(settings.send_percent / 100.0);
        for (lead, value) in self.leads.iter_mut().zip(leads(settings)) {
            lead.set(value);
        }
    }

    pub fn finish(&mut self) {
        self.send.finish();
        self.leads.iter_mut().for_each(Smoothed::finish);
    }

    #[inline(always)]
    pub fn fill(&mut self, len: usize) -> bool {
        self.send.fill(len) | self.leads[0].fill(len) | self.leads[1].fill(len)
    }

    /// Whether anything goes from one channel to the other in this block.
    #[inline(always)]
    pub fn crosses(&self) -> bool {
        !self.leads.iter().all(|lead| lead.is_steady_at(0.0))
    }

    /// Whether each line gets just its own channel's input in this block.
    #[inline(always)]
    pub fn is_idle(&self) -> bool {
        self.send.is_steady_at(1.0) && !self.crosses()
    }

    /// Works out what one channel's lines get of the input.
    #[inline(always)]
    pub fn send(&self, channel: usize, inputs: [&Block<f32>; 2], out: &mut Block<f32>, len: usize) {
        let [left, right] = &self.leads;
        for n in 0..padded(len) {
            let routes = Routes::new(self.send.values[n], [left.values[n], right.values[n]]);
            let gains = if channel == 0 {
                routes.sent[0]
            } else {
                routes.sent[1]
            };
            out[n] = gains[0] * inputs[0][n] + gains[1] * inputs[1][n];
        }
    }

    /// Ping-Pong: mixes a run of what comes back in the two channels. Each holds it from its start.
    #[inline(always)]
    pub fn cross(&self, [left, right]: [&mut Block<f32>; 2], run: Range<usize>) {
        let len = padded(run.len());
        let leads = self
            .leads
            .each_ref()
            .map(|lead| &lead.values[run.start..][..len]);
        for n in 0..len {
            let [[own, other], _] = Routes::new(1.0, [leads[0][n], leads[1][n]]).fed_back;
            (left[n], right[n]) = (
                own * left[n] + other * right[n],
                own * right[n] + other * left[n],
            );
        }
    }
}
