//! The chunks of WAV, Wave64, AIFF and CAF files, each a name, a length and a body.

use crate::bytes::Bytes;
use anyhow::Result;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Order {
    Little,
    Big,
}

impl Order {
    /// An unsigned number of up to eight bytes.
    pub fn number(self, bytes: &[u8]) -> u64 {
        let append = |number: u64, byte: &u8| number << 8 | u64::from(*byte);
        match self {
            Self::Little => bytes.iter().rev().fold(0, append),
            Self::Big => bytes.iter().fold(0, append),
        }
    }
}

/// Whether a length is one of those that a program puts down when it writes to a pipe, and so
/// cannot go back: none, or about the most that fits in 31, 32 or 64 bits. SoX has its own for AIFF.
pub fn is_placeholder(len: u64) -> bool {
    matches!(len, 0 | 0x7eff_f000..=0x7f00_1000 | 0x7ffe_0000..=0x8000_1000 | 0xffff_0000..=0xffff_ffff)
        || len >= 1 << 62
}

/// How a format lays out its chunks, in bytes.
#[derive(Clone, Copy)]
pub struct Layout {
    pub order: Order,
    first: u64,
    name: u64,
    length: u64,
    /// How much of the name and the length is counted in the length.
    counted: u64,
    alignment: u64,
}

pub struct Chunk {
    pub start: u64,
    pub len: u64,
}

impl Layout {
    pub const RIFF: Self = Self {
        order: Order::Little,
        first: 12,
        name: 4,
        length: 4,
        counted: 0,
        alignment: 2,
    };
    /// AIFF, and big-endian WAV.
    pub const IFF: Self = Self {
        order: Order::Big,
        ..Self::RIFF
    };
    pub const WAVE64: Self = Self {
        first: 40,
        name: 16,
        length: 8,
        counted: 24,
        alignment: 8,
        ..Self::RIFF
    };
    pub const CAF: Self = Self {
        first: 8,
        length: 8,
        alignment: 1,
        ..Self::IFF
    };

    /// The chunk whose name is at `place`, and the start of that name.
    pub fn chunk_at(self, bytes: &Bytes, place: u64) -> Result<(Vec<u8>, Chunk)> {
        let header = bytes.at(place, self.name + self.length)?;
        let len = self.order.number(&header[self.name as usize..]);
        let chunk = Chunk {
            start: place + self.name + self.length,
            len: len.saturating_sub(self.counted),
        };
        Ok((header[..4].into(), chunk))
    }

    /// The first chunk of this name. There is none if the chunks end with the file, or if what
    /// follows them is no chunk.
    pub fn find(self, bytes: &Bytes, wanted: &[u8; 4]) -> Result<Option<Chunk>> {
        let is_name = |name: &[u8]| name.iter().all(|byte| matches!(byte, b' '..=b'~'));
        let mut place = self.first;
        while place != bytes.len && is_name(&bytes.at_most(place, 4)?) {
            let (name, chunk) = self.chunk_at(bytes, place)?;
            if name == wanted {
                return Ok(Some(chunk));
            }
            let end = chunk.start.saturating_add(chunk.len);
            if end > bytes.len && is_placeholder(chunk.len) {
                break;
            }
            bytes.must_reach(end)?;
            // Some programs leave out the padding, which is zeros.
            let is_padded = bytes.at_most(end, 1)? == [0];
            place = if is_padded {
                end.next_multiple_of(self.alignment)
            } else {
                end
            };
        }
        Ok(None)
    }
}
