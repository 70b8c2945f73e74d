//! What the editor is told, against the oracle.

use crate::effect::{Effect, Settings, Transport};
use fadline_measure::oracle::{fad_source_times, fir_source_times};
use std::f64::consts::TAU;

#[test]
fn true_delay_speed_and_laps_are_those_of_the_oracle() {
    // The shortest goes round more often than the line's own count of laps can hold.
    for delay_ms in [0.5, 12.0, 700.0] {
        let settings = Settings {
            delay_ms,
            depth_percent: 40.0,
            rate_hz: 1.0,
            ..Settings::DEFAULT
        };
        let delays: Vec<f64> = (0..144_000)
            .map(|n| 48.0 * f64::from(delay_ms) * (1.0 + 0.4 * (TAU * f64::from(n) / 48e3).sin()))
            .collect();
        let times = [fad_source_times(&delays), fir_source_times(&delays)];
        let mut effect = Effect::new(48e3, 1).unwrap();
        effect.watch(true);
        for end in (200..delays.len()).step_by(200) {
            effect.process(&mut [&mut [0.0; 200]], &settings, &Transport::default());
            let (probe, n) = (effect.probe(), end - 1);
            if n < 60_000 {
                continue;
            }
            let laps: f64 = delays[1..end].iter().map(|delay| 1.0 / delay).sum();
            assert!((probe.fad_laps / laps - 1.0).abs() < 1e-5);
            for (heard, times) in [probe.fad, probe.fir].into_iter().zip(&times) {
                let ratio = f64::from(heard.delay_ms) * 48.0 / (n as f64 - times[n]);
                assert!((ratio - 1.0).abs() < 1e-3, "{delay_ms} ms at {n}: {ratio}");
                let error = f64::from(heard.speed) - (times[n] - times[n - 1]);
                assert!(error.abs() < 1e-3, "{delay_ms} ms at {n}: {error}");
            }
        }
    }
}
