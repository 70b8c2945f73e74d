use super::echo;
use crate::effect::parameters::{ALL, COUNT};
use crate::effect::{DelaySync, PRESETS, Settings, Shape, Voices};
use crate::presets::check_name;
use crate::presets::format::*;
use proptest::prelude::*;

fn with(values: &str) -> Result<Settings, String> {
    from_text(&format!(r#"{{"format": 1, "values": {{{values}}}}}"#))
        .map_err(|flaw| flaw.to_string())
}

#[test]
fn every_factory_preset_reads_back() {
    for preset in PRESETS {
        // The packages make a file of each.
        assert_eq!(check_name(preset.name).as_deref(), Ok(preset.name));
        assert_eq!(
            from_text(&to_text(&preset.settings)).unwrap(),
            preset.settings
        );
    }
}

#[test]
fn values_load_as_people_write_them() {
    let typed = r#""Delay": "1.2 s", "SHAPE": "Ramp Up", "voices": 3, "Low Cut": "0,2k",
        "delay_sync": "1/8D", "invert": "On", "dither": 1, "feedback": 250, "output": -1e300,
        "colour": [1, 2], "bypass": true, "freeze": "perhaps""#;
    let expected = Settings {
        shape: Shape::RampUp,
        voices: Voices::Three,
        low_cut_hz: 200.0,
        delay_sync: DelaySync::EighthDotted,
        invert: true,
        dither: true,
        feedback_percent: 100.0,
        output_db: -24.0,
        ..echo(1200.0)
    };
    assert_eq!(with(typed), Ok(expected));
    assert_eq!(with(r#""voices": 9"#).unwrap().voices, Voices::Four);
    assert_eq!(with("“delay”:\u{a0}5"), Ok(echo(5.0)));
    assert_eq!(with(""), Ok(Settings::DEFAULT));
    let posted = format!("```json\n{}```\n", to_text(&echo(5.0)));
    assert_eq!(from_text(&posted).unwrap(), echo(5.0));
}

#[test]
fn every_encoding_loads() {
    let text = "{\r\n\"Format\": 1,\r\n\"Values\": {\"delay\": \"250 µs\"}}\r\n";
    let mut files = vec![text.chars().map(|c| c as u8).collect::<Vec<u8>>()];
    for text in [text.into(), format!("\u{feff}{text}")] {
        files.extend([
            text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            text.chars()
                .flat_map(|c| u32::from(c).to_le_bytes())
                .collect(),
            text.chars()
                .flat_map(|c| u32::from(c).to_be_bytes())
                .collect(),
            text.into_bytes(),
        ]);
    }
    for bytes in files {
        assert_eq!(from_bytes(&bytes).unwrap(), echo(0.25), "{bytes:?}");
    }
}

#[test]
fn a_flaw_is_named() {
    let padded = to_text(&echo(5.0)) + &" ".repeat(MOST_BYTES);
    for (text, cause) in [
        (" \n", "empty"),
        ("RIFF", "not a Fadline preset"),
        (r#"{"values": {}}"#, "not a Fadline preset"),
        (r#"{"format": 1, "values": 3}"#, "not a Fadline preset"),
        (r#"{"format": 2}"#, "format 2, from a newer"),
        ("{\n\"format\" 1}", "line 2"),
        ("// Mine\n{\"format\": 1, \"values\": {}}", "line 1"),
        (&padded, "over 1 MB"),
    ] {
        let message = from_text(text).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
    for (values, cause) in [
        (r#""delay": "long""#, r#""long" is not a value for Delay"#),
        (r#""delay": null"#, "a number in ms"),
        (r#""shape": 2"#, "Sine, Triangle"),
        (r#""voices": 2.5"#, "1, 2, 3, 4"),
        (r#""invert": "maybe""#, "true or false"),
        (r#""mix": 1, "Mix": 2"#, "Mix two values"),
    ] {
        let message = with(values).unwrap_err();
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn a_file_cut_anywhere_is_called_so() {
    let text = to_text(&echo(5.5));
    for end in 1..text.trim_end().len() {
        let outcome = from_bytes(&text.as_bytes()[..end]);
        assert!(matches!(outcome, Err(Flaw::CutOff)), "{end}: {outcome:?}");
    }
}

proptest! {
    #[test]
    fn all_but_bypass_and_freeze_reads_back_exactly(
        places in prop::collection::vec(0f32..=1.0, COUNT),
    ) {
        let settings = Settings::from_fn(|each| each.plain(places[each.index]));
        let text = to_text(&settings);
        prop_assert!(!text.contains("bypass") && !text.contains("freeze"));
        prop_assert_eq!(text.lines().count(), ALL.len() - 2 + 5);
        let expected = Settings { bypass: false, freeze: false, ..settings };
        prop_assert_eq!(from_text(&text).unwrap(), expected);
    }
}
