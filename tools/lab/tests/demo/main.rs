//! `demo`, with the files that people have.

mod formats;
mod headers;
mod through_ffmpeg;

mod decoded;

use fadline_host::wav::{read_wav, write_wav};
use fadline_lab::demo;
use fadline_measure::level::{db, peak, peak_difference_db};
use fadline_measure::signal::sine;
use fadline_measure::tone::frequency_hz;
use std::f32::consts::FRAC_1_SQRT_2;
use std::fs;
use std::path::{Path, PathBuf};
use tempfile::{TempDir, tempdir};
use xtask::files::names_in;
use xtask::workspace;

/// What the files in `tests/fixtures` hold, at 44.1 kHz.
fn tones(rate_hz: u32) -> Vec<Vec<f32>> {
    let tone = |(hz, amplitude)| sine(hz, amplitude, rate_hz.into(), rate_hz as usize / 4);
    [(440.0, 0.5), (1000.0, 0.25)].map(tone).into()
}

fn fixture(name: &str) -> PathBuf {
    workspace::root().join("tests/fixtures").join(name)
}

fn folder_with(name: &str) -> (TempDir, PathBuf) {
    let folder = tempdir().unwrap();
    let path = folder.path().join(name);
    (folder, path)
}

/// A quarter of a second ends before the first echo, so the result opens with the input at −3 dB.
#[track_caller]
fn assert_plays(file: &Path, expected: &[Vec<f32>], rate_hz: u32, limit_db: f64) {
    let folder = tempdir().unwrap();
    let written = demo::render(Some(file), None, folder.path()).unwrap();
    let (output, output_rate_hz) = read_wav(&written[1]);
    assert_eq!((output.len(), output_rate_hz), (2, rate_hz));
    for (output, input) in output.iter().zip(expected.iter().cycle()) {
        let dry: Vec<f32> = input.iter().map(|x| x * FRAC_1_SQRT_2).collect();
        let error_db = peak_difference_db(&output[..dry.len()], &dry);
        assert!(
            error_db < limit_db,
            "{}: {error_db:.1} dBFS off",
            file.display()
        );
        assert!(peak(&output[dry.len()..]) > 0.1, "there is no echo");
    }
}

#[track_caller]
fn assert_refused(file: &Path, cause: &str) {
    let folder = tempdir().unwrap();
    let message = format!(
        "{:#}",
        demo::render(Some(file), None, folder.path()).unwrap_err()
    );
    assert!(
        message.contains(cause) && message.contains(file.to_str().unwrap()),
        "{message}"
    );
    assert!(
        names_in(folder.path()).is_empty(),
        "something was left behind"
    );
}

#[test]
fn the_phrase_shows_both_engines_and_a_switch_between_them() {
    let folder = tempdir().unwrap();
    let written = demo::render(None, None, folder.path()).unwrap();
    assert_eq!(
        names_in(folder.path()),
        [
            "phrase-fad.wav",
            "phrase-fir.wav",
            "phrase-freeze.wav",
            "phrase-switch.wav"
        ]
    );
    let [fad, fir, switch] = [0, 1, 2].map(|take| read_wav(&written[take]).0.swap_remove(0));
    for take in [&fad, &fir, &switch] {
        assert!((0.1..1.0).contains(&peak(take)));
        assert!(
            db(peak(&take[take.len() - 4800..])) < -100.0,
            "the tail is cut off"
        );
    }
    for (span, heard, other) in [(0..96_000, &fad, &fir), (97_000..192_000, &fir, &fad)] {
        assert!(peak_difference_db(&switch[span.clone()], &heard[span.clone()]) < -100.0);
        assert!(peak_difference_db(&switch[span.clone()], &other[span]) > -30.0);
    }
}

#[test]
fn the_automation_makes_fad_play_a_fifth_where_fir_does_not() {
    let (folder, file) = folder_with("tone.wav");
    // The tone stops as the delay first falls, from 480 to 320 ms, and leaves the echo alone.
    let mut input = sine(400.0, 0.25, 48_000.0, 43_200);
    input.resize(96_000, 0.0);
    write_wav(&file, &[input], 48_000, None);
    let written = demo::render(Some(&file), None, folder.path()).unwrap();
    for (path, expected_hz) in written.iter().zip([600.0, 400.0]) {
        let echo_hz = frequency_hz(&read_wav(path).0[0][52_000..57_000], 48_000.0);
        assert!((echo_hz / expected_hz - 1.0).abs() < 0.005, "{echo_hz} Hz");
    }
}

#[test]
fn the_frozen_loop_is_played_by_delay_and_then_let_go() {
    let (folder, file) = folder_with("tone.wav");
    let input = [vec![0.0; 8000], sine(400.0, 0.25, 8000.0, 8000)].concat();
    write_wav(&file, &[input], 8000, None);
    let written = demo::render(Some(&file), None, folder.path()).unwrap();
    let output = &read_wav(&written[3]).0[0];
    for (step, hz) in [400.0, 600.0, 800.0, 300.0, 200.0, 400.0]
        .into_iter()
        .enumerate()
    {
        let heard_hz = frequency_hz(&output[8000 + 7680 * (2 * step + 2)..][..7000], 8000.0);
        assert!(
            (heard_hz / hz - 1.0).abs() < 0.005,
            "{heard_hz} Hz for {hz}"
        );
    }
    assert_eq!(peak(&output[output.len() - 100..]), 0.0);
}

#[test]
fn a_preset_is_found_however_it_is_typed_and_a_wrong_name_lists_the_right_ones() {
    let folder = tempdir().unwrap();
    let file = fixture("tones.flac");
    let written = demo::render(Some(&file), Some("slap-BACK"), folder.path()).unwrap();
    assert!(written[0].ends_with("tones-slapback-fad.wav"));
    let output = &read_wav(&written[0]).0[0];
    let last_loud = output.iter().rposition(|x| x.abs() > 0.1).unwrap();
    assert!(
        (last_loud as f64 / 44.1 - 250.0 - 95.0).abs() < 2.0,
        "the echo is not at 95 ms"
    );

    let message = demo::render(None, Some("Slap"), folder.path())
        .unwrap_err()
        .to_string();
    assert!(
        fadline::effect::PRESETS
            .iter()
            .all(|preset| message.contains(preset.name)),
        "{message}"
    );
}

#[test]
fn a_preset_may_be_a_file_and_its_endless_tail_fades_after_a_minute() {
    let (folder, preset) = folder_with("My Loop.fadline");
    let file = folder.path().join("tones.wav");
    write_wav(&file, &tones(8000)[..1], 8000, None);
    let render = |text: &str| {
        std::fs::write(&preset, text).unwrap();
        demo::render(Some(&file), preset.to_str(), folder.path())
    };
    let message = render(r#"{"format": 1, "val"#).unwrap_err().to_string();
    assert_eq!(message, "Cannot load My Loop.fadline: it is cut off.");

    let values = r#"{"delay": "0.5 s", "depth": 0, "feedback": 100, "mix": 100}"#;
    let written = render(&format!(r#"{{"format": 1, "values": {values}}}"#)).unwrap();
    assert!(written[0].ends_with("tones-my-loop-fad.wav"));
    let output = &read_wav(&written[0]).0[0];
    assert_eq!(output.len(), tones(8000)[0].len() + 60 * 8000);
    let is_loud = |part: &[f32]| part.iter().any(|x| x.abs() > 0.01);
    assert!(!is_loud(&output[..3900]) && is_loud(&output[3900..5000]));
    assert!(is_loud(&output[58 * 8000..]) && !is_loud(&output[output.len() - 40..]));
}

#[test]
fn every_kind_of_wav_is_read() {
    // Above 16 bits, these are in the extensible format.
    for (bits, rate_hz, channels, limit_db) in [
        (Some(8), 8000, 1, -48.0),
        (Some(16), 44_100, 2, -95.0),
        (Some(24), 96_000, 1, -120.0),
        (Some(32), 22_050, 2, -120.0),
        (None, 192_000, 2, -120.0),
    ] {
        let (_folder, file) = folder_with("Prélude à l'aube, take 2.1.WAV");
        let input = &tones(rate_hz)[..channels];
        write_wav(&file, input, rate_hz, bits);
        assert_plays(&file, input, rate_hz, limit_db);
    }
}

#[test]
fn a_wav_may_have_extra_chunks_or_no_length() {
    let (_folder, file) = folder_with("tones.wav");
    write_wav(&file, &tones(44_100), 44_100, Some(16));
    let plain = fs::read(&file).unwrap();

    // Chunks of odd length are padded. They go before the format, before the audio and after it.
    let extra: &[u8] = b"iXML\x03\0\0\0abc\0";
    let mut tagged = [
        &plain[..12],
        extra,
        &plain[12..36],
        extra,
        &plain[36..],
        extra,
    ]
    .concat();
    let len = tagged.len() as u32 - 8;
    tagged[4..8].copy_from_slice(&len.to_le_bytes());
    // A program that writes to a pipe cannot go back to fill in the lengths.
    let mut piped = plain.clone();
    piped[4..8].fill(0xff);
    piped[40..44].fill(0xff);

    for bytes in [tagged, piped] {
        fs::write(&file, bytes).unwrap();
        assert_plays(&file, &tones(44_100), 44_100, -95.0);
    }
}

#[test]
fn aiff_flac_and_mp3_are_read_whatever_they_are_called() {
    for (name, limit_db) in [
        ("tones.aiff", -90.0),
        ("tones.flac", -90.0),
        ("tones.mp3", -25.0),
    ] {
        let (_folder, file) = folder_with("misnamed.wav");
        fs::copy(fixture(name), &file).unwrap();
        assert_plays(&file, &tones(44_100), 44_100, limit_db);
    }
    // With no tag to say otherwise, an MP3 starts with its encoder's delay.
    let folder = tempdir().unwrap();
    let written = demo::render(Some(&fixture("tones-untagged.mp3")), None, folder.path()).unwrap();
    let left_hz = frequency_hz(&read_wav(&written[0]).0[0][2000..10_000], 44_100.0);
    assert!((left_hz - 440.0).abs() < 0.5);
}

#[test]
fn a_file_that_is_cut_off_is_refused() {
    let (_folder, file) = folder_with("cut");
    write_wav(&file, &tones(44_100), 44_100, Some(16));
    for path in [
        file.clone(),
        fixture("tones.aiff"),
        fixture("tones.flac"),
        fixture("tones.mp3"),
    ] {
        let whole = fs::read(path).unwrap();
        for len in [30, whole.len() / 2, whole.len() - 300] {
            fs::write(&file, &whole[..len]).unwrap();
            assert_refused(&file, "cut off");
        }
    }
}

#[test]
fn other_bad_files_are_refused_with_their_cause() {
    let (folder, file) = folder_with("bad.wav");
    assert_refused(&file, "no such file");
    assert_refused(folder.path(), "a folder");
    fs::write(&file, "").unwrap();
    assert_refused(&file, "empty");
    fs::write(&file, "These are words, not audio. ".repeat(20)).unwrap();
    assert_refused(&file, "no format that Fadline knows");
    write_wav(&file, &[vec![]], 48_000, Some(16));
    assert_refused(&file, "no audio");
    write_wav(&file, &vec![vec![0.0; 100]; 6], 48_000, Some(16));
    assert_refused(&file, "6 channels");
    write_wav(&file, &[vec![0.0; 100]], 500, Some(16));
    assert_refused(&file, "500 Hz");
}

#[test]
fn the_input_is_never_overwritten() {
    let (folder, file) = folder_with("song-fad.wav");
    write_wav(&file, &tones(8000), 8000, Some(16));
    let before = fs::read(&file).unwrap();
    demo::render(Some(&file), None, folder.path()).unwrap();
    #[cfg(unix)]
    {
        let link = folder.path().join("song.wav");
        std::os::unix::fs::symlink(&file, &link).unwrap();
        let error = demo::render(Some(&link), None, folder.path()).unwrap_err();
        assert!(format!("{error:#}").contains("overwrite"));
    }
    assert_eq!(fs::read(&file).unwrap(), before);
}
