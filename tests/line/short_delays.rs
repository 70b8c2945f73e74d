//! Clean's kernels for delays that leave room for few taps ahead.

use crate::*;
use fadline_measure::level::{db, peak_difference_db};
use fadline_measure::signal::{fade_in, noise, sine};
use fadline_measure::spectrum::peak_above_db;
use std::f64::consts::TAU;

fn on_both(rate: f64, input: &[f32], delays: &[f64]) -> [Vec<f32>; 2] {
    let (longest, clean) = (100.0, Quality::Clean);
    let fad = GearedFadLine::at_sample_rate(longest, clean, rate).unwrap();
    let fir = FirLine::at_sample_rate(longest, clean, rate).unwrap();
    [play(fad, input, delays), play(fir, input, delays)]
}

/// The size of an impulse response's Fourier transform.
fn gain(response: &[f32], cycles_per_sample: f64) -> f64 {
    let [cos, sin] = [f64::cos, f64::sin].map(|wave| {
        let term = |(&x, n): (&f32, u8)| f64::from(x) * wave(TAU * cycles_per_sample * n as f64);
        response.iter().zip(0..).map(term).sum::<f64>()
    });
    cos.hypot(sin)
}

/// The least and the most gain in dB up to a frequency, at 97 delays between two whole ones.
fn gains_db(rate: f64, whole_delay: u8, top_hz: f64) -> [f64; 2] {
    let mut impulse = [0.0; 48];
    impulse[0] = 1.0;
    let delays = (0..97).map(|n| f64::from(whole_delay) + (f64::from(n) + 0.5) / 97.0);
    let responses = delays.flat_map(|delay| on_both(rate, &impulse, &[delay]));
    let gains = responses.flat_map(|response| {
        (0..=300).map(move |n| db(gain(&response, f64::from(n) / 300.0 * top_hz / rate)))
    });
    gains.fold([f64::MAX, f64::MIN], |[least, most], gain| {
        [least.min(gain), most.max(gain)]
    })
}

/// The first and the last whole delay of each kernel.
const WHOLE_DELAYS: [u8; 7] = [4, 5, 6, 11, 12, 17, 18];

#[test]
fn no_short_delay_raises_a_tone_of_any_frequency() {
    for rate in RATES {
        for delay in WHOLE_DELAYS {
            let [_, most_db] = gains_db(rate, delay, 0.5 * rate);
            println!("From {delay} samples at {rate} Hz: up by {most_db:.5} dB");
            assert!(
                most_db < db(1.0002),
                "{delay} samples at {rate} Hz: {most_db}"
            );
        }
    }
}

#[test]
fn a_short_delay_keeps_its_treble_wherever_it_falls_between_samples() {
    for rate in [44_100.0, RATE] {
        for delay in WHOLE_DELAYS {
            let [least_db, _] = gains_db(rate, delay, 18_000.0);
            println!("From {delay} samples at {rate} Hz: down by {least_db:.4} dB");
            let bound_db = if delay < 12 { -0.3 } else { -0.03 };
            assert!(least_db > bound_db, "{delay} samples at {rate} Hz");
        }
    }
}

#[test]
fn on_both_sides_of_a_whole_delay_every_kernel_is_a_plain_copy() {
    let input = noise(1, 1.0, 1000);
    for rate in RATES {
        for whole in 4..=25 {
            let expected = [&vec![0.0; whole], &input[..input.len() - whole]].concat();
            for beside in [-1e-7, 0.0, 1e-7] {
                for out in on_both(rate, &input, &[whole as f64 + beside]) {
                    let error = peak_difference_db(&out, &expected);
                    assert!(
                        error < -110.0,
                        "{whole} samples at {rate} Hz: {error:.1} dB"
                    );
                }
            }
        }
    }
}

#[test]
fn a_sweep_through_every_kernel_does_not_click() {
    // From 4 samples to 30 and back, 20 times a second: as fast as the effect's LFO goes.
    for rate in RATES {
        let delay = |n: u16| 17.0 + 13.0 * (TAU * 20.0 * f64::from(n) / rate).sin();
        let delays = Vec::from_iter((0..48_000).map(delay));
        let input = fade_in(sine(2000.0, 1.0, rate, delays.len()), 2400);
        for out in on_both(rate, &input, &delays) {
            let click_db = peak_above_db(&out, 6000.0, rate);
            println!("At {rate} Hz: {click_db:.1} dBFS");
            assert!(click_db < -90.0, "{rate} Hz: {click_db:.1} dBFS");
        }
    }
}
