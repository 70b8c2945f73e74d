//! In silence the effect rests. Nobody may hear that it did.

use crate::*;

/// Far too quiet to be written, but no silence, so it keeps the effect awake.
const WHISPER: f32 = 1e-30;

fn check_waking(rate: f64, steps: &[Change], gaps: [usize; 2]) {
    let [rested, awake] = [0.0, WHISPER].map(|level| {
        let parts = [
            noise(1, 0.25, 3000),
            vec![level; gaps[0]],
            noise(2, 0.25, 3000),
            vec![level; gaps[1]],
            noise(3, 0.25, SECOND / 2),
        ];
        let input = parts.concat();
        play(rate, [&input, &input], steps).concat()
    });
    let error = peak_difference_db(&rested, &awake);
    assert!(error < -125.0, "{error:.1} dB with {steps:?}");
}

#[test]
fn sound_after_silence_is_as_if_the_effect_had_never_rested() {
    let mut random = fastrand::Rng::with_seed(16);
    for seed in 0..40 {
        let mut any = || {
            let settings = random_settings(&mut random);
            with!(settings, freeze: false, feedback_percent: 0.3 * settings.feedback_percent, delay_ms: settings.delay_ms.min(100.0))
        };
        let (first, second) = (any(), any());
        let song = |beats: f64| transport(Some(131.0), (seed % 2 == 0).then_some(beats));
        // The second settings come in the first silence, and may glide all through it.
        let steps = [(0, first, song(3.0)), (3 * SECOND + 77, second, song(0.0))];
        let gaps = [7 * SECOND + 131 * seed, 3 * SECOND + seed];
        check_waking([RATE, 44_100.0][seed % 4 / 3], &steps, gaps);
    }
}

#[test]
fn a_short_rest_keeps_what_a_longer_delay_can_still_reach() {
    for engine in ENGINES {
        let short = with!(Settings::default(), engine, through_zero: true, glide_ms: 10.0);
        let steps = changes([(0, short), (30_000, with!(short, delay_ms: 900.0))]);
        check_waking(RATE, &steps, [SECOND, SECOND]);
    }
}

#[test]
fn a_jump_of_the_song_in_silence_is_followed() {
    let synced = with!(Settings::default(), rate_sync: RateSync::Whole, quality: Quality::Classic);
    let steps = [(0, 0.0), (SECOND - 700, 2.3)]
        .map(|(at, beats)| (at, synced, transport(Some(120.0), Some(beats))));
    check_waking(RATE, &steps, [SECOND, SECOND]);
}
