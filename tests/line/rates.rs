//! The lines that know their sample rate, as the effect has them.

use crate::*;
use fadline_measure::level::{db, peak, peak_difference_db};
use fadline_measure::oracle::{fad_source_times, fir_source_times, sine_at};
use fadline_measure::signal::{noise, sine};
use fadline_measure::tone::fit;

/// The peak error on a full-scale sine, but for what comes from around its start.
fn error_db(out: &[f32], source_times: &[f64], cycles_per_sample: f64) -> f64 {
    let expected = sine_at(source_times, cycles_per_sample, 1.0);
    let errors = (out.iter().zip(expected).zip(source_times))
        .filter(|(_, time)| time.abs() > 250.0)
        .map(|((out, expected), _)| out - expected);
    db(peak(&errors.collect::<Vec<_>>()))
}

#[test]
fn impossible_rates_are_refused() {
    for rate in [999.0, 768_001.0, f64::NAN] {
        assert!(GearedFadLine::at_sample_rate(100.0, Quality::Clean, rate).is_err());
        assert!(FirLine::at_sample_rate(100.0, Quality::Clean, rate).is_err());
    }
}

#[test]
fn classic_is_the_same_line_at_every_rate() {
    let delays = random_curve(1, [4.0, 5000.0], 2400, 100_000);
    let (input, classic) = (noise(1, 1.0, delays.len()), Quality::Classic);
    let expected = [
        play(fad(classic), &input, &delays),
        play(fir(classic), &input, &delays),
    ];
    for rate in RATES {
        assert!(play(fad_at(rate, classic), &input, &delays) == expected[0]);
        assert!(play(fir_at(rate, classic), &input, &delays) == expected[1]);
    }
}

#[test]
fn clean_is_flat_across_its_band_and_raises_no_tone() {
    for (rate, top_hz) in RATES.into_iter().zip([18_000.0, 18_000.0, 21_700.0]) {
        for delay in [24.5, 36.3, 53.4, 576.25, 853.4, 1500.5] {
            for hz in (1..24)
                .map(|n| f64::from(n) / 48.0 * rate - 3.0)
                .chain([top_hz])
            {
                let input = sine(hz, 1.0, rate, 6000);
                for out in [
                    play(fad_at(rate, Quality::Clean), &input, &[delay]),
                    play(fir_at(rate, Quality::Clean), &input, &[delay]),
                ] {
                    let gain_db = db(fit(&out, 1600, hz / rate).amplitude);
                    let is_right = gain_db < 0.002 && (hz > top_hz || gain_db > -0.005);
                    assert!(
                        is_right,
                        "{hz} Hz at {rate} Hz, {delay} samples: {gain_db} dB"
                    );
                }
            }
        }
    }
}

#[test]
fn a_low_tone_follows_the_oracle_through_jumps_and_gear_shifts() {
    for (seed, rate) in (0..18).zip(RATES.into_iter().cycle()) {
        let range = [[4.0, LONGEST], [50.0, 3000.0]][seed / 3 % 2];
        let asked = random_curve(seed as u64, range, [30, 2400, 40_000][seed / 6], 200_000);
        let delays = slewed(&asked);
        let input = sine(20.0, 1.0, RATE, delays.len());
        let out = play(fad_at(rate, Quality::Clean), &input, &asked);
        let fad_db = error_db(&out, &fad_source_times(&delays), 20.0 / RATE);
        let out = play(fir_at(rate, Quality::Clean), &input, &asked);
        let fir_db = error_db(&out, &fir_source_times(&asked), 20.0 / RATE);
        assert!(
            fad_db.max(fir_db) < -80.0,
            "seed {seed}: FAD {fad_db:.1} dB, FIR {fir_db:.1} dB"
        );
    }
}

#[test]
fn a_fast_read_crosses_seams_cleanly() {
    // The delay rises through a gear shift, or falls through one, and that lap is then read at up
    // to four times its speed.
    for (rate, way) in RATES
        .into_iter()
        .flat_map(|rate| [(rate, 1.0), (rate, -1.0)])
    {
        let written =
            (0..40_000).map(|n| 19_000.0 * (way * (f64::from(n) / 20_000.0 - 1.0)).exp2());
        let asked: Vec<f64> = written
            .chain(std::iter::repeat_n(
                9500.0 / 1.5f64.powf(0.5 - 0.5 * way),
                12_000,
            ))
            .collect();
        let times = fad_source_times(&slewed(&asked));
        let out = play(
            fad_at(rate, Quality::Clean),
            &sine(0.08, 1.0, 1.0, asked.len()),
            &asked,
        );
        // What was written during the jump is a chirp with corners, which the band limit rounds.
        let end = times.partition_point(|&time| time < 39_800.0);
        let error = error_db(&out[..end], &times, 0.08);
        assert!(error < -80.0, "{rate} Hz, {way}: {error:.1} dB");
    }
}

#[test]
fn at_48_khz_a_chorus_is_played_by_the_ordinary_kernels_alone() {
    let sweep = |n: u16| 576.0 + 144.0 * (f64::from(n) * 2.6e-4).sin();
    let delays: Vec<f64> = (0..40_000).map(sweep).collect();
    let (input, clean) = (noise(1, 1.0, delays.len()), Quality::Clean);
    for (at_rate, plain) in [
        (
            play(fad_at(RATE, clean), &input, &delays),
            play(fad(clean), &input, &delays),
        ),
        (
            play(fir_at(RATE, clean), &input, &delays),
            play(fir(clean), &input, &delays),
        ),
    ] {
        assert_eq!(peak_difference_db(&at_rate, &plain), f64::NEG_INFINITY);
    }
}
