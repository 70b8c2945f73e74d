//! Names, and the files' names for them. People mail presets, so every system's rules hold everywhere.

use super::EXTENSION;
use std::fmt;
use unicode_normalization::UnicodeNormalization;

/// File systems take 255 bytes, and Windows not many more for a whole path.
const MOST_BYTES: usize = 160;
/// What some system bars from a file's name, and the sign that marks a stand-in for one of those.
const ESCAPED: &str = r#"/\:*?"<>|%"#;

#[derive(Debug, PartialEq)]
pub enum BadName {
    Empty,
    TooLong,
    Control,
    LeadingDot,
    TrailingDot,
    Reserved(String),
}

impl fmt::Display for BadName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Empty => write!(f, "Type a name."),
            Self::TooLong => write!(f, "That name is too long for a file."),
            Self::Control => write!(f, "A name cannot hold a tab, a line break or the like."),
            Self::LeadingDot => write!(f, "A name cannot start with a dot, which hides a file."),
            Self::TrailingDot => write!(f, "A group's name cannot end with a dot."),
            Self::Reserved(word) => write!(f, "Windows keeps the name {word} for itself."),
        }
    }
}

/// A typed name as a file will have it before its ending, or why none can. It touches no file.
pub fn check(typed: &str) -> Result<String, BadName> {
    let name = escaped(&composed(
        without_extension(typed.trim()).unwrap_or(typed).trim(),
    ));
    // Windows takes "nul.txt" for its device too.
    let word = name.split('.').next().unwrap_or_default().trim_end();
    match &name {
        name if name.contains(char::is_control) => Err(BadName::Control),
        name if name.is_empty() => Err(BadName::Empty),
        name if name.starts_with('.') => Err(BadName::LeadingDot),
        name if name.len() > MOST_BYTES => Err(BadName::TooLong),
        _ if is_device(&word.to_uppercase()) => Err(BadName::Reserved(word.into())),
        _ => Ok(name),
    }
}

/// With a stand-in for each barred character, as in a web address: "1/8" is "1%2F8".
fn escaped(name: &str) -> String {
    let spelled = |(at, c): (usize, char)| match c {
        '%' if stood_for(&name[at..]).is_none() => "%".into(),
        c if ESCAPED.contains(c) => format!("%{:02X}", u32::from(c)),
        c => c.to_string(),
    };
    name.char_indices().map(spelled).collect()
}

/// The character for which the start of this text stands in, if it does.
fn stood_for(text: &str) -> Option<char> {
    let code = u8::from_str_radix(text.strip_prefix('%')?.get(..2)?, 16).ok()?;
    Some(char::from(code)).filter(|&c| ESCAPED.contains(c))
}

/// The name that people see for a file or a folder. Only Fadline's own ending is left off, so that
/// "Slap.json" and "Slap.fadline" can be told apart.
pub fn shown(file_name: &str) -> String {
    let (mut name, mut rest) = (
        String::new(),
        without_extension(file_name).unwrap_or(file_name),
    );
    while let Some(first) = rest.chars().next() {
        let (c, bytes) = stood_for(rest).map_or((first, first.len_utf8()), |c| (c, 3));
        name.push(c);
        rest = &rest[bytes..];
    }
    composed(&name)
}

/// Likewise for one folder of a group, from which Windows would drop a last dot.
pub fn check_folder(typed: &str) -> Result<String, BadName> {
    match check(typed)? {
        name if name.ends_with('.') => Err(BadName::TrailingDot),
        name => Ok(name),
    }
}

fn is_device(word: &str) -> bool {
    let port = word.strip_prefix("COM").or(word.strip_prefix("LPT"));
    let is_digit = |rest: &str| {
        rest.parse()
            .is_ok_and(|c: char| "0123456789¹²³".contains(c))
    };
    port.is_some_and(is_digit) || ["CON", "PRN", "AUX", "NUL", "CONIN$", "CONOUT$"].contains(&word)
}

/// The name of the preset in a file of this name, if it has the ending in any letter case.
pub fn without_extension(file_name: &str) -> Option<&str> {
    let (name, ending) = file_name.rsplit_once('.')?;
    ending.eq_ignore_ascii_case(EXTENSION).then_some(name)
}

/// A Mac may store "é" as "e" and an accent, which a font draws badly and a search misses.
pub fn composed(name: &str) -> String {
    name.nfc().collect()
}

/// What two names share if Windows or a Mac would take them for the same file.
pub fn folded(name: &str) -> String {
    composed(&name.to_lowercase())
}

/// Sorts as people do: in any letter case, "é" with "e", and "Echo 2" before "Echo 10".
pub fn sort_key(name: &str) -> String {
    let is_letter = |c: &char| !unicode_normalization::char::is_combining_mark(*c);
    let letters: Vec<char> = name.to_lowercase().nfd().filter(is_letter).collect();
    let padded = |run: &[char]| match String::from_iter(run) {
        digits if run[0].is_ascii_digit() => format!("{digits:0>12}"),
        other => other,
    };
    (letters.chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit()))
        .map(padded)
        .collect()
}
