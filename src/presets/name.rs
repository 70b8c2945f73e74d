//! Names that are safe as file names. People mail presets, so every system's rules hold everywhere.

use super::EXTENSION;
use std::fmt;
use unicode_normalization::UnicodeNormalization;

/// File systems take 255 bytes, and Windows not many more for a whole path.
const MOST_BYTES: usize = 160;

#[derive(Debug, PartialEq)]
pub enum BadName {
    Empty,
    TooLong,
    Character(char),
    LeadingDot,
    TrailingDot,
    Reserved(String),
}

impl fmt::Display for BadName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Empty => write!(f, "Type a name."),
            Self::TooLong => write!(f, "That name is too long for a file."),
            Self::Character(c) if c.is_control() => {
                write!(f, "A name cannot hold a tab, a line break or the like.")
            }
            Self::Character(c) => write!(f, "A name cannot hold {c} since it names a file."),
            Self::LeadingDot => write!(f, "A name cannot start with a dot, which hides a file."),
            Self::TrailingDot => write!(f, "A group's name cannot end with a dot."),
            Self::Reserved(word) => write!(f, "Windows keeps the name {word} for itself."),
        }
    }
}

/// A typed name as it will be saved, or why it cannot be. It touches no file.
pub fn check(typed: &str) -> Result<String, BadName> {
    let name = composed(without_extension(typed.trim()).unwrap_or(typed).trim());
    let is_barred = |c: &char| c.is_control() || r#"/\:*?"<>|"#.contains(*c);
    // Windows takes "nul.txt" for its device too.
    let word = name.split('.').next().unwrap_or_default().trim_end();
    match name.chars().find(is_barred) {
        Some(c) => Err(BadName::Character(c)),
        None if name.is_empty() => Err(BadName::Empty),
        None if name.starts_with('.') => Err(BadName::LeadingDot),
        None if name.len() > MOST_BYTES => Err(BadName::TooLong),
        None if is_device(&word.to_uppercase()) => Err(BadName::Reserved(word.into())),
        None => Ok(name),
    }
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
