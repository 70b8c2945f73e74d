//! The frame-based FAD line, against the sample-by-sample one and against the FAD law.

#[path = "support/paths.rs"]
mod simd;

use assert_no_alloc::{AllocDisabler, assert_no_alloc, violation_count};
use fadline::line::frame::FrameFadLine;
use fadline::line::{DelayLine, FadLine, Quality};
use fadline_measure::level::{peak, peak_difference_db};
use fadline_measure::oracle::{fad_source_times, sine_at};
use fadline_measure::signal::{fade_in, noise, sine};

#[global_allocator]
static ALLOCATOR: AllocDisabler = AllocDisabler;

/// Plays whole frames, each at the P that `next_p` gives. Returns the output, and the delay of the
/// step that led to each sample.
fn play(
    (cells, q): (usize, usize),
    input: &[f32],
    mut next_p: impl FnMut() -> usize,
) -> (Vec<f32>, Vec<f64>) {
    let mut line = FrameFadLine::new(cells, q).unwrap();
    let (mut samples, mut delays) = (input.to_vec(), Vec::new());
    loop {
        let p = next_p();
        let expected_len = line.frame_len(p);
        let Some(len) = line.process(&mut samples[delays.len()..], p) else {
            break;
        };
        let delay = (cells * q) as f64 / p as f64;
        assert_eq!(len, expected_len);
        assert!((len as f64 - delay).abs() < 3.0, "{len} for {delay}");
        delays.extend(std::iter::repeat_n(delay, len));
    }
    samples.truncate(delays.len());
    delays.insert(0, delays[0]);
    delays.pop();
    (samples, delays)
}

const LIMIT_DB: f64 = -110.0;

#[test]
fn the_two_lines_agree_on_every_path() {
    simd::assert_pass_on_the_others(&["sample_by_sample", "fad_law"]);
}

/// How far the two lines differ on noise over the whole band, once the start has gone by.
fn difference_db(size: (usize, usize), next_p: impl FnMut() -> usize) -> f64 {
    let input = fade_in(noise(1, 1.0, 40_000), 4000);
    let (framed, delays) = play(size, &input, next_p);
    let mut sampled = input[..framed.len()].to_vec();
    let mut line = FadLine::new(size.0, Quality::Clean).unwrap();
    line.process(&mut sampled, &delays);
    assert!(peak(&framed) > 0.9);
    let difference = peak_difference_db(&framed, &sampled);
    println!("{size:?}: {difference:.1} dB");
    difference
}

#[test]
fn a_steady_ratio_plays_what_the_sample_by_sample_line_does() {
    for cells in [64, 101, 1000, 4410] {
        for (p, q) in [
            (1, 1),
            (3, 2),
            (5, 4),
            (2, 1),
            (3, 1),
            (160, 147),
            (4099, 4096),
        ] {
            let difference = difference_db((cells, q), || p);
            assert!(
                difference < LIMIT_DB,
                "{cells}, {p}/{q}: {difference:.1} dB"
            );
        }
    }
}

#[test]
fn a_new_ratio_for_every_frame_plays_what_the_sample_by_sample_line_does() {
    for (cells, q) in [(64, 1), (65, 7), (500, 100), (3001, 4096)] {
        let mut random = fastrand::Rng::with_seed(2);
        let difference = difference_db((cells, q), || random.usize(q..=3 * q));
        assert!(difference < LIMIT_DB, "{cells}, {q}: {difference:.1} dB");
    }
}

#[test]
fn a_falling_delay_follows_the_fad_law() {
    let mut ratios = 1000..;
    let input = sine(0.02, 1.0, 1.0, 100_000);
    let (output, delays) = play((700, 1000), &input, || ratios.next().unwrap());
    let law = sine_at(&fad_source_times(&delays), 0.02, 1.0);
    let error = peak_difference_db(&output[800..], &law[800..]);
    assert!(error < -85.0, "{error:.1} dB");
}

#[test]
fn impossible_sizes_are_errors_that_name_the_cause() {
    let error = |cells, q| FrameFadLine::new(cells, q).err().unwrap().to_string();
    assert!(error(63, 1).contains("cells"));
    assert!(error(usize::MAX, 1).contains("cells"));
    assert!(error(100, 0).contains('Q'));
    assert!(error(100, usize::MAX).contains('Q'));
}

#[test]
fn less_than_a_frame_is_left_alone() {
    let mut line = FrameFadLine::new(100, 1).unwrap();
    let mut samples = [1.0; 99];
    assert_eq!(line.process(&mut samples, 1), None);
    assert_eq!(samples, [1.0; 99]);
    assert_eq!(line.process(&mut samples, 2), Some(50));
    assert!(peak(&samples[..30]) == 0.0 && samples[50..] == [1.0; 49]);
}

#[test]
fn no_ratio_or_sample_upsets_the_line_or_makes_it_allocate_and_a_reset_empties_it() {
    let mut random = fastrand::Rng::with_seed(3);
    for (cells, q) in [(64, 1), (64, 4096), (67, 3), (999, 50)] {
        let mut line = FrameFadLine::new(cells, q).unwrap();
        let mut samples = noise(3, 1.0, 50_000);
        samples[100..104].copy_from_slice(&[f32::NAN, f32::INFINITY, f32::MAX, f32::MIN]);
        let mut silence = vec![0.0; 2 * cells];
        assert_no_alloc(|| {
            let mut done = 0;
            let mut p = || [0, usize::MAX, random.usize(..4 * q)][random.usize(..3)];
            while let Some(len) = line.process(&mut samples[done..], p()) {
                done += len;
            }
            line.reset();
            for frame in silence.chunks_mut(cells) {
                assert_eq!(line.process(frame, q), Some(cells));
            }
        });
        assert_eq!(violation_count(), 0);
        assert!(peak(&samples) < 4.0);
        assert_eq!(peak(&silence), 0.0);
    }
}
