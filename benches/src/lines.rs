//! The cost of one line, in nanoseconds a sample.

use fadline::line::{DelayLine, FadLine, FirLine, GearedFadLine, Quality};
use fadline_measure::signal::{noise, sine};
use fadline_measure::timing::{Contender, race};
use fundsp::prelude32::{BufferVec, MAX_BUFFER_SIZE, tap};
use std::hint::black_box;

const RATE_HZ: f64 = 48_000.0;
/// One second: a whole cycle of the sweep.
const SAMPLES: usize = 48_000;
const BLOCK: usize = 512;

/// Plays noise through `line` in blocks. `delays` may be one steady value.
fn contender<'a>(
    name: &str,
    mut line: impl DelayLine + 'a,
    input: &'a [f32],
    delays: Vec<f64>,
) -> Contender<'a> {
    let work = move || {
        let mut block = [0.0; BLOCK];
        for (input, delays) in input.chunks(BLOCK).zip(delays.chunks(BLOCK).cycle()) {
            let block = &mut block[..input.len()];
            block.copy_from_slice(input);
            line.process(block, delays);
            black_box(block);
        }
    };
    (name.into(), Box::new(work))
}

/// 12 ms ± 25 % at 1 Hz, with no feedback.
pub fn beside_fundsp() -> Vec<(String, f64)> {
    let input = noise(1, 0.5, SAMPLES);
    let seconds: Vec<f32> = sine(1.0, 0.003, RATE_HZ, SAMPLES)
        .iter()
        .map(|x| 0.012 + x)
        .collect();
    let delays = || seconds.iter().map(|&s| f64::from(s) * RATE_HZ).collect();
    let fad = |quality| GearedFadLine::new(2.0 * RATE_HZ, quality).expect("a valid size");
    let fir = |quality| FirLine::new(2.0 * RATE_HZ, quality).expect("a valid size");

    let mut peer = tap(0.0001, 2.0);
    peer.set_sample_rate(RATE_HZ);
    let (mut peer_in, mut peer_out) = (BufferVec::new(2), BufferVec::new(1));
    let peer_work = || {
        for (input, seconds) in input
            .chunks(MAX_BUFFER_SIZE)
            .zip(seconds.chunks(MAX_BUFFER_SIZE))
        {
            peer_in.channel_f32_mut(0).copy_from_slice(input);
            peer_in.channel_f32_mut(1).copy_from_slice(seconds);
            peer.process(
                input.len(),
                &peer_in.buffer_ref(),
                &mut peer_out.buffer_mut(),
            );
            black_box(&peer_out);
        }
    };
    let contenders = vec![
        ("tap".into(), Box::new(peer_work) as _),
        contender("fir classic", fir(Quality::Classic), &input, delays()),
        contender("fir clean", fir(Quality::Clean), &input, delays()),
        contender("fad classic", fad(Quality::Classic), &input, delays()),
        contender("fad clean", fad(Quality::Clean), &input, delays()),
    ];
    race(contenders, SAMPLES, 300)
}

/// The paper's benchmark, section 6: quadratic lines against the size of their buffer, with the
/// fastest of 14 runs. Both run at I = 1.5, where the delay is two thirds of the buffer.
pub fn by_buffer_size() -> Vec<(String, f64)> {
    const OCTAVES: std::ops::RangeInclusive<u32> = 8..=23;
    let input = noise(1, 0.5, 1 << OCTAVES.end());
    let sizes = OCTAVES.map(|octave| 1usize << octave);
    let contenders = sizes.flat_map(|cells| {
        let steady = || vec![cells as f64 / 1.5];
        let fad = FadLine::new(cells, Quality::Classic).expect("a valid size");
        let fir =
            |cells: usize| FirLine::new(cells as f64, Quality::Classic).expect("a valid size");
        // The paper stops its pointer so that memory is always in cache. The arithmetic here has no
        // such switch, so the same work is done on a buffer small enough never to leave the cache.
        [
            contender(&format!("paper fad {cells}"), fad, &input, steady()),
            contender(&format!("paper fir {cells}"), fir(cells), &input, steady()),
            contender(
                &format!("paper still {cells}"),
                fir(256),
                &input,
                vec![256.0 / 1.5],
            ),
        ]
    });
    race(contenders.collect(), input.len(), 14)
}
