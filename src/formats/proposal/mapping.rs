//! The table that maps `.mm` attributes to the proposal's, in both directions.
//!
//! What the table lacks, or could not give back exactly, goes in our own namespace.

use super::names::Names;
use super::pairs::{AttributePairs, Pair, pair, push_attribute, value_in};
use super::value::{PIXELS, POINTS, ValueKind};
use crate::xml::{Spelling, Tag, is_illegal, strip_reserved};
use std::borrow::Cow;

/// One attribute under its two names.
pub struct Rule {
    old: &'static str,
    pub new: &'static str,
    pub value: ValueKind,
}

const fn rule(old: &'static str, new: &'static str, value: ValueKind) -> Rule {
    Rule { old, new, value }
}

pub type RuleTable = &'static [Rule];

const BOOLEAN: ValueKind =
    ValueKind::Words(&[("true", "true"), ("false", "false"), ("true", "1"), ("false", "0")]);
const WEIGHT: ValueKind = ValueKind::Words(&[
    ("true", "bold"),
    ("false", "normal"),
    ("false", "400"),
    ("true", "600"),
    ("true", "700"),
    ("true", "800"),
    ("true", "900"),
]);
/// For a flag that `.mm` takes as true whatever its value.
const PRESENT: ValueKind = ValueKind::Words(&[("true", "true"), ("false", "true")]);
const ARROW: ValueKind = ValueKind::Words(&[
    ("DEFAULT", "true"),
    ("NONE", "false"),
    ("Default", "true"),
    ("None", "false"),
]);

pub const NODE: RuleTable = &[
    rule("ID", "xml:id", ValueKind::Same),
    rule("FOLDED", "node:folded", BOOLEAN),
    rule("LINK", "xlink:href", ValueKind::Same),
    rule(
        "POSITION",
        "node:side",
        ValueKind::Words(&[
            ("left", "left"),
            ("right", "right"),
            ("top_or_left", "left"),
            ("bottom_or_right", "right"),
        ]),
    ),
    rule("BACKGROUND_COLOR", "draw:fill-color", ValueKind::Colour),
    rule("STYLE", "draw:style", ValueKind::Words(&[("fork", "fork"), ("bubble", "bubble")])),
    rule("CREATED", "node:inserted", ValueKind::Time),
    rule("MODIFIED", "node:modified", ValueKind::Time),
    rule("HGAP", "node:margin-horizontal", ValueKind::Integer),
    rule("VGAP", "node:margin-vertical", ValueKind::Integer),
    rule("VSHIFT", "node:shift-vertical", ValueKind::Integer),
];
/// The ID, fold, link and side: enough for a `Brief`, and quick to translate.
pub const BRIEF: RuleTable = NODE.split_at(4).0;
pub const CONNECTOR: RuleTable = &[
    rule("DESTINATION", "draw:end-shape", ValueKind::Same),
    rule("ID", "xml:id", ValueKind::Same),
    rule("COLOR", "draw:color", ValueKind::Colour),
    rule("STARTARROW", "map:start-arrow", ARROW),
    rule("ENDARROW", "map:end-arrow", ARROW),
    rule("STARTINCLINATION", "map:start-inclination", ValueKind::Same),
    rule("ENDINCLINATION", "map:end-inclination", ValueKind::Same),
    rule(
        "EDGE_LIKE",
        "draw:style",
        ValueKind::Words(&[("true", "edge-like"), ("false", "normal")]),
    ),
];
/// A connector's labels: each `.mm` attribute, and the element that it becomes.
pub const LABELS: [(&str, &str); 3] = [
    ("SOURCE_LABEL", "map:start-label"),
    ("MIDDLE_LABEL", "svg:title"),
    ("TARGET_LABEL", "map:end-label"),
];
pub const CLOUD: RuleTable = &[rule("COLOR", "draw:color", ValueKind::Colour)];
pub const EDGE: RuleTable = &[
    rule("COLOR", "draw:color", ValueKind::Colour),
    rule(
        "STYLE",
        "draw:style",
        ValueKind::Words(&[
            ("linear", "linear"),
            ("sharp_linear", "sharp-linear"),
            ("bezier", "bezier"),
            ("sharp_bezier", "sharp-bezier"),
            ("horizontal", "horizontal"),
        ]),
    ),
    rule("STYLE", "draw:stroke", ValueKind::Words(&[("hide_edge", "none")])),
    rule("WIDTH", "svg:stroke-width", ValueKind::Length(PIXELS)),
];
pub const FONT: RuleTable = &[
    rule("COLOR", "fo:color", ValueKind::Colour),
    rule("BOLD", "fo:font-weight", WEIGHT),
    rule(
        "ITALIC",
        "fo:font-style",
        ValueKind::Words(&[("true", "italic"), ("false", "normal"), ("true", "oblique")]),
    ),
    rule(
        "STRIKETHROUGH",
        "style:text-line-through-style",
        ValueKind::Words(&[("true", "solid"), ("false", "none")]),
    ),
    rule("NAME", "fo:font-family", ValueKind::Same),
    rule("SIZE", "fo:font-size", ValueKind::Length(POINTS)),
];
pub const ICON: RuleTable = &[rule("BUILTIN", "node:icon-name", ValueKind::Same)];
pub const LAYOUT: RuleTable = &[
    rule("NAME_WIDTH", "attribute:name-width", ValueKind::Integer),
    rule("VALUE_WIDTH", "attribute:value-width", ValueKind::Integer),
];
pub const ATTRIBUTE: RuleTable = &[
    rule("NAME", "meta:name", ValueKind::Same),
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
pub fn to_new(tag: &Tag, table: RuleTable, skip: impl Fn(&str) -> bool) -> AttributePairs<'static> {
    let mut pairs = AttributePairs::new();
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
pub fn to_old(pairs: &[Pair], table: RuleTable) -> String {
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
pub fn is_mapped(pair: &Pair, table: RuleTable) -> bool {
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
