//! One term of a query: how it is written, and which nodes satisfy it.

use crate::outline::find::accents;
use crate::outline::find::comparison::{Comparison, Parts, SIGNS, Slip};
use crate::outline::find::pattern::{Pattern, PatternError};
use crate::outline::find::values::{Number, Value, is_date_name};
use crate::outline::model::content::Content;
use crate::outline::model::document::Document;
use crate::outline::model::field::Field;
use crate::outline::model::time::{duration, now};
use crate::xml::NodeId;
use std::cmp::Ordering;

#[derive(Clone, Debug, thiserror::Error)]
pub enum QueryError {
    #[error(transparent)]
    Pattern(#[from] PatternError),
    #[error("{term}: use one of {choices}")]
    Unknown { term: String, choices: String },
    #[error("{0}: a name must follow the colon")]
    NoName(String),
    #[error("{0}: compare with a date such as 2027-02-01, tomorrow, fri or 3d")]
    NoDate(String),
    #[error(
        "{0}: compare with a number or a date, or put the term in double quotes to find it as text"
    )]
    NoBound(String),
    #[error("{0}: write <, > or = instead of the colon")]
    ColonBeforeDate(String),
    #[error("write a comparison without spaces, as in cost>50")]
    SpacedComparison,
    #[error("{0}: compare with <, <=, =, >= or >; for \"not equal\" write -name=value")]
    UnknownComparison(String),
    #[error("{0}: write a name before the sign, without a space, as in cost>50")]
    NothingCompared(String),
    #[error("{0}: write two terms, as in cost>5 cost<9")]
    ChainedComparison(String),
    #[error("OR needs a term on each side")]
    LoneOr,
    #[error("{0} is not an operator: every term must hold, and -term must not")]
    NoOperator(String),
    #[error("{0}: brackets do not group terms; OR joins the two beside it")]
    Bracket(String),
    #[error("a double quote is not closed")]
    OpenQuote,
}

#[derive(Clone, Debug)]
pub enum Condition {
    Words(Pattern),
    Icon(String),
    Tag(Name),
    /// An empty value stands for any.
    Attribute {
        name: Name,
        value: Name,
    },
    Compare {
        name: Name,
        comparison: Comparison,
    },
    Has(Field),
    Is(NodeState),
    CreatedSince(i64),
    ModifiedSince(i64),
    /// The meanings of a term that has more than one.
    Any(Vec<Self>),
}

/// A name or a value, which is compared whole and without regard to case.
#[derive(Clone, Debug)]
pub struct Name {
    lower_case: String,
    ignores_accents: bool,
}

impl Name {
    fn new(text: &str) -> Self {
        Self { lower_case: text.to_lowercase(), ignores_accents: false }
    }

    fn ignoring_accents(self) -> Self {
        Self { ignores_accents: !accents::has_any(&self.lower_case), ..self }
    }

    /// A node's text in the form that this is compared with.
    fn normalise(&self, text: &str) -> String {
        if self.ignores_accents { accents::strip(text).to_lowercase() } else { text.to_lowercase() }
    }

    fn is(&self, text: &str) -> bool {
        self.normalise(text) == self.lower_case
    }

    /// The tag `work::atlas::launch` is found by itself, by `work::atlas`, and by each of its parts.
    fn finds_tag(&self, tag: &str) -> bool {
        let tag = self.normalise(tag);
        let name = &self.lower_case;
        tag == *name
            || tag.starts_with(&format!("{name}::"))
            || tag.split("::").any(|part| part == name)
    }
}

/// What may follow `is:`.
#[derive(Clone, Copy, Debug)]
pub enum NodeState {
    Todo,
    Done,
    Due,
    Locked,
    Folded,
    Leaf,
    Clone,
}

impl Condition {
    /// A term that may be a mistake is looked for as text, and the mistake is added to `doubts`.
    pub fn parse(term: &str, doubts: &mut Vec<QueryError>) -> Result<Self, QueryError> {
        let unquoted = term.replace('"', "");
        if is_phrase(term) {
            return Self::words(&unquoted);
        }
        let unknown = |choices: &str| QueryError::Unknown {
            term: term.to_owned(),
            choices: choices.to_owned(),
        };
        let time_ago = |age| match duration(age) {
            Some(age) => Ok(now().saturating_sub(age)),
            None => Err(unknown("12h, 7d, 2w, 6m, 1y")),
        };
        Ok(match unquoted.split_once(':') {
            Some(("icon" | "tag", "")) => return Err(QueryError::NoName(unquoted)),
            Some(("icon", name)) => Self::Icon(name.to_owned()),
            Some(("tag", name)) => Self::Tag(Name::new(name)),
            Some(("re", source)) => Self::Words(Pattern::from_regex(source)?),
            Some(("has", name)) => {
                Self::Has(field_named(name).ok_or_else(|| unknown(&field_choices()))?)
            }
            Some(("is", name)) => {
                Self::Is(NodeState::named(name).ok_or_else(|| unknown(NodeState::NAMES))?)
            }
            Some(("created", age)) => Self::CreatedSince(time_ago(age)?),
            Some(("modified", age)) => Self::ModifiedSince(time_ago(age)?),
            Some((name, _)) if is_date_name(name) => {
                doubts.push(QueryError::ColonBeforeDate(unquoted.clone()));
                Self::without_prefix(term, doubts)?
            }
            _ => Self::without_prefix(term, doubts)?,
        })
    }

    fn words(text: &str) -> Result<Self, QueryError> {
        Ok(Self::Words(Pattern::from_text(text)?))
    }

    /// `#12` and `x>5` are also things that people write in a node, so they find that text too.
    fn without_prefix(typed: &str, doubts: &mut Vec<QueryError>) -> Result<Self, QueryError> {
        let unquoted = typed.replace('"', "");
        let term = unquoted.as_str();
        if let Some(slip) = Slip::of(typed) {
            doubts.push(match slip {
                Slip::Operator => QueryError::UnknownComparison(term.to_owned()),
                Slip::NoName => QueryError::NothingCompared(term.to_owned()),
                Slip::Chain => QueryError::ChainedComparison(term.to_owned()),
            });
            return Self::doubtful(term);
        }
        if let Some(parts) = Parts::of(term) {
            if let Some(compare) = Self::compare(&parts) {
                return Ok(Self::Any(vec![compare, Self::words(term)?]));
            }
            if is_date_name(parts.name) {
                return Err(QueryError::NoDate(term.to_owned()));
            }
            doubts.push(QueryError::NoBound(term.to_owned()));
            return Self::doubtful(term);
        }
        Self::without_order(term)
    }

    /// `x>=y` is no comparison, but it may be text, or an attribute with the name `x>`.
    fn doubtful(term: &str) -> Result<Self, QueryError> {
        Ok(Self::Any(vec![Self::without_order(term)?, Self::words(term)?]))
    }

    /// A term in which `<` and `>` are only text.
    fn without_order(term: &str) -> Result<Self, QueryError> {
        match (term.split_once('='), term.strip_prefix('#')) {
            // With a slash before the `=`, the term is more likely a web address.
            (Some((name, value)), _) if !name.is_empty() && !name.contains('/') => {
                Ok(Self::equal(name, value))
            }
            (_, Some(tag)) if !tag.is_empty() => {
                Ok(Self::Any(vec![Self::Tag(Name::new(tag)), Self::words(term)?]))
            }
            _ => Self::words(term),
        }
    }

    fn compare(parts: &Parts) -> Option<Self> {
        Some(Self::Compare { name: Name::new(parts.name), comparison: Comparison::new(parts)? })
    }

    /// `due=fri` is also about the date and `cost=60.0` about the number, however the attribute
    /// spells them. `room=12a` is not, or it would find room 12b.
    fn equal(name: &str, value: &str) -> Self {
        let as_text = Self::Attribute { name: Name::new(name), value: Name::new(value) };
        let has_unit = value.ends_with(char::is_alphabetic) && Number::parse(value).is_some();
        match Self::compare(&Parts { name, accepted: &[Ordering::Equal], bound: value }) {
            Some(as_value) if is_date_name(name) || !has_unit => Self::Any(vec![as_text, as_value]),
            _ => as_text,
        }
    }

    pub fn ignoring_accents(self) -> Self {
        match self {
            Self::Words(pattern) => Self::Words(pattern.ignoring_accents()),
            Self::Tag(name) => Self::Tag(name.ignoring_accents()),
            Self::Attribute { name, value } => {
                Self::Attribute { name: name.ignoring_accents(), value: value.ignoring_accents() }
            }
            Self::Compare { name, comparison } => {
                Self::Compare { name: name.ignoring_accents(), comparison }
            }
            Self::Any(meanings) => {
                Self::Any(meanings.into_iter().map(Self::ignoring_accents).collect())
            }
            Self::Icon(_)
            | Self::Has(_)
            | Self::Is(_)
            | Self::CreatedSince(_)
            | Self::ModifiedSince(_) => self,
        }
    }

    /// The text that the term looks for, if any.
    pub fn pattern(&self) -> Option<&Pattern> {
        match self {
            Self::Words(pattern) => Some(pattern),
            Self::Any(meanings) => meanings.iter().find_map(Self::pattern),
            _ => None,
        }
    }

    pub fn holds(&self, document: &Document, node: NodeId, content: &Content) -> bool {
        match self {
            Self::Words(pattern) => has_words(content, pattern),
            Self::Icon(name) => {
                let mut icons = content.icons.iter().chain(document.style_icons(node, content));
                icons.any(|icon| icon.eq_ignore_ascii_case(name))
            }
            Self::Tag(name) => content.tags.iter().any(|tag| name.finds_tag(tag)),
            Self::Attribute { name, value } => content.attributes.iter().any(|row| {
                name.is(&row.name) && (value.lower_case.is_empty() || value.is(&row.value))
            }),
            Self::Compare { name, comparison } => {
                let rows = content.attributes.iter().filter(|row| name.is(&row.name));
                let own_date = content.own_date(&name.lower_case).map(Value::Date);
                rows.map(Value::of).chain(own_date).any(|value| comparison.accepts(&value))
            }
            // An alarm is a reminder without a time.
            Self::Has(Field::Reminder) if content.is_alarm => true,
            Self::Has(field) => !field.value(content).is_empty(),
            Self::Is(state) => state.holds(document, node, content),
            Self::CreatedSince(since) => content.created.is_some_and(|time| time >= *since),
            Self::ModifiedSince(since) => content.modified.is_some_and(|time| time >= *since),
            Self::Any(meanings) => meanings.iter().any(|one| one.holds(document, node, content)),
        }
    }
}

/// Whether quotes enclose the whole term. In `"sold by"="the box"` they enclose its two sides.
fn is_phrase(term: &str) -> bool {
    let mut outside_quotes = term.split('"').step_by(2);
    let has_operator = outside_quotes.any(|part| part.contains(SIGNS));
    term.starts_with('"') && term.ends_with('"') && !has_operator
}

fn has_words(content: &Content, pattern: &Pattern) -> bool {
    let mut fields = Field::ALL.iter().flat_map(|field| field.searched_words(content));
    fields.any(|words| pattern.regex.is_match(&words))
        || content.facts.iter().any(|(_, words)| pattern.regex.is_match(words))
}

/// What may follow `has:` to ask for this field.
fn field_names(field: Field) -> Vec<&'static str> {
    match field {
        // Every node has one.
        Field::Text => Vec::new(),
        Field::Icons | Field::Attributes | Field::Tags => vec![field.item_name(), field.name()],
        Field::Details
        | Field::Note
        | Field::Link
        | Field::Connectors
        | Field::Image
        | Field::Equation
        | Field::Reminder => vec![field.item_name()],
    }
}

fn field_named(name: &str) -> Option<Field> {
    Field::ALL.iter().copied().find(|&field| field_names(field).contains(&name))
}

fn field_choices() -> String {
    let fields =
        Field::all_starting_with(&[Field::Note, Field::Details, Field::Link, Field::Icons]);
    let names: Vec<_> = fields.filter_map(|field| field_names(field).first().copied()).collect();
    names.join(", ")
}

impl NodeState {
    const NAMES: &str = "todo, done, due, locked, folded, leaf, clone";

    fn named(name: &str) -> Option<Self> {
        Some(match name {
            "todo" => Self::Todo,
            "done" => Self::Done,
            "due" => Self::Due,
            "locked" => Self::Locked,
            "folded" => Self::Folded,
            "leaf" => Self::Leaf,
            "clone" => Self::Clone,
            _ => return None,
        })
    }

    fn holds(self, document: &Document, node: NodeId, content: &Content) -> bool {
        match self {
            Self::Todo => content.tick() == Some(false),
            Self::Done => content.tick() == Some(true),
            Self::Due => content.is_due(),
            Self::Locked => document.is_locked(node),
            Self::Folded => document.is_folded(node),
            Self::Leaf => !document.has_children(node),
            Self::Clone => !document.copies(node).is_empty(),
        }
    }
}
