//! How one value is spelled in `.mm` and in the proposal.

use crate::text::rich::Rgb;
use std::borrow::Cow;

#[derive(Clone, Copy)]
pub enum ValueKind {
    Same,
    /// A number of pixels, which the proposal gives with no unit.
    Integer,
    /// A number of this unit in `.mm`, and a number with any unit in the proposal.
    Length(LengthUnit),
    Time,
    Colour,
    /// Pairs of old and new spellings; the first that fits is used.
    Words(&'static [(&'static str, &'static str)]),
}

#[derive(Clone, Copy)]
pub struct LengthUnit {
    symbol: &'static str,
    per_inch: f64,
}

pub const PIXELS: LengthUnit = LengthUnit { symbol: "px", per_inch: 96.0 };
pub const POINTS: LengthUnit = LengthUnit { symbol: "pt", per_inch: 72.0 };

/// The units of an OpenDocument length.
const UNITS: [LengthUnit; 6] = [
    PIXELS,
    POINTS,
    LengthUnit { symbol: "pc", per_inch: 6.0 },
    LengthUnit { symbol: "in", per_inch: 1.0 },
    LengthUnit { symbol: "cm", per_inch: 2.54 },
    LengthUnit { symbol: "mm", per_inch: 25.4 },
];

impl LengthUnit {
    /// A length as a whole number of this unit. A bare number is in this unit already.
    fn measure(self, length: &str) -> Option<i64> {
        let length = length.trim();
        let stated = UNITS.into_iter().find(|unit| length.ends_with(unit.symbol)).unwrap_or(self);
        let number: f64 = length.trim_end_matches(stated.symbol).trim_end().parse().ok()?;
        number.is_finite().then(|| (number * self.per_inch / stated.per_inch).round() as i64)
    }
}

impl ValueKind {
    pub fn to_new(self, old: &str) -> Option<String> {
        match self {
            Self::Same => Some(old.to_owned()),
            Self::Integer => Some(old.parse::<i64>().ok()?.to_string()),
            Self::Length(unit) => Some(format!("{}{}", old.parse::<i64>().ok()?, unit.symbol)),
            Self::Colour => Some(Rgb::parse(old)?.to_string()),
            Self::Time => {
                let time = jiff::Timestamp::from_millisecond(old.parse().ok()?).ok()?;
                Some(format!("{time:.3}"))
            }
            Self::Words(words) => {
                let (_, new) = words.iter().find(|(word, _)| *word == old)?;
                Some(new.to_string())
            }
        }
    }

    pub fn to_old(self, new: &str) -> Option<Cow<'_, str>> {
        match self {
            Self::Same => Some(new.into()),
            Self::Colour => Rgb::parse(new).map(|_| new.into()),
            Self::Integer => Some(PIXELS.measure(new)?.to_string().into()),
            Self::Length(unit) => Some(unit.measure(new)?.to_string().into()),
            Self::Time => Some(parse_time(new)?.as_millisecond().to_string().into()),
            Self::Words(words) => {
                let (old, _) = words.iter().find(|(_, word)| *word == new.trim())?;
                Some((*old).into())
            }
        }
    }

    /// What the proposal allows, to follow "should be".
    pub fn expected(self) -> String {
        match self {
            Self::Same => "text".into(),
            Self::Integer => "an integer".into(),
            Self::Length(_) => "a length".into(),
            Self::Time => "a date and time, such as 2024-03-01T09:30:00".into(),
            Self::Colour => "a colour, such as #ff8800".into(),
            Self::Words(words) => {
                let usual = words.iter().take(2).map(|(_, new)| *new);
                usual.collect::<Vec<_>>().join(" or ")
            }
        }
    }
}

/// An ISO 8601 date and time. One with no zone is taken as UTC.
pub fn parse_time(text: &str) -> Option<jiff::Timestamp> {
    let text = text.trim();
    text.parse().or_else(|_| format!("{text}Z").parse()).ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_length_is_read_in_any_unit() {
        struct Case {
            length: &'static str,
            unit: LengthUnit,
            expected: Option<i64>,
        }
        for Case { length, unit, expected } in [
            Case { length: "0.1cm", unit: PIXELS, expected: Some(4) },
            Case { length: "3pt", unit: PIXELS, expected: Some(4) },
            Case { length: "4", unit: PIXELS, expected: Some(4) },
            Case { length: "12pt", unit: POINTS, expected: Some(12) },
            Case { length: "0.25in", unit: POINTS, expected: Some(18) },
            Case { length: "120%", unit: POINTS, expected: None },
            Case { length: "NaN", unit: POINTS, expected: None },
        ] {
            assert_eq!(unit.measure(length), expected, "{length}");
        }
    }
}
