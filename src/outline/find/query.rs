//! What to look for: a pattern of text, or a query in the filter's small language.

use crate::outline::{Content, Document, NodeId, Prose, now};
use regex::{Regex, RegexBuilder};

#[derive(Debug, thiserror::Error)]
pub enum QueryError {
    #[error("not a regular expression: {}", .0.to_string().lines().last().unwrap_or_default().trim_start_matches("error: "))]
    Regex(#[from] regex::Error),
    #[error("{term}: use one of {choices}")]
    Unknown { term: String, choices: &'static str },
}

/// Text to find. It ignores case unless it has a capital.
#[derive(Clone, Debug)]
pub struct Pattern {
    pub regex: Regex,
    /// The text itself, unless it is a regular expression.
    pub literal: Option<String>,
}

impl Pattern {
    pub fn new(text: &str, is_regex: bool) -> Result<Self, QueryError> {
        let follows_backslash = |at: usize| is_regex && text[..at].ends_with('\\');
        let has_capital =
            text.char_indices().any(|(at, c)| c.is_uppercase() && !follows_backslash(at));
        let source = if is_regex { text.to_owned() } else { regex::escape(text) };
        let regex =
            RegexBuilder::new(&source).case_insensitive(!has_capital).multi_line(true).build()?;
        Ok(Self { regex, literal: (!is_regex).then(|| text.to_owned()) })
    }

    /// Whether it is in any field that a person reads.
    fn is_in(&self, content: &Content) -> bool {
        let prose = Prose::ALL.iter().filter_map(|&prose| content.prose(prose));
        let rows = content.attributes.iter().flat_map(|row| [&row.name, &row.value]);
        prose.into_iter().any(|body| self.regex.is_match(&body.plain()))
            || rows.chain(&content.tags).chain(&content.link).any(|text| self.regex.is_match(text))
    }
}

#[derive(Clone, Debug)]
enum Test {
    Words(Pattern),
    Icon(String),
    Tag(String),
    Attribute(String, String),
    Holds(fn(&Content) -> bool),
    Is(fn(&Document, NodeId, &Content) -> bool),
    Since(fn(&Content) -> Option<i64>, i64),
}

/// Tests that must all hold, or where negated all fail.
#[derive(Clone, Debug)]
pub struct Query(Vec<(Test, bool)>);

impl From<Pattern> for Query {
    fn from(pattern: Pattern) -> Self {
        Self(vec![(Test::Words(pattern), true)])
    }
}

impl Query {
    pub fn parse(text: &str) -> Result<Self, QueryError> {
        let mut is_quoted = false;
        let terms = text.split(|c: char| {
            is_quoted ^= c == '"';
            c.is_whitespace() && !is_quoted
        });
        let term = |term: &str| match term.strip_prefix('-').filter(|rest| !rest.is_empty()) {
            Some(negated) => Ok((Test::parse(negated)?, false)),
            None => Ok((Test::parse(term)?, true)),
        };
        terms.filter(|term| !term.is_empty()).map(term).collect::<Result<_, _>>().map(Self)
    }

    pub fn matches(&self, document: &Document, node: NodeId) -> bool {
        let content = document.content(node);
        self.0.iter().all(|(test, wanted)| test.holds(document, node, &content) == *wanted)
    }

    /// The patterns that every match holds.
    pub fn patterns(&self) -> impl Iterator<Item = &Pattern> {
        self.0.iter().filter_map(|term| match term {
            (Test::Words(pattern), true) => Some(pattern),
            _ => None,
        })
    }
}

impl Test {
    fn parse(term: &str) -> Result<Self, QueryError> {
        let unknown = |choices| QueryError::Unknown { term: term.to_owned(), choices };
        let bare = term.replace('"', "");
        let is_phrase = term.starts_with('"') && term.ends_with('"');
        Ok(match bare.split_once(':').filter(|_| !is_phrase) {
            Some(("icon", name)) => Self::Icon(name.to_owned()),
            Some(("tag", name)) => Self::Tag(name.to_lowercase()),
            Some(("re", pattern)) => Self::Words(Pattern::new(pattern, true)?),
            Some(("has", field)) => Self::Holds(match field {
                "note" => |content| content.note.is_some(),
                "details" => |content| content.details.is_some(),
                "link" => |content| content.link.is_some(),
                "icon" | "icons" => |content| !content.icons.is_empty(),
                "attribute" | "attributes" => |content| !content.attributes.is_empty(),
                "tag" | "tags" => |content| !content.tags.is_empty(),
                "connector" => |content| !content.connectors.is_empty(),
                "image" => |content| content.image.is_some(),
                "reminder" => |content| content.reminder.is_some() || content.is_alarm,
                _ => {
                    return Err(unknown(
                        "note, details, link, icon, attribute, tag, connector, image, reminder",
                    ));
                }
            }),
            Some(("is", state)) => Self::Is(match state {
                "todo" => |_, _, content| content.tick() == Some(false),
                "done" => |_, _, content| content.tick() == Some(true),
                "due" => |_, _, content| {
                    content.is_alarm || content.reminder.is_some_and(|time| time <= now())
                },
                "locked" => |document, node, _| document.is_locked(node),
                "folded" => |document, node, _| document.is_folded(node),
                "leaf" => |document, node, _| !document.has_children(node),
                "clone" => |document, node, _| !document.copies(node).is_empty(),
                _ => return Err(unknown("todo, done, due, locked, folded, leaf, clone")),
            }),
            Some((field @ ("modified" | "created"), age)) => {
                let age = duration(age).ok_or_else(|| unknown("12h, 7d, 2w, 6m, 1y"))?;
                let time: fn(&Content) -> _ =
                    if field == "created" { |c| c.created } else { |c| c.modified };
                Self::Since(time, now().saturating_sub(age))
            }
            _ => match bare
                .split_once('=')
                .filter(|(name, _)| !is_phrase && !name.is_empty() && !name.contains('/'))
            {
                Some((name, value)) => Self::Attribute(name.to_lowercase(), value.to_lowercase()),
                None => Self::Words(Pattern::new(&bare, false)?),
            },
        })
    }

    fn holds(&self, document: &Document, node: NodeId, content: &Content) -> bool {
        match self {
            Self::Words(pattern) => pattern.is_in(content),
            Self::Icon(name) => content
                .icons
                .iter()
                .chain(document.style_icons(node, content))
                .any(|icon| icon.eq_ignore_ascii_case(name)),
            Self::Tag(name) => content.tags.iter().map(|tag| tag.to_lowercase()).any(|tag| {
                tag == *name
                    || tag.starts_with(&format!("{name}::"))
                    || tag.split("::").any(|part| part == name)
            }),
            Self::Attribute(name, value) => content.attributes.iter().any(|row| {
                row.name.to_lowercase() == *name
                    && (value.is_empty() || row.value.to_lowercase() == *value)
            }),
            Self::Holds(test) => test(content),
            Self::Is(test) => test(document, node, content),
            Self::Since(time, since) => time(content).is_some_and(|time| time >= *since),
        }
    }
}

/// Milliseconds in a span such as `7d`.
pub fn duration(text: &str) -> Option<i64> {
    let unit = text.chars().next_back()?;
    let hours = [('h', 1), ('d', 24), ('w', 7 * 24), ('m', 30 * 24), ('y', 365 * 24)];
    let (_, hours) = hours.into_iter().find(|&(letter, _)| letter == unit)?;
    text.strip_suffix(unit)?.parse::<i64>().ok()?.checked_mul(hours * 3_600_000)
}
