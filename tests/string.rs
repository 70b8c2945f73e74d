//! The waveguide string against the physics of an ideal one.

use assert_no_alloc::{AllocDisabler, assert_no_alloc, violation_count};
use fadline::line::Quality;
use fadline::line::string::{Medium, WaveguideString};
use fadline_measure::level::{db, peak, peak_difference_db};
use fadline_measure::tone::{fit, frequency_hz};
use std::f64::consts::PI;

#[global_allocator]
static ALLOCATOR: AllocDisabler = AllocDisabler;

const QUALITIES: [Quality; 2] = [Quality::Clean, Quality::Classic];
const MEDIA: [Medium; 6] = [
    Medium::Fad,
    Medium::Fir,
    Medium::ErasingFir,
    Medium::ResizingFad { length_share: 0.0 },
    Medium::ResizingFad { length_share: 0.5 },
    Medium::ResizingFad { length_share: 1.0 },
];

fn every_kind() -> impl Iterator<Item = (Medium, Quality)> {
    (MEDIA.into_iter()).flat_map(|medium| QUALITIES.map(|quality| (medium, quality)))
}

/// A smooth bump that peaks at time 0.
fn bump(time: f64, width: f64) -> f32 {
    (-(time / width).powi(2)).exp() as f32
}

/// Sends a bump off at sample 60, on a string that goes down to a period of 1000 samples.
fn ring(kind: (Medium, Quality), len: usize, period: impl Fn(f64) -> f64) -> Vec<f32> {
    let mut string = WaveguideString::new(kind.0, 1000.0, kind.1).unwrap();
    (0..len)
        .map(|n| n as f64)
        .map(|n| string.tick(period(n), bump(n - 60.0, 12.0)))
        .collect()
}

/// A bump is √π times as large in area as in width.
fn width_of(one_bump: &[f32]) -> f64 {
    f64::from(one_bump.iter().sum::<f32>()) / PI.sqrt()
}

#[test]
fn an_ideal_string_returns_a_wave_unchanged_once_a_period() {
    for kind in every_kind() {
        for period in [1000.0, 777.7, 400.0, 334.1] {
            let output = ring(kind, 5000, |_| period);
            let ideal: Vec<f32> = (0..5000)
                .map(|n| (0..16).map(move |trip| f64::from(n) - 60.0 - f64::from(trip) * period))
                .map(|times| times.map(|time| bump(time, 12.0)).sum())
                .collect();
            let error = peak_difference_db(&output, &ideal);
            let limit = if kind.1 == Quality::Clean {
                -70.0
            } else {
                -45.0
            };
            assert!(error < limit, "{kind:?} at {period}: {error:.1} dB");
        }
    }
}

#[test]
fn tension_stretches_a_wave_and_length_does_not() {
    let media = [
        (Medium::Fad, 1.0),
        (Medium::ErasingFir, 0.0),
        (Medium::ResizingFad { length_share: 0.25 }, 0.75),
        (Medium::ResizingFad { length_share: 1.0 }, 0.0),
    ];
    for ((medium, tension_share), quality) in (media.iter()).flat_map(|m| QUALITIES.map(|q| (m, q)))
    {
        for (before, after) in [(600.0, 900.0), (900.0, 700.0)] {
            // The bump has just left the bridge for the second time.
            let period = |n| if n < before + 130.0 { before } else { after };
            let output = ring((*medium, quality), 5000, period);
            let last_period = &output[5000 - after as usize..];
            let stretch = width_of(last_period) / 12.0;
            let expected = f64::powf(after / before, *tension_share);
            let case = format!("{medium:?}, {quality:?}, to {after}: {stretch:.4}");
            assert!((stretch / expected - 1.0).abs() < 0.005, "{case}");
            assert!((peak(last_period) - 1.0).abs() < 0.01, "{case}");
            let trip_before = &output[5000 - 2 * after as usize..][..after as usize];
            assert!(
                peak_difference_db(last_period, trip_before) < -50.0,
                "{case}"
            );
        }
    }
}

#[test]
fn a_longer_fir_string_replays_a_wave_unless_it_erases() {
    for quality in QUALITIES {
        let bumps = |medium| {
            let period = |n| if n < 730.0 { 600.0 } else { 900.0 };
            width_of(&ring((medium, quality), 5000, period)[4100..]) / 12.0
        };
        assert!((bumps(Medium::Fir) - 2.0).abs() < 1e-3);
        assert!((bumps(Medium::ErasingFir) - 1.0).abs() < 1e-3);
    }
}

#[test]
fn erasing_changes_nothing_while_the_string_gets_no_longer() {
    // The second is short enough for the kernels that look further behind than ahead.
    let falls = [[999.7, 0.13, 300.3], [35.7, 0.004, 8.7]];
    for (quality, [from, slope, to]) in QUALITIES.into_iter().flat_map(|q| falls.map(|f| (q, f))) {
        let period = |n: f64| (from - slope * n).max(to);
        let [plain, erasing] = [Medium::Fir, Medium::ErasingFir].map(|medium| {
            let mut string = WaveguideString::new(medium, 1000.0, quality).unwrap();
            let noise = fadline_measure::signal::noise(1, 0.1, 8000);
            let ticks = (0..).zip(noise);
            Vec::from_iter(ticks.map(|(n, x)| string.tick(period(f64::from(n)), x)))
        });
        assert!(peak_difference_db(&plain, &erasing) < -120.0, "{quality:?}");
    }
}

#[test]
fn a_slow_glide_leaves_one_clean_wave_on_every_medium() {
    for kind in every_kind() {
        for (from, to) in [(500.0, 800.0), (800.0, 500.0)] {
            // Length is added or taken at the ends, so the glide pauses while the bump is there.
            let mut string = WaveguideString::new(kind.0, 1000.0, kind.1).unwrap();
            let (mut period, mut since_bridge) = (from, 0.0);
            let output = Vec::from_iter((0..30_000).map(|n| {
                let leaving = string.tick(period, bump(f64::from(n) - 60.0, 8.0));
                since_bridge = if leaving > 0.5 {
                    0.0
                } else {
                    since_bridge + 1.0
                };
                if (100.0..150.0).contains(&since_bridge) {
                    period += f64::clamp(to - period, -0.23, 0.23);
                }
                leaving
            }));
            let last_period = &output[30_000 - to as usize..];
            // A Gaussian's energy is its area over √2, and any debris would add to it.
            let energy: f32 = last_period.iter().map(|x| x * x).sum();
            let shape = energy * 2f32.sqrt() / last_period.iter().sum::<f32>();
            assert_eq!(period, to);
            assert!((shape - 1.0).abs() < 0.02, "{kind:?} to {to}: {shape}");
        }
    }
}

#[test]
fn losses_set_the_decay_and_leave_the_string_in_tune() {
    for kind in every_kind() {
        let period = 218.3;
        let mut string = WaveguideString::new(kind.0, 300.0, kind.1).unwrap();
        string.set_losses(0.99, 3.0);
        string.pluck(1.0, 0.5);
        let note = Vec::from_iter((0..60_000).map(|_| string.tick(period, 0.0)));
        let cents = 1200.0 * (frequency_hz(&note[40_000..], 1.0) * period).log2();
        assert!(cents.abs() < 0.2, "{kind:?}: {cents:.2} cents");

        let level_db = |trips: f64| {
            let from = (trips * period) as usize;
            db(fit(&note[..from + 2183], from, 1.0 / period).amplitude)
        };
        let (pole, omega) = (0.75f64, 2.0 * PI / period);
        let low_pass = (1.0 - pole) / (1.0 - 2.0 * pole * omega.cos() + pole * pole).sqrt();
        let error = level_db(150.0) - level_db(50.0) - 100.0 * db(0.99 * low_pass);
        assert!(error.abs() < 0.1, "{kind:?}: {error:.2} dB");
    }
}

#[test]
fn a_pluck_has_the_harmonics_of_its_place_and_no_offset() {
    let mut string = WaveguideString::new(Medium::Fad, 1000.0, Quality::Clean).unwrap();
    string.pluck(0.5, 0.25);
    let note = Vec::from_iter((0..4000).map(|_| string.tick(800.0, 0.0)));
    for harmonic in (1..=8).map(f64::from) {
        let amplitude = fit(&note, 1600, harmonic / 800.0).amplitude;
        let ideal = (PI * harmonic * 0.25).sin().abs() / (PI * harmonic);
        assert!((amplitude - ideal).abs() < 1e-3, "{harmonic}: {amplitude}");
    }
    assert!(note[1600..].iter().sum::<f32>().abs() / 2400.0 < 1e-4);
}

#[test]
fn impossible_sizes_are_errors_that_name_the_cause() {
    for (medium, quality) in every_kind() {
        for period in [23.9, 0.0, -1.0, f64::NAN, f64::INFINITY, 1e9] {
            let error = WaveguideString::new(medium, period, quality).err().unwrap();
            assert!(error.to_string().starts_with("the longest period"));
        }
    }
}

#[test]
fn no_value_upsets_a_string_or_makes_it_allocate_and_a_reset_stills_it() {
    let absurd = [f64::NAN, f64::INFINITY, -f64::INFINITY, -5.0, 0.0, 1e300];
    let mut random = fastrand::Rng::with_seed(5);
    let odd_shares = absurd.map(|length_share| Medium::ResizingFad { length_share });
    for (medium, quality) in every_kind().chain(odd_shares.map(|m| (m, Quality::Clean))) {
        for longest in [24.0, 95.0, 97.5, 150.0, 700.0] {
            let mut string = WaveguideString::new(medium, longest, quality).unwrap();
            let mut value = |usual: f64| match random.usize(..12) {
                choice @ ..6 => absurd[choice],
                _ => usual * random.f64(),
            };
            assert_no_alloc(|| {
                for _ in 0..400 {
                    string.set_losses(value(2.0) as f32, value(4.0));
                    string.pluck(value(1.0) as f32, value(1.0));
                    let period = value(longest);
                    for _ in 0..=value(60.0).min(60.0) as usize {
                        assert!(string.tick(period, value(1.0) as f32).is_finite());
                    }
                }
                string.reset();
                assert!((0..2000).all(|_| string.tick(value(longest), 0.0) == 0.0));
            });
            assert_eq!(violation_count(), 0);
        }
    }
}
