//! A read head of a geared line. It holds no sound and changes nothing on the tape, so a second head
//! is a second call.
//!
//! Mostly it reads the ring that the log names for its phase. Two other reads take over in part:
//! `short_read` for what was written too lately, and `fast_read` for upward shifts.

use super::course::{Course, Extent, OwnCourse};
use super::fast_read::FastRead;
use super::short_read::ShortRead;
use super::tape::Tape;
use crate::line::fad::{Phase, Pointer, Scratch, before, earlier};
use crate::line::place::Place;
use crate::simd::seldom;
use fearless_simd::Simd;
use fearless_simd_macros::simd;

/// It reads run by run. Plan the tape before its heads, and begin the tape's run before theirs.
pub(crate) struct ReadHead {
    /// Only a head that may leave the pointer has one.
    own_course: Option<Box<OwnCourse>>,
    is_at_pointer: bool,
    /// The pointer's slot for the first planned sample.
    first_slot: usize,
    /// The earliest and the latest phase of the plan.
    reach: [Phase; 2],
    /// The gear that this run reads, unless it reads silence.
    gear: Option<usize>,
    short: ShortRead,
    fast: FastRead,
}

impl ReadHead {
    /// A head that can take any place.
    pub fn new(tape: &Tape) -> Self {
        Self {
            own_course: Some(Box::default()),
            ..Self::at_pointer(tape)
        }
    }

    /// A head that stays at 100 %, whatever place it is given, and so needs less memory.
    pub fn at_pointer(tape: &Tape) -> Self {
        Self {
            own_course: None,
            is_at_pointer: true,
            first_slot: 0,
            reach: [0; 2],
            gear: None,
            short: ShortRead::new(tape.band.unwrap_or_default()),
            fast: FastRead::new(tape),
        }
    }

    /// Tells where it was at the last sample, if anywhere. So one head can take turns at several tapes.
    #[inline(always)]
    pub fn resume(&mut self, last_share: Option<f64>) {
        if let Some(own) = &mut self.own_course {
            own.last_share = last_share;
        }
    }

    #[inline(always)]
    pub fn plan<S: Simd>(&mut self, simd: S, tape: &Tape, place: Place) {
        let pointer = &tape.pointer;
        (self.first_slot, self.is_at_pointer) = (pointer.now, true);
        let extent = match (place, &mut self.own_course) {
            (Place::Shares(shares), Some(own)) => {
                self.is_at_pointer = false;
                own.plan(pointer, shares)
            }
            _ => {
                self.resume(None);
                Extent::of(pointer)
            }
        };
        self.reach = extent.phases;
        let course = course_of(&self.own_course, self.is_at_pointer, pointer, 0);
        (self.short).plan(pointer, tape.fade, course, extent, self.is_at_pointer);
        self.fast.plan(simd, tape, course, extent);
    }

    /// Whether it reads no ring in this plan.
    #[inline(always)]
    pub fn needs_no_ring(&self) -> bool {
        self.short.plays_all
    }

    /// How many samples it can read before any is written: from 1 to `most`. `unsettled` is how many
    /// of the latest samples may yet be amended.
    #[inline(always)]
    pub fn run_len(&mut self, tape: &Tape, unsettled: usize, most: usize) -> usize {
        let (pointer, played) = (&tape.pointer, tape.pointer.now - self.first_slot);
        let most = self.short.run_len(played, unsettled, most);
        if self.short.plays_all {
            return most;
        }
        let phases = course_of(&self.own_course, self.is_at_pointer, pointer, played).phases;
        let seam;
        (self.gear, seam) = tape.log.gear_at(phases[0]);
        let ring = &tape.gears[self.gear.or(tape.engaged).unwrap_or(0)].ring;
        let unwritten = ring.readable_to(tape.written_to());
        let most = most.min(self.fast.longest_run.unwrap_or(most));
        if self.is_at_pointer {
            let limit = seam.map_or(unwritten, |seam| earlier(seam, unwritten));
            return pointer.run_before(limit, pointer.now + most);
        }
        let [first, last] = self.reach;
        let (gear, seam) = tape.log.gear_at(first);
        if gear == self.gear
            && before(
                last,
                seam.map_or(unwritten, |seam| earlier(seam, unwritten)),
            )
        {
            return most;
        }
        // This head may move either way, so each sample is looked at.
        let fits = |&n: &usize| {
            let is_written = before(phases[n], unwritten);
            (is_written || self.short.plays_alone(tape.fade, played + n, 1))
                && tape.log.gear_at(phases[n]).0 == self.gear
        };
        1 + (1..most).take_while(fits).count()
    }

    /// Reads the next `len` samples, which [`Self::run_len`] has allowed.
    #[inline(always)]
    pub fn read<S: Simd>(
        &self,
        simd: S,
        tape: &Tape,
        scratch: &mut Scratch,
        out: &mut [f32],
        len: usize,
    ) {
        let plainly = |scratch: &mut Scratch, out: &mut [f32]| {
            self.read_plainly(simd, tape, scratch, out, len)
        };
        let (pointer, played) = (&tape.pointer, tape.pointer.now - self.first_slot);
        let Some(gear) = self.gear.filter(|_| self.fast.has_share(played, len)) else {
            return plainly(scratch, out);
        };
        let course = course_of(&self.own_course, self.is_at_pointer, pointer, played);
        seldom(|| {
            (self.fast).read(
                simd,
                tape,
                gear,
                course,
                [played, len],
                scratch,
                out,
                plainly,
            )
        });
    }

    #[simd]
    fn read_plainly<S: Simd>(
        &self,
        simd: S,
        tape: &Tape,
        scratch: &mut Scratch,
        out: &mut [f32],
        len: usize,
    ) {
        let (pointer, played) = (&tape.pointer, tape.pointer.now - self.first_slot);
        if self.short.plays_alone(tape.fade, played, len) {
            let positions = &mut *scratch.positions;
            return self.short.read(simd, tape, played, positions, out, len);
        }
        let course = course_of(&self.own_course, self.is_at_pointer, pointer, played);
        match self.gear {
            Some(gear) => {
                (tape.gears[gear].ring).read(simd, course.turns, tape.fade, scratch, out, len)
            }
            None => out[..len].fill(0.0),
        }
        self.short
            .blend(simd, tape, played, scratch, &mut out[..len]);
    }
}

#[inline(always)]
fn course_of<'a>(
    own: &'a Option<Box<OwnCourse>>,
    is_at_pointer: bool,
    pointer: &'a Pointer,
    played: usize,
) -> Course<'a> {
    match own {
        Some(own) if !is_at_pointer => own.after(played),
        _ => Course::of(pointer),
    }
}
