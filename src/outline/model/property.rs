//! The settings of a node or a connector that a terminal does not draw, such as a shape or a gap.
//! Each is a short text that a user can read and type, and that a dialect spells in its own way.

use crate::outline::model::refusal::Refusal;
use std::collections::BTreeMap;

/// What is missing is inherited from styles.
pub type Properties = BTreeMap<Property, String>;

/// The [`Property::Format`] of a text that is neither formatted nor taken for a formula.
pub const AS_TYPED: &str = "as typed";

const UNITS: [&str; 5] = ["px", "pt", "mm", "cm", "in"];

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Property {
    Shape,
    FontName,
    FontSize,
    Alignment,
    /// The pattern that a number, a date or a text is shown in.
    Format,
    /// A name for links and formulas to use.
    Alias,
    LeastWidth,
    MostWidth,
    HorizontalGap,
    VerticalGap,
    VerticalShift,
    EdgeStyle,
    EdgeWidth,
    EdgeDash,
    CloudShape,
    ImageSize,
    AttributeNameWidth,
    AttributeValueWidth,
    ConnectorShape,
    ConnectorWidth,
    StartInclination,
    EndInclination,
}

/// The values that a property can take.
#[derive(Clone, Copy)]
pub enum ValueRange {
    OneOf(&'static [&'static str]),
    /// Any text, of which these are the usual ones.
    Text(&'static [&'static str]),
    /// A whole number above zero, or one of these words.
    Count(&'static [&'static str]),
    /// Whole pixels, or a number with a unit.
    Length,
    /// A length that may be negative.
    Distance,
    /// A number above zero, or a percentage.
    Factor,
    /// Two whole numbers of pixels.
    Vector,
}

impl Property {
    pub fn name(self) -> &'static str {
        match self {
            Self::Shape | Self::ConnectorShape => "shape",
            Self::FontName => "font name",
            Self::FontSize => "font size",
            Self::Alignment => "text alignment",
            Self::Format => "format",
            Self::Alias => "alias",
            Self::LeastWidth => "minimum width",
            Self::MostWidth => "maximum width",
            Self::HorizontalGap => "horizontal gap",
            Self::VerticalGap => "vertical gap",
            Self::VerticalShift => "vertical shift",
            Self::EdgeStyle => "edge style",
            Self::EdgeWidth => "edge width",
            Self::EdgeDash => "edge dash",
            Self::CloudShape => "cloud shape",
            Self::ImageSize => "image size",
            Self::AttributeNameWidth => "name column width",
            Self::AttributeValueWidth => "value column width",
            Self::ConnectorWidth => "width",
            Self::StartInclination => "start inclination",
            Self::EndInclination => "end inclination",
        }
    }

    pub fn range(self) -> ValueRange {
        match self {
            Self::Shape => ValueRange::OneOf(&[
                "fork",
                "bubble",
                "oval",
                "rectangle",
                "wide hexagon",
                "narrow hexagon",
                "as parent",
                "combined",
            ]),
            Self::FontName => ValueRange::Text(&["SansSerif", "Serif", "Monospaced"]),
            Self::Alignment => ValueRange::OneOf(&["left", "center", "right"]),
            Self::Format => ValueRange::Text(&[
                AS_TYPED,
                "markdown",
                "latex",
                "standard",
                "#,##0.00",
                "#0%",
                "yyyy-MM-dd",
                "d MMMM yyyy",
            ]),
            Self::Alias => ValueRange::Text(&[]),
            Self::EdgeStyle => ValueRange::OneOf(&[
                "bezier",
                "linear",
                "sharp bezier",
                "sharp linear",
                "horizontal",
                "hide edge",
            ]),
            Self::EdgeWidth => ValueRange::Count(&["thin"]),
            Self::EdgeDash => ValueRange::OneOf(&[
                "solid",
                "close dots",
                "dashes",
                "distant dots",
                "dots and dashes",
            ]),
            Self::CloudShape => ValueRange::OneOf(&["arc", "star", "rect", "round rect"]),
            Self::ConnectorShape => {
                ValueRange::OneOf(&["cubic curve", "line", "linear path", "edge like"])
            }
            Self::FontSize | Self::ConnectorWidth => ValueRange::Count(&[]),
            Self::LeastWidth
            | Self::MostWidth
            | Self::VerticalGap
            | Self::AttributeNameWidth
            | Self::AttributeValueWidth => ValueRange::Length,
            Self::HorizontalGap | Self::VerticalShift => ValueRange::Distance,
            Self::ImageSize => ValueRange::Factor,
            Self::StartInclination | Self::EndInclination => ValueRange::Vector,
        }
    }

    /// The value that typed text stands for. Nothing at all stands for the inherited one.
    pub fn parse(self, typed: &str) -> Result<Option<String>, Refusal> {
        let typed = typed.trim();
        if typed.is_empty() {
            return Ok(None);
        }
        let range = self.range();
        match range.parse(typed) {
            Some(value) => Ok(Some(value)),
            None => Err(Refusal::because(format!("{} must be {}", self.name(), range.describe()))),
        }
    }
}

impl ValueRange {
    fn parse(self, typed: &str) -> Option<String> {
        let word_among = |words: &[&str]| {
            words.iter().find(|word| word.eq_ignore_ascii_case(typed)).map(|word| word.to_string())
        };
        match self {
            Self::OneOf(words) => word_among(words),
            Self::Text(_) => Some(typed.to_owned()),
            Self::Count(words) => match typed.parse::<u16>() {
                Ok(count) if count > 0 => Some(count.to_string()),
                _ => word_among(words),
            },
            Self::Length if typed.starts_with('-') => None,
            Self::Length | Self::Distance => parse_distance(typed),
            Self::Factor => {
                let factor = match typed.strip_suffix('%') {
                    Some(percentage) => percentage.trim().parse::<f32>().ok()? / 100.0,
                    None => typed.parse().ok()?,
                };
                (factor.is_finite() && factor > 0.0).then(|| factor.to_string())
            }
            Self::Vector => {
                let (x, y) = typed.trim_end_matches(';').split_once([';', ','])?;
                let x: i32 = x.trim().parse().ok()?;
                let y: i32 = y.trim().parse().ok()?;
                Some(format!("{x};{y};"))
            }
        }
    }

    fn describe(self) -> String {
        let units = UNITS.join(", ");
        match self {
            Self::OneOf(words) => format!("one of: {}", words.join(", ")),
            Self::Text(_) => "a text".into(),
            Self::Count([]) => "a whole number above 0".into(),
            Self::Count(words) => format!("a whole number above 0, or {}", words.join(", ")),
            Self::Length => format!("0 or more: whole pixels, or a number with one of {units}"),
            Self::Distance => format!("whole pixels, or a number with one of {units}"),
            Self::Factor => "a factor such as 0.5, or a percentage".into(),
            Self::Vector => "two whole numbers, such as 40;-10".into(),
        }
    }
}

fn parse_distance(typed: &str) -> Option<String> {
    if let Ok(pixels) = typed.parse::<i32>() {
        return Some(pixels.to_string());
    }
    let unit = UNITS.iter().find(|unit| typed.ends_with(**unit))?;
    let number: f32 = typed.strip_suffix(unit)?.trim().parse().ok()?;
    number.is_finite().then(|| format!("{number} {unit}"))
}

#[cfg(test)]
mod tests {
    use super::*;

    struct Case {
        property: Property,
        typed: &'static str,
        /// `None` if it is refused.
        value: Option<&'static str>,
    }

    #[test]
    fn only_values_in_range_are_taken() {
        use Property::*;
        for Case { property, typed, value } in [
            Case { property: Shape, typed: "Bubble", value: Some("bubble") },
            Case { property: Shape, typed: "star", value: None },
            Case { property: FontSize, typed: " 014 ", value: Some("14") },
            Case { property: FontSize, typed: "10.5", value: None },
            Case { property: FontSize, typed: "0", value: None },
            Case { property: EdgeWidth, typed: "thin", value: Some("thin") },
            Case { property: HorizontalGap, typed: "-20", value: Some("-20") },
            Case { property: HorizontalGap, typed: "1.5cm", value: Some("1.5 cm") },
            Case { property: HorizontalGap, typed: "inf pt", value: None },
            Case { property: VerticalGap, typed: "-1", value: None },
            Case { property: ImageSize, typed: "50%", value: Some("0.5") },
            Case { property: ImageSize, typed: "NaN", value: None },
            Case { property: StartInclination, typed: "40, -10", value: Some("40;-10;") },
        ] {
            assert_eq!(property.parse(typed).ok().flatten().as_deref(), value, "{typed}");
        }
    }
}
