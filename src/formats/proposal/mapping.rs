//! The table that maps `.mm` attributes to the proposal's, in both directions.
//!
//! What the table lacks, or could not give back exactly, goes in our own namespace.

use super::names::Names;
use crate::text::rich::Rgb;
use crate::xml::{Spelling, Tag, is_illegal, strip_reserved};

/// How the value of an attribute is spelled on either side.
#[derive(Clone, Copy)]
pub enum Value {
    Same,
    Integer,
    Time,
    Colour,
    /// Pairs of old and new spellings; the first that fits is used.
    Words(&'static [(&'static str, &'static str)]),
}

/// One attribute under its two names.
pub struct Rule {
    old: &'static str,
    pub new: &'static str,
    value: Value,
}

const fn rule(old: &'static str, new: &'static str, value: Value) -> Rule {
    Rule { old, new, value }
}

pub type Table = &'static [Rule];

const BOOLEAN: Value = Value::Words(&[("true", "true"), ("false", "false")]);
/// For a flag that `.mm` takes as true whatever its value.
const PRESENT: Value = Value::Words(&[("true", "true"), ("false", "true")]);
const ARROW: Value =
    Value::Words(&[("DEFAULT", "true"), ("NONE", "false"), ("Default", "true"), ("None", "false")]);

pub const NODE: Table = &[
    rule("ID", "xml:id", Value::Same),
    rule("FOLDED", "node:folded", BOOLEAN),
    rule("LINK", "xlink:href", Value::Same),
    rule(
        "POSITION",
        "node:side",
        Value::Words(&[
            ("left", "left"),
            ("right", "right"),
            ("top_or_left", "left"),
            ("bottom_or_right", "right"),
        ]),
    ),
    rule("BACKGROUND_COLOR", "draw:fill-color", Value::Colour),
    rule("STYLE", "draw:style", Value::Words(&[("fork", "fork"), ("bubble", "bubble")])),
    rule("CREATED", "node:inserted", Value::Time),
    rule("MODIFIED", "node:modified", Value::Time),
    rule("HGAP", "node:margin-horizontal", Value::Integer),
    rule("VGAP", "node:margin-vertical", Value::Integer),
    rule("VSHIFT", "node:shift-vertical", Value::Integer),
];
/// The ID, fold, link and side: enough for a `Brief`, and quick to translate.
pub const BRIEF: Table = NODE.split_at(4).0;
pub const CONNECTOR: Table = &[
    rule("DESTINATION", "draw:end-shape", Value::Same),
    rule("ID", "xml:id", Value::Same),
    rule("COLOR", "draw:color", Value::Colour),
    rule("STARTARROW", "map:start-arrow", ARROW),
    rule("ENDARROW", "map:end-arrow", ARROW),
    rule("STARTINCLINATION", "map:start-inclination", Value::Same),
    rule("ENDINCLINATION", "map:end-inclination", Value::Same),
    rule("EDGE_LIKE", "draw:style", Value::Words(&[("true", "edge-like"), ("false", "normal")])),
];
/// A connector's labels: each `.mm` attribute, and the element that it becomes.
pub const LABELS: [(&str, &str); 3] = [
    ("SOURCE_LABEL", "map:start-label"),
    ("MIDDLE_LABEL", "svg:title"),
    ("TARGET_LABEL", "map:end-label"),
];
pub const CLOUD: Table = &[rule("COLOR", "draw:color", Value::Colour)];
pub const EDGE: Table = &[
    rule("COLOR", "draw:color", Value::Colour),
    rule(
        "STYLE",
        "draw:style",
        Value::Words(&[
            ("linear", "linear"),
            ("sharp_linear", "sharp-linear"),
            ("bezier", "bezier"),
            ("sharp_bezier", "sharp-bezier"),
            ("horizontal", "horizontal"),
        ]),
    ),
    rule("STYLE", "draw:stroke", Value::Words(&[("hide_edge", "none")])),
    rule("WIDTH", "svg:stroke-width", Value::Integer),
];
pub const FONT: Table = &[
    rule("COLOR", "fo:color", Value::Colour),
    rule("BOLD", "fo:font-weight", Value::Words(&[("true", "bold"), ("false", "normal")])),
    rule("ITALIC", "fo:font-style", Value::Words(&[("true", "italic"), ("false", "normal")])),
    rule(
        "STRIKETHROUGH",
        "style:text-line-through-style",
        Value::Words(&[("true", "solid"), ("false", "none")]),
    ),
    rule("NAME", "fo:font-family", Value::Same),
    rule("SIZE", "fo:font-size", Value::Integer),
];
pub const ICON: Table = &[rule("BUILTIN", "node:icon-name", Value::Same)];
pub const LAYOUT: Table = &[
    rule("NAME_WIDTH", "attribute:name-width", Value::Integer),
    rule("VALUE_WIDTH", "attribute:value-width", Value::Integer),
];
pub const ATTRIBUTE: Table = &[
    rule("NAME", "meta:name", Value::Same),
    rule("RESTRICTED", "attribute:restricted", PRESENT),
    rule("VISIBLE", "attribute:selected", PRESENT),
];

/// Holds, as `.mm` markup, attributes whose names or values clean XML cannot.
const OTHERS: &str = "foldmap:other-attributes";

/// Attributes as name and value, in order.
pub type Pairs = Vec<(String, String)>;

impl Value {
    pub fn to_new(self, old: &str) -> Option<String> {
        match self {
            Self::Same => Some(old.to_owned()),
            Self::Integer => Some(old.parse::<i64>().ok()?.to_string()),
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

    pub fn to_old(self, new: &str) -> Option<String> {
        match self {
            Self::Same | Self::Colour => Some(new.to_owned()),
            Self::Integer => {
                let without_unit = new.trim_end_matches(char::is_alphabetic).trim();
                let number: f64 = without_unit.parse().ok()?;
                Some((number.round() as i64).to_string())
            }
            Self::Time => {
                // A time with no zone is taken as UTC.
                let time: jiff::Timestamp =
                    new.parse().or_else(|_| format!("{new}Z").parse()).ok()?;
                Some(time.as_millisecond().to_string())
            }
            Self::Words(words) => {
                let (old, _) = words.iter().find(|(_, word)| *word == new)?;
                Some(old.to_string())
            }
        }
    }
}

impl Rule {
    /// `None` if the new attribute cannot hold the value.
    fn new_value(&self, old_value: &str) -> Option<String> {
        if self.new == "xml:id" && !is_xml_id(old_value) {
            return None;
        }
        self.value.to_new(old_value)
    }
}

fn is_xml_id(id: &str) -> bool {
    id.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
        && id.chars().all(|c| c.is_ascii_alphanumeric() || "_-.".contains(c))
}

/// Whether a `.mm` name comes back the same from [`our_name`].
fn is_simple(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_uppercase())
        && name.chars().all(|c| c.is_ascii_uppercase() || c.is_ascii_digit() || "_-".contains(c))
}

/// The attribute of ours that keeps a `.mm` attribute exactly.
fn our_name(old_name: &str) -> String {
    format!("foldmap:{}", old_name.to_ascii_lowercase())
}

/// An attribute as it stands in a tag, with the space before it.
pub fn attribute_markup(name: &str, value: &str) -> String {
    format!(" {name}=\"{}\"", Spelling::default().attribute(value))
}

/// The proposal's attributes for those of a `.mm` tag that `skip` does not name.
pub fn to_new(tag: &Tag, table: Table, skip: impl Fn(&str) -> bool) -> Pairs {
    let mut pairs = Pairs::new();
    let mut others = String::new();
    let mut seen = Vec::new();
    for attribute in tag.attributes().filter(|attribute| !skip(attribute.name)) {
        let name = attribute.name;
        let value = attribute.value();
        if !is_simple(name) || value.contains(is_illegal) || seen.contains(&name) {
            others += &attribute_markup(name, &value);
            continue;
        }
        seen.push(name);
        let mut is_exact = false;
        let mut rules = table.iter().filter(|rule| rule.old == name);
        if let Some((rule, new_value)) =
            rules.find_map(|rule| Some((rule, rule.new_value(&value)?)))
        {
            is_exact = rule.value.to_old(&new_value).as_deref() == Some(&value);
            pairs.push(pair(rule.new, new_value));
        }
        if !is_exact {
            pairs.push((our_name(name), value.into_owned()));
        }
    }
    if !others.is_empty() {
        pairs.push(pair(OTHERS, others));
    }
    pairs
}

/// The `.mm` attributes for the proposal's, as markup.
pub fn to_old(pairs: &[(String, String)], table: Table) -> String {
    let find = |wanted: &str| pairs.iter().find(|(name, _)| name == wanted).map(|(_, value)| value);
    let mut out = String::new();
    for (name, value) in pairs {
        if name == OTHERS {
            out += &strip_reserved(value);
        } else if let Some(local) = name.strip_prefix("foldmap:") {
            let old_name = local.to_ascii_uppercase();
            let has_standard =
                table.iter().any(|rule| rule.old == old_name && find(rule.new).is_some());
            if !has_standard {
                out += &attribute_markup(&old_name, value);
            }
        } else if let Some(rule) = table.iter().find(|rule| rule.new == name) {
            // Our exact spelling counts only while it still agrees with the standard attribute.
            let old_value = match find(&our_name(rule.old)) {
                Some(exact) if rule.value.to_new(exact).as_ref() == Some(value) => {
                    Some(exact.clone())
                }
                _ => rule.value.to_old(value),
            };
            if let Some(old_value) = old_value {
                out += &attribute_markup(rule.old, &old_value);
            }
        }
    }
    out
}

impl Names {
    /// An element under the file's prefixes.
    pub fn element(&self, name: &str, pairs: &[(String, String)], inner: &str) -> String {
        let name = self.write(name);
        let mut out = format!("<{name}");
        for (name, value) in pairs {
            out += &attribute_markup(&self.write(name), value);
        }
        if inner.is_empty() { out + "/>" } else { format!("{out}>{inner}</{name}>") }
    }

    /// `.mm` markup that the mapping has no place for, as text in an element of ours.
    pub fn kept(&self, name: &str, markup: &str) -> String {
        self.element(name, &[], &clean_text(markup))
    }
}

/// Text as content of clean XML. A control character becomes the text of a reference.
pub fn clean_text(text: &str) -> String {
    let mut legal = String::new();
    for c in strip_reserved(text).chars() {
        if is_illegal(c) {
            legal += &format!("&#x{:x};", u32::from(c));
        } else {
            legal.push(c);
        }
    }
    Spelling::default().text(&legal.replace("\r\n", "\n"))
}

pub fn pair(name: &str, value: impl Into<String>) -> (String, String) {
    (name.to_owned(), value.into())
}
