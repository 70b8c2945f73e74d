//! Nothing on the audio path allocates or frees.

use assert_no_alloc::{AllocDisabler, assert_no_alloc, reset_violation_count, violation_count};
use fadline::effect::{Effect, Engine, PRESETS, Transport};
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
            let mut settings = PRESETS[random.usize(..PRESETS.len())].settings;
            settings.delay_ms = 0.1 * 20_000f32.powf(random.f32());
            settings.engine = [Engine::Fad, Engine::Fir][random.usize(..2)];
            (settings.bypass, settings.dither) = (random.u8(..8) == 0, random.bool());
            let len = random.usize(..input.len());
            left.copy_from_slice(&input);
            right.copy_from_slice(&input);
            effect.process(
                &mut [&mut left[..len], &mut right[..len]],
                &settings,
                &Transport::default(),
            );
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
