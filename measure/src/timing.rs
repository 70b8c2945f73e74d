//! Timing for the benchmarks.

use std::time::Instant;

/// A named piece of work to time.
pub type Contender<'a> = (String, Box<dyn FnMut() + 'a>);

/// Each contender's fastest time for one call, in nanoseconds a sample.
///
/// They take turns, so that a change in the machine's speed touches all alike, and only the fastest
/// of `rounds` counts, since interruptions can only add time.
pub fn race(mut contenders: Vec<Contender>, samples: usize, rounds: usize) -> Vec<(String, f64)> {
    let mut fastest = vec![f64::INFINITY; contenders.len()];
    for _ in 0..rounds {
        for ((_, work), fastest) in contenders.iter_mut().zip(&mut fastest) {
            *fastest = fastest.min(nanoseconds(work) / samples as f64);
        }
    }
    contenders
        .into_iter()
        .map(|(name, _)| name)
        .zip(fastest)
        .collect()
}

/// How long one call of `work` takes.
pub fn nanoseconds(work: impl FnOnce()) -> f64 {
    let start = Instant::now();
    work();
    start.elapsed().as_nanos() as f64
}
