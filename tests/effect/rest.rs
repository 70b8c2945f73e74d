//! In silence the effect rests. Nobody may hear that it did.

use crate::*;

/// Far too quiet to be written, but no silence, so it keeps the effect awake.
const WHISPER: f32 = 1e-30;

/// Three bursts of noise, faded in and out, with gaps at `level` between them.
fn bursts(rate: f64, gaps: [usize; 2], level: f32) -> Vec<f32> {
    let burst = |seed, len| {
        let mut sound = fade_in(band_noise(seed, 0.25, [20.0, 20_000.0], rate, len), 300);
        sound.reverse();
        fade_in(sound, 300)
    };
    let [first, second] = gaps.map(|gap| vec![level; gap]);
    [
        burst(1, 3000),
        first,
        burst(2, 3000),
        second,
        burst(3, SECOND / 2),
    ]
    .concat()
}

fn check_waking(rate: f64, steps: &[Change], gaps: [usize; 2]) {
    let [rested, awake] = [0.0, WHISPER].map(|level| {
        let input = bursts(rate, gaps, level);
        play(rate, [&input, &input], steps).concat()
    });
    let error = peak_difference_db(&rested, &awake);
    println!("{error:.1} dBFS");
    assert!(error < -125.0, "{error:.1} dB with {steps:?}");
}

/// Two settings whose loops soon empty. The second comes in the first gap, and may glide all through it.
fn any_steps(random: &mut fastrand::Rng, seed: usize) -> (f64, [Change; 2], [usize; 2]) {
    let song = |beats: f64| transport(Some(131.0), seed.is_multiple_of(2).then_some(beats));
    let steps = [(0, song(3.0)), (3 * SECOND + 77, song(0.0))].map(|(at, song)| {
        let any = random_settings(random);
        let feedback_percent = 0.3 * any.feedback_percent;
        (
            at,
            with!(any, freeze: false, feedback_percent, delay_ms: any.delay_ms.min(100.0)),
            song,
        )
    });
    let gaps = [7 * SECOND + 131 * seed, 3 * SECOND + seed];
    ([RATE, 44_100.0][seed % 4 / 3], steps, gaps)
}

#[test]
fn sound_after_silence_is_as_if_the_effect_had_never_rested() {
    let mut random = fastrand::Rng::with_seed(16);
    for seed in 0..40 {
        let (rate, steps, gaps) = any_steps(&mut random, seed);
        check_waking(rate, &steps, gaps);
    }
}

#[test]
fn so_it_is_with_every_preset() {
    for preset in PRESETS {
        let steps = changes([(0, preset.settings)]);
        let (_, tail) = crate::tail::ring_out(&[0.0], &steps, 0);
        println!("{}", preset.name);
        check_waking(RATE, &steps, [2 * tail + SECOND, 0]);
    }
}

#[test]
fn the_block_size_does_not_change_the_sound_after_a_silence_of_any_length() {
    let check = |rate: f64, steps: &[Change], gaps, random: &mut fastrand::Rng| {
        let input = bursts(rate, gaps, 0.0);
        let [expected, out] = [input.len()..=input.len(), 1..=300].map(|sizes| {
            let effect = &mut Effect::new(rate, 2).unwrap();
            play_in_blocks(effect, [&input, &input], steps, || {
                random.usize(sizes.clone())
            })
            .concat()
        });
        let error = peak_difference_db(&out, &expected);
        assert!(error < -125.0, "{error:.1} dB, gaps of {gaps:?}, {steps:?}");
    };
    let mut random = fastrand::Rng::with_seed(17);
    for seed in 0..16 {
        let (rate, steps, gaps) = any_steps(&mut random, seed);
        check(rate, &steps, gaps, &mut random);
    }
    // Classic shows where the pointer is. Some of these gaps are just long enough to rest in.
    let classic = changes([(0, with!(Settings::default(), quality: Quality::Classic))]);
    for gap in (2600..4200).step_by(41) {
        check(RATE, &classic, [gap, gap + 20], &mut random);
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

#[test]
fn one_long_block_of_silence_keeps_what_a_longer_delay_can_still_reach() {
    let short = with!(wet(), engine: Engine::Fir, delay_ms: 5.0, glide_ms: 10.0);
    let steps = changes([(0, short), (8192, with!(short, delay_ms: 500.0))]);
    let input = [noise(1, 0.5, 100), vec![0.0; SECOND]].concat();
    let [out] = play_in_blocks(&mut Effect::new(RATE, 1).unwrap(), [&input], &steps, || {
        8192
    });
    assert!(peak_difference_db(&out[SECOND / 2..][..100], &input[..100]) < -100.0);
}

#[test]
fn freeze_catches_the_sound_that_ends_a_silence() {
    for engine in ENGINES {
        let echo = with!(wet(), engine, delay_ms: 200.0);
        let steps = changes([(0, echo), (3000 + SECOND, with!(echo, freeze: true))]);
        check_waking(RATE, &steps, [SECOND, SECOND]);
    }
}
