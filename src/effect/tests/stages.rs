//! A stage that has only been given its line in `chains.rs`.

use crate::effect::{Effect, Engine, Settings, Transport};
use fadline_measure::level::peak_difference_db;
use fadline_measure::signal::{band_noise, fade_in};

#[test]
fn a_new_stage_is_heard_and_fed_back_and_its_early_input_keeps_the_echo_on_time() {
    const DELAY: usize = 480;
    let input = fade_in(band_noise(1, 0.5, [100.0, 15_000.0], 48e3, 6000), 200);
    // The stage halves the echo, and Feedback halves that again.
    let mut expected = vec![0.0; input.len()];
    for n in DELAY..input.len() {
        expected[n] = 0.5 * (input[n - DELAY] - 0.5 * expected[n - DELAY]);
    }
    for engine in [Engine::Fad, Engine::Fir] {
        let settings = Settings {
            engine,
            delay_ms: 10.0,
            depth_percent: 0.0,
            feedback_percent: -50.0,
            mix_percent: 100.0,
            ..Settings::DEFAULT
        };
        for latency_samples in [1, 100, 430, 470] {
            let (mut effect, mut out) = (Effect::new(48e3, 1).unwrap(), input.clone());
            effect.signal_path.feedback.wet.trial.latency_samples = latency_samples;
            effect.process(&mut [&mut out], &settings, &Transport::default());
            let error = peak_difference_db(&out, &expected);
            assert!(
                error < -90.0,
                "{engine:?}, {latency_samples}: {error:.1} dB"
            );
        }
    }
}
