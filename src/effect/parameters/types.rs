//! What a row of the [table](super::table) says, and the macro that reads the rows.
//!
//! A value has two forms. The *plain* one is a number in its unit, a choice's place in its list, or
//! 0 or 1 for a switch. The *normalised* one, which hosts store and knobs show, runs from 0 to 1.

use super::choices::Choice;

#[derive(Debug)]
pub(crate) struct Parameter {
    /// Its place in the table.
    pub index: usize,
    pub id: &'static str,
    pub name: &'static str,
    /// The heading under which a host lists it.
    pub group: &'static str,
    /// Its page on a hardware controller, and its place there from 1 to 8.
    pub page: (Page, usize),
    pub kind: Kind,
    /// The plain default.
    pub default: f32,
    pub help: &'static str,
}

/// The pages of a hardware controller, in order and under these names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Page {
    Main,
    Sweep,
    Tone,
    Echo,
    Play,
    Tape,
    Heads,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Kind {
    Number {
        range: Range,
        unit: Unit,
        /// The taper: plain = low + (high − low) × normalised^power.
        power: u8,
        /// The end of the range at which it is out of circuit, if any.
        off: Option<f32>,
    },
    Choice {
        /// What state stores, and what people see.
        ids: &'static [&'static str],
        names: &'static [&'static str],
    },
    Switch,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Range {
    pub low: f32,
    pub high: f32,
}

/// The one unit in which a host sees a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Unit {
    Milliseconds,
    Hertz,
    Percent,
    Degrees,
    Decibels,
    Semitones,
}

impl PartialEq for Parameter {
    fn eq(&self, other: &Self) -> bool {
        self.index == other.index
    }
}

impl Parameter {
    /// The lowest and the highest plain value.
    pub const fn range(&self) -> Range {
        let high = match self.kind {
            Kind::Number { range, .. } => return range,
            Kind::Choice { ids, .. } => (ids.len() - 1) as f32,
            Kind::Switch => 1.0,
        };
        Range { low: 0.0, high }
    }

    pub const fn is_number(&self) -> bool {
        matches!(self.kind, Kind::Number { .. })
    }

    /// Whether it is out of circuit at this plain value.
    pub fn is_off_at(&self, plain: f32) -> bool {
        matches!(self.kind, Kind::Number { off, .. } if off == Some(plain))
    }

    /// The nearest plain value that it can take, or the default for a NaN.
    #[inline]
    pub fn hold(&self, plain: f32) -> f32 {
        let Range { low, high } = self.range();
        match self.kind {
            _ if plain.is_nan() => self.default,
            Kind::Number { .. } => plain.clamp(low, high),
            Kind::Choice { .. } => plain.clamp(low, high).round(),
            Kind::Switch => (plain > 0.5).into(),
        }
    }

    pub fn normalise(&self, plain: f32) -> f32 {
        let Range { low, high } = self.range();
        let place = (self.hold(plain) - low) / (high - low);
        match self.kind {
            Kind::Number { power, .. } => place.powf(f32::from(power).recip()),
            _ => place,
        }
    }

    pub fn plain(&self, normalised: f32) -> f32 {
        let (Range { low, high }, normalised) = (self.range(), normalised.clamp(0.0, 1.0));
        let place = match self.kind {
            Kind::Number { power, .. } => normalised.powf(power.into()),
            _ => normalised,
        };
        self.hold(place * (high - low) + low)
    }
}

/// The type of a field of the settings.
pub(crate) trait Field: Copy {
    /// `plain` must be one that the parameter can take.
    fn from_plain(plain: f32) -> Self;
}

/// A field that needs no range in its row. An `f32` is not one, so it must have a range.
pub(crate) trait Stepped {
    const KIND: Kind;
}

impl Field for f32 {
    fn from_plain(plain: f32) -> Self {
        plain
    }
}

impl Field for bool {
    fn from_plain(plain: f32) -> Self {
        plain != 0.0
    }
}

impl<T: Choice> Field for T {
    fn from_plain(plain: f32) -> Self {
        T::ALL[(plain as usize).min(T::ALL.len() - 1)]
    }
}

impl Stepped for bool {
    const KIND: Kind = Kind::Switch;
}

impl<T: Choice> Stepped for T {
    const KIND: Kind = Kind::Choice {
        ids: T::IDS,
        names: T::NAMES,
    };
}

/// Makes a constant of each row, the list `ALL`, and the `Settings` struct.
macro_rules! parameters {
    ($(
        $constant:ident = $id:literal, $name:literal, in $group:ident, on $page:ident $place:literal,
        $field:ident: $type:ty = $default:expr
        $(, from $low:literal to $high:literal $unit:ident, power $power:literal
            $(, off at $off:literal)?)?;
        $help:literal
    )+) => {
        use super::types::{Field, Kind, Page, Parameter, Range, Stepped, Unit};

        #[allow(non_camel_case_types, clippy::upper_case_acronyms)]
        enum Index { $($constant),+ }

        $(pub(crate) const $constant: &Parameter = &Parameter {
            index: Index::$constant as usize,
            id: $id,
            name: $name,
            group: stringify!($group),
            page: (Page::$page, $place),
            kind: parameters!(@kind $type $(, $low, $high, $unit, $power $(, $off)?)?),
            default: parameters!(@plain $default $(, $unit)?),
            help: $help,
        };)+

        pub(crate) const COUNT: usize = [$($id),+].len();
        /// In the order that a host lists them.
        pub(crate) const ALL: [&Parameter; COUNT] = [$($constant),+];

        /// Everything that a user sets. The effect holds each number within its range, takes the
        /// default for a NaN, and smooths every change.
        ///
        /// ```
        /// let mut settings = fadline::effect::Settings::default();
        /// settings.delay_ms = 350.0;
        /// settings.feedback_percent = 40.0;
        /// ```
        #[derive(Clone, Copy, Debug, PartialEq)]
        #[non_exhaustive]
        pub struct Settings {$(
            #[doc = $help]
            $(
                #[doc = concat!("It runs from ", $low, " to ", $high, ".")]
                $(#[doc = concat!("At ", $off, " it is out of circuit.")])?
            )?
            pub $field: $type,
        )+}

        impl Default for Settings {
            fn default() -> Self {
                Self::DEFAULT
            }
        }

        impl Settings {
            pub(crate) const DEFAULT: Self = Self { $($field: $default),+ };

            /// Each setting under its plugin parameter's id. A choice is its place in the list,
            /// from 0, and a switch is 0 or 1.
            pub fn values(&self) -> impl Iterator<Item = (&'static str, f32)> + use<> {
                ALL.map(|parameter| parameter.id).into_iter().zip(self.plain_values())
            }

            /// The reverse of [`values`](Self::values). `value` is given each parameter's id and
            /// range in turn. A choice or a switch takes the nearest value that it can.
            pub fn from_values(
                mut value: impl FnMut(&'static str, std::ops::RangeInclusive<f32>) -> f32,
            ) -> Self {
                Self::from_fn(|parameter| {
                    let Range { low, high } = parameter.range();
                    let plain = value(parameter.id, low..=high);
                    if parameter.is_number() { plain } else { parameter.hold(plain) }
                })
            }

            /// As `==`, but with no branch for each field, since every block asks it.
            #[inline(always)]
            pub(crate) fn equals(&self, other: &Self) -> bool {
                $((self.$field == other.$field))&+
            }

            /// In the table's order.
            pub(crate) fn plain_values(&self) -> [f32; COUNT] {
                [$(parameters!(@plain self.$field $(, $unit)?)),+]
            }

            /// `plain` must give values that the parameters can take.
            #[inline]
            pub(crate) fn from_fn(mut plain: impl FnMut(&'static Parameter) -> f32) -> Self {
                Self { $($field: Field::from_plain(plain($constant))),+ }
            }

            pub(crate) fn within_ranges(&self) -> Self {
                let values = self.plain_values();
                Self::from_fn(|parameter| parameter.hold(values[parameter.index]))
            }
        }
    };
    (@kind $type:ty) => { <$type as Stepped>::KIND };
    (@kind $type:ty, $low:literal, $high:literal, $unit:ident, $power:literal $(, $off:literal)?) => {
        Kind::Number {
            range: Range { low: $low, high: $high },
            unit: Unit::$unit,
            power: $power,
            off: parameters!(@option $($off)?),
        }
    };
    (@plain $value:expr) => { $value as u8 as f32 };
    (@plain $value:expr, $unit:ident) => { $value };
    (@option) => { None };
    (@option $value:literal) => { Some($value) };
}
pub(crate) use parameters;
