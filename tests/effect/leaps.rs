//! Upward shifts: what would fold is removed, and the rest is kept.

use crate::*;
use fadline_measure::spectrum::{Spectrum, peak_above_db};

/// A full-scale tone while it plays steadily at `speed`, with no delay under 20 ms.
fn shifted(rate: f64, engine: Engine, hz: f64, speed: f64) -> Vec<f32> {
    let at = |seconds: f64| (seconds * rate) as usize;
    let from = with!(wet(), engine, glide_ms: 10.0);
    let (steps, steady) = match engine {
        // After a jump FAD plays its whole lap at the ratio of the delays.
        Engine::Fad => {
            let before = with!(from, delay_ms: 100.0 * speed as f32);
            let steps = [(0, before), (at(0.5), with!(from, delay_ms: 100.0))];
            (changes(steps), at(0.55)..at(0.59))
        }
        // On a triangle's falling side, FIR plays faster by its slope.
        Engine::Fir => {
            let swing_ms = 25.0 * (speed as f32 - 1.0);
            let delay_ms = swing_ms + 20.0;
            let depth_percent = 100.0 * swing_ms / delay_ms;
            let sweep = with!(from, delay_ms, depth_percent, shape: Shape::Triangle, rate_hz: 10.0);
            (changes([(0, sweep)]), at(0.23)..at(0.27))
        }
    };
    let [out] = play(rate, [&sine(hz, 1.0, rate, steady.end)], &steps);
    out[steady].to_vec()
}

/// The level of what `keep` accepts, against a full-scale sine.
fn level_db(signal: &[f32], rate: f64, keep: impl Fn(f64) -> bool) -> f64 {
    let full = Spectrum::of(&sine(0.25 * rate, 1.0, rate, signal.len()), rate);
    db((Spectrum::of(signal, rate).power_where(keep) / full.power_where(|_| true)).sqrt())
}

#[test]
fn up_to_two_octaves_nothing_folds_below_20_khz_and_the_band_keeps_its_level() {
    for rate in [44_100.0, RATE, 96_000.0] {
        for engine in ENGINES {
            let (mut worst_fold_db, mut worst_loss_db) = (f64::MIN, 0.0f64);
            for speed in [1.0595, 1.125, 1.5, 2.0, 3.0, 4.0] {
                let edges = [0.374 * rate / speed, (rate - 19_990.0) / speed];
                let spread = [0.02, 0.15, 0.25, 0.33, 0.41, 0.45, 0.49].map(|part| part * rate);
                for hz in edges
                    .into_iter()
                    .chain(spread)
                    .filter(|&hz| hz < 0.5 * rate)
                {
                    let out = shifted(rate, engine, hz, speed);
                    let is_tone = |other: f64| (other - hz * speed).abs() < 250.0;
                    let fold_db = level_db(&out, rate, |other| other < 20_000.0 && !is_tone(other));
                    let case = format!("{engine:?} at {rate} Hz, {hz:.0} Hz × {speed}");
                    assert!(fold_db < -85.0, "{case}: {fold_db:.1} dB folds");
                    worst_fold_db = worst_fold_db.max(fold_db);
                    if hz * speed < 0.375 * rate {
                        let gain_db = level_db(&out, rate, is_tone);
                        assert!(gain_db.abs() < 0.5, "{case}: {gain_db:.2} dB");
                        worst_loss_db = worst_loss_db.max(gain_db.abs());
                    }
                }
            }
            println!(
                "{engine:?} at {rate} Hz: folds {worst_fold_db:.1} dB, loses {worst_loss_db:.3} dB"
            );
        }
    }
}

#[test]
fn the_kernel_changes_without_a_click() {
    // At up to twice its pitch the tone stays below half the corner, so only a click passes.
    let tone = fade_in(sine(3000.0, 1.0, RATE, SECOND), 2400);
    let smooth = with!(wet(), delay_ms: 100.0, depth_percent: 30.0, rate_hz: 4.0);
    for (engine, settings) in [
        (Engine::Fir, smooth),
        (Engine::Fad, smooth),
        (Engine::Fad, with!(smooth, shape: Shape::Square)),
    ] {
        let click_db = peak_above_db(&mono(&tone, with!(settings, engine)), 14_000.0, RATE);
        println!("{engine:?} {:?}: {click_db:.1} dBFS", settings.shape);
        assert!(click_db < -85.0, "{click_db:.1} dBFS with {settings:?}");
    }
}

#[test]
fn far_beyond_two_octaves_a_low_tone_keeps_its_level() {
    for engine in ENGINES {
        let from = with!(wet(), engine, delay_ms: 2000.0, glide_ms: 10.0);
        let steps = changes([(0, from), (3 * SECOND, with!(from, delay_ms: 5.0))]);
        let [out] = play(RATE, [&sine(10.0, 0.5, RATE, 3 * SECOND + 4800)], &steps);
        assert!((peak(&out[3 * SECOND..]) - 0.5).abs() < 1e-3, "{engine:?}");
    }
}
