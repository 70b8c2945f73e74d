//! A file that is read here and there, whether it is on a disk or in memory.

use anyhow::{Result, ensure};
use std::io::{self, Read, Seek, SeekFrom};
use std::ops::Range;
use std::sync::{Arc, Mutex, PoisonError};
use symphonia::core::io::MediaSource;

trait File: Read + Seek + Send {}
impl<T: Read + Seek + Send> File for T {}

/// A part of a file, behind a header of our own. Each clone reads on from a place of its own.
#[derive(Clone)]
pub struct Bytes {
    header: Arc<[u8]>,
    file: Arc<Mutex<dyn File>>,
    /// Where the part starts in the file.
    start: u64,
    pub len: u64,
    place: u64,
}

impl Bytes {
    pub fn new(mut file: impl Read + Seek + Send + 'static) -> Result<Self> {
        Ok(Self {
            header: Arc::default(),
            start: 0,
            len: file.seek(SeekFrom::End(0))?,
            file: Arc::new(Mutex::new(file)),
            place: 0,
        })
    }

    /// `header`, and then a part of the whole file.
    pub fn part_behind(&self, header: &[u8], part: Range<u64>) -> Self {
        Self {
            header: header.into(),
            file: self.file.clone(),
            start: part.start,
            len: header.len() as u64 + part.end.min(self.len).saturating_sub(part.start),
            place: 0,
        }
    }

    /// Up to `count` bytes from `start` on.
    pub fn at_most(&self, start: u64, count: u64) -> Result<Vec<u8>> {
        let (mut reader, mut bytes) = (self.clone(), Vec::new());
        reader.place = start;
        reader.take(count).read_to_end(&mut bytes)?;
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

    pub fn must_reach(&self, end: u64) -> Result<()> {
        let len = self.len;
        ensure!(
            end <= len,
            "it is cut off: it ends after {len} bytes, and needs at least {end}"
        );
        Ok(())
    }
}

impl Read for Bytes {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = match self.place.checked_sub(self.header.len() as u64) {
            _ if self.place >= self.len => 0,
            None => (&self.header[self.place as usize..]).read(buffer)?,
            Some(within) => {
                let mut file = self.file.lock().unwrap_or_else(PoisonError::into_inner);
                file.seek(SeekFrom::Start(self.start + within))?;
                (&mut *file).take(self.len - self.place).read(buffer)?
            }
        };
        self.place += count as u64;
        Ok(count)
    }
}

impl Seek for Bytes {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let place = match to {
            SeekFrom::Start(place) => Some(place),
            SeekFrom::Current(step) => self.place.checked_add_signed(step),
            SeekFrom::End(step) => self.len.checked_add_signed(step),
        };
        self.place = place.ok_or(io::ErrorKind::InvalidInput)?;
        Ok(self.place)
    }
}

impl MediaSource for Bytes {
    fn is_seekable(&self) -> bool {
        true
    }

    fn byte_len(&self) -> Option<u64> {
        Some(self.len)
    }
}
