//! A swept sine against the oracle. Unlike a spectrum, this also sees the error that lies close to the
//! tone, where a slow sweep puts it. With `--nocapture`, it prints the table in docs/performance.md.

use crate::*;
use fadline::line::{DelayLine, FirLine, GearedFadLine, LineSpec};
use fadline_measure::oracle::{fad_source_times, fir_source_times, sine_at};

/// Delay in milliseconds, Depth in percent and Rate in hertz.
type Sweep = [f32; 3];
const CHORUS: Sweep = [12.0, 25.0, 1.0];
const FLANGER: Sweep = [2.5, 88.0, 0.5];
const SHORT_FLANGER: Sweep = [1.0, 90.0, 0.5];

/// Three seconds of the delay. A cubic B-spline through points 32 samples apart scales a sine by sinc⁴.
fn curve(rate: f64, sweep: Sweep) -> Vec<f64> {
    let [delay_ms, depth_percent, hz] = sweep.map(f64::from);
    let x = 0.5 * TAU * hz * 32.0 / rate;
    let swing = depth_percent / 100.0 * (x.sin() / x).powi(4);
    let delay = |n: usize| 1.0 + swing * (TAU * hz * n as f64 / rate).sin();
    Vec::from_iter((0..3 * rate as usize).map(|n| delay_ms / 1000.0 * rate * delay(n)))
}

/// The tone's power over that of all error in dB, after the first second.
fn figure_db(out: &[f32], source_times: &[f64], hz: f64, rate: f64) -> f64 {
    let expected = sine_at(&source_times[rate as usize..], hz / rate, 0.5);
    let error = Vec::from_iter((out[rate as usize..].iter().zip(&expected)).map(|(a, b)| a - b));
    db(rms(&expected) / rms(&error))
}

/// On FAD and on FIR, at each kHz from 1 to 20.
fn figures_db(rate: f64, sweep: Sweep, quality: Quality) -> [Vec<f64>; 2] {
    let ([delay_ms, depth_percent, rate_hz], delays) = (sweep, curve(rate, sweep));
    let times = [fad_source_times(&delays), fir_source_times(&delays)];
    [0, 1].map(|index| {
        let engine = ENGINES[index];
        let settings = with!(wet(), delay_ms, depth_percent, rate_hz, quality, engine);
        let figure = |khz: u8| {
            let hz = 1000.0 * f64::from(khz);
            let out = mono_at(rate, &sine(hz, 0.5, rate, delays.len()), settings);
            figure_db(&out, &times[index], hz, rate)
        };
        let figures = Vec::from_iter((1..=20).map(figure));
        let shown = [1, 5, 10, 15, 18, 20].map(|khz| figures[khz - 1]);
        let least = figures[..18].iter().fold(f64::MAX, |a, &b| a.min(b));
        println!("{sweep:?} at {rate} Hz, {engine:?} {quality:?}: {shown:.0?}, least {least:.1}");
        figures
    })
}

/// Each bound holds from 1 kHz up to 5, 10, 15 and 18 kHz.
fn assert_at_least(rate: f64, sweep: Sweep, bounds_db: [f64; 4]) {
    for figures in figures_db(rate, sweep, Quality::Clean) {
        for (khz, least_db) in [5, 10, 15, 18].into_iter().zip(bounds_db) {
            let is_clean = figures[..khz].iter().all(|&figure| figure >= least_db);
            assert!(is_clean, "up to {khz} kHz at {rate} Hz: {figures:.1?}");
        }
    }
}

#[test]
fn a_chorus_is_clean_up_to_18_khz() {
    assert_at_least(RATE, CHORUS, [92.0, 90.0, 88.0, 87.0]);
    assert_at_least(44_100.0, CHORUS, [92.0; 4]);
    assert_at_least(88_200.0, CHORUS, [108.0; 4]);
}

#[test]
fn classic_has_the_error_of_a_quadratic() {
    // Its first term is ω³·d(1 − d²)/6, whose rms over d in ±0.5 is 0.0409·ω³.
    let expected_db = -db(0.0409 * (TAU * 1000.0 / RATE).powi(3));
    let [fad, fir] = figures_db(RATE, CHORUS, Quality::Classic);
    assert!((fir[0] - expected_db).abs() < 0.5 && (fad[0] - expected_db).abs() < 1.5);
}

#[test]
fn a_flanger_loses_only_what_its_short_end_has_no_room_for() {
    assert_at_least(RATE, FLANGER, [92.0, 90.0, 88.0, 57.0]);
    assert_at_least(44_100.0, FLANGER, [93.0, 93.0, 73.0, 40.0]);
    assert_at_least(RATE, SHORT_FLANGER, [84.0, 54.0, 49.0, 27.0]);
    assert_at_least(44_100.0, SHORT_FLANGER, [74.0, 45.0, 38.0, 22.0]);
}

#[test]
fn a_line_built_from_a_spec_is_as_clean_as_the_effect() {
    for (sample_rate_hz, hz) in [(44_100.0, 18_000.0), (RATE, 18_000.0), (88_200.0, 20_000.0)] {
        let spec = LineSpec {
            sample_rate_hz,
            longest_delay_samples: 2.0 * sample_rate_hz,
            quality: Quality::Clean,
        };
        let delays = curve(sample_rate_hz, CHORUS);
        let input = sine(hz, 0.5, sample_rate_hz, delays.len());
        let mut outs = [input.clone(), input.clone()];
        (GearedFadLine::from_spec(spec).unwrap()).process(&mut outs[0], &delays);
        (FirLine::from_spec(spec).unwrap()).process(&mut outs[1], &delays);
        for (out, engine) in outs.iter().zip(ENGINES) {
            let settings = with!(wet(), depth_percent: 25.0, rate_hz: 1.0, engine);
            let error = peak_difference_db(out, &mono_at(sample_rate_hz, &input, settings));
            assert!(
                error < -110.0,
                "{engine:?} at {sample_rate_hz} Hz: {error:.1} dB"
            );
        }
    }
}
