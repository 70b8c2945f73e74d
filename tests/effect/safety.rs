//! Bad samples, bad settings and unusual sample rates.

use crate::*;
use fadline_measure::tone::centroid_samples;

#[test]
fn bad_samples_never_come_out_and_never_stay_in_a_loop() {
    let clean = noise(1, 0.25, 5 * SECOND);
    let mut spoilt = clean.clone();
    let faults = [
        f32::NAN,
        f32::INFINITY,
        f32::NEG_INFINITY,
        f32::MAX,
        -1e30,
        1e3,
        1e-40,
    ];
    spoilt[1000..8000]
        .iter_mut()
        .zip(faults.iter().cycle())
        .for_each(|(x, fault)| *x = *fault);
    for engine in ENGINES {
        let base = with!(Settings::default(), engine, delay_ms: 20.0, feedback_percent: 80.0);
        for settings in [
            base,
            with!(base, bypass: true),
            with!(base, through_zero: true, low_cut_hz: 50.0),
        ] {
            let out = mono(&spoilt, settings);
            assert!(peak(&out) < 2.0 && out.iter().all(|x| !x.is_subnormal()));
            let later = 8000 + 4 * SECOND;
            assert!(peak_difference_db(&out[later..], &mono(&clean, settings)[later..]) < -100.0);
        }
    }
}

#[test]
fn settings_out_of_range_are_held_and_a_nan_is_the_default() {
    let input = noise(1, 0.25, 9600);
    // Every number in the table. They alone keep a NaN.
    let all = |x: f32| {
        let nans = Settings::from_values(|_, _| f32::NAN).values();
        let mut values = nans.map(|(_, plain)| if plain.is_nan() { x } else { plain });
        Settings::from_values(|_, _| values.next().unwrap())
    };
    let mono = |input: &[f32], settings| stereo([input; 2], settings);
    assert_eq!(
        mono(&input, all(f32::NAN)),
        mono(&input, Settings::default())
    );
    assert_eq!(
        mono(&input, all(f32::INFINITY)),
        mono(&input, all(20_000.0))
    );
    assert_eq!(
        mono(&input, all(f32::NEG_INFINITY)),
        mono(&input, all(-100.0))
    );
}

#[test]
fn an_absurd_transport_does_no_harm() {
    let input = noise(1, 0.25, 20_000);
    let absurd = [f64::NAN, f64::INFINITY, -1e300, -3.5, 0.0, 1.0, 1e4, 9e11];
    for shape in SHAPES {
        let settings = with!(wet(), shape, depth_percent: 90.0, rate_sync: RateSync::ThirtySecond, delay_sync: DelaySync::SixtyFourth);
        let song: Vec<Change> = (0..64)
            .map(|n| {
                (
                    300 * n,
                    settings,
                    transport(Some(absurd[n / 8]), Some(absurd[n % 8])),
                )
            })
            .collect();
        let [out] = play(RATE, [&input], &song);
        assert!((0.01..1.0).contains(&peak(&out)));
    }
}

#[test]
fn rates_from_1_to_768_khz_work_and_others_are_refused() {
    for rate in [1000.0, 1234.5, 8000.0, 22_050.0, 54_700.0, 768_000.0] {
        for engine in ENGINES {
            let out = mono_at(
                rate,
                &impulse(1.0, 2 * rate as usize + 50),
                with!(wet(), engine, delay_ms: 2000.0),
            );
            assert!(
                (centroid_samples(&out) - 2.0 * rate).abs() < 0.02,
                "{rate} Hz, {engine:?}"
            );
        }
        let input = noise(1, 0.25, 200_000);
        let out = play(
            rate,
            [&input, &input],
            &random_changes(rate as u64, input.len()),
        )
        .concat();
        assert!((0.05..8.0).contains(&peak(&out)), "{rate} Hz");
    }
    for rate in [999.0, 768_001.0, 0.0, -48_000.0, f64::NAN, f64::INFINITY] {
        let error = Effect::new(rate, 2).err().unwrap().to_string();
        assert!(error.starts_with("the sample rate in hertz must be from 1000 to 768000"));
    }
    assert!(Effect::new(RATE, 0).is_err() && Effect::new(RATE, 3).is_err());
}

/// That is all that macOS gives a thread, and half of what Windows does.
#[test]
fn an_effect_can_be_made_and_played_on_a_stack_of_512_kb() {
    let thread = std::thread::Builder::new().stack_size(512 << 10);
    let play = || stereo([&noise(1, 0.25, SECOND / 10); 2], wet());
    let [left, _] = thread.spawn(play).unwrap().join().unwrap();
    assert!(peak(&left) > 0.2);
}
