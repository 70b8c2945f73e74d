//! Send, Ping-Pong, Offset and Keep Dry.

use crate::*;

/// The loop of the contract, at whole delays and with nothing else in it.
fn model(
    inputs: [&[f32]; 2],
    delays: [usize; 2],
    send: f32,
    ping_pong: f32,
    gain: f32,
) -> Vec<f32> {
    let (len, x) = (inputs[0].len(), ping_pong.abs());
    let mut wet = [vec![0.0; len + 5000], vec![0.0; len + 5000]];
    for n in 0..len {
        for (own, other) in [(0, 1), (1, 0)] {
            let leads = (own == 0) == (ping_pong > 0.0);
            let both = f32::from(leads) * x * (inputs[0][n] + inputs[1][n]) / 2f32.sqrt();
            let back = (1.0 - x) * wet[own][n] + x * wet[other][n];
            wet[own][n + delays[own]] = send * ((1.0 - x) * inputs[own][n] + both) + gain * back;
        }
    }
    [&wet[0][..len], &wet[1][..len]].concat()
}

#[test]
fn the_loop_is_that_of_the_contract() {
    // The DC trap leaves this band alone.
    let [left, right] =
        [1, 2].map(|seed| fade_in(band_noise(seed, 0.2, [2000.0, 9000.0], RATE, SECOND), 2000));
    for (send, ping_pong, offset, gain, delays) in [
        (1.0, 1.0, 0.0, 0.6, [4800, 4800]),
        (1.0, -1.0, -0.25, -0.7, [4800, 3600]),
        (0.25, 0.4, 0.5, 0.8, [2400, 4800]),
        (0.5, 0.0, 0.25, 0.5, [3600, 4800]),
    ] {
        for engine in ENGINES {
            let settings = with!(
                wet(),
                engine,
                delay_ms: 100.0,
                send_percent: 100.0 * send,
                ping_pong_percent: 100.0 * ping_pong,
                offset_percent: 100.0 * offset,
                feedback_percent: 100.0 * gain,
            );
            let expected = model([&left, &right], delays, send, ping_pong, gain);
            let error = peak_difference_db(&stereo([&left, &right], settings).concat(), &expected);
            assert!(error < -90.0, "{error:.1} dB with {settings:?}");
        }
    }
}

#[test]
fn with_no_send_the_echoes_ring_out_beside_the_dry_signal() {
    let mut first = fade_in(band_noise(1, 0.2, [2000.0, 9000.0], RATE, 2000), 500);
    first.resize(SECOND, 0.0);
    let later: Vec<f32> = (noise(2, 0.2, SECOND).into_iter().enumerate())
        .map(|(n, x)| if n < 12_000 { 0.0 } else { x })
        .collect();
    let both: Vec<f32> = first.iter().zip(&later).map(|(a, b)| a + b).collect();
    for engine in ENGINES {
        let echo = with!(wet(), engine, delay_ms: 100.0, feedback_percent: -70.0, mix_percent: 50.0, keep_dry: true);
        let [out] = play(
            RATE,
            [&both],
            &changes([(0, echo), (2500, with!(echo, send_percent: 0.0))]),
        );
        let expected: Vec<f32> = (mono(&first, echo).iter().zip(&later))
            .map(|(a, b)| a + b)
            .collect();
        assert!(peak_difference_db(&out, &expected) < -130.0);
    }
}

#[test]
fn in_mono_ping_pong_and_offset_do_nothing() {
    let (input, echo) = (
        noise(1, 0.25, SECOND / 4),
        with!(wet(), feedback_percent: -60.0),
    );
    let crossed = with!(echo, ping_pong_percent: 100.0, offset_percent: 50.0);
    assert_eq!(mono(&input, crossed), mono(&input, echo));
}

#[test]
fn offset_glides_as_delay_does_and_acts_on_a_synced_delay() {
    for engine in ENGINES {
        let quarter = with!(wet(), engine, delay_sync: DelaySync::Quarter);
        let heard = |to: Settings| {
            heard_delays_ms(
                RATE,
                3 * SECOND,
                600.0,
                &changes([(0, quarter), (SECOND + 7, to)]),
            )
        };
        let [left, right] = heard(with!(quarter, offset_percent: -25.0));
        let [_, dotted] = heard(with!(quarter, delay_sync: DelaySync::EighthDotted));
        assert!(largest_error(&left, RATE, SECOND, |_| 500.0) < 1e-3);
        assert!(largest_error(&right, RATE, 5 * SECOND / 2, |_| 375.0) < 1e-3);
        assert_eq!(right, dotted);
    }
}

#[test]
fn through_zero_follows_each_channels_offset() {
    let input = fade_in(band_noise(1, 0.2, [500.0, 9000.0], RATE, 9000), 500);
    let settings =
        with!(wet(), mix_percent: 50.0, through_zero: true, invert: true, offset_percent: 25.0);
    assert!(db(peak(&stereo([&input, &input], settings).concat())) < -90.0);
}

#[test]
fn dc_does_not_build_up_in_the_side_signal() {
    let dc = vec![0.01; 4 * SECOND];
    for feedback_percent in [95.0, -95.0] {
        let settings = with!(wet(), ping_pong_percent: 100.0, feedback_percent);
        for out in stereo([&dc, &dc], settings) {
            assert!(peak(&out[3 * SECOND..]) < 0.015, "{feedback_percent} %");
        }
    }
}

#[test]
fn keep_dry_fades_one_signal_at_a_time() {
    let input = impulse(0.5, 1000);
    for (mix_percent, dry, heard) in [
        (0.0, 1.0, 0.0),
        (20.0, 1.0, 0.4),
        (50.0, 1.0, 1.0),
        (75.0, 0.5, 1.0),
        (100.0, 0.0, 1.0),
    ] {
        let out = mono(
            &input,
            with!(wet(), engine: Engine::Fir, mix_percent, keep_dry: true),
        );
        assert_eq!(out[0], 0.5 * dry);
        assert!((out[576] - 0.5 * heard).abs() < 1e-6);
    }
}
