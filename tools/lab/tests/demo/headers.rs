//! Uncompressed audio behind the headers that recorders and pipes give it, with no ffmpeg.

use crate::decoded::*;

/// Stereo frames that every width holds exactly, with the extremes among them.
const FRAMES: [[i8; 2]; 5] = [[0, 1], [-1, 2], [127, -128], [64, -3], [-77, 5]];

/// What the fields of a header look like.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Order {
    Little,
    Big,
}

impl Order {
    fn bytes(self, number: u64, width: usize) -> Vec<u8> {
        match self {
            Self::Little => number.to_le_bytes()[..width].into(),
            Self::Big => number.to_be_bytes()[8 - width..].into(),
        }
    }

    fn chunk(self, name: &[u8], body: &[u8]) -> Vec<u8> {
        [name, &self.bytes(body.len() as u64, 4), body].concat()
    }

    fn samples(self, width: usize) -> Vec<u8> {
        let sample = |&x: &i8| self.bytes((i64::from(x) << (8 * width - 8)) as u64, width);
        FRAMES.as_flattened().iter().flat_map(sample).collect()
    }

    /// The body of a WAV's format chunk.
    fn format(self, tag: u64, bits: u64) -> Vec<u8> {
        let frame_len = 2 * bits.div_ceil(8);
        let fields = [
            (tag, 2),
            (2, 2),
            (8000, 4),
            (8000 * frame_len, 4),
            (frame_len, 2),
            (bits, 2),
        ];
        fields
            .map(|(number, width)| self.bytes(number, width))
            .concat()
    }

    fn wav(self, tag: u64, bits: u64, samples: &[u8]) -> Vec<u8> {
        let (format, data) = (
            self.chunk(b"fmt ", &self.format(tag, bits)),
            self.chunk(b"data", samples),
        );
        let name = if self == Self::Big { b"RIFX" } else { b"RIFF" };
        self.chunk(name, &[b"WAVE", &format[..], &data].concat())
    }
}

use Order::{Big, Little};

/// A 16-bit WAV whose header gives these lengths for the whole and for the audio.
fn wav_with_lengths(whole: u32, data: u32) -> Vec<u8> {
    let mut bytes = Little.wav(1, 16, &Little.samples(2));
    bytes[4..8].copy_from_slice(&whole.to_le_bytes());
    bytes[40..44].copy_from_slice(&data.to_le_bytes());
    bytes
}

/// An RF64 file that claims `data_len` bytes of audio, has 20, and ends with a tag.
fn rf64(data_len: u64) -> Vec<u8> {
    let wav = wav_with_lengths(u32::MAX, u32::MAX);
    let lengths = [84 + data_len, data_len, data_len / 4].map(u64::to_le_bytes);
    let ds64 = Little.chunk(b"ds64", &[lengths.as_flattened(), &[0; 4]].concat());
    [
        b"RF64",
        &wav[4..12],
        &ds64,
        &wav[12..],
        &Little.chunk(b"iXML", b"tags"),
    ]
    .concat()
}

fn caf_header(data_len: u64) -> Vec<u8> {
    let numbers = [0, 4, 1, 2, 16].map(u32::to_be_bytes);
    let parts: [&[u8]; 8] = [
        b"caff\0\x01\0\0desc",
        &32u64.to_be_bytes(),
        &8000f64.to_be_bytes(),
        b"lpcm",
        numbers.as_flattened(),
        b"data",
        &data_len.to_be_bytes(),
        &[0; 4],
    ];
    parts.concat()
}

fn expected() -> Result<Decoded, String> {
    let channel = |side: usize| FRAMES.map(|frame| f32::from(frame[side]) / 128.0).into();
    Ok(Decoded {
        channels: vec![channel(0), channel(1)],
        rate_hz: 8000,
    })
}

#[track_caller]
fn assert_exact(bytes: &[u8]) {
    assert_eq!(decode_bytes(bytes, NO_FFMPEG), expected());
}

#[test]
fn wav_is_read_in_either_byte_order_at_any_width() {
    for order in [Little, Big] {
        for bits in [12u64, 16, 20, 24, 32, 64] {
            assert_exact(&order.wav(1, bits, &order.samples(bits.div_ceil(8) as usize)));
        }
        let floats = FRAMES.as_flattened().iter().map(|&x| f32::from(x) / 128.0);
        let singles = floats
            .clone()
            .flat_map(|x| order.bytes(x.to_bits().into(), 4));
        assert_exact(&order.wav(3, 32, &singles.collect::<Vec<_>>()));
        let doubles = floats.flat_map(|x| order.bytes(f64::from(x).to_bits(), 8));
        assert_exact(&order.wav(3, 64, &doubles.collect::<Vec<_>>()));

        // In G.711's μ-law, these are zero and the greatest value.
        let decoded = decode_bytes(&order.wav(7, 8, &[0xff, 0x80]), NO_FFMPEG).unwrap();
        assert_eq!(
            (decoded.channels, decoded.rate_hz),
            (vec![vec![0.0], vec![8031.0 / 8192.0]], 8000)
        );
    }
}

#[test]
fn rf64_takes_its_length_from_the_64_bit_field() {
    assert_exact(&rf64(20));
    let message = decode_bytes(&rf64(5 << 30), NO_FFMPEG).unwrap_err();
    assert!(message.contains("cut off"), "{message}");
}

#[test]
fn wave64_is_read() {
    // Of each name's 16 bytes, only the first four matter here.
    let name = |start: &[u8]| [start, &[0xac; 12]].concat();
    let chunk = |start, body: &[u8]| {
        [
            &name(start)[..],
            &(24 + body.len() as u64).to_le_bytes(),
            body,
        ]
        .concat()
    };
    let (format, data) = (
        chunk(b"fmt ", &Little.format(1, 24)),
        chunk(b"data", &Little.samples(3)),
    );
    assert_exact(&chunk(b"riff", &[name(b"wave"), format, data].concat()));
}

#[test]
fn a_wav_from_a_pipe_plays_whatever_stands_for_its_length() {
    // The first is ffmpeg's, and the next two are SoX's.
    for len in [
        u32::MAX,
        0x7fff_f000,
        0x7fff_effc,
        0x7fff_ffff,
        0x8000_0000,
        0,
    ] {
        assert_exact(&wav_with_lengths(len.saturating_add(36), len));
    }
    assert_exact(&wav_with_lengths(0, 0));
    assert_exact(&wav_with_lengths(56, 0));

    let mut only_tags = wav_with_lengths(56, 0);
    only_tags.splice(44.., Little.chunk(b"iXML", &[b' '; 12]));
    assert_eq!(
        decode_bytes(&only_tags, NO_FFMPEG).unwrap_err(),
        "it holds no audio"
    );
}

#[test]
fn aiff_and_caf_from_a_pipe_play_too() {
    // No frames, 16 bits, and 8000 as an 80-bit float.
    let common = Big.chunk(b"COMM", b"\0\x02\0\0\0\0\0\x10\x40\x0b\xfa\0\0\0\0\0\0\0");
    let samples = Big.samples(2);
    for len in [0u32, 0x7f00_0008].map(u32::to_be_bytes) {
        assert_exact(
            &[
                b"FORM",
                &len[..],
                b"AIFF",
                &common,
                b"SSND",
                &len,
                &[0; 8],
                &samples,
            ]
            .concat(),
        );
    }
    assert_exact(&[caf_header(u64::MAX), samples.clone()].concat());
    // Libsndfile writes its header each time that it would have mended it.
    assert_exact(&[caf_header(4), caf_header(4), samples, caf_header(24)].concat());
}

#[test]
fn the_padding_that_libsndfile_puts_in_a_caf_is_passed_over() {
    assert_exact(&[caf_header(24), Big.samples(2), vec![0]].concat());

    // The table of packets ends this file.
    let mut bytes = fixture_bytes("small-alac.caf");
    let plain = decode_bytes(&bytes, NO_FFMPEG).unwrap();
    let table = bytes.windows(4).rposition(|name| name == b"pakt").unwrap();
    bytes[table + 11] += 2;
    bytes.extend([0, 0]);
    assert!(decode_bytes(&bytes, NO_FFMPEG).unwrap() == plain);
}

#[cfg(target_os = "linux")]
#[test]
fn a_pipe_itself_is_read_even_if_its_writer_guessed_the_length() {
    use std::io::Write;
    use std::os::fd::AsRawFd;

    let (reader, mut writer) = std::io::pipe().unwrap();
    writer.write_all(&wav_with_lengths(1036, 1000)).unwrap();
    drop(writer);
    let path = format!("/dev/fd/{}", reader.as_raw_fd());
    assert_eq!(decode(path.as_ref(), NO_FFMPEG), expected());
}
