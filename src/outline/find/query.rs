//! The small language of the filter and of `grep`, as in `venue -is:done owner=me`.
//!
//! A query is a list of terms, and a node matches if it satisfies them all.

use crate::outline::find::pattern::{Pattern, PatternError};
use crate::outline::model::content::Content;
use crate::outline::model::document::Document;
use crate::outline::model::field::Field;
use crate::outline::model::time::now;
use crate::xml::NodeId;

#[derive(Debug, thiserror::Error)]
pub enum QueryError {
    #[error(transparent)]
    Pattern(#[from] PatternError),
    #[error("{term}: use one of {choices}")]
    Unknown { term: String, choices: String },
}

#[derive(Clone, Debug)]
pub struct Query {
    terms: Vec<Term>,
}

#[derive(Clone, Debug)]
enum Term {
    Required(Condition),
    /// Written with a `-` before it.
    Excluded(Condition),
}

#[derive(Clone, Debug)]
enum Condition {
    Words(Pattern),
    Icon(String),
    /// In lower case.
    Tag(String),
    /// Both in lower case. An empty value stands for any.
    Attribute {
        name: String,
        value: String,
    },
    Has(Field),
    Is(NodeState),
    CreatedSince(i64),
    ModifiedSince(i64),
}

/// What may follow `is:`.
#[derive(Clone, Copy, Debug)]
enum NodeState {
    Todo,
    Done,
    Due,
    Locked,
    Folded,
    Leaf,
    Clone,
}

impl From<Pattern> for Query {
    fn from(pattern: Pattern) -> Self {
        Self { terms: vec![Term::Required(Condition::Words(pattern))] }
    }
}

impl Query {
    pub fn parse(text: &str) -> Result<Self, QueryError> {
        let mut terms = Vec::new();
        for term in split_terms(text) {
            terms.push(match term.strip_prefix('-') {
                Some(rest) if !rest.is_empty() => Term::Excluded(Condition::parse(rest)?),
                _ => Term::Required(Condition::parse(term)?),
            });
        }
        Ok(Self { terms })
    }

    pub fn matches(&self, document: &Document, node: NodeId) -> bool {
        let content = document.content(node);
        self.terms.iter().all(|term| match term {
            Term::Required(condition) => condition.holds(document, node, &content),
            Term::Excluded(condition) => !condition.holds(document, node, &content),
        })
    }

    /// The patterns that every matching node contains.
    pub fn patterns(&self) -> impl Iterator<Item = &Pattern> {
        self.terms.iter().filter_map(|term| match term {
            Term::Required(Condition::Words(pattern)) => Some(pattern),
            _ => None,
        })
    }
}

/// Splits at white space that is not between double quotes.
fn split_terms(text: &str) -> impl Iterator<Item = &str> {
    let mut is_quoted = false;
    let is_separator = move |c: char| {
        if c == '"' {
            is_quoted = !is_quoted;
        }
        c.is_whitespace() && !is_quoted
    };
    text.split(is_separator).filter(|term| !term.is_empty())
}

impl Condition {
    fn parse(term: &str) -> Result<Self, QueryError> {
        let unquoted = term.replace('"', "");
        let is_phrase = term.starts_with('"') && term.ends_with('"');
        if is_phrase {
            return Ok(Self::Words(Pattern::from_text(&unquoted)?));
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
            Some(("icon", name)) => Self::Icon(name.to_owned()),
            Some(("tag", name)) => Self::Tag(name.to_lowercase()),
            Some(("re", source)) => Self::Words(Pattern::from_regex(source)?),
            Some(("has", name)) => {
                Self::Has(field_named(name).ok_or_else(|| unknown(&field_choices()))?)
            }
            Some(("is", name)) => {
                Self::Is(NodeState::named(name).ok_or_else(|| unknown(NodeState::NAMES))?)
            }
            Some(("created", age)) => Self::CreatedSince(time_ago(age)?),
            Some(("modified", age)) => Self::ModifiedSince(time_ago(age)?),
            _ => match unquoted.split_once('=') {
                // With a slash before the `=`, the term is more likely a web address.
                Some((name, value)) if !name.is_empty() && !name.contains('/') => {
                    Self::Attribute { name: name.to_lowercase(), value: value.to_lowercase() }
                }
                _ => Self::Words(Pattern::from_text(&unquoted)?),
            },
        })
    }

    fn holds(&self, document: &Document, node: NodeId, content: &Content) -> bool {
        match self {
            Self::Words(pattern) => Field::ALL
                .iter()
                .flat_map(|field| field.searched_words(content))
                .any(|words| pattern.regex.is_match(&words)),
            Self::Icon(name) => {
                let mut icons = content.icons.iter().chain(document.style_icons(node, content));
                icons.any(|icon| icon.eq_ignore_ascii_case(name))
            }
            Self::Tag(name) => content.tags.iter().any(|tag| is_tag_under(tag, name)),
            Self::Attribute { name, value } => content.attributes.iter().any(|attribute| {
                attribute.name.to_lowercase() == *name
                    && (value.is_empty() || attribute.value.to_lowercase() == *value)
            }),
            // An alarm is a reminder without a time.
            Self::Has(Field::Reminder) if content.is_alarm => true,
            Self::Has(field) => !field.value(content).is_empty(),
            Self::Is(state) => state.holds(document, node, content),
            Self::CreatedSince(since) => content.created.is_some_and(|time| time >= *since),
            Self::ModifiedSince(since) => content.modified.is_some_and(|time| time >= *since),
        }
    }
}

/// The tag `work::atlas::launch` is found by itself, by `work::atlas`, and by each of its parts.
fn is_tag_under(tag: &str, name: &str) -> bool {
    let tag = tag.to_lowercase();
    tag == name || tag.starts_with(&format!("{name}::")) || tag.split("::").any(|part| part == name)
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
            Self::Due => content.is_alarm || content.reminder.is_some_and(|time| time <= now()),
            Self::Locked => document.is_locked(node),
            Self::Folded => document.is_folded(node),
            Self::Leaf => !document.has_children(node),
            Self::Clone => !document.copies(node).is_empty(),
        }
    }
}

/// The milliseconds in a span of time such as `7d`.
pub fn duration(text: &str) -> Option<i64> {
    const HOUR: i64 = 3_600_000;
    const DAY: i64 = 24 * HOUR;
    let letter = text.chars().next_back()?;
    let unit = match letter {
        'h' => HOUR,
        'd' => DAY,
        'w' => 7 * DAY,
        'm' => 30 * DAY,
        'y' => 365 * DAY,
        _ => return None,
    };
    let count: i64 = text.strip_suffix(letter)?.parse().ok()?;
    count.checked_mul(unit)
}
