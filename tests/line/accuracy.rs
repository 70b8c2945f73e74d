//! Delay, flatness and noise.

use crate::*;
use fadline::line::FadLine;
use fadline_measure::level::{db, peak_difference_db};
use fadline_measure::oracle::{fad_source_times, fir_source_times, sine_at};
use fadline_measure::signal::{noise, sine};
use fadline_measure::tone::fit;

#[test]
fn a_ring_of_any_size_delays_by_b_over_i() {
    for cells in [8, 13, 31, 48, 100, 1001, 44_100] {
        for increment in [1.0, 1.25, 1.5, 1.99, 2.0, 3.0] {
            for quality in QUALITIES {
                let delay = f64::max(cells as f64 / increment, 4.0);
                let len = 3 * cells + 2000;
                let line = FadLine::new(cells, quality)
                    .unwrap()
                    .with_initial_phase(0.3);
                let out = play(line, &sine(200.0, 1.0, RATE, len), &[delay]);
                let expected = sine_at(&fir_source_times(&vec![delay; len]), 200.0 / RATE, 1.0);
                let error = peak_difference_db(&out[cells + 40..], &expected[cells + 40..]);
                assert!(
                    error < -90.0,
                    "B {cells}, I {increment}, {quality:?}: {error:.1} dB"
                );
            }
        }
    }
}

#[test]
fn between_shifts_the_geared_line_is_the_papers_line() {
    let input = noise(1, 1.0, 20_000);
    let delays: Vec<f64> = (0..20_000)
        .map(|n| 600.0 + 150.0 * (n as f64 * 1e-3).sin())
        .collect();
    let ring = play(
        FadLine::new(1024, Quality::Classic).unwrap(),
        &input,
        &delays,
    );
    assert!(peak_difference_db(&play(fad(Quality::Classic), &input, &delays), &ring) < -120.0);
}

#[test]
fn clean_is_flat_to_18_khz_from_1_ms_up() {
    // Either side of several gear shifts, and at awkward fractions.
    for delay in [
        48.0, 48.5, 53.3, 53.4, 106.6, 106.7, 576.25, 853.3, 9600.5, 95_999.5,
    ] {
        for hz in (1..=18).map(|khz| 1000.0 * f64::from(khz)) {
            let from = delay as usize + 100;
            let input = sine(hz, 1.0, RATE, from + 4800);
            for (engine, out) in [
                ("FAD", play(fad(Quality::Clean), &input, &[delay])),
                ("FIR", play(fir(Quality::Clean), &input, &[delay])),
            ] {
                let gain_db = db(fit(&out, from, hz / RATE).amplitude);
                assert!(
                    gain_db.abs() < 0.005,
                    "{engine}, {delay} samples, {hz} Hz: {gain_db} dB"
                );
            }
        }
    }
}

#[test]
fn clean_follows_the_oracle_on_treble() {
    let delays: Vec<f64> = (0..48_000)
        .map(|n| 576.0 * (1.0 + 0.25 * (n as f64 * std::f64::consts::TAU / RATE).sin()))
        .collect();
    for hz in [1000.0, 10_000.0, 18_000.0] {
        let input = sine(hz, 1.0, RATE, delays.len());
        for (engine, out, times) in [
            (
                "FAD",
                play(fad(Quality::Clean), &input, &delays),
                fad_source_times(&delays),
            ),
            (
                "FIR",
                play(fir(Quality::Clean), &input, &delays),
                fir_source_times(&delays),
            ),
        ] {
            let error = peak_difference_db(&out[1000..], &sine_at(&times, hz / RATE, 1.0)[1000..]);
            assert!(error < -80.0, "{engine}, {hz} Hz: {error:.1} dB");
        }
    }
}

#[test]
fn between_whole_delays_no_line_raises_a_tone() {
    for delay in [4.5, 5.25, 6.5, 9.3, 12.5, 17.5, 20.5, 30.5, 100.5] {
        for hz in (1..48).map(|n| 500.0 * f64::from(n) - 3.0) {
            for quality in QUALITIES {
                let input = sine(hz, 1.0, RATE, 10_000);
                for out in [
                    play(fad(quality), &input, &[delay]),
                    play(fir(quality), &input, &[delay]),
                ] {
                    let gain = fit(&out, 200, hz / RATE).amplitude;
                    assert!(
                        gain < 1.0002,
                        "{quality:?}, {delay} samples, {hz} Hz: {gain}"
                    );
                }
            }
        }
    }
}

/// At a whole delay the FAD pointer meets the cells in the same places on every lap, so a gain at
/// one place builds up. The effect's loop allows for the figures here.
#[test]
fn at_whole_delays_a_lossless_loop_grows_on_classic_fad_alone() {
    /// From lap `laps` to twice that.
    fn growth_db_a_lap(mut line: impl DelayLine, delay: usize, laps: usize) -> f64 {
        let mut burst = fadline_measure::signal::noise(delay as u64, 1e-3, delay).into_iter();
        let tick = |_| line.tick(delay as f64, |echo| echo + burst.next().unwrap_or(0.0));
        let (span, window) = (laps * delay, laps / 10 * delay);
        let out: Vec<f32> = (0..2 * span + window).map(tick).collect();
        let [early, late] =
            [span, 2 * span].map(|at| fadline_measure::level::rms(&out[at..][..window]));
        db(late / early) / laps as f64
    }
    let most = |growth: fn(usize) -> f64| (5..=66).map(growth).fold(f64::MIN, f64::max);
    // A short ring's few partials beat, so a slow growth takes many laps to tell.
    assert!(most(|delay| growth_db_a_lap(fir(Quality::Clean), delay, 1500)) < 0.003);
    assert!(most(|delay| growth_db_a_lap(fir(Quality::Classic), delay, 1500)) < 0.003);
    assert!(most(|delay| growth_db_a_lap(fad(Quality::Clean), delay, 1500)) < 0.003);
    let classic = most(|delay| growth_db_a_lap(fad(Quality::Classic), delay, 60));
    assert!((0.5..0.83).contains(&classic), "{classic} dB a lap");
}
