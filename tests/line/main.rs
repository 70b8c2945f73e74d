//! The lines against theory, through the public API.

mod accuracy;
mod oracle;
mod plain;
mod rates;
mod reference;
mod robustness;
mod short_delays;
#[path = "../support/paths.rs"]
mod simd;

use fadline::line::{DelayLine, FirLine, GearedFadLine, Quality};

const RATE: f64 = 48_000.0;
const QUALITIES: [Quality; 2] = [Quality::Clean, Quality::Classic];
const LONGEST: f64 = 2.0 * RATE;

#[test]
fn the_lines_follow_the_oracles_on_every_path() {
    simd::assert_pass_on_the_others(&[
        "accuracy::",
        "oracle::",
        "plain::",
        "rates::",
        "reference::",
        "short_delays::",
    ]);
}

fn play(mut line: impl DelayLine, input: &[f32], delays: &[f64]) -> Vec<f32> {
    let mut samples = input.to_vec();
    line.process(&mut samples, delays);
    samples
}

fn fad(quality: Quality) -> GearedFadLine {
    GearedFadLine::new(LONGEST, quality).unwrap()
}

fn fir(quality: Quality) -> FirLine {
    FirLine::new(LONGEST, quality).unwrap()
}

/// One rate for each choice of kernels.
const RATES: [f64; 3] = [44_100.0, RATE, 96_000.0];

fn fad_at(rate: f64, quality: Quality) -> GearedFadLine {
    GearedFadLine::at_sample_rate(LONGEST, quality, rate).unwrap()
}

fn fir_at(rate: f64, quality: Quality) -> FirLine {
    FirLine::at_sample_rate(LONGEST, quality, rate).unwrap()
}

/// `delays` held to one octave in 64 samples.
fn slewed(delays: &[f64]) -> Vec<f64> {
    let ratio = (1.0f64 / 64.0).exp2();
    let follow = |last: &mut f64, delay: &f64| {
        *last = delay.clamp(*last / ratio, *last * ratio);
        Some(*last)
    };
    delays.iter().scan(delays[0], follow).collect()
}

/// Delays that jump about between `shortest` and `longest`, evenly in octaves, and that stay, slide
/// or wobble for up to `longest_hold` samples in between.
fn random_curve(
    seed: u64,
    [shortest, longest]: [f64; 2],
    longest_hold: usize,
    len: usize,
) -> Vec<f64> {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut delays = Vec::new();
    while delays.len() < len {
        let start = shortest * (longest / shortest).powf(random.f64());
        let (kind, hold, amount) = (
            random.u8(0..3),
            random.usize(1..=longest_hold),
            random.f64(),
        );
        delays.extend((0..hold).map(|n| {
            let octaves = match kind {
                0 => 0.0,
                1 => (2.0 * amount - 1.0) * n as f64 / hold as f64,
                _ => 0.2 * (0.05 * amount * n as f64).sin(),
            };
            (start * octaves.exp2()).clamp(shortest, longest)
        }));
    }
    delays.truncate(len);
    delays
}
