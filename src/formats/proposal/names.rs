//! Namespaces. The code speaks in fixed prefixes; this maps them to and from a file's own.

use crate::xml::{Element, Kind, Tag, Token, Tokens, local_name};
use std::borrow::Cow;
use std::collections::HashMap;

macro_rules! odf {
    ($name:literal) => {
        concat!("urn:oasis:names:tc:opendocument:xmlns:", $name, ":1.0")
    };
}

pub const KEY: &str = "proposal";
pub const MIME_TYPE: &str = "application/x-freeplane";

pub const NAMESPACES: [(&str, &str); 19] = [
    ("office", odf!("office")),
    ("config", odf!("config")),
    ("meta", odf!("meta")),
    ("draw", odf!("drawing")),
    ("style", odf!("style")),
    ("text", odf!("text")),
    ("fo", odf!("xsl-fo-compatible")),
    ("svg", odf!("svg-compatible")),
    ("manifest", odf!("manifest")),
    ("dc", "http://purl.org/dc/elements/1.1/"),
    ("xlink", "http://www.w3.org/1999/xlink"),
    ("xhtml", "http://www.w3.org/1999/xhtml"),
    ("map", "http://freeplane.org/formats/2010/map"),
    ("x-office", "http://freeplane.org/formats/2010/office"),
    ("node", "http://freeplane.org/formats/2010/node"),
    ("attribute", "http://freeplane.org/formats/2010/attribute"),
    ("latex", crate::formats::freeplane::LATEX_HOOK),
    ("foldmap", "urn:foldmap:freeplane:1"),
    ("xml", "http://www.w3.org/XML/1998/namespace"),
];

/// The declarations that a new root element gets.
pub fn declarations() -> String {
    let declared = NAMESPACES.iter().filter(|(prefix, _)| !matches!(*prefix, "xml" | "manifest"));
    declared.map(|(prefix, uri)| format!(" xmlns:{prefix}=\"{uri}\"")).collect()
}

/// Our prefix for a namespace, or `?` for one that we do not know.
fn our_prefix(uri: &str) -> &'static str {
    NAMESPACES.iter().find(|(_, known)| *known == uri).map_or("?", |(prefix, _)| prefix)
}

/// A namespace that a tag declares, by its two prefixes.
struct Declaration<'a> {
    /// Empty for the default namespace.
    theirs: &'a str,
    ours: &'static str,
}

fn declared<'a>(tag: &Tag<'a>) -> impl Iterator<Item = Declaration<'a>> + use<'a> {
    tag.attributes().filter_map(|attribute| {
        let theirs =
            if attribute.name == "xmlns" { "" } else { attribute.name.strip_prefix("xmlns:")? };
        Some(Declaration { theirs, ours: our_prefix(attribute.raw) })
    })
}

/// Declarations past this many are not looked at.
const MOST_DECLARATIONS: usize = 10_000;

#[derive(Clone, Default)]
pub struct Names {
    /// Our prefix for each of the file's, by its first declaration.
    reading: HashMap<String, &'static str>,
    /// The prefix to write for each of ours.
    writing: HashMap<&'static str, String>,
}

impl Names {
    pub fn of(text: &str) -> Self {
        let mut names = Self::default();
        names.reading.insert("xml".into(), "xml");
        let mentions = memchr::memmem::find_iter(text.as_bytes(), "xmlns").take(MOST_DECLARATIONS);
        for tag_start in mentions.filter_map(|at| text[..at].rfind('<')) {
            for Declaration { theirs, ours } in declared(&Tag::first(&text[tag_start..])) {
                names.reading.entry(theirs.to_owned()).or_insert(ours);
            }
        }
        let root = Tag::first(text);
        for (ours, _) in NAMESPACES {
            let prefix = match declared(&root)
                .find(|found| found.ours == ours && !found.theirs.is_empty())
            {
                Some(on_root) => on_root.theirs.to_owned(),
                None => names.free_prefix(ours),
            };
            names.reading.insert(prefix.clone(), ours);
            names.writing.insert(ours, prefix);
        }
        names
    }

    /// Our own prefix, with a number if the file uses it for something else.
    fn free_prefix(&self, ours: &str) -> String {
        let mut prefix = ours.to_owned();
        let mut number = 1;
        while self.reading.get(&prefix).is_some_and(|&meaning| meaning != ours) {
            number += 1;
            prefix = format!("{ours}{number}");
        }
        prefix
    }

    /// Our name for an element or prefixed attribute of the file.
    pub fn read(&self, name: &str) -> String {
        let (prefix, local) = name.split_once(':').unwrap_or(("", name));
        [self.reading.get(prefix).unwrap_or(&"?"), ":", local].concat()
    }

    /// As [`Self::read`], heeding what the tag itself declares.
    pub fn name_of(&self, tag: &Tag) -> String {
        let (prefix, local) = tag.name.split_once(':').unwrap_or(("", tag.name));
        match declared(tag).find(|found| found.theirs == prefix) {
            Some(own) => format!("{}:{local}", own.ours),
            None => self.read(tag.name),
        }
    }

    /// The file's name for one of ours.
    pub fn write<'a>(&self, name: &'a str) -> Cow<'a, str> {
        if let Some((ours, local)) = name.split_once(':')
            && let Some(theirs) = self.writing.get(ours)
            && theirs != ours
        {
            return format!("{theirs}:{local}").into();
        }
        name.into()
    }

    /// A tag's attributes under our names, decoded, without its declarations.
    pub fn attributes(&self, tag: &Tag) -> Vec<(String, String)> {
        let real = tag.attributes().filter(|attribute| !attribute.name.starts_with("xmlns"));
        real.map(|attribute| (self.read(attribute.name), attribute.value().into_owned())).collect()
    }

    pub fn get(&self, tag: &Tag, name: &str) -> Option<String> {
        let local = local_name(name);
        let found = tag
            .attributes()
            .find(|found| found.name.ends_with(local) && self.read(found.name) == name);
        found.map(|attribute| attribute.value().into_owned())
    }

    pub fn is(&self, element: &Element, name: &str) -> bool {
        element.tag.name.ends_with(local_name(name)) && self.name_of(&element.tag) == name
    }

    pub fn child<'a>(&self, element: &Element<'a>, name: &str) -> Option<Element<'a>> {
        element.children().find(|child| self.is(child, name))
    }

    /// The declarations that `markup` needs and the root tag lacks.
    pub fn missing(&self, root: &Tag, markup: &str) -> Vec<(String, &'static str)> {
        let mut missing = Vec::new();
        for (ours, uri) in NAMESPACES {
            let Some(prefix) = self.writing.get(ours) else { continue };
            let is_used =
                markup.contains(&format!(" {prefix}:")) || markup.contains(&format!("<{prefix}:"));
            let name = format!("xmlns:{prefix}");
            if prefix != "xml"
                && is_used
                && root.attribute(&name).is_none()
                && !declares_throughout(markup, &name)
            {
                missing.push((name, uri));
            }
        }
        missing
    }
}

/// Whether every use of a prefix in the markup is inside an element that has its declaration.
fn declares_throughout(markup: &str, declaration: &str) -> bool {
    let prefix = format!("{}:", local_name(declaration));
    let mut tokens = Tokens::new(markup);
    while let Some(token) = tokens.find(Token::opens) {
        let tag = Tag::new(markup, &token);
        let mut names = tag.attributes().map(|found| found.name).chain([tag.name]);
        if tag.attribute(declaration).is_some() {
            if token.kind == Kind::Start {
                tokens.skip_element(token.name);
            }
        } else if names.any(|name| name.starts_with(&prefix)) {
            return false;
        }
    }
    markup.contains(declaration)
}
