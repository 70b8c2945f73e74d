//! The chunks of WAV, Wave64, AIFF and CAF files, each a name, a length and a body.

use anyhow::{Result, ensure};
use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::ops::Range;

/// A file that is read here and there.
pub struct Bytes {
    file: File,
    pub len: u64,
}

impl Bytes {
    pub fn new(file: File) -> Result<Self> {
        let len = file.metadata()?.len();
        Ok(Self { file, len })
    }

    /// Up to `count` bytes from `start` on.
    pub fn at_most(&self, start: u64, count: u64) -> Result<Vec<u8>> {
        let (mut file, mut bytes) = (&self.file, Vec::new());
        file.seek(SeekFrom::Start(start.min(self.len)))?;
        file.take(count).read_to_end(&mut bytes)?;
        Ok(bytes)
    }

    /// Bytes that the file has said are there.
    pub fn at(&self, start: u64, count: u64) -> Result<Vec<u8>> {
        self.must_reach(start.saturating_add(count))?;
        self.at_most(start, count)
    }

    /// The audio of a file that has no length, and whose header ends at `start`. In a pipe,
    /// libsndfile writes that header again before the audio and after it.
    pub fn piped_audio(&self, start: u64) -> Result<Range<u64>> {
        let signature = self.at_most(0, 8)?;
        if self.len < 3 * start || self.at_most(start, 8)? != signature {
            return Ok(start.min(self.len)..self.len);
        }
        let is_repeated = self.at_most(self.len - start, 8)? == signature;
        Ok(2 * start..self.len - if is_repeated { start } else { 0 })
    }

    /// A temporary file that holds `header`, and then a part of this one.
    pub fn copy_behind(&self, header: &[u8], part: Range<u64>) -> Result<File> {
        let (mut file, mut copy) = (&self.file, tempfile::tempfile()?);
        copy.write_all(header)?;
        file.seek(SeekFrom::Start(part.start))?;
        io::copy(&mut file.take(part.end - part.start), &mut copy)?;
        copy.rewind()?;
        Ok(copy)
    }

    pub fn must_reach(&self, end: u64) -> Result<()> {
        let len = self.len;
        ensure!(
            end <= len,
            "it is cut off: it ends after {len} bytes, and needs at least {end}"
        );
        Ok(())
    }
}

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
