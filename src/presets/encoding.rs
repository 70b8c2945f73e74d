//! Text as different editors and systems save it.

/// Decodes UTF-8, UTF-16 or UTF-32, with or without a byte-order mark. JSON starts with an ASCII
/// character, so the zeros round it tell the encoding (RFC 4627, section 3).
pub fn decode(bytes: &[u8]) -> String {
    let utf_32 = |unit: fn([u8; 4]) -> u32| {
        let units = bytes.as_chunks().0.iter().map(|&each| unit(each));
        let decoded = |unit| char::from_u32(unit).unwrap_or(char::REPLACEMENT_CHARACTER);
        units.map(decoded).collect()
    };
    let utf_16 = |unit: fn([u8; 2]) -> u16| {
        let units: Vec<u16> = bytes.as_chunks().0.iter().map(|&each| unit(each)).collect();
        String::from_utf16_lossy(&units)
    };
    match bytes {
        [0xff, 0xfe, 0, 0, ..] | [_, 0, 0, 0, ..] => utf_32(u32::from_le_bytes),
        [0, 0, ..] => utf_32(u32::from_be_bytes),
        [0xff, 0xfe, ..] | [_, 0, ..] => utf_16(u16::from_le_bytes),
        [0xfe, 0xff, ..] | [0, ..] => utf_16(u16::from_be_bytes),
        _ => match str::from_utf8(bytes) {
            Ok(text) => text.into(),
            // A value needs only ° and µ beyond ASCII, and Windows' code pages have them where
            // Latin-1 does.
            Err(_) => bytes.iter().copied().map(char::from).collect(),
        },
    }
}

/// The text without the marks that editors put round it.
pub fn trimmed(text: &str) -> &str {
    let is_mark = |c: char| matches!(c, '\u{feff}' | '\0' | '\u{1a}');
    (text.trim_start_matches(is_mark)).trim_end_matches(|c: char| is_mark(c) || c.is_whitespace())
}

/// The text within a Markdown code block, as it comes from a forum or a chat.
pub fn unfenced(text: &str) -> &str {
    let inner = (text.trim_start().strip_prefix("```")).and_then(|rest| rest.strip_suffix("```"));
    inner.map_or(text, |inner| inner.trim_start_matches(char::is_alphabetic))
}

/// Undoes what mail programs and word processors do to quotes and spaces.
pub fn straightened(text: &str) -> String {
    let plain = |c: char| match c {
        '“' | '”' | '„' => '"',
        '‘' | '’' => '\'',
        '\u{a0}' | '\u{202f}' | '\u{200b}' => ' ',
        '−' | '–' => '-',
        _ => c,
    };
    text.chars().map(plain).collect()
}
