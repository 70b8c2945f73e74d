//! Nothing on the audio path allocates or frees.

#[path = "support/random.rs"]
mod random;

use assert_no_alloc::{AllocDisabler, assert_no_alloc, reset_violation_count, violation_count};
use fadline::effect::{Effect, PRESETS, Transport};
use fadline::line::{DelayLine, FadLine, FirLine, GearedFadLine, Quality};
use fadline_measure::signal::noise;

#[global_allocator]
static ALLOCATOR: AllocDisabler = AllocDisabler;

fn allocations(work: impl FnOnce()) -> u32 {
    reset_violation_count();
    assert_no_alloc(work);
    violation_count()
}

#[test]
fn the_check_catches_an_allocation() {
    assert!(allocations(|| drop(std::hint::black_box(vec![0u8; 64]))) > 0);
}

#[test]
fn processing_and_reset_never_allocate() {
    let mut effect = Effect::new(48_000.0, 2).unwrap();
    let input = noise(1, 0.5, 9000);
    let (mut left, mut right) = (input.clone(), input.clone());
    let mut random = fastrand::Rng::with_seed(1);
    let count = allocations(|| {
        for _ in 0..1000 {
            let settings = match random.u8(..4) {
                0 => PRESETS[random.usize(..PRESETS.len())].settings,
                _ => random::random_settings(&mut random),
            };
            let mut song = Transport::default();
            song.note = random.bool().then(|| 127.0 * random.f64());
            song.tempo_bpm = random.bool().then(|| 300.0 * random.f64());
            // Enough silence to rest in, and then sound to wake to.
            let (len, silent) = (random.usize(..input.len()), random.usize(..input.len()));
            for channel in [&mut left, &mut right] {
                channel.copy_from_slice(&input);
                channel[..silent].fill(0.0);
            }
            effect.process(&mut [&mut left[..len], &mut right[..len]], &settings, &song);
            if random.u8(..40) == 0 {
                effect.reset();
            }
        }
    });
    assert_eq!(count, 0);
}

#[test]
fn lines_never_allocate() {
    fn test(mut line: impl DelayLine) {
        // The fastest zigzag across a long ring's hysteresis queues the most seams.
        let zigzag: Vec<f64> = (0..200_000)
            .map(|n| [50_200.0, 54_700.0][n / 8 % 2])
            .collect();
        let mut samples = noise(1, 0.5, zigzag.len());
        let count = allocations(|| {
            line.process(&mut samples, &zigzag);
            line.set_quality(Quality::Classic);
            line.tick(5.0, |out| out);
            line.reset();
        });
        assert_eq!(count, 0);
    }
    test(FadLine::new(60_000, Quality::Clean).unwrap());
    test(GearedFadLine::new(54_700.0, Quality::Clean).unwrap());
    test(FirLine::new(54_700.0, Quality::Clean).unwrap());
    test(GearedFadLine::at_sample_rate(54_700.0, Quality::Clean, 44_100.0).unwrap());
    test(FirLine::at_sample_rate(54_700.0, Quality::Clean, 44_100.0).unwrap());
}
