//! Rules that give a style to the nodes that meet a condition. `styling.rs` applies them.

use crate::outline::model::pattern::date::Moment;
use crate::outline::model::pattern::number::parse_plain;
use crate::outline::model::time::now;
use crate::outline::model::typed::TypedValue;
use regex::{Regex, RegexBuilder};
use std::cmp::Ordering;
use std::sync::OnceLock;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

#[derive(Clone, Debug, PartialEq)]
pub struct StyleRule {
    /// The key of a named style.
    pub style: String,
    pub condition: StyleCondition,
    /// Whether the later rules of its list are skipped when it applies.
    pub is_last: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub enum StyleCondition {
    Always,
    /// A script, or a condition that foldmap does not know.
    Unknown,
    Not(Box<Self>),
    All(Vec<Self>),
    Any(Vec<Self>),
    /// One of the node's relatives meets the condition.
    Relative(Relation, Box<Self>),
    /// One of the values that the node has for the facet passes the test.
    Has(Facet, Test),
    /// Below the root, the node's level leaves this remainder.
    PeriodicLevel {
        period: usize,
        remainder: usize,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    Parent,
    Ancestor,
    Child,
    Descendant,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Facet {
    Text,
    Details,
    Note,
    Attribute(String),
    /// The names and values of all attributes.
    AnyAttribute,
    Icon,
    /// The digit of the first number icon.
    Priority,
    Tag,
    /// Each tag, and each of the categories that it is in.
    TagOrCategory,
    Link,
    /// Three for each connector at either end of which the node is. They may be empty.
    ConnectorLabel,
    Alias,
    Style,
    StrongestStyle,
    Level,
    /// Times, in milliseconds since 1970.
    Created,
    Modified,
    Reminder,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Test {
    Exists,
    Text {
        text: String,
        coverage: Coverage,
        folding: Folding,
    },
    Matches(Expression),
    /// The value stands to the threshold as one of these orderings says.
    Compare {
        threshold: Threshold,
        orderings: Vec<Ordering>,
        folding: Folding,
    },
}

/// How much of a value a text must be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Coverage {
    Whole,
    Start,
    Words,
    Part,
}

/// The differences between two texts that do not count.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Folding {
    pub ignores_case: bool,
    pub ignores_accents: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Threshold {
    Text(String),
    Number(f64),
    /// The time of day does not count.
    Day(jiff::civil::Date),
    Instant(Moment),
    Now,
}

/// A regular expression, compiled when it is first used: a node's rules are read for every frame.
#[derive(Clone, Debug)]
pub struct Expression {
    source: String,
    ignores_case: bool,
    compiled: OnceLock<Option<Regex>>,
}

/// One value of a [`Facet`].
pub struct Operand {
    pub text: String,
    pub typed: Option<TypedValue>,
}

impl Operand {
    pub fn plain(text: impl ToString) -> Self {
        Self { text: text.to_string(), typed: None }
    }

    fn number(&self) -> Option<f64> {
        self.typed.as_ref().map_or_else(|| parse_plain(&self.text), TypedValue::number)
    }

    /// As in Freeplane, a text that only looks like a date is none.
    fn date(&self) -> Option<Moment> {
        self.typed.as_ref()?.date()
    }
}

impl Test {
    /// `None` if that cannot be told.
    pub fn passes(&self, operand: &Operand) -> Option<bool> {
        Some(match self {
            Self::Exists => true,
            Self::Text { text, coverage, folding } => {
                coverage.covers(&folding.apply(&operand.text), &folding.apply(text))
            }
            Self::Matches(expression) => expression.regex()?.is_match(&operand.text),
            Self::Compare { threshold, orderings, folding } => {
                threshold.order(operand, *folding).is_some_and(|order| orderings.contains(&order))
            }
        })
    }
}

impl Coverage {
    fn covers(self, value: &str, text: &str) -> bool {
        match self {
            Self::Whole => value == text,
            Self::Start => value.starts_with(text),
            Self::Part => value.contains(text),
            Self::Words => value.match_indices(text).any(|(start, _)| {
                !value[..start].ends_with(char::is_alphanumeric)
                    && !value[start + text.len()..].starts_with(char::is_alphanumeric)
            }),
        }
    }
}

impl Folding {
    fn apply(self, text: &str) -> String {
        let text = if self.ignores_case { text.to_lowercase() } else { text.to_owned() };
        if !self.ignores_accents {
            return text;
        }
        text.nfd().filter(|&c| !is_combining_mark(c)).collect()
    }
}

impl Threshold {
    /// How the operand stands to the threshold. `None` if it is not of the threshold's type.
    fn order(&self, operand: &Operand, folding: Folding) -> Option<Ordering> {
        let instant = |moment: Moment| moment.offset.to_timestamp(moment.local).ok();
        match self {
            Self::Text(text) => Some(folding.apply(&operand.text).cmp(&folding.apply(text))),
            Self::Number(number) => operand.number()?.partial_cmp(number),
            Self::Day(day) => Some(operand.date()?.local.date().cmp(day)),
            Self::Instant(moment) => Some(instant(operand.date()?)?.cmp(&instant(*moment)?)),
            Self::Now => operand.number()?.partial_cmp(&(now() as f64)),
        }
    }
}

impl Expression {
    pub fn new(source: String, folding: Folding) -> Self {
        Self { source, ignores_case: folding.ignores_case, compiled: OnceLock::new() }
    }

    /// `None` for what only Java's expressions have, such as a look-ahead.
    fn regex(&self) -> Option<&Regex> {
        let compile = || {
            let mut builder = RegexBuilder::new(&self.source);
            builder.case_insensitive(self.ignores_case).dot_matches_new_line(true).build().ok()
        };
        self.compiled.get_or_init(compile).as_ref()
    }
}

impl PartialEq for Expression {
    fn eq(&self, other: &Self) -> bool {
        self.source == other.source && self.ignores_case == other.ignores_case
    }
}
