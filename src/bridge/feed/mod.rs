//! Carries display data from the audio thread to the editor, without locks.
//!
//! A queue takes a [`Point`] every 5.3 ms of audio, and a triple buffer holds the newest [`Picture`]
//! of the ring. Nothing is sent unless a window is watching and there is something to see.

#[cfg(web)]
mod relay;

use super::Repaint;
use crate::effect::{Effect, Engine, Probe, Settings, Transport};
use atomic_float::AtomicF64;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, MutexGuard};

/// Enough to draw a 20 Hz LFO. At 48 kHz it is one for each of the effect's own blocks, so that
/// those need not be cut.
pub(crate) const POINTS_PER_SECOND: f32 = 187.5;
/// How many equal arcs the ring's audio is drawn in.
pub(crate) const ARCS: usize = 192;
/// The audio thread copies so many samples of each. The editor finds their extremes.
const LOOKS_PER_ARC: usize = 6;
/// A picture costs far more than a point, and the pointer moves on between two of them.
const POINTS_PER_PICTURE: u8 = 6;
const QUEUE_POINTS: usize = 512;
/// −80 dBFS. Anything quieter counts as silence.
const SILENCE: f32 = 1e-4;
/// +24 dBFS, far off the meters' scale. No louder level is sent.
const LOUDEST: f32 = 16.0;
/// How long the views run on after a change, so that it can be watched with no sound playing.
const LINGER_SECONDS: f32 = 4.0;

/// The effect at one moment, and the levels since the moment before.
#[derive(Clone, Copy, Debug, Default)]
#[cfg_attr(web, derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Point {
    pub probe: Probe,
    /// Left and right. A mono track gives its one channel twice.
    pub input_peaks: [f32; 2],
    pub output_peaks: [f32; 2],
    /// False if the points just before this one were never sent.
    pub follows: bool,
}

/// The audio on the selected engine's circle, and what else only the audio thread knows.
#[derive(Clone, Debug)]
pub(crate) struct Picture {
    /// The least and greatest sample in each arc, from turn 0 on.
    pub arcs: [[f32; 2]; ARCS],
    /// Where the newest of that audio lies.
    pub write_turns: f32,
    pub transport: Transport,
}

impl Default for Picture {
    fn default() -> Self {
        Self {
            arcs: [[0.0; 2]; ARCS],
            write_turns: 0.0,
            transport: Transport::default(),
        }
    }
}

/// A picture as the audio thread sends it.
#[derive(Clone)]
#[cfg_attr(web, derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Glimpse {
    #[cfg_attr(web, serde(with = "serde_big_array::BigArray"))]
    looks: [f32; ARCS * LOOKS_PER_ARC],
    write_turns: f32,
    transport: Transport,
}

/// `repaint` is raised whenever something is sent.
pub(crate) fn channel(repaint: Repaint) -> (Sender, Receiver) {
    let (points, points_out) = rtrb::RingBuffer::new(QUEUE_POINTS);
    let (pictures, pictures_out) = triple_buffer::triple_buffer(&Glimpse {
        looks: [0.0; _],
        write_turns: 0.0,
        transport: Transport::default(),
    });
    let receiver = Receiver {
        outputs: Arc::new(Mutex::new(Outputs {
            points: points_out,
            pictures: pictures_out,
        })),
        watchers: Arc::default(),
        sample_rate_hz: Arc::new(AtomicF64::new(48_000.0)),
    };
    let sender = Sender {
        points,
        pictures,
        watchers: receiver.watchers.clone(),
        sample_rate_hz: receiver.sample_rate_hz.clone(),
        repaint,
        next: Point::default(),
        samples_to_point: 0,
        points_to_picture: 0,
        awake_seconds: 0.0,
        settings: None,
    };
    (sender, receiver)
}

/// The audio thread's end.
pub(crate) struct Sender {
    points: rtrb::Producer<Point>,
    pictures: triple_buffer::Input<Glimpse>,
    watchers: Arc<AtomicUsize>,
    sample_rate_hz: Arc<AtomicF64>,
    repaint: Repaint,
    /// The point whose peaks are being gathered.
    next: Point,
    samples_to_point: usize,
    points_to_picture: u8,
    /// How much longer there is something to see, unless sound or a change arrives.
    awake_seconds: f32,
    /// The settings, tempo and note at the last point. `None` makes a new window count as a change.
    settings: Option<(Settings, f64, Option<f64>)>,
}

impl Sender {
    /// Tells the editor the sample rate, which it needs even if no audio ever runs.
    pub fn set_sample_rate(&self, sample_rate_hz: f64) {
        self.sample_rate_hz.store(sample_rate_hz, Ordering::Relaxed);
        self.repaint.request();
    }

    /// Runs the effect on a block, and reports on it if a window is watching.
    pub fn process(
        &mut self,
        effect: &mut Effect,
        channels: &mut [&mut [f32]],
        settings: &Settings,
        transport: &Transport,
    ) {
        let watched = self.watchers.load(Ordering::Relaxed) > 0;
        effect.watch(watched);
        if !watched {
            self.settings = None;
            return effect.process(channels, settings, transport);
        }
        match channels {
            [mono] => self.process_watched(effect, [mono], settings, transport),
            [left, right] if left.len() == right.len() => {
                self.process_watched(effect, [left, right], settings, transport);
            }
            _ => effect.process(channels, settings, transport),
        }
    }

    /// Cuts the block where points fall due, so that they are even at any block size. The effect
    /// sounds the same however it is cut.
    fn process_watched<const CHANNELS: usize>(
        &mut self,
        effect: &mut Effect,
        mut channels: [&mut [f32]; CHANNELS],
        settings: &Settings,
        transport: &Transport,
    ) {
        let sample_rate_hz = effect.sample_rate_hz();
        let (mut start, len) = (0, channels[0].len());
        while start < len {
            if self.samples_to_point == 0 {
                let samples = sample_rate_hz / f64::from(POINTS_PER_SECOND);
                self.samples_to_point = samples.round().max(1.0) as usize;
            }
            let end = len.min(start + self.samples_to_point);
            let mut piece = channels.each_mut().map(|channel| &mut channel[start..end]);
            let transport = transport.after(start as f64 / sample_rate_hz);
            raise_peaks(&mut self.next.input_peaks, &piece);
            effect.process(&mut piece, settings, &transport);
            raise_peaks(&mut self.next.output_peaks, &piece);

            self.samples_to_point -= end - start;
            start = end;
            if self.samples_to_point == 0 {
                self.send(effect, settings, &transport);
            }
        }
    }

    fn send(&mut self, effect: &Effect, settings: &Settings, transport: &Transport) {
        let mut point = std::mem::take(&mut self.next);
        if !self.stays_awake(&point, settings, transport) {
            return;
        }
        point.probe = effect.probe();
        self.next.follows = self.points.push(point).is_ok();

        if self.points_to_picture == 0 {
            self.points_to_picture = POINTS_PER_PICTURE;
            let picture = self.pictures.input_buffer_mut();
            effect.probe_waveform(settings.engine, &mut picture.looks);
            picture.write_turns = match settings.engine {
                Engine::Fad => point.probe.fad_laps.fract() as f32,
                Engine::Fir => point.probe.fir_write_turns,
            };

            picture.transport = *transport;
            self.pictures.publish();
        }
        self.points_to_picture -= 1;
        self.repaint.request();
    }

    /// Whether there is anything to see: sound, sound still on its way round the ring, or the
    /// outcome of a change. An LFO that runs on in silence is not worth a repaint.
    fn stays_awake(&mut self, point: &Point, settings: &Settings, transport: &Transport) -> bool {
        // Twice the delay covers the far end of any sweep, and FIR's circle is at most 2.6 delays.
        let ring_seconds = 0.1 + 3e-3 * transport.delay_ms(settings) as f32;
        let mut peaks = point.input_peaks.iter().chain(&point.output_peaks);
        if peaks.any(|&peak| peak > SILENCE) {
            self.awake_seconds = self.awake_seconds.max(ring_seconds);
        }
        let now = Some((
            *settings,
            transport.beats_per_second(),
            transport.ruling_note(settings),
        ));
        if std::mem::replace(&mut self.settings, now) != now {
            self.awake_seconds = LINGER_SECONDS + 2e-3 * settings.glide_ms + ring_seconds;
        }
        self.awake_seconds = (self.awake_seconds - 1.0 / POINTS_PER_SECOND).max(0.0);
        self.awake_seconds > 0.0
    }
}

fn raise_peaks<const CHANNELS: usize>(peaks: &mut [f32; 2], piece: &[&mut [f32]; CHANNELS]) {
    for (peak, channel) in peaks.iter_mut().zip(piece.iter().cycle()) {
        // Lane by lane, which the compiler can vectorise. A NaN is never the greater.
        let raised = |peak: f32, x: f32| if x.abs() > peak { x.abs() } else { peak };
        let (mut highest, (vectors, rest)) = ([*peak; 16], channel.as_chunks::<16>());
        for vector in vectors {
            highest = std::array::from_fn(|lane| raised(highest[lane], vector[lane]));
        }
        *peak = (highest.iter().chain(rest))
            .fold(0.0, |peak, &x| raised(peak, x))
            .min(LOUDEST);
    }
}

struct Outputs {
    points: rtrb::Consumer<Point>,
    pictures: triple_buffer::Output<Glimpse>,
}

/// The editor's end, which outlives its windows.
#[derive(Clone)]
pub(crate) struct Receiver {
    /// Handed from one window's thread to the next. The audio thread never takes this lock.
    outputs: Arc<Mutex<Outputs>>,
    watchers: Arc<AtomicUsize>,
    /// Written when the host activates the plugin.
    sample_rate_hz: Arc<AtomicF64>,
}

impl Receiver {
    /// Starts the flow of data, for as long as the result lives.
    pub fn watch(&self) -> Watch {
        let watch = Watch(self.clone());
        while watch.pop().is_some() {}
        self.watchers.fetch_add(1, Ordering::Relaxed);
        watch
    }
}

/// An open window's hold on the data.
pub(crate) struct Watch(Receiver);

impl Watch {
    pub fn waiting_points(&self) -> usize {
        self.outputs().points.slots()
    }

    pub fn pop(&self) -> Option<Point> {
        self.outputs().points.pop().ok()
    }

    pub fn sample_rate_hz(&self) -> f64 {
        self.0.sample_rate_hz.load(Ordering::Relaxed)
    }

    pub fn picture(&self) -> Picture {
        let mut outputs = self.outputs();
        let glimpse = outputs.pictures.read();
        let looks = glimpse.looks.as_chunks::<LOOKS_PER_ARC>().0;
        Picture {
            arcs: std::array::from_fn(|arc| {
                [f32::min, f32::max]
                    .map(|extreme| looks[arc].into_iter().fold(looks[arc][0], extreme))
            }),
            write_turns: glimpse.write_turns,
            transport: glimpse.transport,
        }
    }

    fn outputs(&self) -> MutexGuard<'_, Outputs> {
        super::lock(&self.0.outputs)
    }
}

impl Drop for Watch {
    fn drop(&mut self) {
        self.0.watchers.fetch_sub(1, Ordering::Relaxed);
    }
}
