//! A sound as the end of a web address: `1.TEXT.CHECK`.
//!
//! The text is in base64 for addresses. Its three lines are the tempo, the name, and a preset that
//! leaves out what is at its default. The check is its CRC-32, by which a link that a message has cut
//! off is never taken for another sound.

use super::format::{self, Flaw, Held};
use crate::bridge::Situation;
use crate::effect::Settings;
use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use std::fmt;

const FORMAT: u32 = 1;
/// Twice the longest that is ever written.
const MOST_BYTES: usize = 4000;

#[derive(Debug, PartialEq)]
pub struct Link {
    pub name: String,
    pub tempo_bpm: f64,
    pub held: Held,
}

#[derive(Debug)]
pub enum BadLink {
    TooLong,
    Damaged,
    Newer,
    Flawed(Flaw),
}

impl fmt::Display for BadLink {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Cannot open this link: ")?;
        match self {
            Self::TooLong => write!(f, "it is too long, at over {MOST_BYTES} characters."),
            Self::Damaged => write!(f, "it is cut off or damaged. Copy the whole of it."),
            Self::Newer => write!(f, "it is from a newer Fadline."),
            Self::Flawed(flaw) => write!(f, "{flaw}."),
        }
    }
}

/// `name` must be one line.
pub fn write(name: &str, tempo_bpm: f64, settings: &Settings) -> String {
    sealed(&format!(
        "{tempo_bpm}\n{name}\n{}",
        format::to_line(settings)
    ))
}

fn sealed(text: &str) -> String {
    let check = crc32fast::hash(text.as_bytes());
    format!("{FORMAT}.{}.{check:08x}", URL_SAFE_NO_PAD.encode(text))
}

pub fn read(link: &str) -> Result<Link, BadLink> {
    if link.len() > MOST_BYTES {
        return Err(BadLink::TooLong);
    }
    let (version, rest) = link.split_once('.').ok_or(BadLink::Damaged)?;
    match version.parse::<u32>() {
        Ok(FORMAT) => {}
        Ok(later) if later > FORMAT => return Err(BadLink::Newer),
        _ => return Err(BadLink::Damaged),
    }
    let unsealed = || {
        let bytes = URL_SAFE_NO_PAD.decode(rest.split_once('.')?.0).ok()?;
        // A sentence may have added its own last mark.
        (String::from_utf8(bytes).ok()).filter(|text| link.starts_with(&sealed(text)))
    };
    let text = unsealed().ok_or(BadLink::Damaged)?;
    let [tempo, name, preset] = Vec::from_iter(text.splitn(3, '\n'))[..] else {
        return Err(BadLink::Damaged);
    };
    let tempo_bpm = tempo.parse().ok().filter(|bpm: &f64| bpm.is_finite());
    Ok(Link {
        name: name.into(),
        tempo_bpm: tempo_bpm.ok_or(BadLink::Damaged)?,
        held: format::from_text(preset, &Situation::default()).map_err(BadLink::Flawed)?,
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::effect::PRESETS;

    #[test]
    fn every_preset_comes_back_whole() {
        for preset in PRESETS {
            let link = read(&write(preset.name, 97.5, &preset.settings)).unwrap();
            assert_eq!((&*link.name, link.tempo_bpm), (preset.name, 97.5));
            assert_eq!(link.held.settings, preset.settings);
        }
    }

    #[test]
    fn the_longest_link_has_room_to_spare() {
        let settings = Settings::from_fn(|each| each.plain(0.712_345_7));
        let link = write(&"😀".repeat(60), 123.456, &settings);
        assert!(link.len() < MOST_BYTES / 2, "{}", link.len());
    }

    #[test]
    fn a_link_that_is_cut_or_changed_anywhere_is_refused() {
        let link = write("Slap", 120.0, &PRESETS[3].settings);
        for at in 0..link.len() {
            assert!(matches!(read(&link[..at]), Err(BadLink::Damaged)), "{at}");
            assert!(
                read(&format!("{}Z{}", &link[..at], &link[at + 1..])).is_err()
                    != (&link[at..=at] == "Z")
            );
        }
        assert!(read(&format!("{link}).")).is_ok());
        assert!(matches!(read(&link.repeat(99)), Err(BadLink::TooLong)));
        assert!(matches!(read("2.x.y"), Err(BadLink::Newer)));
        assert!(matches!(read(&sealed("NaN\n\n{}")), Err(BadLink::Damaged)));
        assert!(matches!(read(&sealed("90\n\n[")), Err(BadLink::Flawed(_))));
    }
}
