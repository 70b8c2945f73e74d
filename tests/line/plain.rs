//! The plain line against theory, and the fast lines against the plain line.

use crate::*;
use fadline::line::FadLine;
use fadline::line::plain::{Line, Taps};
use fadline_measure::level::{db, peak_difference_db};
use fadline_measure::oracle::{fad_source_times, sine_at};
use fadline_measure::signal::{noise, sine};
use std::f64::consts::TAU;

const BOTH: [Taps; 2] = [Taps::OneSided, Taps::Nearest];
const LEN: usize = 6000;

fn plain(cells: usize, taps: Taps) -> Line {
    Line::new(cells, taps).unwrap()
}

/// A write moves the pointer to the next sample, so it takes that sample's delay.
fn play_plain(mut line: Line, input: &[f32], delays: &[f64]) -> Vec<f32> {
    let tick = |(n, &x): (usize, &f32)| {
        let output = line.read();
        line.write(x, delays[(n + 1).min(delays.len() - 1)]);
        output
    };
    input.iter().enumerate().map(tick).collect()
}

/// Noise after a short silence: the plain line has no past in which to write a first pre-echo.
fn late_noise() -> Vec<f32> {
    [vec![0.0; 2], noise(3, 1.0, LEN - 2)].concat()
}

/// The most by which a quadratic misses a full-scale sine of `hz`. Lagrange's remainder is ω³/6
/// times the product of the distances to the three taps, which is at most 2/√27.
fn quadratic_error(hz: f64) -> f64 {
    (TAU * hz / RATE).powi(3) / 6.0 * 2.0 / 27f64.sqrt()
}

/// The same for a write and then a read. The cells lie `increment` times closer than the samples,
/// and the read's weights, whose magnitudes sum to at most 1.25, pass on the write's error.
fn line_error(hz: f64, increment: f64) -> f64 {
    1.25 * quadratic_error(hz) + quadratic_error(hz / increment)
}

/// A slow sweep that keeps I from 1.3 to 2.3 in a ring of 1024 cells.
fn sweep() -> Vec<f64> {
    (0..LEN)
        .map(|n| 610.3 + 160.0 * (n as f64 * 1e-3).sin())
        .collect()
}

#[test]
fn a_whole_increment_delays_exactly() {
    let input = noise(1, 1.0, 500);
    for taps in BOTH {
        for delay in [120, 60, 40] {
            let out = play_plain(plain(120, taps), &input, &[delay as f64]);
            assert_eq!(out[delay..], input[..500 - delay], "{taps:?}, {delay}");
        }
    }
}

#[test]
fn one_sided_taps_are_the_cells_ahead_and_the_inputs_behind() {
    // At I = 1 and a phase of 1/4, cell n is written from inputs n, n − 1 and n − 2, and read with
    // cells n + 1 and n + 2. Both times d is 3/4, so an impulse gives the weights' autocorrelation.
    let [h0, h1, h2] = [21.0 / 32.0, 14.0 / 32.0, -3.0 / 32.0];
    let (far, near) = (h0 * h2, h0 * h1 + h1 * h2);
    let (mut input, mut expected) = ([0.0; 40], [0.0; 40]);
    input[5] = 1.0;
    expected[23..28].copy_from_slice(&[far, near, h0 * h0 + h1 * h1 + h2 * h2, near, far]);
    let line = plain(20, Taps::OneSided).with_initial_phase(0.25);
    assert_eq!(play_plain(line, &input, &[20.0]), expected);
}

#[test]
fn a_tone_follows_the_oracle_within_the_quadratics_remainder() {
    let delays = sweep();
    for hz in [500.0, 2000.0, 8000.0] {
        let expected = sine_at(&fad_source_times(&delays), hz / RATE, 1.0);
        for taps in BOTH {
            let out = play_plain(plain(1024, taps), &sine(hz, 1.0, RATE, LEN), &delays);
            let error = peak_difference_db(&out[900..], &expected[900..]);
            assert!(
                error < db(line_error(hz, 1.3)),
                "{taps:?}, {hz} Hz: {error:.1} dB"
            );
        }
    }
}

#[test]
fn the_fast_ring_in_classic_is_the_plain_line_through_any_curve() {
    let input = late_noise();
    for (seed, cells) in (1..).zip([13, 31, 100, 1001]) {
        // Clear of whole increments, at which rounding would choose between equally near taps.
        let range = [cells as f64 / 2.97, cells as f64 / 1.013];
        let delays = random_curve(seed, range, 300, LEN);
        let fast = FadLine::new(cells, Quality::Classic).unwrap();
        let fast = play(fast.with_initial_phase(2.3), &input, &delays);
        let line = plain(cells, Taps::Nearest).with_initial_phase(2.3);
        let error = peak_difference_db(&fast, &play_plain(line, &input, &delays));
        assert!(error < -120.0, "B {cells}: {error:.1} dB");
    }
}

#[test]
fn the_fast_ring_in_classic_is_the_plain_line_in_a_loop() {
    let mut fast = FadLine::new(150, Quality::Classic).unwrap();
    let mut line = plain(150, Taps::Nearest);
    for x in late_noise() {
        let echo = line.read();
        line.write(x + 0.7 * echo, 101.371_9);
        assert!((fast.tick(101.371_9, |echo| x + 0.7 * echo) - echo).abs() < 1e-5);
    }
}

#[test]
fn the_geared_line_in_classic_is_the_plain_line_between_shifts() {
    let (input, delays) = (late_noise(), sweep());
    let expected = play_plain(plain(1024, Taps::Nearest), &input, &delays);
    let error = peak_difference_db(&play(fad(Quality::Classic), &input, &delays), &expected);
    assert!(error < -120.0, "{error:.1} dB");
}

#[test]
fn the_clean_lines_differ_from_it_by_no_more_than_its_own_error() {
    let ring = || FadLine::new(1024, Quality::Clean).unwrap();
    let (sweep, steady) = (sweep(), [683.37]);
    for hz in [2000.0, 8000.0] {
        let input = sine(hz, 1.0, RATE, LEN);
        // FIR moves by another law, so it agrees only while the delay is steady.
        for (name, out, delays) in [
            ("ring", play(ring(), &input, &sweep), &sweep[..]),
            ("geared", play(fad(Quality::Clean), &input, &sweep), &sweep),
            ("FIR", play(fir(Quality::Clean), &input, &steady), &steady),
        ] {
            let expected = play_plain(plain(1024, Taps::OneSided), &input, delays);
            let error = peak_difference_db(&out[900..], &expected[900..]);
            assert!(
                error < db(line_error(hz, 1.3)),
                "{name}, {hz} Hz: {error:.1} dB"
            );
        }
    }
}

#[test]
fn impossible_sizes_are_refused_and_impossible_delays_are_held() {
    let error = Line::new(7, Taps::OneSided).unwrap_err();
    assert!(error.to_string().contains("cells must be from 8"));
    let input = noise(2, 1.0, 100);
    for (asked, held) in [(f64::NAN, 10), (-1.0, 10), (0.0, 10), (f64::INFINITY, 30)] {
        let line = plain(30, Taps::Nearest).with_initial_phase(f64::NAN);
        assert_eq!(
            play_plain(line, &input, &[asked])[held..],
            input[..100 - held]
        );
    }
}
