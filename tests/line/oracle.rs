//! Any delay curve, against the two formulas that define the engines.

use crate::*;
use fadline_measure::level::{db, peak_difference_db};
use fadline_measure::oracle::{fad_source_times, fir_source_times, sine_at};
use fadline_measure::signal::sine;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

/// The peak error on a full-scale 200 Hz sine. The sine's own start is a corner that no
/// band-limited line can play exactly, so what comes from around it is left out.
fn error_db(out: &[f32], source_times: &[f64]) -> f64 {
    let expected = sine_at(source_times, 200.0 / RATE, 1.0);
    let errors = (out.iter().zip(expected).zip(source_times))
        .filter(|(_, time)| time.abs() > 40.0)
        .map(|((out, expected), _)| out - expected);
    db(fadline_measure::level::peak(&errors.collect::<Vec<_>>()))
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 48,
        rng_seed: RngSeed::Fixed(2000),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_low_tone_follows_the_oracle_through_jumps_and_gear_shifts(
        seed: u64,
        range in prop_oneof![
            Just([4.8, LONGEST]),
            Just([4.8, LONGEST]),
            Just([4.0, 200.0]),
            Just([20_000.0, LONGEST]),
        ],
        longest_hold in prop_oneof![Just(30), Just(2400), Just(40_000)],
    ) {
        let len = 5 * RATE as usize;
        let asked = random_curve(seed, range, longest_hold, len);
        let delays = slewed(&asked);
        let input = sine(200.0, 1.0, RATE, len);
        for quality in QUALITIES {
            let error = error_db(&play(fad(quality), &input, &asked), &fad_source_times(&delays));
            prop_assert!(error < -80.0, "FAD {quality:?}: {error:.1} dB");
            let error = error_db(&play(fir(quality), &input, &asked), &fir_source_times(&asked));
            prop_assert!(error < -80.0, "FIR {quality:?}: {error:.1} dB");
        }
    }
}

#[test]
fn a_short_lap_is_read_as_cleanly_as_fir_reads_that_delay() {
    // From the shortest delay, through every kernel and the ring's taking over.
    let delays: Vec<f64> = (0..48_000)
        .map(|n| 4.0 + 60.0 * f64::from(n) / 48e3)
        .collect();
    let times = fad_source_times(&delays);
    let laps: Vec<f64> = (times.iter().zip(0..))
        .map(|(time, n)| f64::from(n) - time)
        .collect();
    let input = sine(12_000.0, 1.0, RATE, delays.len());
    let [fad, fir] = [
        play(fad(Quality::Clean), &input, &delays),
        play(fir(Quality::Clean), &input, &laps),
    ];
    let expected = sine_at(&times, 12_000.0 / RATE, 1.0);
    for at in (1000..48_000).step_by(1000) {
        let [fad_db, fir_db] =
            [&fad, &fir].map(|out| peak_difference_db(&out[at..][..1000], &expected[at..][..1000]));
        assert!(
            fad_db < (fir_db + 0.1).max(-85.0),
            "{fad_db:.1} dB at a delay of {}",
            delays[at]
        );
    }
}

#[test]
fn treble_stays_clean_across_gear_shifts() {
    // Four octaves and back, twice: sixteen seams.
    let delays: Vec<f64> = (0..96_000)
        .map(|n| 200.0 * (2.0 * (n as f64 * std::f64::consts::TAU / RATE).sin()).exp2())
        .collect();
    let out = play(
        fad(Quality::Clean),
        &sine(15_000.0, 1.0, RATE, 96_000),
        &delays,
    );
    let expected = sine_at(&fad_source_times(&delays), 15_000.0 / RATE, 1.0);
    let error = peak_difference_db(&out[1000..], &expected[1000..]);
    assert!(error < -76.0, "{error:.1} dB");
}

#[test]
fn the_most_shifts_that_a_lap_can_hold_all_find_their_seams() {
    // The fastest zigzag across the hysteresis of a long ring, for more than two laps.
    let centre = 65_536.0 / 1.25;
    let asked: Vec<f64> = (0..150_000)
        .map(|n| {
            if n / 8 % 2 == 0 {
                1.045 * centre
            } else {
                centre / 1.045
            }
        })
        .collect();
    let out = play(
        fad(Quality::Clean),
        &sine(200.0, 1.0, RATE, asked.len()),
        &asked,
    );
    let error = error_db(&out, &fad_source_times(&slewed(&asked)));
    assert!(error < -80.0, "{error:.1} dB");
}
