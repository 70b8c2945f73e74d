//! Freeze. The loops hold tones at 1 and 9 kHz, or the low tone under which clicks are measured.

use crate::*;
use fadline_measure::spectrum::{Spectrum, peak_above_db};
use fadline_measure::tone::frequency_hz;

/// Where each test freezes: at no special place of the grid or the sweep.
const AT: usize = SECOND + 1013;

fn two_tones(len: usize) -> Vec<f32> {
    let tones = sine(1000.0, 0.2, RATE, len)
        .into_iter()
        .zip(sine(9000.0, 0.2, RATE, len));
    tones.map(|(low, high)| low + high).collect()
}

/// Steady; in mid-sweep; and in a sweep whose every lap holds a gear shift. Each frozen loop then
/// has the sweep taken away.
fn cases() -> impl Iterator<Item = Settings> {
    let steady = with!(wet(), delay_ms: 333.33, feedback_percent: 20.0);
    let sweeps = [
        steady,
        with!(steady, delay_ms: 12.3, depth_percent: 20.0, rate_hz: 0.9),
        with!(steady, delay_ms: 284.0, depth_percent: 12.0, rate_hz: 3.3),
    ];
    (sweeps.into_iter()).flat_map(|settings| ENGINES.map(|engine| with!(settings, engine)))
}

/// The levels in dB below and above 3 kHz, over many laps.
fn levels_db(signal: &[f32]) -> [f64; 2] {
    let spectrum = Spectrum::of(signal, RATE);
    [false, true].map(|high| db(spectrum.power_where(|hz| (hz > 3000.0) == high).sqrt()))
}

#[test]
fn ten_minutes_and_the_whole_range_of_delay_take_nothing_from_a_loop() {
    for settings in cases() {
        let (mut effect, still) = (
            Effect::new(RATE, 1).unwrap(),
            with!(frozen(settings), depth_percent: 0.0),
        );
        let steps = changes([(0, settings), (AT, frozen(settings)), (AT + 4000, still)]);
        play_in_blocks(&mut effect, [&two_tones(2 * SECOND)], &steps, || 512);
        let loud = noise(1, 0.5, 5 * SECOND);
        let mut hold = |settings: Settings| {
            let [out] = play_in_blocks(&mut effect, [&loud], &changes([(0, settings)]), || 4096);
            out
        };
        let start = levels_db(&hold(still));
        assert!(start.iter().all(|level| *level > -20.0), "{start:?}");
        for delay_ms in [0.1, 2000.0, 0.7, 30.0] {
            assert!(peak(&hold(with!(still, delay_ms))) < 1.0);
        }
        (0..114).for_each(|_| drop(hold(still)));
        let end = levels_db(&hold(still));
        println!("{:.4} and {:.4} dB", end[0] - start[0], end[1] - start[1]);
        assert!(
            (0..2).all(|band| (end[band] - start[band]).abs() < 0.1),
            "{start:?} to {end:?}: {settings:?}"
        );
        assert_eq!(effect.tail_seconds(), f64::INFINITY);
    }
}

#[test]
fn the_splice_never_clicks_nor_does_the_release() {
    let tone = fade_in(sine(110.0, from_db(-12.0), RATE, 7 * SECOND), 2400);
    let short = ENGINES.map(|engine| with!(wet(), engine, quality: Quality::Classic));
    for settings in cases().chain(short) {
        for late in [0, 3001, 7919] {
            let at = |factor: f32| with!(frozen(settings), delay_ms: factor * settings.delay_ms, glide_ms: 400.0);
            let steps = changes([
                (0, settings),
                (AT + late, frozen(settings)),
                (3 * SECOND, at(0.4)),
                (4 * SECOND, at(1.7)),
                (5 * SECOND + late, with!(at(1.7), freeze: false)),
            ]);
            let click = peak_above_db(&play(RATE, [&tone], &steps)[0], 6000.0, RATE);
            assert!(click < -70.0, "{click:.1} dBFS, {late} late: {settings:?}");
        }
    }
}

#[test]
fn no_delay_makes_the_splice_click() {
    // Played two hundred times too fast, any loop is all treble. So it is heard on the way back.
    let tone = fade_in(sine(110.0, from_db(-12.0), RATE, 12 * SECOND), 2400);
    for settings in cases() {
        let at = |delay_ms: f32| with!(frozen(settings), delay_ms);
        let steps = [
            (0, settings),
            (AT, frozen(settings)),
            (2 * SECOND, at(0.1)),
            (3 * SECOND, at(2000.0)),
            (9 * SECOND, frozen(settings)),
        ];
        let [out] = play(RATE, [&tone], &changes(steps));
        for heard in [&out[4 * SECOND..9 * SECOND], &out[10 * SECOND..]] {
            let click = peak_above_db(heard, 6000.0, RATE);
            assert!(
                peak(heard) > 0.1 && click < -70.0,
                "{click:.1} dBFS: {settings:?}"
            );
        }
    }
}

#[test]
fn the_loop_is_the_last_lap_with_a_crossfade_at_its_splice() {
    let input = band_noise(1, 0.25, [500.0, 9000.0], RATE, 3 * SECOND);
    for engine in ENGINES {
        for (lap, fade) in [(14_400, 960), (1200, 300)] {
            let settings = with!(wet(), engine, delay_ms: lap as f32 / 48.0);
            let mut written = input.clone();
            for n in AT..input.len() {
                let x = ((n + 1 - AT) as f32 / fade as f32).min(1.0);
                written[n] +=
                    (written[n - lap] - written[n]) * x.powi(3) * (10.0 - 15.0 * x + 6.0 * x * x);
            }
            let [out] = play(
                RATE,
                [&input],
                &changes([(0, settings), (AT, frozen(settings))]),
            );
            let error = peak_difference_db(&out[SECOND..], &written[SECOND - lap..][..2 * SECOND]);
            assert!(error < -90.0, "{error:.1} dB, {engine:?}, {lap}");
        }
    }
}

#[test]
fn halved_fad_plays_an_exact_octave_and_then_the_same_audio_while_fir_keeps_its_pitch() {
    // The lap holds whole cycles, so the loop is one steady tone.
    let tone = sine(1000.0, 0.25, RATE, 8 * SECOND);
    let hiss = band_noise(1, 0.25, [500.0, 9000.0], RATE, 8 * SECOND);
    for (engine, halved_hz) in [(Engine::Fad, 2000.0), (Engine::Fir, 1000.0)] {
        let settings = with!(wet(), engine, delay_ms: 250.0);
        let steps = changes([
            (0, settings),
            (AT, frozen(settings)),
            (3 * SECOND, with!(frozen(settings), delay_ms: 125.0)),
            (6 * SECOND, frozen(settings)),
        ]);
        let [out] = play(RATE, [&tone], &steps);
        let halved = &out[4 * SECOND..6 * SECOND];
        assert!((frequency_hz(halved, RATE) / halved_hz - 1.0).abs() < 1e-6);
        assert!(Spectrum::of(halved, RATE).signal_to_rest_db(halved_hz) > 90.0);

        // The loop comes back at another place, so its laps are compared by their spectra.
        let [out] = play(RATE, [&hiss], &steps);
        let [before, after] = [2, 7]
            .map(|at| Spectrum::windowed(&out[at * SECOND..][..12_000], &[1.0; 12_000], RATE));
        let error: f64 = (before.power.iter().zip(&after.power))
            .map(|(a, b)| (a.sqrt() - b.sqrt()).powi(2))
            .sum();
        assert!(db((error / before.power_where(|_| true)).sqrt()) < -80.0);
    }
}

#[test]
fn a_loop_played_an_octave_up_does_not_fold() {
    let settings = with!(wet(), delay_ms: 250.0);
    let steps = changes([
        (0, settings),
        (AT, frozen(settings)),
        (2 * SECOND, with!(frozen(settings), delay_ms: 125.0)),
    ]);
    let [out] = play(RATE, [&sine(15_000.0, 1.0, RATE, 4 * SECOND)], &steps);
    assert!(db(peak(&out[3 * SECOND..])) < -85.0);
}

#[test]
fn a_short_loop_keeps_its_pitch_to_a_hundredth_of_a_cent() {
    for engine in ENGINES {
        let keys = with!(wet(), engine, tuning: Tuning::Notes, high_cut_hz: 5000.0);
        let steps = [
            (0, keys, after_note(69.0)),
            (AT, frozen(keys), after_note(69.0)),
        ];
        let [out] = play(RATE, [&sine(440.0, 0.25, RATE, 6 * SECOND)], &steps);
        let cents = 1200.0 * (frequency_hz(&out[2 * SECOND..], RATE) / 440.0).log2();
        assert!(cents.abs() < 0.01, "{cents} cents on {engine:?}");
    }
}

#[test]
fn the_cuts_shape_the_loop_once_and_on_release_it_decays_by_feedback() {
    let mut input = sine(1000.0, 0.25, RATE, 2 * SECOND);
    input.resize(8 * SECOND, 0.0);
    for engine in ENGINES {
        let open = with!(wet(), engine, delay_ms: 250.0);
        let released = with!(open, feedback_percent: 50.0);
        let steps = changes([
            (0, open),
            (AT, frozen(open)),
            (
                2 * SECOND,
                with!(frozen(released), high_cut_hz: 1000.0, drive_percent: 100.0, ping_pong_percent: 50.0),
            ),
            (5 * SECOND, frozen(released)),
            (6 * SECOND, released),
        ]);
        let [out, _] = play(RATE, [&input, &input], &steps);
        let level = |from: usize| tone_db(&out[from..][..4800], 1000.0) - db(0.25);
        assert!((level(4 * SECOND) + 3.01).abs() < 0.01);
        for lap in 0..6 {
            let error = level(6 * SECOND + 12_000 * lap + 4800) - db(0.5) * lap as f64;
            assert!(error.abs() < 0.01, "{error} dB on lap {lap} of {engine:?}");
        }
    }
}

#[test]
fn a_late_tempo_may_come_while_an_empty_loop_is_frozen() {
    let (echo, song) = (
        with!(wet(), delay_sync: DelaySync::Sixteenth),
        transport(Some(100.0), None),
    );
    let input = [vec![0.0; 2 * SECOND], impulse(0.5, SECOND)].concat();
    let steps = [
        (0, frozen(echo), Transport::default()),
        (500, frozen(echo), song),
        (SECOND, echo, song),
    ];
    let [out] = play(RATE, [&input], &steps);
    assert_eq!(out.iter().position(|&x| x > 0.25), Some(2 * SECOND + 7200));
}

#[test]
fn any_lap_can_be_frozen_and_released_at_any_rate() {
    let mut random = fastrand::Rng::with_seed(3);
    for rate in [1000.0, 44_100.0, 192_000.0] {
        let input = noise(1, 0.25, 12 * SECOND);
        let mut at = 0;
        let steps = std::iter::from_fn(|| {
            let settings = with!(
                wet(),
                difference: true,
                freeze: random.bool(),
                delay_ms: 0.1 * 20_000f32.powf(random.f32()),
                glide_ms: 10.0,
                depth_percent: sometimes(&mut random, 0.0, 100.0),
                rate_hz: 20.0,
            );
            let start = at;
            at += random.usize(1..4000);
            (start < input.len()).then_some((start, settings))
        });
        let steps = changes(steps);
        let [out] = play(rate, [&input], &steps);
        assert!((0.2..2.0).contains(&peak(&out)), "{rate} Hz");
        let [cut] = play_in_blocks(&mut Effect::new(rate, 1).unwrap(), [&input], &steps, || 37);
        let error = peak_difference_db(&cut, &out);
        assert!(error < -100.0, "{error:.1} dB at {rate} Hz");
    }
}

/// In these two, the dub's own assertion fails if one block has to copy much of a lap.
#[test]
fn a_delay_that_collapses_just_after_freeze_neither_outruns_the_dub_nor_harms_the_loop() {
    let input = two_tones(20 * SECOND);
    for (voices, length) in [
        (Voices::Four, Length::Single),
        (Voices::One, Length::Quadruple),
    ] {
        let settings = with!(wet(), delay_ms: 2000.0, glide_ms: 10.0, voices, length);
        let [kept, collapsed] = [2000.0, 0.1].map(|delay_ms| {
            let steps = changes([
                (0, settings),
                (9 * SECOND, frozen(settings)),
                (9 * SECOND + 1000, with!(frozen(settings), delay_ms)),
                (10 * SECOND, frozen(settings)),
            ]);
            let [out] = play(RATE, [&input], &steps);
            levels_db(&out[12 * SECOND..])
        });
        let is_kept = |band: usize| (collapsed[band] - kept[band]).abs() < 0.1;
        assert!(is_kept(0) && is_kept(1), "{kept:?} to {collapsed:?}");
    }
}

#[test]
fn a_sweep_from_end_to_end_can_be_frozen_at_any_moment_whatever_the_blocks() {
    let input = noise(1, 0.25, SECOND);
    let sweep = with!(wet(), delay_ms: 2000.0, depth_percent: 100.0, rate_hz: 10.0);
    for settings in [
        with!(sweep, voices: Voices::Four),
        with!(sweep, length: Length::Quadruple, shape: Shape::Square),
        with!(sweep, ping_pong_percent: 100.0, stereo_phase_degrees: 180.0),
    ] {
        for at in (0..12).map(|step| SECOND / 4 + 401 * step) {
            let steps = changes([(0, settings), (at, frozen(settings))]);
            let [whole, cut] = [512, 37].map(|len| {
                let mut effect = Effect::new(RATE, 2).unwrap();
                play_in_blocks(&mut effect, [&input; 2], &steps, || len).concat()
            });
            let error = peak_difference_db(&cut, &whole);
            assert!(error < -100.0, "{error:.1} dB from {at}: {settings:?}");
        }
    }
}
