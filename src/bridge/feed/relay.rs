//! Passes display data on from one feed to another, where the editor and the effect share no memory.

use super::{Glimpse, Point, Sender, Watch};

impl Watch {
    /// The newest picture as it was sent, unless it has been taken.
    pub fn new_glimpse(&self) -> Option<Glimpse> {
        let pictures = &mut self.outputs().pictures;
        pictures.updated().then(|| pictures.read().clone())
    }
}

impl Sender {
    pub fn relay(&mut self, mut point: Point) {
        point.follows &= self.next.follows;
        self.next.follows = self.points.push(point).is_ok();
        self.repaint.request();
    }

    pub fn relay_glimpse(&mut self, glimpse: Glimpse) {
        self.pictures.write(glimpse);
    }

    /// Lets the editor show synced times while no sound is playing.
    pub fn relay_tempo(&mut self, bpm: f64) {
        self.pictures.input_buffer_mut().transport.tempo_bpm = Some(bpm);
        self.pictures.publish();
        self.repaint.request();
    }
}
