//! Through Zero, Invert, Width, Mix, Output and Bypass.

use crate::*;

#[test]
fn through_zero_with_invert_nulls_at_depth_zero() {
    let input = sine(1000.0, 0.5, RATE, SECOND / 2);
    for delay_ms in [0.5, 3.33, 12.0] {
        for (engine, quality) in ENGINES.into_iter().flat_map(|e| QUALITIES.map(|q| (e, q))) {
            let base = with!(wet(), through_zero: true, invert: true, mix_percent: 50.0);
            let depth =
                db(peak(&mono(&input, with!(base, delay_ms, engine, quality))[2000..]) / 0.5);
            assert!(
                depth < -60.0,
                "{delay_ms} ms, {engine:?} {quality:?}: {depth:.1} dB"
            );
        }
    }
}

#[test]
fn in_a_sweep_the_dip_falls_where_the_true_delay_equals_delay() {
    for engine in ENGINES {
        let sweep = with!(wet(), engine, delay_ms: 40.0, depth_percent: 5.0, rate_hz: 0.5);
        let [delays, _] = heard_delays_ms(RATE, 3 * SECOND / 2, 50.0, &changes([(0, sweep)]));
        let crossing = (SECOND / 2..).find(|&n| delays[n] < 40.0).unwrap();
        // FAD's true delay lags its curve by half the delay.
        let lag = if engine == Engine::Fad { 960 } else { 0 };
        assert!(crossing.abs_diff(SECOND + lag) < 5);

        let flanger = with!(sweep, through_zero: true, invert: true, mix_percent: 50.0);
        let out = mono(&noise(1, 0.5, 3 * SECOND / 2), flanger);
        let level = |n: &usize| rms(&out[n - 24..n + 24]);
        let dip = (SECOND / 2..SECOND + 9600)
            .min_by(|a, b| level(a).total_cmp(&level(b)))
            .unwrap();
        assert!(
            dip.abs_diff(crossing) < 48,
            "{engine:?}: dip at {dip}, crossing at {crossing}"
        );
    }
}

#[test]
fn mix_width_invert_and_output_are_the_stated_gains_outside_the_loop() {
    let dry = [noise(1, 0.25, 9600), noise(2, 0.25, 9600)];
    let render = |settings| play(RATE, [&dry[0], &dry[1]], &changes([(0, settings)]));
    let base = with!(wet(), depth_percent: 20.0, feedback_percent: 50.0);
    let wet = render(base);
    for (mix_percent, width_percent, invert, output_db) in [
        (50.0, 100.0, false, 0.0),
        (20.0, 0.0, true, -24.0),
        (85.0, 200.0, false, 12.0),
    ] {
        let out = render(with!(base, mix_percent, width_percent, invert, output_db));
        let (wet_gain, dry_gain) = (mix_percent * 0.9f32).to_radians().sin_cos();
        for (this, other) in [(0, 1), (1, 0)] {
            let expected: Vec<f32> = (0..9600)
                .map(|n| {
                    let (mid, side) = (wet[this][n] + wet[other][n], wet[this][n] - wet[other][n]);
                    let wet = 0.5
                        * (mid + side * width_percent / 100.0)
                        * if invert { -1.0 } else { 1.0 };
                    (dry[this][n] * dry_gain + wet * wet_gain) * from_db(output_db.into()) as f32
                })
                .collect();
            assert!(peak_difference_db(&out[this], &expected) < -115.0);
        }
    }
}

#[test]
fn mix_at_zero_and_a_settled_bypass_pass_samples_bit_for_bit() {
    let mut input = noise(1, 1.0, SECOND);
    input[20_000..20_004].copy_from_slice(&[1e-30, f32::MIN_POSITIVE, -50.0, 0.0]);
    let busy = with!(Settings::default(), feedback_percent: 90.0, voices: Voices::Three, width_percent: 150.0);
    let loud = with!(busy, through_zero: true, output_db: 6.0, difference: true);
    for (clear, settled) in [
        (with!(busy, mix_percent: 0.0), 4800),
        (with!(loud, bypass: true), 960),
    ] {
        assert_eq!(mono(&input, clear), input);
        let [out, _] = play(RATE, [&input, &input], &changes([(0, loud), (5000, clear)]));
        assert_eq!(out[5000 + settled..], input[5000 + settled..]);
    }
}

#[test]
fn leaving_bypass_never_replays_old_audio() {
    // Noise goes in before the bypass and during it.
    let mut input = noise(1, 0.5, 20_000);
    input.resize(4 * SECOND, 0.0);
    for engine in ENGINES {
        let echo = with!(Settings::default(), engine, delay_ms: 700.0, feedback_percent: 90.0, through_zero: true, voices: Voices::Two);
        let steps = changes([
            (0, echo),
            (10_000, with!(echo, bypass: true)),
            (20_000, echo),
        ]);
        assert_eq!(peak(&play(RATE, [&input], &steps)[0][20_000..]), 0.0);
    }
}

#[test]
fn the_lfo_runs_on_through_a_bypass() {
    let (input, on) = (sine(500.0, 0.5, RATE, SECOND), Settings::default());
    let [out] = play(
        RATE,
        [&input],
        &changes([(0, on), (5000, with!(on, bypass: true)), (20_000, on)]),
    );
    assert!(peak_difference_db(&out[24_000..], &mono(&input, on)[24_000..]) < -90.0);
}
