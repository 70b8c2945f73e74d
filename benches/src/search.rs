//! A seeded search for the setting whose worst block costs most, where that matters most: in small
//! blocks at a high sample rate.

use fadline::effect::{Effect, Settings, Transport};
use fadline_host::Parameter;
use fadline_measure::signal::noise;
use fadline_measure::timing::nanoseconds;
use fastrand::Rng;

const RATE_HZ: f64 = 96_000.0;
const BLOCK: usize = 64;
/// Half a second.
const BLOCKS: usize = 750;
/// It tries so many settings at random, and then so many changes to the costliest so far.
const GUESSES: usize = 60;
const CHANGES: usize = 240;

/// Each block's share of its own length. Of so many plays, each keeps its fastest.
fn shares(effect: &mut Effect, settings: Settings, input: &[f32], plays: usize) -> Vec<f64> {
    let mut shares = vec![f64::INFINITY; BLOCKS];
    for _ in 0..plays {
        effect.reset();
        for (n, (share, input)) in shares.iter_mut().zip(input.as_chunks().0).enumerate() {
            let ([mut left, mut right], mut now): ([[f32; BLOCK]; 2], _) = ([*input; 2], settings);
            // Freeze needs something to keep.
            now.freeze &= n >= BLOCKS / 2;
            let play = || effect.process(&mut [&mut left, &mut right], &now, &Transport::default());
            *share = share.min(nanoseconds(play) / (1e9 * BLOCK as f64 / RATE_HZ));
        }
    }
    // The first holds the reset.
    shares.split_off(1)
}

fn worst(shares: &[f64]) -> f64 {
    shares.iter().copied().fold(0.0, f64::max)
}

/// Gives each value a new one by this `chance`: evenly along its knob, and often at an end.
fn changed(settings: &Settings, chance: f64, random: &mut Rng) -> Settings {
    let mut values = settings.values();
    Settings::from_values(|id, _| {
        let (parameter, old) = (Parameter::by_id(id), values.next().map_or(0.0, |it| it.1));
        let place = (1.4 * random.f64() - 0.2).clamp(0.0, 1.0);
        match random.f64() < chance && !["bypass", "clear"].contains(&id) {
            true => parameter.to_plain(place * parameter.top()) as f32,
            false => old,
        }
    })
}

/// The shares of the worst and the mean block, and each value that is not at its default.
pub fn figures() -> Vec<(String, f64)> {
    let mut effect = Effect::new(RATE_HZ, 2).expect("a valid rate");
    let (input, mut random) = (noise(1, 0.25, BLOCKS * BLOCK), Rng::with_seed(1));
    let (mut costliest, mut most) = (Settings::default(), 0.0);
    for step in 0..GUESSES + CHANGES {
        let chance = if step < GUESSES { 1.0 } else { 0.08 };
        let settings = changed(&costliest, chance, &mut random);
        // More plays can only lower a figure, so most settings need just two.
        let mut beats = |plays| {
            Some(worst(&shares(&mut effect, settings, &input, plays))).filter(|&it| it > most)
        };
        if let Some(share) = beats(2).and_then(|_| beats(5)) {
            (costliest, most) = (settings, share);
        }
    }
    let shares = shares(&mut effect, costliest, &input, 10);
    let mean = shares.iter().sum::<f64>() / shares.len() as f64;
    let values = (costliest.values().zip(Settings::default().values()))
        .filter(|(value, default)| value != default)
        .map(|((id, value), _)| (format!("costliest {id}"), value.into()));
    let costs = [("search worst", worst(&shares)), ("search mean", mean)];
    (costs.into_iter().map(|(name, share)| (name.into(), share)))
        .chain(values)
        .collect()
}
