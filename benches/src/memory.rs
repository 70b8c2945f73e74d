//! What a stereo effect takes in memory, and what a reset costs.

use fadline::effect::{Effect, Settings, Transport, Voices};
use fadline_measure::signal::noise;
use fadline_measure::timing::nanoseconds;
use stats_alloc::{INSTRUMENTED_SYSTEM, Region, StatsAlloc};
use std::alloc::System;

#[global_allocator]
static ALLOCATOR: &StatsAlloc<System> = &INSTRUMENTED_SYSTEM;

/// The result of `work`, and the bytes that it leaves allocated.
fn bytes_kept<T>(work: impl FnOnce() -> T) -> (T, f64) {
    let region = Region::new(ALLOCATOR);
    let result = work();
    let change = region.change();
    (
        result,
        change.bytes_allocated as f64 - change.bytes_deallocated as f64,
    )
}

pub fn figures() -> Vec<(String, f64)> {
    let new = |rate_hz: f64| Effect::new(rate_hz, 2).expect("a valid rate");
    // The first also makes the tables that all share.
    let shared = bytes_kept(|| drop(new(48_000.0))).1;
    let mut figures: Vec<(String, f64)> = [48_000, 96_000, 192_000]
        .map(|rate_hz| {
            (
                format!("bytes {rate_hz}"),
                bytes_kept(|| new(rate_hz.into())).1,
            )
        })
        .into();

    figures.push(("bytes shared".into(), shared));

    let input = noise(1, 0.5, 48_000);
    let (mut effect, mut left, mut right) = (new(48_000.0), input.clone(), input.clone());
    let mut settings = Settings::default();
    let mut play = |effect: &mut Effect, settings: &Settings, len: usize| {
        left[..len].copy_from_slice(&input[..len]);
        right[..len].copy_from_slice(&input[..len]);
        effect.process(
            &mut [&mut left[..len], &mut right[..len]],
            settings,
            &Transport::default(),
        );
    };
    let ((), growth) = bytes_kept(|| {
        for second in 0..3600 {
            settings.delay_ms = [12.0, 2000.0, 1.0, 300.0][second % 4];
            play(&mut effect, &settings, input.len());
        }
    });
    figures.push(("bytes hour".into(), growth));

    // A reset does its work at the next sample, so that sample is timed with it.
    (settings.delay_ms, settings.voices) = (2000.0, Voices::Four);
    for (name, seconds_written) in [("reset empty", 0), ("reset full", 3)] {
        let times = (0..30).map(|_| {
            (0..seconds_written).for_each(|_| play(&mut effect, &settings, input.len()));
            nanoseconds(|| {
                effect.reset();
                play(&mut effect, &settings, 1);
            })
        });
        figures.push((name.into(), times.fold(f64::INFINITY, f64::min)));
    }
    figures
}
