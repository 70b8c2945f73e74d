//! Uncompressed samples, with the channels interleaved.

use crate::Source;
use crate::chunks::Order;
use crate::source::Piece;
use anyhow::Result;
use std::io::Read;

const PIECE_FRAMES: usize = 4096;

#[derive(Clone, Copy)]
pub enum Encoding {
    Unsigned8,
    /// Of so many bytes, up to eight.
    Signed(usize),
    Float32,
    Float64,
}

#[derive(Clone, Copy)]
pub struct Pcm {
    pub encoding: Encoding,
    pub order: Order,
    pub channels: usize,
    pub sample_rate_hz: u32,
}

impl Pcm {
    /// The whole frames in `data`, which has `len` bytes if that is known.
    pub fn source(self, mut data: impl Read + 'static, len: Option<u64>) -> Source {
        Source {
            sample_rate_hz: self.sample_rate_hz,
            channels: self.channels,
            frames: len.and_then(|len| len.checked_div((self.channels * self.width()) as u64)),
            pieces: Box::new(std::iter::from_fn(move || {
                self.next_piece(&mut data).transpose()
            })),
        }
    }

    fn next_piece(self, data: impl Read) -> Result<Option<Piece>> {
        let (width, mut bytes) = (self.width(), Vec::new());
        let frame_len = self.channels * width;
        (data.take((PIECE_FRAMES * frame_len) as u64)).read_to_end(&mut bytes)?;
        let channel = |channel: usize| {
            let sample = |frame: &[u8]| self.sample(&frame[channel * width..][..width]);
            bytes.chunks_exact(frame_len).map(sample).collect()
        };
        Ok((bytes.len() >= frame_len).then(|| (0..self.channels).map(channel).collect()))
    }

    fn width(self) -> usize {
        match self.encoding {
            Encoding::Unsigned8 => 1,
            Encoding::Signed(width) => width,
            Encoding::Float32 => 4,
            Encoding::Float64 => 8,
        }
    }

    fn sample(self, bytes: &[u8]) -> f32 {
        let bits = self.order.number(bytes);
        match self.encoding {
            Encoding::Unsigned8 => (bits as f32 - 128.0) / 128.0,
            Encoding::Signed(width) => {
                (bits << (64 - 8 * width)) as i64 as f32 / -(i64::MIN as f32)
            }
            Encoding::Float32 => f32::from_bits(bits as u32),
            Encoding::Float64 => f64::from_bits(bits) as f32,
        }
    }
}
