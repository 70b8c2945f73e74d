//! JSON as people write it by hand: with comments, single quotes, bare ids, and commas left over or
//! left out.

use super::flaw::Flaw;
use jsonc_parser::ast::{Object, Value};
use jsonc_parser::errors::{ParseError, ParseErrorKind as Kind};
use jsonc_parser::{CollectOptions, ParseOptions, parse_to_ast};

/// The object that the text holds. An id that is given twice is in it twice.
pub fn object(text: &str) -> Result<Object<'_>, Flaw> {
    let options = ParseOptions {
        allow_hexadecimal_numbers: false,
        allow_non_finite_numbers: false,
        ..ParseOptions::default()
    };
    match parse_to_ast(text, &CollectOptions::default(), &options).map(|parsed| parsed.value) {
        Ok(None) => Err(Flaw::Empty),
        Ok(Some(Value::Object(object))) => Ok(object),
        // A preset with a title above it is not foreign, and its owner needs the line.
        Err(error) if text.trim_start().starts_with('{') || text.contains("values") => {
            Err(explained(text, &error))
        }
        _ => Err(Flaw::Foreign),
    }
}

fn explained(text: &str, error: &ParseError) -> Flaw {
    let (before, after) = (text.split_at_checked(error.range().start)).unwrap_or((text, ""));
    let is_digit = |c: char| c.is_ascii_digit();
    let after_comma = before.trim_end().strip_suffix(is_digit);
    let has_decimal_comma = (after_comma.map(|rest| rest.trim_end_matches(is_digit)))
        .and_then(|rest| rest.strip_suffix(','))
        .is_some_and(|rest| rest.ends_with(is_digit));
    let cause = match error.kind() {
        Kind::UnterminatedCommentBlock => "opens a comment that never ends".into(),
        Kind::UnterminatedObject => return Flaw::CutOff,
        Kind::MultipleRootJsonValues if before.contains('{') => "has more after the last }".into(),
        _ if !after.contains('}') => return Flaw::CutOff,
        _ if !before.contains('{') => "has text before the first {. Start that with //".into(),
        _ if has_decimal_comma => {
            "has a decimal comma. Use a point, or put the number in quotes".into()
        }
        kind => {
            // The word that was not understood may lie before the place at which that became clear.
            let start = before.rfind(['\n', ',', '{']).map_or(0, |at| at + 1);
            let rest = after.split(['\n', ',', '}']).next().unwrap_or_default();
            let place = shortened([&before[start..], rest].concat().trim());
            let kind = kind.to_string().to_lowercase();
            format!(
                "is not valid JSON at {place} ({kind}). A word, or a value with a unit, needs quotes"
            )
        }
    };
    Flaw::Syntax(error.line_display(), cause)
}

/// Part of a file, fit for a message.
pub fn shortened(text: &str) -> String {
    let text = text.replace(char::is_control, " ");
    match text.char_indices().nth(40) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text,
    }
}
