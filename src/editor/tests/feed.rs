//! The audio thread's side of the display data.

use super::SAMPLE_RATE_HZ;
use crate::bridge::feed::{self, Point, Receiver, Sender, Watch};
use crate::effect::{Effect, Engine, RateSync, Settings, Transport};
use assert_no_alloc::{AllocDisabler, assert_no_alloc, violation_count};
use fadline_measure::signal;

#[global_allocator]
static ALLOCATOR: AllocDisabler = AllocDisabler;

struct Bench {
    sender: Sender,
    receiver: Receiver,
    effect: Effect,
    settings: Settings,
    samples: usize,
}

impl Bench {
    fn new(channels: usize) -> Self {
        let (sender, receiver) = feed::channel(Default::default());
        Self {
            sender,
            receiver,
            effect: Effect::new(SAMPLE_RATE_HZ, channels).unwrap(),
            settings: Settings::default(),
            samples: 0,
        }
    }

    /// Processes one block of a song at 120 beats a minute.
    fn process(&mut self, channels: &mut [&mut [f32]]) {
        let transport = Transport {
            note: None,
            tempo_bpm: Some(120.0),
            playing_at_beats: Some(2.0 * self.samples as f64 / SAMPLE_RATE_HZ),
        };
        (self.sender).process(&mut self.effect, channels, &self.settings, &transport);
        self.samples += channels[0].len();
    }

    /// The points that a steady mono level gives.
    fn points(&mut self, watch: &Watch, level: f32, seconds: f64) -> Vec<Point> {
        let mut points = Vec::new();
        for _ in 0..(100.0 * seconds).round() as usize {
            self.process(&mut [&mut [level; 480]]);
            points.extend(std::iter::from_fn(|| watch.pop()));
        }
        points
    }
}

#[test]
fn the_sender_never_allocates() {
    let mut bench = Bench::new(2);
    let [mut left, mut right] = [1, 2].map(|seed| signal::noise(seed, 0.5, 48_000));
    let mut run = |bench: &mut Bench| {
        assert_no_alloc(|| {
            for len in [0, 1, 255, 48_000, 48_000, 48_000] {
                bench.process(&mut [&mut left[..len], &mut right[..len]]);
            }
        });
    };
    run(&mut bench);
    // Nothing reads the queue, so it fills up.
    let watch = bench.receiver.watch();
    run(&mut bench);
    bench.settings.engine = Engine::Fir;
    run(&mut bench);
    drop(watch);
    run(&mut bench);
    assert_eq!(violation_count(), 0);

    assert_no_alloc(|| drop(std::hint::black_box(Box::new(0))));
    assert!(violation_count() > 0, "the check misses an allocation");
}

#[test]
fn nothing_is_sent_with_no_window_and_a_new_one_gets_nothing_stale() {
    let mut bench = Bench::new(1);
    let outputs = bench.receiver.watch();
    bench.process(&mut [&mut [0.5; 4800]]);
    assert_eq!(outputs.waiting_points(), 4800 / 256);
    drop(outputs);

    // A sender that looked at this block would have left its level in the picture.
    bench.process(&mut [&mut [-0.25; 4800]]);
    let watch = bench.receiver.watch();
    assert_eq!(watch.waiting_points(), 0);
    let arcs = watch.picture().arcs;
    assert!(arcs.iter().all(|arc| arc[0] >= 0.0) && arcs.iter().any(|arc| arc[0] > 0.4));
}

#[test]
fn an_open_editor_does_not_change_the_sound() {
    let render = |watched: bool| {
        let mut bench = Bench::new(2);
        bench.settings.rate_sync = RateSync::Quarter;
        bench.settings.feedback_percent = 60.0;
        let _watch = watched.then(|| bench.receiver.watch());
        let [mut left, mut right] = [1, 2].map(|seed| signal::noise(seed, 0.3, 48_000));
        for (left, right) in left.chunks_mut(4099).zip(right.chunks_mut(4099)) {
            bench.process(&mut [left, right]);
        }
        [left, right].concat()
    };
    let differences = render(true)
        .into_iter()
        .zip(render(false))
        .map(|(a, b)| (a - b).abs());
    let worst = differences.fold(0.0, f32::max);
    assert!(worst < 1e-5, "{worst}");
}

#[test]
fn points_come_evenly_at_any_block_size() {
    for block in [1, 100, 8192] {
        let mut bench = Bench::new(1);
        let watch = bench.receiver.watch();
        for block in vec![0.5; 19_200].chunks_mut(block) {
            bench.process(&mut [block]);
        }
        let times = std::iter::from_fn(|| watch.pop()).map(|point| point.probe.time_samples);
        assert!(
            times.eq((1..=75).map(|index| 256 * index)),
            "blocks of {block}"
        );
    }
}

#[test]
fn bad_samples_do_not_spoil_the_levels() {
    let mut bench = Bench::new(1);
    let watch = bench.receiver.watch();
    for bad in [f32::NAN, f32::INFINITY, -1e38] {
        for point in bench.points(&watch, bad, 0.1) {
            let mut peaks = point.input_peaks.iter().chain(&point.output_peaks);
            assert!(peaks.all(|peak| (0.0..=16.0).contains(peak)), "{point:?}");
        }
        assert!(
            watch
                .picture()
                .arcs
                .as_flattened()
                .iter()
                .all(|sample| sample.is_finite())
        );
        assert_eq!(
            bench.points(&watch, 0.25, 0.1).last().unwrap().input_peaks,
            [0.25; 2]
        );
    }
}

#[test]
fn silence_sends_nothing_until_sound_or_a_change_arrives() {
    let mut bench = Bench::new(1);
    let watch = bench.receiver.watch();
    assert!(!bench.points(&watch, 0.0, 5.0).is_empty());
    assert!(bench.points(&watch, 1e-5, 1.0).is_empty());

    let woken = bench.points(&watch, 0.5, 0.02);
    assert!(!woken[0].follows && woken[1].follows);
    bench.points(&watch, 0.0, 0.5);
    assert!(bench.points(&watch, 0.0, 1.0).is_empty());

    bench.settings.delay_ms = 2000.0;
    assert_eq!(bench.points(&watch, 0.0, 2.0).len(), 375);
    bench.points(&watch, 0.0, 10.0);
    assert!(bench.points(&watch, 0.0, 1.0).is_empty());

    // For two seconds nothing goes in or comes out, but the ring holds sound.
    bench.points(&watch, 0.5, 0.02);
    assert_eq!(bench.points(&watch, 0.0, 2.0).len(), 375);
}

#[test]
fn a_window_knows_the_sample_rate_before_any_audio_runs() {
    let (sender, receiver) = feed::channel(Default::default());
    sender.set_sample_rate(22_050.0);
    assert_eq!(receiver.watch().sample_rate_hz(), 22_050.0);
}
