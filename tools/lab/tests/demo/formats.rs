//! Compressed formats, with no ffmpeg to fall back on.

use crate::decoded::*;
use crate::fixture;

/// Each file, the encoder's delay that is left in it, and the error that its encoding allows.
const FILES: [(&str, usize, f64); 8] = [
    ("small-aac.m4a", 1024, -25.0),
    ("small-alac.m4a", 0, -90.0),
    ("small-alac.caf", 0, -90.0),
    ("small-libvorbis.ogg", 0, -25.0),
    ("small-flac.mka", 0, -90.0),
    ("small-adpcm_ms.wav", 0, -25.0),
    ("small-adpcm_ima_qt.aifc", 0, -25.0),
    ("small-pcm_mulaw.caf", 0, -35.0),
];

#[test]
fn the_common_formats_are_decoded_whatever_they_are_called() {
    for (name, start, limit_db) in FILES {
        let decoded = decode_bytes(&fixture_bytes(name), NO_FFMPEG).expect(name);
        assert_eq!(decoded.rate_hz, 8000, "{name}");
        let error_db = decoded.error_db(start);
        assert!(error_db < limit_db, "{name}: {error_db:.1} dBFS off");
    }
}

#[test]
fn each_is_called_cut_off_when_it_is() {
    let others = ["small-libopus.ogg", "tones.flac", "tones.mp3", "tones.aiff"];
    for name in FILES.map(|(name, ..)| name).into_iter().chain(others) {
        let whole = fixture_bytes(name);
        for len in (1..8).map(|eighths| whole.len() * eighths / 8) {
            let result = decode_bytes(&whole[..len], NO_FFMPEG).map(|_| ());
            assert!(
                result
                    .as_ref()
                    .is_err_and(|message| message.contains("cut off")),
                "{name}, {len} bytes: {result:?}"
            );
        }
    }
}

#[test]
fn a_format_that_needs_ffmpeg_is_named_and_not_blamed() {
    let mut gsm = fixture_bytes("small-adpcm_ms.wav");
    gsm[20] = 0x31;
    // WavPack keeps the header of the WAV file that it was made from.
    let wavpack = [&b"wvpk"[..], &[0; 30], &fixture_bytes("small-adpcm_ms.wav")].concat();
    for (bytes, name) in [
        (fixture_bytes("small-libopus.ogg"), "Opus"),
        (gsm, "GSM"),
        (wavpack, "WavPack"),
    ] {
        let message = decode_bytes(&bytes, NO_FFMPEG).unwrap_err();
        assert!(
            message.contains(name) && message.contains("ffmpeg would read it"),
            "{message}"
        );
        assert!(
            !message.contains("damaged") && !message.contains("cut off"),
            "{message}"
        );
    }
    let picture = decode_bytes(b"\x89PNG\r\n\x1a\n and so on", NO_FFMPEG).unwrap_err();
    assert!(picture.ends_with("(PNG), not audio"), "{picture}");
}

#[test]
fn junk_around_the_audio_is_passed_over() {
    let junk = b"\0\0TAG and other words".repeat(20);
    for (name, before, after) in [
        ("tones-untagged.mp3", &junk[..], &[][..]),
        ("small-aac.m4a", &[], &junk),
        ("small-libvorbis.ogg", &[], &junk),
    ] {
        let bytes = [before, &fixture_bytes(name), after].concat();
        let plain = decode(&fixture(name), NO_FFMPEG).unwrap();
        assert!(
            decode_bytes(&bytes, NO_FFMPEG).expect(name) == plain,
            "{name}"
        );
    }
}

#[test]
fn files_joined_end_to_end_play_to_the_end() {
    for name in ["small-libvorbis.ogg", "tones.mp3"] {
        let decoded = decode_bytes(&fixture_bytes(name).repeat(2), NO_FFMPEG).expect(name);
        assert!(
            decoded.channels[0].len() >= decoded.rate_hz as usize / 2,
            "{name}"
        );
    }
}
