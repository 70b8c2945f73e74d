//! When the effect rests.

use crate::effect::{Effect, Quality, Settings, Transport};
use fadline_measure::signal::noise;

#[test]
fn a_value_out_of_range_or_no_number_does_not_keep_it_awake() {
    let song = |tempo_bpm, note| Transport {
        tempo_bpm,
        note,
        ..Transport::default()
    };
    let with_mix = |mix_percent| Settings {
        mix_percent,
        ..Settings::DEFAULT
    };
    for (settings, transport) in [
        (with_mix(150.0), song(None, None)),
        (with_mix(f32::NAN), song(None, None)),
        (with_mix(50.0), song(Some(f64::NAN), None)),
        (with_mix(50.0), song(None, Some(f64::NAN))),
    ] {
        let mut effect = Effect::new(48e3, 1).unwrap();
        for _ in 0..20 {
            effect.process(&mut [&mut [0.0; 512]], &settings, &transport);
        }
        assert!(effect.may_sleep(), "{settings:?} {transport:?}");
    }
}

#[test]
fn an_open_editor_does_not_change_the_sound_after_a_silence_nor_see_the_pointer_jump() {
    let settings = Settings {
        quality: Quality::Classic,
        depth_percent: 0.0,
        delay_ms: 12.3,
        ..Settings::DEFAULT
    };
    let input = [noise(1, 0.5, 2000), vec![0.0; 20_077], noise(2, 0.5, 3000)].concat();
    let [closed, open, opened] = [usize::MAX, 0, 100].map(|opens_at| {
        let (mut effect, mut samples) = (Effect::new(48e3, 1).unwrap(), input.clone());
        for (index, block) in samples.chunks_exact_mut(100).enumerate() {
            effect.watch(index >= opens_at);
            let before = effect.probe().fad_laps;
            effect.process(&mut [block], &settings, &Transport::default());
            let way_samples = (effect.probe().fad_laps - before) * 12.3 * 48.0;
            assert!(index <= opens_at || (way_samples - 100.0).abs() < 1.01);
        }
        samples
    });
    assert!(closed == open && closed == opened);
}

#[test]
fn a_delay_that_has_been_left_does_not_put_off_every_rest() {
    let mut effect = Effect::new(48e3, 1).unwrap();
    let mut play = |delay_ms, mut samples: Vec<f32>| {
        let settings = Settings {
            delay_ms,
            ..Settings::DEFAULT
        };
        effect.process(&mut [&mut samples], &settings, &Transport::default());
        effect.is_resting()
    };
    assert!(!play(2000.0, noise(1, 0.5, 100)));
    assert!(play(5.0, vec![0.0; 200_000]));
    assert!(play(5.0, [noise(1, 0.5, 100), vec![0.0; 3000]].concat()));
}
