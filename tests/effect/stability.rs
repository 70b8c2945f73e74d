//! Below full feedback a loop dies away.

use crate::*;

/// Hiss at −100 dBFS.
const HISS: f32 = 1e-5;

/// A deep, fast sweep at 90 to 99 % feedback. Half of them have a cut or both in the loop.
fn wild_sweep(seed: u64) -> Settings {
    let mut random = fastrand::Rng::with_seed(seed);
    let (low_cut, high_cut) = (seed % 8 >= 5, matches!(seed % 8, 4 | 5));
    with!(
        wet(),
        delay_ms: 3.0 * 50f32.powf(random.f32()),
        depth_percent: 50.0 + 50.0 * random.f32(),
        rate_hz: 5.0 + 15.0 * random.f32(),
        shape: SHAPES[random.usize(..SHAPES.len())],
        feedback_percent: (90.0 + 9.0 * random.f32()) * [1.0, -1.0][random.usize(..2)],
        low_cut_hz: if low_cut { 20.0 * 100f32.powf(random.f32().powi(2)) } else { 20.0 },
        high_cut_hz: if high_cut { 500.0 * 40f32.powf(random.f32()) } else { 20_000.0 },
    )
}

/// Plays hiss for `seconds`, and returns the peak in dBFS. Difference lets both loops be heard.
fn hiss_peak_db(settings: Settings, seconds: u64) -> f64 {
    hiss_peak_db_at(RATE, settings, seconds)
}

fn hiss_peak_db_at(rate: f64, settings: Settings, seconds: u64) -> f64 {
    let mut effect = Effect::new(rate, 1).unwrap();
    let steps = changes([(0, with!(settings, difference: true))]);
    let peaks = (0..seconds).map(|second| {
        let hiss = noise(second, HISS, rate as usize);
        let [out] = play_in_blocks(&mut effect, [&hiss], &steps, || 512);
        peak(&out)
    });
    let peak_db = db(peaks.fold(0.0, f64::max));
    // A moving delay cannot raise a peak, so each loop's echoes add up to at most 1/(1 − g) times
    // the input.
    let heads = 1.0 + (settings.head_1_level_percent + settings.head_3_level_percent) / 100.0;
    let most = heads * 2.0 * HISS / (1.0 - settings.feedback_percent.abs() / 100.0);
    assert!(
        peak_db < db(most.into()),
        "{peak_db:.0} dBFS at {rate} Hz with {settings:?}"
    );
    peak_db
}

/// Set FADLINE_SWEEPS for a longer search.
#[test]
fn no_sweep_starts_a_loop_from_hiss() {
    let count = std::env::var("FADLINE_SWEEPS").map_or(8, |count| count.parse().unwrap());
    let peaks = (0..count).map(|seed| hiss_peak_db(wild_sweep(seed), 60));
    let loudest_db = peaks.max_by(f64::total_cmp).expect("FADLINE_SWEEPS is 0");
    println!("The loudest of {count} sweeps peaks at {loudest_db:.1} dBFS");
}

/// The same with room for Shift and Diffusion, and any mixture of those, Wow, Reverse and heads.
fn wild_tape(seed: u64) -> Settings {
    let mut random = fastrand::Rng::with_seed(seed + 1000);
    let (swept, shift) = (wild_sweep(seed), 12.0 * (2.0 * random.f32() - 1.0).powi(5));
    with!(
        swept,
        delay_ms: 42.0 * 4f32.powf(random.f32()),
        length: Length::Double,
        depth_percent: 100.0 * random.f32().powi(3),
        rate_hz: 20.0 * 0.02f32.powf(random.f32().powi(2)),
        shift_semitones: if seed.is_multiple_of(3) { 0.0 } else { shift },
        diffusion_percent: if seed % 3 == 1 { 0.0 } else { 100.0 * random.f32().sqrt() },
        wow_percent: sometimes(&mut random, 0.0, 100.0),
        reverse: random.bool(),
        head_1_level_percent: sometimes(&mut random, 0.0, 100.0),
        head_3_level_percent: sometimes(&mut random, 0.0, 100.0),
    )
}

#[test]
fn nor_does_any_tape() {
    let count = std::env::var("FADLINE_SWEEPS").map_or(12, |count| count.parse().unwrap());
    let peaks = (0..count).map(|seed| hiss_peak_db(wild_tape(seed), 60));
    let loudest_db = peaks.max_by(f64::total_cmp).expect("FADLINE_SWEEPS is 0");
    println!("The loudest of {count} tapes peaks at {loudest_db:.1} dBFS");
}

/// The same among the kernels for short delays, with more feedback, and at any rate of sweep.
fn wild_flanger(seed: u64) -> Settings {
    let mut random = fastrand::Rng::with_seed(seed + 2000);
    let swept = wild_sweep(seed);
    let feedback_percent = 100.0 - 5.0 * 0.02f32.powf(random.f32());
    with!(
        swept,
        delay_ms: 0.1 * 8f32.powf(random.f32()),
        depth_percent: 100.0 * random.f32(),
        rate_hz: 20.0 * 0.02f32.powf(random.f32().powi(2)),
        feedback_percent: feedback_percent.copysign(swept.feedback_percent),
        dither: seed % 5 == 4,
    )
}

#[test]
fn nor_does_any_flanger() {
    let count = std::env::var("FADLINE_SWEEPS").map_or(8, |count| count.parse().unwrap());
    let peaks = (0..count)
        .flat_map(|seed| [44_100.0, RATE].map(|rate| hiss_peak_db_at(rate, wild_flanger(seed), 5)));
    let loudest_db = peaks.max_by(f64::total_cmp).expect("FADLINE_SWEEPS is 0");
    println!("The loudest of {count} flangers peaks at {loudest_db:.1} dBFS");
}

/// Sweeps that pump a 5 Hz high-pass filter in the loop up to the limiter.
#[test]
fn sweeps_that_would_pump_a_dc_blocker_stay_quiet_and_die_away() {
    for (engine, delay_ms, depth_percent, shape, rate_hz, feedback_percent) in [
        (Engine::Fir, 12.0, 90.0, Shape::Triangle, 18.0, 95.0),
        (Engine::Fad, 70.0, 90.0, Shape::Square, 11.0, 95.0),
        (Engine::Fir, 70.0, 30.0, Shape::RampUp, 18.0, -90.0),
    ] {
        let settings = with!(
            wet(),
            engine,
            delay_ms,
            depth_percent,
            shape,
            rate_hz,
            feedback_percent
        );
        hiss_peak_db(settings, 20);
        let (out, tail) = tail::ring_out(
            &noise(1, 0.25, SECOND / 4),
            &changes([(0, settings)]),
            SECOND,
        );
        assert!(db(peak(&out[tail..])) < -120.0, "{settings:?}");
    }
}

/// Searches found these. With no brake each grows until the limiter holds it.
#[test]
fn sweeps_that_would_pump_a_low_cut_or_a_kernel_stay_quiet() {
    for (delay_ms, depth_percent, rate_hz, shape, low_cut_hz, feedback_percent) in [
        (6.0744, 83.135, 17.657, Shape::RampDown, 24.27, -99.0),
        (129.95, 12.4, 8.41, Shape::RampDown, 23.6, -96.0),
        (27.34, 59.9, 13.55, Shape::Exponential, 20.5, -97.0),
        (200.25, 54.6, 10.04, Shape::Sine, 21.4, 99.0),
        (51.08, 32.2, 18.98, Shape::Square, 130.8, 99.0),
        (53.374935, 97.856, 17.177952, Shape::RampUp, 20.643837, 99.9),
        (20.72, 80.1, 11.67, Shape::Square, 20.0, 99.5),
    ] {
        let settings = with!(
            wet(),
            delay_ms,
            depth_percent,
            rate_hz,
            shape,
            low_cut_hz,
            feedback_percent
        );
        hiss_peak_db(settings, 20);
    }
}

#[test]
fn nor_does_a_sweep_pump_a_ping_pong_loop() {
    let input = noise(1, HISS, 20 * SECOND);
    for (delay_ms, depth_percent, rate_hz, shape, low_cut_hz) in [
        (28.21, 45.5, 18.29, Shape::Square, 20.9),
        (25.56, 59.6, 20.0, Shape::Square, 25.3),
        (107.79, 17.4, 16.66, Shape::Sine, 37.5),
    ] {
        for stereo_phase_degrees in [0.0, 60.0, 120.0, 180.0] {
            let crossed =
                with!(wet(), difference: true, ping_pong_percent: 100.0, feedback_percent: -99.5);
            let settings = with!(
                crossed,
                delay_ms,
                depth_percent,
                rate_hz,
                shape,
                low_cut_hz,
                stereo_phase_degrees
            );
            let loudest = peak(&stereo([&input, &input], settings).concat());
            assert!(loudest < f64::from(400.0 * HISS), "{settings:?}");
        }
    }
}

#[test]
fn a_slow_or_gentle_sweep_is_not_braked() {
    // Each lap leaves 99 % of the amplitude, whatever the pitch has become.
    let leaping =
        with!(wet(), delay_ms: 250.0, depth_percent: 20.0, rate_hz: 0.5, shape: Shape::Square);
    let vibrato = with!(wet(), delay_ms: 250.0, depth_percent: 0.3, rate_hz: 6.0);
    for settings in [leaping, vibrato] {
        let mut input = fade_in(sine(2000.0, 0.1, RATE, 4800), 2400);
        input.reverse();
        input = fade_in(input, 2400);
        input.resize(9 * SECOND, 0.0);
        let out = mono(
            &input,
            with!(settings, feedback_percent: 99.0, low_cut_hz: 100.0),
        );
        let laps = db(peak(&out[8 * SECOND..]) / peak(&out[..SECOND / 2])) / db(0.99);
        assert!(
            (30.0..36.0).contains(&laps),
            "{laps} laps with {settings:?}"
        );
    }
}

#[test]
fn short_of_full_feedback_no_loop_sustains_itself() {
    // Whole delays are the hard case, since the pointer then meets the same places on every lap.
    // Dropping in from a longer delay gives each its own phase, and some the higher gear.
    for quality in QUALITIES {
        for feedback_percent in [88.0, 92.0, -96.0, 99.99] {
            for delay in (5..=33).chain([46, 60, 63, 64, 65, 66, 127, 128, 129]) {
                let settings = with!(wet(), quality, feedback_percent, delay_ms: delay as f32 / 48.0, glide_ms: 10.0);
                let mut input = vec![0.0; 4800];
                input.extend(noise(delay as u64, 1e-3, delay));
                input.resize(4800 + 4000 * delay, 0.0);
                let steps = changes([
                    (0, with!(settings, delay_ms: 1.3 * settings.delay_ms)),
                    (99, settings),
                ]);
                let [out] = play(RATE, [&input], &steps);
                let (early, late) = (
                    rms(&out[4800..][..200 * delay]),
                    rms(&out[out.len() - 200 * delay..]),
                );
                assert!(
                    late < 0.3 * early,
                    "{quality:?} at {feedback_percent} %, {delay} samples"
                );
            }
        }
    }
}

#[test]
fn no_mixture_of_ping_pong_drive_and_offset_makes_a_loop_grow() {
    let mut random = fastrand::Rng::with_seed(14);
    for seed in 0..60 {
        let settings = with!(
            wet(),
            engine: ENGINES[seed % 2],
            quality: QUALITIES[seed / 2 % 2],
            delay_ms: 0.1 * 100f32.powf(random.f32()),
            feedback_percent: [99.99, -99.99, 97.0][random.usize(..3)],
            ping_pong_percent: sometimes(&mut random, -100.0, 100.0),
            offset_percent: sometimes(&mut random, -50.0, 50.0),
            drive_percent: sometimes(&mut random, 0.0, 100.0),
        );
        let lap = (settings.delay_ms * 48.0) as usize;
        let inputs = [1, 2].map(|channel| {
            let mut input = noise(channel, [1e-3, 0.1, 1.0][seed % 3], lap);
            input.resize(4000 * lap, 0.0);
            input
        });
        let [left, right] = stereo([&inputs[0], &inputs[1]], settings);
        let level = |laps: usize| {
            let [left, right] = [&left, &right].map(|out| rms(&out[laps * lap..][..200 * lap]));
            left.hypot(right)
        };
        assert!(level(3800) < 0.3 * level(0), "{settings:?}");
    }
}
