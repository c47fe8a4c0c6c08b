//! The table that maps `.mm` attributes to the proposal's, in both directions.
//!
//! What the table lacks, or could not give back exactly, goes in our own namespace.

use super::names::Names;
use super::pairs::{Pair, Pairs, pair, push_attribute, value_in};
use super::value::{PIXELS, POINTS, Value};
use crate::xml::{Spelling, Tag, is_illegal, strip_reserved};
use std::borrow::Cow;

/// One attribute under its two names.
pub struct Rule {
    old: &'static str,
    pub new: &'static str,
    pub value: Value,
}

const fn rule(old: &'static str, new: &'static str, value: Value) -> Rule {
    Rule { old, new, value }
}

pub type Table = &'static [Rule];

const BOOLEAN: Value =
    Value::Words(&[("true", "true"), ("false", "false"), ("true", "1"), ("false", "0")]);
const WEIGHT: Value = Value::Words(&[
    ("true", "bold"),
    ("false", "normal"),
    ("false", "400"),
    ("true", "600"),
    ("true", "700"),
    ("true", "800"),
    ("true", "900"),
]);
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
    rule("WIDTH", "svg:stroke-width", Value::Length(PIXELS)),
];
pub const FONT: Table = &[
    rule("COLOR", "fo:color", Value::Colour),
    rule("BOLD", "fo:font-weight", WEIGHT),
    rule(
        "ITALIC",
        "fo:font-style",
        Value::Words(&[("true", "italic"), ("false", "normal"), ("true", "oblique")]),
    ),
    rule(
        "STRIKETHROUGH",
        "style:text-line-through-style",
        Value::Words(&[("true", "solid"), ("false", "none")]),
    ),
    rule("NAME", "fo:font-family", Value::Same),
    rule("SIZE", "fo:font-size", Value::Length(POINTS)),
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

/// Holds, as text, `.mm` markup that the mapping has no place for.
pub const KEPT: &str = "foldmap:element";

impl Rule {
    /// `None` if the new attribute cannot hold the value.
    fn new_value(&self, old_value: &str) -> Option<String> {
        if self.new == "xml:id" && !is_xml_id(old_value) {
            return None;
        }
        self.value.to_new(old_value)
    }

    /// The `.mm` value, if this rule's attribute is among `pairs` and makes sense.
    fn old_value<'p>(&self, pairs: &'p [Pair]) -> Option<Cow<'p, str>> {
        let standard = self.value.to_old(value_in(pairs, self.new)?)?;
        let keeps_this = |pair: &&Pair| {
            pair.name.strip_prefix("foldmap:").is_some_and(|old| old.eq_ignore_ascii_case(self.old))
        };
        // Our exact spelling counts only while it still agrees with the standard attribute.
        if let Some(exact) = pairs.iter().find(keeps_this)
            && let Some(new) = self.value.to_new(&exact.value)
            && self.value.to_old(&new).as_ref() == Some(&standard)
        {
            return Some(Cow::Borrowed(&exact.value));
        }
        Some(standard)
    }
}

fn is_xml_id(id: &str) -> bool {
    id.starts_with(|c: char| c.is_alphabetic() || c == '_')
        && id.chars().all(|c| c.is_alphabetic() || c.is_ascii_digit() || "_-.".contains(c))
}

/// Whether a `.mm` name comes back the same from lower case.
fn is_simple(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_uppercase())
        && name.chars().all(|c| c.is_ascii_uppercase() || c.is_ascii_digit() || "_-".contains(c))
}

/// The proposal's attributes for those of a `.mm` tag that `skip` does not name.
pub fn to_new(tag: &Tag, table: Table, skip: impl Fn(&str) -> bool) -> Pairs<'static> {
    let mut pairs = Pairs::new();
    let mut others = String::new();
    let mut seen = Vec::new();
    for attribute in tag.attributes().filter(|attribute| !skip(attribute.name)) {
        let name = attribute.name;
        let value = attribute.value();
        if !is_simple(name) || value.contains(is_illegal) || seen.contains(&name) {
            push_attribute(&mut others, name, &value);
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
            pairs.push(pair(format!("foldmap:{}", name.to_ascii_lowercase()), value.into_owned()));
        }
    }
    if !others.is_empty() {
        pairs.push(pair(OTHERS, others));
    }
    pairs
}

/// The `.mm` attributes for the proposal's, as markup.
pub fn to_old(pairs: &[Pair], table: Table) -> String {
    let mut out = String::new();
    for Pair { name, value } in pairs {
        if name == OTHERS {
            out += &strip_reserved(value);
        } else if let Some(local) = name.strip_prefix("foldmap:") {
            let old_name = local.to_ascii_uppercase();
            if !table.iter().any(|rule| rule.old == old_name && rule.old_value(pairs).is_some()) {
                push_attribute(&mut out, &old_name, value);
            }
        } else if let Some(rule) = table.iter().find(|rule| rule.new == name)
            && let Some(old_value) = rule.old_value(pairs)
        {
            push_attribute(&mut out, rule.old, &old_value);
        }
    }
    out
}

/// Whether [`to_old`] carries this attribute.
pub fn is_mapped(pair: &Pair, table: Table) -> bool {
    let maps_it = |rule: &Rule| rule.new == pair.name && rule.value.to_old(&pair.value).is_some();
    pair.name.starts_with("foldmap:") || table.iter().any(maps_it)
}

/// Whether the tag has this attribute, with a value that clean XML can hold.
pub fn is_clean(tag: &Tag, name: &str) -> bool {
    tag.get(name).is_some_and(|value| !value.contains(is_illegal))
}

/// An element that holds `.mm` markup as text. A control character becomes the text of a reference.
pub fn kept(name: &str, markup: &str, names: &Names) -> String {
    let mut legal = String::new();
    for c in strip_reserved(markup).chars() {
        if is_illegal(c) {
            legal += &format!("&#x{:x};", u32::from(c));
        } else {
            legal.push(c);
        }
    }
    names.element(name, &[], &Spelling::default().text(&legal.replace("\r\n", "\n")))
}
