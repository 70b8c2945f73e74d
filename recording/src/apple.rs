//! AIFF and CAF files whose audio symphonia can decode, but whose valid headers it cannot
//! follow. Each is copied behind a header that it can.

use crate::bytes::Bytes;
use crate::chunks::{Chunk, Layout, Order, is_placeholder};
use anyhow::Result;
use std::ops::Range;

/// Fails if the file is cut off. Gives a copy if it came through a pipe, or holds IMA ADPCM, which
/// symphonia knows only in CAF.
pub fn mend_aiff(bytes: &Bytes) -> Result<Option<Bytes>> {
    let find = |name| Layout::IFF.find(bytes, name);
    let (Some(sound), Some(common)) = (find(b"SSND")?, find(b"COMM")?) else {
        return Ok(None);
    };
    let audio = audio_in(bytes, &sound, 8)?;
    // Channels, frames, bits, an 80-bit sample rate, and in AIFF-C the encoding.
    let format = bytes.at(common.start, common.len.clamp(18, 22))?;
    if format.ends_with(b"ima4") {
        let number = |from: usize, to: usize| Order::Big.number(&format[from..to]);
        let rate_hz = number(10, 18) as f64 * (number(8, 10) as f64 - 16_446.0).exp2();
        let channels = number(0, 2) as u32;
        // No flags, and a packet has 34 bytes a channel and 64 frames.
        let numbers = [0, 34 * channels, 64, channels, 0].map(u32::to_be_bytes);
        let description = [&rate_hz.to_be_bytes()[..], b"ima4", numbers.as_flattened()].concat();
        return Ok(Some(caf_copy(
            bytes,
            &caf_chunk(b"desc", &description),
            audio,
        )));
    }
    if audio.end == sound.start + sound.len {
        return Ok(None);
    }
    let length = |len: u64| (len as u32).to_be_bytes();
    let mut header = bytes.at(0, sound.start - 4)?;
    let len = audio.end - audio.start;
    header[4..8].copy_from_slice(&length(sound.start + len));
    header.extend([length(8 + len), [0; 4], [0; 4]].as_flattened());
    Ok(Some(bytes.part_behind(&header, audio)))
}

/// Fails if the file is cut off. Gives a copy if it came through a pipe, or has the padding that
/// libsndfile puts after the audio and in the table of packets.
pub fn mend_caf(bytes: &Bytes) -> Result<Option<Bytes>> {
    let Some(data) = Layout::CAF.find(bytes, b"data")? else {
        return Ok(None);
    };
    let audio = audio_in(bytes, &data, 4)?;
    let was_piped = audio.end != data.start.saturating_add(data.len);
    let mut needs_copy = was_piped || audio.end + 1 == bytes.len;
    let mut chunks = Vec::new();
    for name in [b"desc", b"kuki", b"pakt"] {
        let chunk = match Layout::CAF.find(bytes, name) {
            // No chunk follows audio of unknown length.
            Err(_) if was_piped => None,
            chunk => chunk?,
        };
        if let Some(chunk) = chunk {
            let mut body = bytes.at(chunk.start, chunk.len)?;
            // After 24 bytes come the packets' sizes, each ended by a byte below 128. None is 0.
            while name == b"pakt" && body.len() > 25 && matches!(body[..], [.., 0..128, 0]) {
                body.pop();
                needs_copy = true;
            }
            chunks.extend(caf_chunk(name, &body));
        }
    }
    Ok(needs_copy.then(|| caf_copy(bytes, &chunks, audio)))
}

/// Where the audio lies in a chunk that has `lead` other bytes before it.
fn audio_in(bytes: &Bytes, chunk: &Chunk, lead: u64) -> Result<Range<u64>> {
    let (start, end) = (chunk.start + lead, chunk.start.saturating_add(chunk.len));
    if chunk.len <= lead || (end > bytes.len && is_placeholder(chunk.len)) {
        return bytes.piped_audio(start);
    }
    bytes.must_reach(end)?;
    Ok(start..end)
}

fn caf_chunk(name: &[u8; 4], body: &[u8]) -> Vec<u8> {
    [&name[..], &(body.len() as u64).to_be_bytes(), body].concat()
}

fn caf_copy(bytes: &Bytes, chunks: &[u8], audio: Range<u64>) -> Bytes {
    let len = (4 + audio.end - audio.start).to_be_bytes();
    let header = [b"caff\0\x01\0\0", chunks, b"data", &len, &[0; 4]].concat();
    bytes.part_behind(&header, audio)
}
