//! What the demo leaves to ffmpeg.

use crate::decoded::*;
use crate::*;
use std::process::Command;

/// The tones at 48 kHz, as ffmpeg encodes them with these options.
fn encoded(options: &str) -> Vec<u8> {
    let (folder, wav) = folder_with("tones.wav");
    let out = folder.path().join("encoded");
    write_wav(&wav, &tones(48_000), 48_000, Some(16));
    let mut ffmpeg = Command::new("ffmpeg");
    ffmpeg.args(["-nostdin", "-v", "error", "-i"]).arg(wav);
    workspace::run(ffmpeg.args(options.split(' ')).arg(&out)).unwrap();
    fs::read(out).unwrap()
}

#[test]
#[ignore = "needs system packages"]
fn other_formats_and_other_encodings_in_known_formats_are_decoded() {
    for (options, limit_db) in [
        ("-f wv", -90.0),
        ("-f au", -90.0),
        ("-f opus", -25.0),
        ("-c:a adpcm_yamaha -f wav", -25.0),
        ("-profile:a aac_main -f ipod", -18.0),
    ] {
        let bytes = encoded(options);
        assert!(decode_bytes(&bytes, NO_FFMPEG).is_err(), "{options}");
        let decoded = decode_bytes(&bytes, "ffmpeg").expect(options);
        let error_db = decoded.error_db(0);
        assert!(
            decoded.rate_hz == 48_000 && error_db < limit_db,
            "{options}: {error_db:.1} dBFS off"
        );
    }
}

#[test]
#[ignore = "needs system packages"]
fn a_decoder_that_gives_up_half_way_leaves_one_whole_result() {
    // Symphonia's decoder is set up for one sample rate, and the second half has another.
    let halves = [encoded("-f mp2"), encoded("-ar 32000 -f mp2")];
    let (folder, file) = folder_with("joined.mp2");
    fs::write(&file, halves.concat()).unwrap();
    assert!(
        decode(&file, NO_FFMPEG)
            .unwrap_err()
            .contains("ffmpeg would read it")
    );

    let written = demo::render(Some(&file), Some("slapback"), folder.path()).unwrap();
    assert_eq!(names_in(folder.path()).len(), 4);
    let (output, rate_hz) = read_wav(&written[0]);
    let last_loud = output[0].iter().rposition(|x| x.abs() > 0.1).unwrap();
    // Two quarters of a second, the encoder's padding, and an echo after 95 ms.
    assert!(
        (0.595..0.68).contains(&(last_loud as f64 / f64::from(rate_hz))),
        "{last_loud}"
    );
}

#[test]
#[ignore = "needs system packages"]
fn what_ffmpeg_cannot_finish_is_refused_and_nothing_is_written() {
    let (_folder, file) = folder_with("bad");
    for (options, cause) in [
        ("-f wv", "ffmpeg fails on it"),
        ("-f au", "cut off"),
        ("-f opus", "cut off"),
    ] {
        let whole = encoded(options);
        fs::write(&file, &whole[..whole.len() * 2 / 3]).unwrap();
        assert_refused(&file, cause);
    }
    fs::write(&file, encoded("-ac 6 -f ac3")).unwrap();
    assert_refused(&file, "6 channels");
}
