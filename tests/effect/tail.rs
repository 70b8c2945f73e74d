//! The tail that the effect reports, against the real decay. Nothing in the effect acts on it.

use crate::*;

/// Plays `input` and then silence, and returns the silence's output and the tail in samples.
pub fn ring_out(input: &[f32], steps: &[Change], beyond: usize) -> (Vec<f32>, usize) {
    let mut effect = Effect::new(RATE, 1).unwrap();
    play_in_blocks(&mut effect, [input], steps, || 512);
    let tail = (effect.tail_seconds() * RATE) as usize;
    let last = changes([(0, steps[steps.len() - 1].1)]);
    let [out] = play_in_blocks(&mut effect, [&vec![0.0; tail + beyond]], &last, || 512);
    (out, tail)
}

/// Noise on DC, which rings the loop at every frequency. It peaks at full scale.
fn loud() -> Vec<f32> {
    noise(1, 0.5, SECOND).iter().map(|x| x + 0.5).collect()
}

/// Checks that the tail covers the decay, and returns the tail and the decay to −120 dBFS in seconds.
fn tail_and_decay_seconds(settings: Settings) -> [f64; 2] {
    let (out, tail) = ring_out(&loud(), &changes([(0, settings)]), SECOND / 4);
    // Resonance and gain can start the decay from above full scale.
    let left_db = db(peak(&out[tail..]));
    assert!(left_db < -110.0, "cut off at {left_db:.0} dB: {settings:?}");
    let mut decay = out.iter().rposition(|x| x.abs() > 1e-6).unwrap_or(0);
    // A negative Envelope shortens the decay after a loud input. The tail is for a quiet one too.
    if settings.envelope_percent < 0.0 {
        let quiet = Vec::from_iter(loud().iter().map(|x| 1e-3 * x));
        let (out, _) = ring_out(&quiet, &changes([(0, settings)]), SECOND / 4);
        assert!(db(peak(&out[tail..])) < -170.0, "cut off: {settings:?}");
        decay = decay.max(out.iter().rposition(|x| x.abs() > 1e-9).unwrap_or(0));
    }
    [tail, decay].map(|samples| samples as f64 / RATE)
}

#[test]
fn the_reported_tail_covers_the_decay_and_is_at_most_twice_as_long() {
    let deep =
        with!(wet(), delay_ms: 20.0, depth_percent: 90.0, rate_hz: 2.0, feedback_percent: -95.0);
    let mut cases: Vec<Settings> = PRESETS.iter().map(|preset| preset.settings).collect();
    cases.extend(SHAPES[..6].iter().map(|&shape| with!(deep, shape)));
    cases.extend([
        with!(wet(), delay_ms: 1.0, feedback_percent: 99.9),
        with!(wet(), delay_ms: 0.1, feedback_percent: 99.0, high_cut_hz: 500.0),
        with!(wet(), delay_ms: 0.5, feedback_percent: -99.0, high_cut_hz: 500.0),
        with!(wet(), delay_ms: 0.45, feedback_percent: 99.0, low_cut_hz: 21.0),
        with!(wet(), delay_ms: 300.0, feedback_percent: 90.0, low_cut_hz: 900.0, high_cut_hz: 1000.0),
        with!(wet(), delay_ms: 2000.0, feedback_percent: 50.0),
    ]);
    for settings in cases {
        for engine in ENGINES {
            let [tail, decay] = tail_and_decay_seconds(with!(settings, engine));
            println!("{tail:.2} s for {decay:.2} s");
            // A tenth of a second is for controls that may just have been turned down.
            // The tail does not count on Shift to move the sound out of the band.
            // Nor does it count on the cuts to take away what Diffusion holds back longest.
            let most = match (settings.shift_semitones, settings.diffusion_percent) {
                (0.0, 0.0) => 2.0,
                (0.0, _) => 2.5,
                _ => 5.0,
            };
            assert!(
                tail < most * decay + 0.1,
                "{tail} s for {decay} s on {engine:?}: {settings:?}"
            );
        }
    }
}

#[test]
fn at_any_settings_the_tail_covers_the_decay() {
    let mut random = fastrand::Rng::with_seed(5);
    let any = || with!(random_settings(&mut random), bypass: false, freeze: false);
    // Some tails last for hours, or for ever.
    let can_wait = |settings: &Settings| {
        let mut effect = Effect::new(RATE, 1).unwrap();
        effect.process(&mut [&mut [0.0]], settings, &Transport::default());
        effect.tail_seconds() < 200.0
    };
    for settings in std::iter::repeat_with(any).filter(can_wait).take(60) {
        tail_and_decay_seconds(settings);
    }
    tail_and_decay_seconds(with!(wet(), delay_ms: 0.1, feedback_percent: -99.9));
}

#[test]
fn the_tail_covers_ping_pong_offset_drive_and_envelope() {
    let input = loud();
    let echo = with!(wet(), delay_ms: 60.0, feedback_percent: 85.0);
    for settings in [
        with!(echo, ping_pong_percent: 100.0, offset_percent: 50.0),
        with!(echo, ping_pong_percent: -100.0, feedback_percent: -90.0),
        with!(echo, ping_pong_percent: 60.0, offset_percent: -25.0, drive_percent: 100.0),
        with!(echo, envelope_percent: 100.0),
        with!(echo, delay_ms: 12.0, depth_percent: 90.0, stereo_phase_degrees: 180.0, feedback_percent: 98.0, ping_pong_percent: 100.0),
        with!(echo, delay_ms: 0.5, feedback_percent: -99.0, high_cut_hz: 500.0, ping_pong_percent: 100.0),
        with!(echo, delay_ms: 9.0, feedback_percent: 97.0, low_cut_hz: 80.0, tuning: Tuning::Exact),
    ] {
        for engine in ENGINES {
            let (mut effect, steps) = (
                Effect::new(RATE, 2).unwrap(),
                changes([(0, with!(settings, engine))]),
            );
            play_in_blocks(&mut effect, [&input, &input], &steps, || 512);
            let tail = (effect.tail_seconds() * RATE) as usize;
            let silence = vec![0.0; tail + SECOND / 4];
            let [left, right] = play_in_blocks(&mut effect, [&silence, &silence], &steps, || 512);
            let left_db = db(peak(&left[tail..]).max(peak(&right[tail..])));
            assert!(left_db < -110.0, "cut off at {left_db:.0} dB: {settings:?}");
            let decay = left.iter().rposition(|x| x.abs() > 1e-6).unwrap();
            assert!(
                tail < 2 * decay + SECOND / 10,
                "{tail} for {decay}: {settings:?}"
            );
        }
    }
}

#[test]
fn every_decay_ends_in_exact_zeros() {
    for preset in PRESETS {
        let steps = changes([(0, preset.settings)]);
        let (_, tail) = ring_out(&[0.0], &steps, 0);
        // Loops are cut off at −200 dBFS, and the tail ends at −120.
        let (out, _) = ring_out(&loud(), &steps, tail + SECOND);
        assert!(out.iter().all(|x| !x.is_subnormal()), "{}", preset.name);
        assert_eq!(peak(&out[2 * tail..]), 0.0, "{}", preset.name);
    }
}

#[test]
fn an_echos_tail_is_the_passes_that_120_db_take() {
    for (feedback_percent, passes) in [(0.0, 1.0), (50.0, 20.0), (-90.0, 131.0)] {
        let mut effect = Effect::new(RATE, 1).unwrap();
        let settings = with!(wet(), delay_ms: 500.0, feedback_percent);
        effect.process(&mut [&mut [0.0]], &settings, &Transport::default());
        let decay_seconds = 0.5 * passes;
        assert!((decay_seconds..1.15 * decay_seconds + 0.1).contains(&effect.tail_seconds()));
    }
}

#[test]
fn the_tail_covers_feedback_just_turned_down_and_a_filter_near_the_nyquist_frequency() {
    let input = noise(1, 0.5, SECOND);
    for delay_ms in [12.0, 500.0] {
        let from = with!(wet(), delay_ms, feedback_percent: 70.0);
        let steps = changes([(0, from), (SECOND - 1, with!(from, feedback_percent: 0.0))]);
        let (out, tail) = ring_out(&input, &steps, SECOND);
        assert!(db(peak(&out[tail..])) < -120.0, "{delay_ms} ms");
    }
    let mut effect = Effect::new(1000.0, 1).unwrap();
    let steps = changes([(0, with!(wet(), high_cut_hz: 500.0))]);
    play_in_blocks(&mut effect, [&input], &steps, || 512);
    let [out] = play_in_blocks(&mut effect, [&[0.0; 2000]], &steps, || 512);
    assert!(db(peak(&out[(1000.0 * effect.tail_seconds()) as usize..])) < -120.0);
}

/// Above the band, a kernel for a short delay may hold a tone back for longer than the delay.
#[test]
fn the_tail_covers_the_shortest_loops_wherever_they_fall_between_samples() {
    let delays = [4, 5, 6, 12].map(|whole| (0..14).map(move |n| whole as f32 + n as f32 / 13.5));
    for delay_samples in delays.into_iter().flatten() {
        for (rate, feedback_percent) in [44_100.0, RATE]
            .into_iter()
            .flat_map(|rate| [99.9, -99.9, -99.0].map(|percent| (rate, percent)))
        {
            let delay_ms = 1000.0 * delay_samples / rate as f32;
            let steps = changes([(0, with!(wet(), delay_ms, feedback_percent))]);
            let mut effect = Effect::new(rate, 1).unwrap();
            play_in_blocks(&mut effect, [&noise(1, 0.1, 4800)], &steps, || 512);
            let tail = (effect.tail_seconds() * rate) as usize;
            let [out] = play_in_blocks(&mut effect, [&vec![0.0; tail + 4800]], &steps, || 512);
            let left_db = db(peak(&out[tail..]));
            assert!(
                left_db < -120.0,
                "{left_db:.0} dBFS: {delay_samples} samples at {rate} Hz, {feedback_percent} %"
            );
        }
    }
}
