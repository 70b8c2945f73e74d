//! A preset as text: `{"format": 1, "values": {"delay": 340, "shape": "triangle"}}`.

use super::encoding;
use crate::effect::parameters::{ALL, BYPASS, COUNT, FREEZE};
use crate::effect::{Kind, Parameter, Settings};
use serde_json::{Map, Value};
use std::fmt;

/// Raise it only if a stored value has to change its meaning. A new parameter does not need that.
const FORMAT: u32 = 1;

/// A thousand times what a preset takes.
pub const MOST_BYTES: usize = 1 << 20;

/// Why some text is not a preset that can be loaded.
#[derive(Debug)]
pub enum Flaw {
    Empty,
    TooLarge,
    CutOff,
    Syntax(serde_json::Error),
    Foreign,
    Newer(f64),
    Value(&'static Parameter, String),
    Twice(&'static Parameter),
}

impl fmt::Display for Flaw {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Empty => write!(f, "it is empty"),
            Self::TooLarge => write!(f, "it is over 1 MB, which no preset is"),
            Self::CutOff => write!(f, "it is cut off"),
            Self::Syntax(cause) => write!(f, "it is not valid JSON: {cause}"),
            Self::Foreign => write!(f, "it is not a Fadline preset"),
            Self::Newer(format) => write!(f, "it is in format {format}, from a newer Fadline"),
            Self::Twice(parameter) => write!(f, "it gives {} two values", parameter.name),
            Self::Value(parameter, text) => {
                write!(f, "{text} is not a value for {}, ", parameter.name)?;
                match parameter.kind {
                    Kind::Number { .. } => {
                        write!(
                            f,
                            "which takes a number in {}",
                            parameter.unit_label().trim()
                        )
                    }
                    Kind::Choice { names, .. } => write!(f, "which takes {}", names.join(", ")),
                    Kind::Switch => write!(f, "which takes true or false"),
                }
            }
        }
    }
}

/// Whether presets hold this parameter. Loading one must leave the others as they are.
pub fn is_stored(parameter: &Parameter) -> bool {
    ![BYPASS, FREEZE].contains(&parameter)
}

/// Every stored value, one a line, in the order that a host lists them.
pub fn to_text(settings: &Settings) -> String {
    let values = settings.plain_values();
    let line = |parameter: &Parameter| {
        let (id, plain) = (parameter.id, parameter.hold(values[parameter.index]));
        match parameter.kind {
            Kind::Number { .. } => format!("    \"{id}\": {plain}"),
            Kind::Choice { ids, .. } => format!("    \"{id}\": \"{}\"", ids[plain as usize]),
            Kind::Switch => format!("    \"{id}\": {}", plain != 0.0),
        }
    };
    let lines: Vec<String> = (ALL.into_iter().filter(|each| is_stored(each)).map(line)).collect();
    let lines = lines.join(",\n");
    format!("{{\n  \"format\": {FORMAT},\n  \"values\": {{\n{lines}\n  }}\n}}\n")
}

/// Reads a file's content, in any of the encodings that editors save.
pub fn from_bytes(bytes: &[u8]) -> Result<Settings, Flaw> {
    check_size(bytes)?;
    from_text(&encoding::decode(bytes))
}

/// What the text leaves out is at its default, and so are Bypass and Freeze.
pub fn from_text(text: &str) -> Result<Settings, Flaw> {
    check_size(text.as_bytes())?;
    let text = encoding::unfenced(encoding::trimmed(text));
    let preset = object(&encoding::straightened(text))?;
    let field = |name| fields(&preset, name).next().ok_or(Flaw::Foreign);
    match number(field("format")?) {
        Some(format) if format == f64::from(FORMAT) => {}
        Some(format) if format > f64::from(FORMAT) => return Err(Flaw::Newer(format)),
        _ => return Err(Flaw::Foreign),
    }
    let values = field("values")?.as_object().ok_or(Flaw::Foreign)?;

    let mut found = [None; COUNT];
    for parameter in ALL.into_iter().filter(|each| is_stored(each)) {
        for value in fields(values, parameter.id) {
            let unreadable = || Flaw::Value(parameter, shortened(value));
            let plain = parameter.hold(plain_value(parameter, value).ok_or_else(unreadable)?);
            if *found[parameter.index].get_or_insert(plain) != plain {
                return Err(Flaw::Twice(parameter));
            }
        }
    }
    Ok(Settings::from_fn(|parameter| {
        found[parameter.index].unwrap_or(parameter.default)
    }))
}

fn check_size(bytes: &[u8]) -> Result<(), Flaw> {
    (bytes.len() <= MOST_BYTES)
        .then_some(())
        .ok_or(Flaw::TooLarge)
}

fn object(text: &str) -> Result<Map<String, Value>, Flaw> {
    match text.trim_start().chars().next() {
        None => Err(Flaw::Empty),
        // A preset with a note above it is not foreign, and its owner needs the line.
        Some(first) if first == '{' || first != '[' && text.contains("\"values\"") => {
            serde_json::from_str(text).map_err(|cause| match cause.is_eof() {
                true => Flaw::CutOff,
                false => Flaw::Syntax(cause),
            })
        }
        Some(_) => Err(Flaw::Foreign),
    }
}

/// The values under `id`, however that is spelled: "low_cut", "Low Cut" or "lowCut".
fn fields<'a>(object: &'a Map<String, Value>, id: &'a str) -> impl Iterator<Item = &'a Value> {
    fn letters(key: &str) -> impl Iterator<Item = char> {
        let is_filler = |c: &char| c.is_whitespace() || matches!(c, '_' | '-');
        (key.chars().filter(move |c| !is_filler(c))).map(|c| c.to_ascii_lowercase())
    }
    (object.iter()).filter_map(move |(key, value)| letters(key).eq(letters(id)).then_some(value))
}

fn number(value: &Value) -> Option<f64> {
    (value.as_f64()).or_else(|| value.as_str()?.trim().parse().ok())
}

fn plain_value(parameter: &Parameter, value: &Value) -> Option<f32> {
    match (value, parameter.kind) {
        (Value::Bool(on), Kind::Switch) => Some((*on).into()),
        (Value::Number(plain), Kind::Number { .. } | Kind::Switch) => Some(plain.as_f64()? as f32),
        (_, Kind::Choice { ids, .. }) => {
            let named = |text: &str| {
                let by_id = ids.iter().position(|id| id.eq_ignore_ascii_case(text));
                (by_id.map(|place| place as f32)).or_else(|| parameter.parse(text))
            };
            // A number is a count, as of voices, and never a place in the list.
            let counted = || {
                let count = number(value).filter(|count| count.fract() == 0.0)?;
                Some((count - ids[0].parse::<f64>().ok()?) as f32)
            };
            value.as_str().and_then(named).or_else(counted)
        }
        (Value::String(text), _) => parameter.parse(text),
        _ => None,
    }
}

/// A value as the file has it, short enough for a message.
fn shortened(value: &Value) -> String {
    let text = value.to_string();
    match text.char_indices().nth(40) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text,
    }
}
