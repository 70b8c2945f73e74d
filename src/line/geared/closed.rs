//! A lap that is closed into a loop. Nothing is written, so nothing is lost, and the pointer reads
//! the same cells round and round at whatever speed the delay gives it.

use super::GearedFadLine;
use crate::line::pointer::{Phase, earlier};

impl GearedFadLine {
    /// For so many samples before [`Self::close`], the line must be given its own output. That
    /// covers the writing's trail and the kernels' reach, so the lap's two ends agree where they meet.
    pub(crate) const OVERLAP_SAMPLES: usize = 72;

    /// Stops writing. Call it between two plans, and go on giving the line its own output.
    pub(crate) fn close(&mut self) {
        let mut joint: Phase = self.pointer.phase();
        for gear in &mut self.gears {
            if std::mem::take(&mut gear.steps_left) > 0 {
                joint = earlier(joint, gear.ring.whole_to(&self.pointer));
            }
        }
        self.seams.pass(self.pointer.phase());
        self.seams.close(joint);
        (self.leap.iter_mut()).for_each(|leap| leap.marks.close(self.pointer.phase()));
    }

    /// Writes again, between two plans. The loop plays for one more lap.
    pub(crate) fn open(&mut self) {
        let phase = self.pointer.phase();
        self.seams.open(phase);
        self.leap.iter_mut().for_each(|leap| leap.marks.open(phase));
        self.engage(self.gear_for(self.pointer.delays[self.pointer.now - 1]));
    }

    pub(super) fn plan_closed(&mut self) {
        self.short_lap.idle();
        (self.leap.iter_mut()).for_each(|leap| leap.plan(&self.pointer, self.fade));
    }

    pub(super) fn closed_run_len(&mut self) -> usize {
        let pointer = &self.pointer;
        let (gear, seam) = self.seams.gear_at(pointer.phases[pointer.now]);
        self.seams.reading = gear;
        match seam {
            Some(seam) => pointer.run_before(seam, pointer.end),
            None => pointer.end - pointer.now,
        }
    }
}
