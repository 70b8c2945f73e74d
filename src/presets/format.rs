//! A preset as text: `{"format": 1, "values": {"delay": 340, "shape": "triangle"}}`.

pub use super::flaw::Flaw;

use super::encoding;
use super::syntax::{self, shortened};
use crate::bridge::sync::{Changes, Synced};
use crate::bridge::{Situation, length, spelling, typed};
use crate::effect::parameters::{ALL, BYPASS, CLEAR, COUNT, DELAY, DEPTH, FREEZE, LENGTH};
use crate::effect::{Kind, Length, Parameter, Settings};
use jsonc_parser::ast::{ObjectProp, Value};
use jsonc_parser::common::Ranged;

/// Raise it only if a stored value has to change its meaning. A new parameter does not need that.
const FORMAT: u32 = 1;

/// A thousand times what a preset takes.
pub const MOST_BYTES: usize = 1 << 20;

/// How other files start that end up among presets.
const OTHER_FILES: [(&[u8], &str); 3] = [
    (b"PK\x03\x04", "a zip, so unpack it first"),
    (b"VST3", "a host's preset, so load it in the host"),
    (b"{\\rtf", "rich text, so save it as plain text"),
];

/// What a preset holds.
#[derive(Clone, Debug, PartialEq)]
pub struct Held {
    /// What it leaves out is at its default, and so are Bypass, Freeze and Clear.
    pub settings: Settings,
    /// Its ids that set nothing.
    pub ignored: Vec<String>,
}

impl Held {
    /// What the user should be told on loading it.
    pub fn remark(&self, name: &str) -> Option<String> {
        let ids = Some(&self.ignored).filter(|ids| !ids.is_empty())?;
        Some(format!("Loaded “{name}”, but ignored {}.", listed(ids)))
    }
}

/// Ids for a message, as many as fit in one.
pub fn listed(ids: &[String]) -> String {
    const MOST: usize = 12;
    let quoted = ids
        .iter()
        .take(MOST)
        .map(|id| format!("“{}”", shortened(id)));
    let more = (ids.len() > MOST).then(|| format!("and {} more", ids.len() - MOST));
    Vec::from_iter(quoted.chain(more)).join(", ")
}

/// The shortest decimal that differs from a plain value by rounding alone. A value picks up such noise
/// whenever it is normalised for the host: 90 comes back as 90.00001.
pub fn tidied(parameter: &Parameter, plain: f32) -> f32 {
    const NOISE: f32 = 4.0 * f32::EPSILON;
    let is_same = |other: &f32| {
        let travel = parameter.normalise(*other) - parameter.normalise(plain);
        parameter.hold(*other) == *other
            && (travel.abs() <= NOISE || (other - plain).abs() <= NOISE * plain.abs())
    };
    let mut roundings = (0..=7).filter_map(|decimals| format!("{plain:.decimals$}").parse().ok());
    // Adding zero turns −0 into 0.
    roundings.find(is_same).unwrap_or(plain) + 0.0
}

/// Whether presets hold this parameter. Loading one must leave the others as they are.
pub fn is_stored(parameter: &Parameter) -> bool {
    ![BYPASS, FREEZE, CLEAR].contains(&parameter)
}

/// Every stored value, one a line, in the order that a host lists them.
pub fn to_text(settings: &Settings) -> String {
    let lines = fields(settings, |_, _| true).join(",\n    ");
    format!("{{\n  \"format\": {FORMAT},\n  \"values\": {{\n    {lines}\n  }}\n}}\n")
}

/// The same on one line, without what is at its default.
#[cfg(any(test, feature = "web-page"))]
pub fn to_line(settings: &Settings) -> String {
    let fields = fields(settings, |parameter, plain| plain != parameter.default).join(",");
    format!("{{\"format\":{FORMAT},\"values\":{{{fields}}}}}").replace(": ", ":")
}

fn fields(settings: &Settings, is_wanted: impl Fn(&Parameter, f32) -> bool) -> Vec<String> {
    let field = |(parameter, plain): (&Parameter, f32)| {
        let (id, plain) = (parameter.id, parameter.hold(plain));
        (is_stored(parameter) && is_wanted(parameter, plain)).then(|| match parameter.kind {
            Kind::Number { .. } => format!("\"{id}\": {plain}"),
            Kind::Choice { ids, .. } => format!("\"{id}\": \"{}\"", ids[plain as usize]),
            Kind::Switch => format!("\"{id}\": {}", plain != 0.0),
        })
    };
    Vec::from_iter((ALL.into_iter().zip(settings.plain_values())).filter_map(field))
}

/// Reads a file's content, in any of the encodings that editors save.
pub fn from_bytes(bytes: &[u8], situation: &Situation) -> Result<Held, Flaw> {
    if let Some((_, kind)) = (OTHER_FILES.iter()).find(|(start, _)| bytes.starts_with(start)) {
        return Err(Flaw::Other(kind));
    }
    check_size(bytes)?;
    from_text(&encoding::decode(bytes), situation)
}

/// A value in samples or cents means what it would if it were typed in this `situation`.
pub fn from_text(text: &str, situation: &Situation) -> Result<Held, Flaw> {
    check_size(text.as_bytes())?;
    let text = encoding::straightened(encoding::unfenced(encoding::trimmed(text)));
    let (mut given, mut ignored) = (Vec::new(), Vec::new());
    let (values, beside) = values_and_the_rest(syntax::object(&text)?.properties)?;
    sort_out(values, &mut given, &mut ignored);
    if given.is_empty() && !ignored.is_empty() {
        return Err(Flaw::NoKnownId(ignored));
    }
    let unstored = given.extract_if(.., |(parameter, _)| !is_stored(parameter));
    ignored.extend(
        unstored
            .map(|(parameter, _)| parameter.id.into())
            .chain(beside),
    );
    let settings = settings(given, &text, situation)?;
    Ok(Held { settings, ignored })
}

fn check_size(bytes: &[u8]) -> Result<(), Flaw> {
    (bytes.len() <= MOST_BYTES)
        .then_some(())
        .ok_or(Flaw::TooLarge)
}

/// Checks the format. Gives what stands under `values`, and the keys beside that.
fn values_and_the_rest(
    top: Vec<ObjectProp<'_>>,
) -> Result<(Vec<ObjectProp<'_>>, Vec<String>), Flaw> {
    let is = |field: &ObjectProp, key: &str| is_spelling_of(field.name.as_str(), key);
    let (formats, top): (Vec<_>, Vec<_>) = top.into_iter().partition(|it| is(it, "format"));
    match formats.first().and_then(|format| number(&format.value)) {
        Some(format) if format == f64::from(FORMAT) => {}
        Some(format) if format > f64::from(FORMAT) => return Err(Flaw::Newer(format)),
        _ => return Err(Flaw::NoFormat),
    }
    let (lists, rest): (Vec<_>, Vec<_>) = top.into_iter().partition(|it| is(it, "values"));
    if lists.is_empty() && !rest.is_empty() {
        return Ok((rest, Vec::new()));
    }
    let fields = lists.into_iter().map(|list| match list.value {
        Value::Object(object) => Some(object.properties),
        _ => None,
    });
    let fields = fields
        .collect::<Option<Vec<_>>>()
        .filter(|it| !it.is_empty());
    let beside = rest.into_iter().map(|field| field.name.into_string());
    Ok((fields.ok_or(Flaw::Foreign)?.concat(), beside.collect()))
}

type Given<'a> = Vec<(&'static Parameter, Value<'a>)>;

/// Finds each value's parameter, in whatever groups the values have been put.
fn sort_out<'a>(fields: Vec<ObjectProp<'a>>, given: &mut Given<'a>, unknown: &mut Vec<String>) {
    let parameter_of = |field: &ObjectProp| {
        let is = |name| is_spelling_of(field.name.as_str(), name);
        ALL.into_iter().find(|each| is(each.id) || is(each.name))
    };
    for field in fields {
        match (parameter_of(&field), field.value) {
            // A group may share its name with a parameter, as Output does.
            (parameter, Value::Object(group))
                if parameter.is_none()
                    || group.properties.iter().any(|it| parameter_of(it).is_some()) =>
            {
                sort_out(group.properties, given, unknown);
            }
            (Some(parameter), value) => given.push((parameter, value)),
            (None, _) => unknown.push(field.name.into_string()),
        }
    }
}

/// "low_cut", "Low Cut" and "lowCut" are all the same.
fn is_spelling_of(key: &str, id: &str) -> bool {
    fn letters(key: &str) -> impl Iterator<Item = char> {
        let is_filler = |c: &char| c.is_whitespace() || matches!(c, '_' | '-');
        (key.chars().filter(move |c| !is_filler(c))).map(|c| c.to_ascii_lowercase())
    }
    letters(key).eq(letters(id))
}

fn settings(mut given: Given, text: &str, situation: &Situation) -> Result<Settings, Flaw> {
    let mut found = [None; COUNT];
    let so_far = |found: &[Option<f32>; COUNT]| {
        Settings::from_fn(|parameter| found[parameter.index].unwrap_or(parameter.default))
    };
    // A note length overrules a sync that is off, and a swing depends on all the rest.
    given.sort_by_key(|&(each, _)| (each == DEPTH, Synced::of(each).is_some()));
    for (parameter, value) in given {
        let situation = Situation {
            settings: so_far(&found),
            ..*situation
        };
        let note_length = || {
            let sync = Synced::of(parameter)?.choice();
            let place = sync.parse(&value.as_string_lit()?.value)?;
            // "off" is no length, and would leave the default rate or delay in force.
            (place != 0.0).then_some((sync, place))
        };
        if let Some(changes) = beyond_delay(&value, &situation).filter(|_| parameter == DELAY) {
            for (set, plain) in changes {
                let before = found[set.index].replace(set.hold(plain));
                if set != LENGTH && before.is_some_and(|it| it != 0.0 && it != set.hold(plain)) {
                    return Err(Flaw::Twice(set));
                }
            }
            continue;
        }
        let (set, plain) = (plain_value(parameter, &value, &situation).map(|it| (parameter, it)))
            .or_else(note_length)
            .ok_or_else(|| Flaw::Value(parameter, shortened(value.text(text))))?;
        let (slot, plain) = (&mut found[set.index], set.hold(plain));
        slot.take_if(|sync| set != parameter && *sync == 0.0);
        if *slot.get_or_insert(plain) != plain {
            return Err(Flaw::Twice(set));
        }
    }
    Ok(so_far(&found))
}

/// A time or a note length that Delay alone cannot hold is the whole delay. Length then stays if it can.
fn beyond_delay(value: &Value, situation: &Situation) -> Option<Changes> {
    let least = situation.settings.length;
    if let Some(ms) = plain_value(DELAY, value, situation) {
        return (ms > DELAY.range().high).then(|| length::for_ms(ms, least));
    }
    let text = &value.as_string_lit()?.value;
    let beats = spelling::note_beats(text)?;
    let needs_length =
        !length::for_beats(beats, Length::Single, situation)?.contains(&(LENGTH, 0.0));
    length::for_beats(beats, least, situation).filter(|_| needs_length)
}

fn number(value: &Value) -> Option<f64> {
    match value {
        Value::NumberLit(number) => number.value.parse().ok(),
        Value::StringLit(text) => text.value.trim().parse().ok(),
        _ => None,
    }
}

fn plain_value(parameter: &Parameter, value: &Value, situation: &Situation) -> Option<f32> {
    match (value, parameter.kind) {
        (Value::BooleanLit(on), Kind::Switch) => Some(on.value.into()),
        (Value::NumberLit(_), Kind::Number { .. } | Kind::Switch) => Some(number(value)? as f32),
        (_, Kind::Choice { ids, .. }) => {
            let named = |text: &str| {
                let by_id = ids.iter().position(|id| id.eq_ignore_ascii_case(text));
                (by_id.map(|place| place as f32)).or_else(|| parameter.parse(text))
            };
            // A number is a count, as of voices, and never a place in the list.
            let counted = || {
                let counts = ids
                    .iter()
                    .map(|id| id.parse().ok())
                    .collect::<Option<Vec<f64>>>()?;
                let count = number(value)?.clamp(counts[0], counts[counts.len() - 1]);
                Some(counts.iter().position(|&it| it == count)? as f32)
            };
            let text = value.as_string_lit();
            text.and_then(|text| named(&text.value)).or_else(counted)
        }
        (Value::StringLit(text), _) => typed::plain(parameter, &text.value, situation),
        _ => None,
    }
}
