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
