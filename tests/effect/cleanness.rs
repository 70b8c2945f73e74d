//! How far a swept sine stays above everything else. With `--nocapture`, these tests print the
//! tables in docs/performance.md.

use crate::*;
use fadline_measure::spectrum::{Spectrum, kaiser};

fn sweep(delay_ms: f32, depth_percent: f32, rate_hz: f32) -> Settings {
    with!(wet(), delay_ms, depth_percent, rate_hz)
}

pub fn chorus() -> Settings {
    sweep(12.0, 25.0, 1.0)
}

fn short_flanger() -> Settings {
    sweep(1.0, 90.0, 0.5)
}

fn flanger() -> Settings {
    sweep(2.5, 88.0, 0.5)
}

/// The cleanness in dB at each kHz from 1 up, on FAD and on FIR.
fn cleanness_db(rate: f64, settings: Settings, top_khz: u8) -> [Vec<f64>; 2] {
    let second = rate as usize;
    let window = kaiser(4 * second, 20.0);
    let mut figures = [vec![], vec![]];
    for hz in (1..=top_khz).map(|khz| 1000.0 * f64::from(khz)) {
        let input = sine(hz, 0.5, rate, 5 * second);
        for (figures, engine) in figures.iter_mut().zip(ENGINES) {
            let out = mono_at(rate, &input, with!(settings, engine));
            figures.push(Spectrum::windowed(&out[second..], &window, rate).signal_to_rest_db(hz));
        }
    }
    let Settings {
        delay_ms, quality, ..
    } = settings;
    for (figures, engine) in figures.iter().zip(ENGINES) {
        println!("{delay_ms} ms at {rate} Hz, {engine:?} {quality:?}, from 1 kHz: {figures:.0?}");
    }
    figures
}

fn assert_at_least(least_db: f64, figures: &[Vec<f64>; 2]) {
    assert!(
        figures.iter().flatten().all(|&db| db >= least_db),
        "{figures:.1?}"
    );
}

#[test]
fn a_chorus_keeps_96_db_up_to_18_khz_and_classic_is_far_below() {
    let clean = cleanness_db(RATE, chorus(), 18);
    assert_at_least(96.0, &clean);
    let classic = cleanness_db(RATE, with!(chorus(), quality: Quality::Classic), 18);
    assert!(
        (classic.concat().iter().zip(clean.concat()))
            .all(|(classic, clean)| classic + 30.0 < clean)
    );
}

#[test]
fn at_44_1_khz_a_chorus_keeps_90_db_up_to_18_khz() {
    assert_at_least(90.0, &cleanness_db(44_100.0, chorus(), 18));
}

#[test]
fn from_88_2_khz_a_chorus_keeps_95_db_up_to_20_khz() {
    // The lowest rate is the hardest for the kernels that all these rates share.
    assert_at_least(95.0, &cleanness_db(88_200.0, chorus(), 20));
    for engine in ENGINES {
        let rate = 192_000.0;
        let out = mono_at(
            rate,
            &sine(20_000.0, 0.5, rate, 240_000),
            with!(chorus(), engine),
        );
        assert!(Spectrum::of(&out[48_000..], rate).signal_to_rest_db(20_000.0) >= 95.0);
    }
}

#[test]
fn a_flanger_keeps_90_db_up_to_18_khz_and_80_db_at_44_1_khz() {
    assert_at_least(90.0, &cleanness_db(RATE, flanger(), 18));
    assert_at_least(80.0, &cleanness_db(44_100.0, flanger(), 18));
}

#[test]
fn a_flanger_down_to_the_shortest_delay_is_as_clean_on_fad_as_on_fir() {
    for (rate, least) in [
        (RATE, [100.0, 85.0, 73.0, 68.0]),
        (44_100.0, [97.0, 81.0, 70.0, 65.0]),
    ] {
        for figures in cleanness_db(rate, short_flanger(), 18) {
            for (khz, least_db) in [5, 10, 15, 18].into_iter().zip(least) {
                assert!(figures[khz - 1] >= least_db, "{khz} kHz: {figures:.1?}");
            }
        }
    }
}

/// A burst is too brief to show in a long spectrum, so this looks at each column of a sonogram.
#[test]
fn the_short_end_of_a_flanger_makes_no_burst() {
    let (hz, window) = (10_000.0, kaiser(1024, 16.0));
    for settings in [short_flanger(), flanger()] {
        for engine in ENGINES {
            let out = mono(&sine(hz, 1.0, RATE, 2 * SECOND), with!(settings, engine));
            let far_db = |column: &[f32]| {
                let spectrum = Spectrum::windowed(column, &window, RATE);
                let far = spectrum.power_where(|other| (other - hz).abs() > 1000.0);
                db((far / spectrum.power_where(|_| true)).sqrt())
            };
            let columns = out[SECOND..].windows(window.len()).step_by(256);
            let worst_db = columns.map(far_db).fold(f64::MIN, f64::max);
            println!("{} ms, {engine:?}: {worst_db:.0} dB", settings.delay_ms);
            assert!(worst_db < -92.0, "{worst_db:.1} dB with {settings:?}");
        }
    }
}
