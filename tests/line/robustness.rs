//! Impossible sizes, absurd delays, resets, and independence of how time is cut.

use crate::*;
use fadline::line::FadLine;
use fadline_measure::level::{peak, peak_difference_db};
use fadline_measure::signal::{noise, sine};
use fadline_measure::spectrum::peak_above_db;

/// Runs `$test` on a way to make each kind of line.
macro_rules! on_every_line {
    ($test:ident) => {
        for quality in QUALITIES {
            $test(|| fad(quality));
            $test(|| fir(quality));
            $test(|| fad_at(44_100.0, quality));
            $test(|| fir_at(44_100.0, quality));
            $test(|| FadLine::new(9, quality).unwrap());
            $test(|| FadLine::new(50, quality).unwrap());
            $test(|| FadLine::new(700, quality).unwrap());
            $test(|| GearedFadLine::new(4.0, quality).unwrap());
            $test(|| GearedFadLine::new(54.0, quality).unwrap());
            $test(|| FirLine::new(4.0, quality).unwrap());
        }
    };
}

#[test]
fn impossible_sizes_are_errors_that_name_the_cause() {
    for longest in [0.0, 3.9, -1.0, f64::NAN, f64::INFINITY, 1e9] {
        assert!(
            GearedFadLine::new(longest, Quality::Clean).is_err(),
            "{longest}"
        );
        assert!(FirLine::new(longest, Quality::Clean).is_err(), "{longest}");
    }
    assert!(FadLine::new(usize::MAX, Quality::Clean).is_err());
    let error = FadLine::new(7, Quality::Clean).err().unwrap();
    assert_eq!(
        error.to_string(),
        "the number of cells must be from 8 to 8388608, not 7"
    );
}

#[test]
fn no_delay_or_sample_can_upset_a_line() {
    fn test<L: DelayLine>(make: impl Fn() -> L) {
        let absurd = [
            f64::NAN,
            f64::INFINITY,
            f64::NEG_INFINITY,
            -5.0,
            0.0,
            1e300,
            1e-310,
            4.0,
            33.3,
        ];
        let mut random = fastrand::Rng::with_seed(3);
        let delays: Vec<f64> = std::iter::repeat_with(|| {
            std::iter::repeat_n(absurd[random.usize(..absurd.len())], 1 << random.u32(0..11))
        })
        .flatten()
        .take(50_000)
        .collect();
        let mut input = noise(3, 1.0, delays.len());
        input[100..104].copy_from_slice(&[f32::NAN, f32::INFINITY, f32::MAX, f32::MIN]);
        assert!(peak(&play(make(), &input, &delays)) < 4.0);
        assert!(peak(&play(make(), &input, &[])) < 4.0);
    }
    on_every_line!(test);
}

#[test]
fn one_sample_at_a_time_sounds_the_same_as_runs() {
    fn test<L: DelayLine>(make: impl Fn() -> L) {
        for (seed, longest_hold) in [(1, 12), (2, 100), (3, 2000)] {
            let delays = random_curve(seed, [4.0, 900.0], longest_hold, 40_000);
            let input = noise(seed, 1.0, delays.len());
            let mut line = make();
            let ticked: Vec<f32> = (input.iter().zip(&delays))
                .map(|(&x, &delay)| line.tick(delay, |_| x))
                .collect();
            let error = peak_difference_db(&ticked, &play(make(), &input, &delays));
            assert!(error < -130.0, "{error:.1} dB");
        }
    }
    on_every_line!(test);
}

#[test]
fn a_reset_line_is_as_good_as_new() {
    fn test<L: DelayLine>(make: impl Fn() -> L) {
        let mut line = make();
        for seed in 0..12 {
            let longest = if seed % 2 == 0 { LONGEST } else { 100.0 };
            let delays = random_curve(seed, [4.0, longest], 500, 110_000);
            let mut samples = noise(seed, 1.0, delays.len());
            let expected = play(make(), &samples, &delays);
            line.reset();
            line.process(&mut samples, &delays);
            assert!(
                peak_difference_db(&samples, &expected) < -130.0,
                "seed {seed}"
            );
        }
        line.reset();
        let silence = play(
            line,
            &[0.0; 110_000],
            &random_curve(9, [4.0, LONGEST], 3000, 110_000),
        );
        assert_eq!(peak(&silence), 0.0);
    }
    on_every_line!(test);
}

#[test]
fn a_change_of_quality_fades_and_lands_on_the_other_quality() {
    fn test<L: DelayLine>(make: impl Fn(Quality) -> L, delay: f64) {
        let input = sine(6000.0, 1.0, RATE, 8000);
        let (mut line, mut samples) = (make(Quality::Clean), input.clone());
        let (first, second) = samples.split_at_mut(3001);
        line.process(first, &[delay]);
        line.set_quality(Quality::Classic);
        line.process(second, &[delay]);
        let classic = play(make(Quality::Classic), &input, &[delay]);
        assert!(peak_difference_db(&samples[4500..], &classic[4500..]) < -130.0);
        // The qualities differ by −31 dB here, and a hard switch would splash about as much.
        let splash = peak_above_db(&samples[1000..], 14_000.0, RATE);
        assert!(splash < -80.0, "{splash:.1} dB");
    }
    test(fir, 100.5);
    // With I = 2 the pointer always meets the cells alike, so Classic adds no tones of its own.
    test(
        |quality| FadLine::new(201, quality).unwrap().with_initial_phase(0.4),
        100.5,
    );
}
