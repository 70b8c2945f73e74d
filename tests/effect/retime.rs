//! Retime on Fade.

use crate::*;

fn fading() -> Settings {
    with!(wet(), engine: Engine::Fir, retime: Retime::Fade, delay_ms: 50.0, glide_ms: 200.0)
}

/// `from`, crossfaded to `to` over Glide.
fn crossfaded(from: &[f32], to: &[f32], start: usize) -> Vec<f32> {
    (from.iter().zip(to).enumerate())
        .map(|(n, (from, to))| {
            let x = (n.saturating_sub(start) as f32 / 9600.0).min(1.0);
            from + (to - from) * x * x * (3.0 - 2.0 * x)
        })
        .collect()
}

#[test]
fn fir_crossfades_to_a_new_delay_offset_or_tempo_while_the_sweep_goes_on() {
    let input = noise(1, 0.25, SECOND);
    let swept = with!(fading(), depth_percent: 2.0, rate_hz: 2.0);
    let synced = with!(fading(), delay_sync: DelaySync::Sixteenth);
    let at = |tempo_bpm: f64| transport(Some(tempo_bpm), None);
    for [from, to] in [
        [
            (fading(), at(120.0)),
            (with!(fading(), delay_ms: 0.2), at(120.0)),
        ],
        [
            (swept, at(120.0)),
            (with!(swept, delay_ms: 180.3), at(120.0)),
        ],
        [
            (swept, at(120.0)),
            (with!(swept, offset_percent: 30.0), at(120.0)),
        ],
        [(synced, at(120.0)), (synced, at(97.0))],
    ] {
        let left = |changes: &[Change]| play(RATE, [&input, &input], changes)[0].clone();
        let [before, after] = [from, to].map(|(settings, song)| left(&[(0, settings, song)]));
        let out = left(&[(0, from.0, from.1), (16_000, to.0, to.1)]);
        let error = peak_difference_db(&out, &crossfaded(&before, &after, 16_000));
        assert!(error < -110.0, "{error:.1} dB with {to:?}");
    }
}

#[test]
fn a_change_during_a_fade_waits_for_its_end() {
    let input = noise(1, 0.25, SECOND);
    let at = |delay_ms: f32| with!(fading(), delay_ms);
    let steps = changes([
        (0, at(50.0)),
        (8000, at(20.0)),
        (9000, at(300.0)),
        (11_000, at(90.0)),
    ]);
    let [first, second, last] = [50.0, 20.0, 90.0].map(|ms| mono(&input, at(ms)));
    // One step of the grid lies between the two.
    let expected = crossfaded(&crossfaded(&first, &second, 8000), &last, 8000 + 9600 + 32);
    assert!(peak_difference_db(&play(RATE, [&input], &steps)[0], &expected) < -110.0);
}

#[test]
fn fad_repitches_all_the_same() {
    let input = noise(1, 0.25, SECOND);
    let [glided, faded] = [Retime::Glide, Retime::Fade].map(|retime| {
        let fad = with!(fading(), engine: Engine::Fad, retime, feedback_percent: 50.0);
        play(
            RATE,
            [&input],
            &changes([(0, fad), (8000, with!(fad, delay_ms: 25.0))]),
        )
    });
    assert_eq!(glided, faded);
}

#[test]
fn back_on_glide_fir_bends_again() {
    let input = noise(1, 0.25, 3 * SECOND);
    let [glided, faded_once] = [Retime::Glide, Retime::Fade].map(|retime| {
        let (first, last) = (
            with!(fading(), retime),
            with!(fading(), retime: Retime::Glide),
        );
        let steps = [
            (0, first),
            (4000, with!(first, delay_ms: 80.0)),
            (6000, with!(last, delay_ms: 80.0)),
            (2 * SECOND, last),
        ];
        play(RATE, [&input], &changes(steps))[0].split_off(2 * SECOND)
    });
    assert!(peak_difference_db(&faded_once, &glided) < -110.0);
}

#[test]
fn the_brake_does_not_take_a_fade_for_a_bend() {
    // This sweep is just fast enough to be braked, which costs a repeat under 1 dB.
    let echo = with!(fading(), delay_ms: 300.0, depth_percent: 2.0, rate_hz: 3.0, feedback_percent: 90.0, low_cut_hz: 100.0);
    let mut input = noise(1, 0.1, 2 * SECOND);
    input.resize(4 * SECOND, 0.0);
    let [out] = play(
        RATE,
        [&input],
        &changes([(0, echo), (2 * SECOND, with!(echo, delay_ms: 1000.0))]),
    );
    for part in out[3 * SECOND..].chunks(4800) {
        assert!(rms(part) > 0.5 * rms(&input[..SECOND]));
    }
}
