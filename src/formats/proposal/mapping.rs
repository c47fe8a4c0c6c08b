//! The table that maps `.mm` attributes to the proposal's, in both directions.
//!
//! What the table lacks, or could not give back exactly, goes in our own namespace.

use super::names::Names;
use crate::xml::{Spelling, Tag, is_illegal, strip_reserved};
use std::fmt::Write;

#[derive(Clone, Copy)]
pub enum Value {
    Same,
    Integer,
    Time,
    Colour,
    /// Pairs of old and new spellings; the first that fits is used.
    Words(&'static [(&'static str, &'static str)]),
}

pub type Table = &'static [(&'static str, &'static str, Value)];
use Value::*;

const BOOLEAN: Value = Words(&[("true", "true"), ("false", "false")]);
const PRESENT: Value = Words(&[("true", "true"), ("false", "true")]);
const ARROW: Value =
    Words(&[("DEFAULT", "true"), ("NONE", "false"), ("Default", "true"), ("None", "false")]);

pub const NODE: Table = &[
    ("ID", "xml:id", Same),
    ("FOLDED", "node:folded", BOOLEAN),
    ("LINK", "xlink:href", Same),
    (
        "POSITION",
        "node:side",
        Words(&[
            ("left", "left"),
            ("right", "right"),
            ("top_or_left", "left"),
            ("bottom_or_right", "right"),
        ]),
    ),
    ("BACKGROUND_COLOR", "draw:fill-color", Colour),
    ("STYLE", "draw:style", Words(&[("fork", "fork"), ("bubble", "bubble")])),
    ("CREATED", "node:inserted", Time),
    ("MODIFIED", "node:modified", Time),
    ("HGAP", "node:margin-horizontal", Integer),
    ("VGAP", "node:margin-vertical", Integer),
    ("VSHIFT", "node:shift-vertical", Integer),
];
pub const CONNECTOR: Table = &[
    ("DESTINATION", "draw:end-shape", Same),
    ("ID", "xml:id", Same),
    ("COLOR", "draw:color", Colour),
    ("STARTARROW", "map:start-arrow", ARROW),
    ("ENDARROW", "map:end-arrow", ARROW),
    ("STARTINCLINATION", "map:start-inclination", Same),
    ("ENDINCLINATION", "map:end-inclination", Same),
    ("EDGE_LIKE", "draw:style", Words(&[("true", "edge-like"), ("false", "normal")])),
];
pub const LABELS: [(&str, &str); 3] = [
    ("SOURCE_LABEL", "map:start-label"),
    ("MIDDLE_LABEL", "svg:title"),
    ("TARGET_LABEL", "map:end-label"),
];
pub const CLOUD: Table = &[("COLOR", "draw:color", Colour)];
pub const EDGE: Table = &[
    ("COLOR", "draw:color", Colour),
    (
        "STYLE",
        "draw:style",
        Words(&[
            ("linear", "linear"),
            ("sharp_linear", "sharp-linear"),
            ("bezier", "bezier"),
            ("sharp_bezier", "sharp-bezier"),
            ("horizontal", "horizontal"),
        ]),
    ),
    ("STYLE", "draw:stroke", Words(&[("hide_edge", "none")])),
    ("WIDTH", "svg:stroke-width", Integer),
];
pub const FONT: Table = &[
    ("COLOR", "fo:color", Colour),
    ("BOLD", "fo:font-weight", Words(&[("true", "bold"), ("false", "normal")])),
    ("ITALIC", "fo:font-style", Words(&[("true", "italic"), ("false", "normal")])),
    (
        "STRIKETHROUGH",
        "style:text-line-through-style",
        Words(&[("true", "solid"), ("false", "none")]),
    ),
    ("NAME", "fo:font-family", Same),
    ("SIZE", "fo:font-size", Integer),
];
pub const ICON: Table = &[("BUILTIN", "node:icon-name", Same)];
pub const LAYOUT: Table = &[
    ("NAME_WIDTH", "attribute:name-width", Integer),
    ("VALUE_WIDTH", "attribute:value-width", Integer),
];
pub const ATTRIBUTE: Table = &[
    ("NAME", "meta:name", Same),
    ("RESTRICTED", "attribute:restricted", PRESENT),
    ("VISIBLE", "attribute:selected", PRESENT),
];

/// Holds, as `.mm` markup, attributes whose names or values clean XML cannot.
const OTHERS: &str = "foldmap:other-attributes";

pub type Pairs = Vec<(String, String)>;

impl Value {
    pub fn to_new(self, old: &str) -> Option<String> {
        Some(match self {
            Same => old.to_owned(),
            Integer => old.parse::<i64>().ok()?.to_string(),
            Colour => crate::text::rich::Rgb::parse(old)?.to_string(),
            Time => format!("{:.3}", jiff::Timestamp::from_millisecond(old.parse().ok()?).ok()?),
            Words(pairs) => pairs.iter().find(|pair| pair.0 == old)?.1.to_owned(),
        })
    }

    pub fn to_old(self, new: &str) -> Option<String> {
        Some(match self {
            Same | Colour => new.to_owned(),
            Integer => {
                (new.trim_end_matches(char::is_alphabetic).trim().parse::<f64>().ok()?.round()
                    as i64)
                    .to_string()
            }
            Time => new
                .parse()
                .or_else(|_| format!("{new}Z").parse::<jiff::Timestamp>())
                .ok()?
                .as_millisecond()
                .to_string(),
            Words(pairs) => pairs.iter().find(|pair| pair.1 == new)?.0.to_owned(),
        })
    }
}

fn is_xml_id(id: &str) -> bool {
    id.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
        && id.chars().all(|c| c.is_ascii_alphanumeric() || "_-.".contains(c))
}

/// The proposal's attributes for those of a `.mm` tag that `skip` does not name.
pub fn to_new(tag: &Tag, table: Table, skip: impl Fn(&str) -> bool) -> Pairs {
    let (mut pairs, mut others, mut seen) = (Pairs::new(), String::new(), Vec::new());
    for attribute in tag.attributes().filter(|attribute| !skip(attribute.name)) {
        let (name, value) = (attribute.name, attribute.value());
        let is_simple = name.starts_with(|c: char| c.is_ascii_uppercase())
            && name
                .chars()
                .all(|c| c.is_ascii_uppercase() || c.is_ascii_digit() || "_-".contains(c));
        if !is_simple || value.contains(is_illegal) || seen.contains(&name) {
            let _ = write!(others, " {name}=\"{}\"", Spelling::default().attribute(&value));
            continue;
        }
        seen.push(name);
        let rows =
            table.iter().filter(|row| row.0 == name && (row.1 != "xml:id" || is_xml_id(&value)));
        let mapped = rows
            .filter_map(|&(_, new_name, kind)| Some((new_name, kind.to_new(&value)?, kind)))
            .next();
        let is_exact = mapped
            .as_ref()
            .is_some_and(|(_, new, kind)| kind.to_old(new).as_deref() == Some(&value));
        pairs.extend(mapped.map(|(name, new, _)| (name.to_owned(), new)));
        if !is_exact {
            pairs.push((format!("foldmap:{}", name.to_ascii_lowercase()), value.into_owned()));
        }
    }
    pairs.extend((!others.is_empty()).then_some((OTHERS.to_owned(), others)));
    pairs
}

/// The `.mm` attributes for the proposal's, as markup.
pub fn to_old(pairs: &[(String, String)], table: Table) -> String {
    let find = |name: &str| pairs.iter().find(|pair| pair.0 == name).map(|pair| pair.1.as_str());
    let mut out = String::new();
    for (name, value) in pairs {
        let old = if name == OTHERS {
            out.push_str(&strip_reserved(value));
            None
        } else if let Some(local) = name.strip_prefix("foldmap:") {
            let old_name = local.to_ascii_uppercase();
            let is_mapped = table.iter().any(|row| row.0 == old_name && find(row.1).is_some());
            (!is_mapped).then(|| (old_name, value.clone()))
        } else {
            // Our exact spelling counts only while it still agrees with the standard attribute.
            table.iter().find(|row| row.1 == name).and_then(|&(old_name, _, kind)| {
                let exact = find(&format!("foldmap:{}", old_name.to_ascii_lowercase()));
                let exact = exact.filter(|exact| kind.to_new(exact).as_ref() == Some(value));
                Some((
                    old_name.to_owned(),
                    exact.map(str::to_owned).or_else(|| kind.to_old(value))?,
                ))
            })
        };
        if let Some((name, value)) = old {
            let _ = write!(out, " {name}=\"{}\"", Spelling::default().attribute(&value));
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
            let _ =
                write!(out, " {}=\"{}\"", self.write(name), Spelling::default().attribute(value));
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
    let legal = strip_reserved(text).chars().fold(String::new(), |mut out, c| {
        let _ =
            if is_illegal(c) { write!(out, "&#x{:x};", u32::from(c)) } else { out.write_char(c) };
        out
    });
    Spelling::default().text(&legal.replace("\r\n", "\n"))
}

pub fn pair(name: &str, value: impl Into<String>) -> (String, String) {
    (name.to_owned(), value.into())
}
