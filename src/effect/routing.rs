//! Send and Ping-Pong: what goes into each channel's lines.

use super::parameters::Settings;
use std::f32::consts::FRAC_1_SQRT_2;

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
