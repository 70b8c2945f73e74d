//! What the editor and the sound tell each other. Writing or reading one on the sound's side does
//! not allocate.

use crate::bridge::feed::{Glimpse, Point, Sender, Watch};
use crate::bridge::{Values, lock};
use crate::effect::Frozen;
use crate::effect::parameters::{ALL, CLEAR, COUNT};
use serde::{Deserialize, Serialize};

/// Room for a picture and a second of points.
pub const MOST_BYTES: usize = 1 << 15;

/// From the editor, whenever it changes.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Controls {
    #[serde(with = "serde_big_array::BigArray")]
    pub plain: [f32; COUNT],
    /// The editor's [`Values::loads`].
    pub loads: u32,
    pub tempo_bpm: f64,
}

impl Controls {
    pub fn to_bytes(&self) -> Vec<u8> {
        let mut room = [0; size_of::<Self>() + 8];
        postcard::to_slice(self, &mut room).map_or(Vec::new(), |bytes| bytes.into())
    }

    pub fn apply(&self, values: &Values, is_load: bool) {
        let set_all = || {
            // Only this way does a press count that is over before the next block.
            values.set(CLEAR, self.plain[CLEAR.index]);
            (ALL.into_iter()).for_each(|each| values.load(each, self.plain[each.index]));
        };
        match is_load {
            true => values.replace_all(set_all),
            false => set_all(),
        }
    }
}

/// From the sound, when it is asked. Points follow it to the end of the message.
#[derive(Serialize, Deserialize)]
struct Report {
    sample_rate_hz: f64,
    frozen: Option<Frozen>,
    glimpse: Option<Glimpse>,
}

/// Returns how many bytes it took. Points that have no room wait for the next.
pub fn write_report(watch: &Watch, values: &Values, room: &mut [u8]) -> postcard::Result<usize> {
    let report = Report {
        sample_rate_hz: watch.sample_rate_hz(),
        frozen: values.keeper.frozen(),
        glimpse: watch.new_glimpse(),
    };
    let mut len = postcard::to_slice(&report, room)?.len();
    while room.len() - len >= 2 * size_of::<Point>()
        && let Some(point) = watch.pop()
    {
        len += postcard::to_slice(&point, &mut room[len..])?.len();
    }
    Ok(len)
}

pub fn read_report(bytes: &[u8], feed: &mut Sender, values: &Values) -> postcard::Result<()> {
    let (report, mut rest): (Report, _) = postcard::take_from_bytes(bytes)?;
    feed.set_sample_rate(report.sample_rate_hz);
    if std::mem::replace(&mut *lock(&values.keeper.distant), report.frozen) != report.frozen {
        values.repaint.request();
    }
    (report.glimpse.into_iter()).for_each(|glimpse| feed.relay_glimpse(glimpse));
    while !rest.is_empty() {
        let point;
        (point, rest) = postcard::take_from_bytes(rest)?;
        feed.relay(point);
    }
    Ok(())
}
