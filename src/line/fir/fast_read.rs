//! Clean's read for a head whose delay falls so fast that it would alias.

use super::write_head::WriteHead;
use crate::line::kernel::anti_alias::{self, Cells, HALF_SAMPLES, Reads, TOP_SPEED, Table};
use crate::simd::{BLOCK, Block, hold};
use fearless_simd::Simd;
use fearless_simd_macros::simd;

/// Far beyond the top speed the stretched kernel could only thin a chirp that folds anyway. So
/// between these speeds it lets go, and the chirp at a jump keeps its level.
const RELEASE_SPEEDS: [f64; 2] = [4.5, 6.0];
/// Enough for several of the longest windows.
const ROOM: usize = 8 * HALF_SAMPLES * TOP_SPEED as usize;

/// Reads a run at these `delays`, which follow `last_delay`. If the ordinary kernel has a share in it,
/// `read_plainly` is called first.
#[simd]
pub(crate) fn read_fast<S: Simd>(
    simd: S,
    table: &Table,
    mut writer: &WriteHead,
    (last_delay, delays): (f64, &[f64]),
    out: &mut [f32],
    read_plainly: impl FnOnce(&mut [f32]),
) {
    let (len, mut reads) = (delays.len().min(BLOCK), Reads::default());
    let delays = &delays[..len];
    let mut speeds = Block::<f64>::default();
    speeds[0] = last_delay;
    speeds[1..=len].copy_from_slice(delays);
    for (speed, delay) in speeds.iter_mut().zip(delays) {
        // A delay that grows faster than time passes plays backwards, and can fold too.
        *speed = (1.0 + (*speed - delay)).abs();
    }
    for n in 0..len {
        let held = 1.0 - anti_alias::rise(speeds[n], RELEASE_SPEEDS);
        reads.shares[n] = anti_alias::share(speeds[n], delays[n]) * held;
    }
    for n in 0..len {
        reads.put(n, -delays[n], hold(speeds[n], 1.0, TOP_SPEED) as f32);
        reads.firsts[n] += n as i32;
    }
    reads.prepare(writer.fade, out, len, read_plainly);
    let mut room = Block::<f32, ROOM>::default();
    reads.play(simd, table, &mut writer, &mut *room, out, 0..len);
}

/// Cell 0 is the next to be written.
impl Cells for &WriteHead {
    #[inline(always)]
    fn unbroken(&self, first: i64, len: usize) -> Option<&[f32]> {
        let age = usize::try_from(-first)
            .ok()
            .filter(|&age| age <= self.history)?;
        self.buffer.unbroken(self.index_of(age), len)
    }

    #[inline(always)]
    fn copy<S: Simd>(&mut self, _simd: S, first: i64, out: &mut [f32], len: usize) {
        let age = first.unsigned_abs() as usize;
        let (forgotten, kept) = out[..len].split_at_mut(age.saturating_sub(self.history).min(len));
        forgotten.fill(0.0);
        self.buffer.load(self.index_of(age.min(self.history)), kept);
    }
}
