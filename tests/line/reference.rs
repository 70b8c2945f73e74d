//! The lines against the paper's description, written out plainly, one sample at a time.

use crate::*;
use fadline::line::FadLine;
use fadline_measure::level::peak_difference_db;
use fadline_measure::signal::noise;
use fadline_measure::spectrum::kaiser;
use std::f64::consts::PI;

/// `signal` at a fractional `position`.
fn interpolate(
    quality: Quality,
    window: &[f64],
    position: f64,
    signal: impl Fn(i64) -> f64,
) -> f64 {
    if quality == Quality::Classic {
        let (centre, d) = (
            (position + 0.5).floor(),
            position - (position + 0.5).floor(),
        );
        let at = |offset: i64| signal(centre as i64 + offset);
        return d * (1.0 + d) / 2.0 * at(1) + (1.0 + d) * (1.0 - d) * at(0)
            - d * (1.0 - d) / 2.0 * at(-1);
    }
    let (mut sum, mut gain) = (0.0, 0.0);
    for tap in position.floor() as i64 - 11..=position.floor() as i64 + 12 {
        let t = position - tap as f64;
        let sinc = if t == 0.0 {
            1.0
        } else {
            (PI * t).sin() / (PI * t)
        };
        let weight = sinc * window[(2 * (tap - position.floor() as i64) + 23) as usize];
        sum += weight * signal(tap);
        gain += weight;
    }
    sum / gain
}

fn sample(signal: &[f32], n: i64) -> f64 {
    usize::try_from(n)
        .ok()
        .and_then(|n| signal.get(n))
        .map_or(0.0, |&x| x.into())
}

/// The ring unrolled into a tape: each cell holds the input at the time the pointer crossed it, and
/// the output is the tape one ring's length behind the pointer.
fn plain_fad(
    quality: Quality,
    window: &[f64],
    cells: f64,
    input: &[f32],
    delays: &[f64],
) -> Vec<f32> {
    // The pointer reaches cell 0 at sample 0, and runs up to it over the kernel's pre-echo.
    const RUN_UP: usize = 20;
    let increments = std::iter::repeat_n(&delays[0], RUN_UP)
        .chain(delays)
        .map(|delay| cells / delay);
    let mut phase = -((RUN_UP + 1) as f64) * cells / delays[0];
    let (first_cell, mut tape, mut out) = (phase.floor() as i64 + 1, Vec::new(), Vec::new());
    for (step, increment) in increments.enumerate() {
        phase += increment;
        while let cell = (first_cell + tape.len() as i64) as f64
            && cell <= phase
        {
            let time = step as f64 - RUN_UP as f64 - (phase - cell) / increment;
            tape.push(interpolate(quality, window, time, |n| sample(input, n)) as f32);
        }
        let cell = |cell: i64| sample(&tape, cell - first_cell);
        out.push(interpolate(quality, window, phase - cells, cell) as f32);
    }
    out.split_off(RUN_UP)
}

#[test]
fn both_lines_play_noise_as_the_plain_versions_do() {
    // The taps fall on its odd points.
    let window = kaiser(49, 9.3);
    let input = noise(7, 0.5, 6000);
    let delays: Vec<f64> = (0..6000)
        .map(|n| 201.37 + 90.0 * (n as f64 * 2e-3).sin())
        .collect();
    for quality in QUALITIES {
        let expected = plain_fad(quality, &window, 300.0, &input, &delays);
        let out = play(FadLine::new(300, quality).unwrap(), &input, &delays);
        let error = peak_difference_db(&out, &expected);
        assert!(error < -95.0, "FAD {quality:?}: {error:.1} dB");

        let expected: Vec<f32> = (delays.iter().enumerate())
            .map(|(n, delay)| {
                interpolate(quality, &window, n as f64 - delay, |n| sample(&input, n)) as f32
            })
            .collect();
        let error = peak_difference_db(&play(fir(quality), &input, &delays), &expected);
        assert!(error < -95.0, "FIR {quality:?}: {error:.1} dB");
    }
}
