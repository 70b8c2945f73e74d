//! The same input and automation give the same sound, however they arrive.

use crate::*;

#[test]
fn block_size_and_resets_do_not_change_the_sound() {
    let len = 3 * SECOND;
    let (left, right) = (noise(1, 0.25, len), noise(2, 0.25, len));
    let mut effect = Effect::new(RATE, 2).unwrap();
    let mut random = fastrand::Rng::with_seed(1);
    for seed in 0..12 {
        let automation = random_changes(seed, len);
        let expected = play(RATE, [&left, &right], &automation).concat();
        for sizes in [1..=1, 37..=37, 1..=700, len..=len] {
            // What the effect has just played must leave no trace.
            effect.reset();
            let out = play_in_blocks(&mut effect, [&left, &right], &automation, || {
                random.usize(sizes.clone())
            });
            let error = peak_difference_db(&out.concat(), &expected);
            assert!(
                error < -110.0,
                "seed {seed}, blocks of {sizes:?}: {error:.1} dB"
            );
        }
    }
}

#[test]
fn an_empty_block_changes_nothing() {
    let input = noise(1, 0.25, 4800);
    let mut effect = Effect::new(RATE, 1).unwrap();
    effect.process(
        &mut [&mut []],
        &with!(wet(), delay_ms: 900.0),
        &Transport::default(),
    );
    effect.process(&mut [], &wet(), &Transport::default());
    let [out] = play_in_blocks(&mut effect, [&input], &changes([(0, wet())]), || 512);
    assert_eq!(out, mono(&input, wet()));
}

#[test]
fn even_a_loop_that_never_ends_is_the_same_at_any_block_size() {
    let mut input = noise(1, 0.25, 10_000);
    input.resize(30 * SECOND, 0.0);
    for (delay_ms, feedback_percent) in [(2.5, 100.0), (0.5, -100.0)] {
        let steps = changes([(0, with!(wet(), delay_ms, feedback_percent))]);
        let [odd] = play_in_blocks(&mut Effect::new(RATE, 1).unwrap(), [&input], &steps, || 37);
        let error = peak_difference_db(&odd, &play(RATE, [&input], &steps)[0]);
        assert!(error < -100.0, "{delay_ms} ms: {error:.1} dB");
    }
}

#[test]
fn a_channel_that_comes_back_holds_no_old_audio() {
    let (sound, silence) = (noise(1, 0.25, 4800), [0.0; 4800]);
    let (mut effect, steps) = (Effect::new(RATE, 2).unwrap(), changes([(0, wet())]));
    play_in_blocks(&mut effect, [&sound, &sound], &steps, || 512);
    play_in_blocks(&mut effect, [&silence], &steps, || 512);
    let out = play_in_blocks(&mut effect, [&silence, &silence], &steps, || 512);
    assert_eq!(peak(&out.concat()), 0.0);
}

#[test]
fn the_dc_filters_come_and_go_alike_at_any_block_size() {
    let input: Vec<f32> = noise(1, 0.02, SECOND).iter().map(|x| x + 0.01).collect();
    // Some changes come just after a fade has ended, within the same long block.
    let steps = [
        (0, 100.0),
        (4000, 90.0),
        (4963, 100.0),
        (9000, 0.0),
        (12_700, 80.0),
        (20_000, -100.0),
        (20_500, 50.0),
    ];
    let steps = changes(steps.map(|(at, feedback_percent)| (at, with!(wet(), feedback_percent))));
    let [single] = play_in_blocks(&mut Effect::new(RATE, 1).unwrap(), [&input], &steps, || 1);
    let error = peak_difference_db(&single, &play(RATE, [&input], &steps)[0]);
    assert!(error < -130.0, "{error:.1} dB");
}
