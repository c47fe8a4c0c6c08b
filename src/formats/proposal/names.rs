//! Namespaces. The code speaks in fixed prefixes; this maps them to and from a file's own.

use crate::xml::{Element, Kind, Tag, Token, Tokens, local_name};
use std::borrow::Cow;
use std::collections::HashMap;

macro_rules! odf {
    ($name:literal) => {
        concat!("urn:oasis:names:tc:opendocument:xmlns:", $name, ":1.0")
    };
}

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

fn ours(uri: &str) -> &'static str {
    NAMESPACES.iter().find(|(_, known)| *known == uri).map_or("?", |(prefix, _)| prefix)
}

fn declared<'a>(tag: &Tag<'a>) -> impl Iterator<Item = (&'a str, &'static str)> + use<'a> {
    tag.attributes().filter_map(|attribute| {
        let rest = attribute.name.strip_prefix("xmlns")?;
        Some((rest.strip_prefix(':').or(rest.is_empty().then_some(""))?, ours(attribute.raw)))
    })
}

#[derive(Clone, Default)]
pub struct Names {
    /// Our prefix for each of the file's, by its first declaration.
    reading: HashMap<String, &'static str>,
    /// The prefix to write for each of ours.
    writing: HashMap<&'static str, String>,
}

impl Names {
    pub fn of(text: &str) -> Self {
        let (mut names, root) = (Self::default(), Tag::first(text));
        names.reading.insert("xml".into(), "xml");
        let tags = memchr::memmem::find_iter(text.as_bytes(), "xmlns").take(10_000);
        for start in tags.filter_map(|at| text[..at].rfind('<')) {
            for (theirs, ours) in declared(&Tag::first(&text[start..])) {
                names.reading.entry(theirs.to_owned()).or_insert(ours);
            }
        }
        for (ours, _) in NAMESPACES {
            let on_root =
                declared(&root).find(|&(theirs, found)| found == ours && !theirs.is_empty());
            let is_free =
                |prefix: &String| names.reading.get(prefix).is_none_or(|&found| found == ours);
            let fresh = (1..)
                .map(|n| if n == 1 { ours.to_owned() } else { format!("{ours}{n}") })
                .find(is_free);
            let prefix = on_root.map(|(theirs, _)| theirs.to_owned()).or(fresh).unwrap_or_default();
            names.reading.insert(prefix.clone(), ours);
            names.writing.insert(ours, prefix);
        }
        names
    }

    /// Our name for an element or prefixed attribute of the file.
    pub fn read(&self, name: &str) -> String {
        let (prefix, local) = name.split_once(':').unwrap_or(("", name));
        [self.reading.get(prefix).unwrap_or(&"?"), ":", local].concat()
    }

    /// As [`Self::read`], heeding what the tag itself declares.
    pub fn name_of(&self, tag: &Tag) -> String {
        let (prefix, local) = tag.name.split_once(':').unwrap_or(("", tag.name));
        let own = declared(tag).find(|&(theirs, _)| theirs == prefix);
        own.map_or_else(|| self.read(tag.name), |(_, ours)| format!("{ours}:{local}"))
    }

    /// The file's name for one of ours.
    pub fn write<'a>(&self, name: &'a str) -> Cow<'a, str> {
        let known = name.split_once(':').and_then(|(ours, local)| {
            Some((self.writing.get(ours).filter(|p| *p != ours)?, local))
        });
        known.map_or(name.into(), |(prefix, local)| format!("{prefix}:{local}").into())
    }

    /// A tag's attributes under our names, decoded, without its declarations.
    pub fn attributes(&self, tag: &Tag) -> Vec<(String, String)> {
        let real = tag.attributes().filter(|attribute| !attribute.name.starts_with("xmlns"));
        real.map(|attribute| (self.read(attribute.name), attribute.value().into_owned())).collect()
    }

    pub fn get(&self, tag: &Tag, name: &str) -> Option<String> {
        let local = crate::xml::local_name(name);
        let found = tag
            .attributes()
            .find(|found| found.name.ends_with(local) && self.read(found.name) == name);
        found.map(|attribute| attribute.value().into_owned())
    }

    pub fn is(&self, element: &Element, name: &str) -> bool {
        element.tag.name.ends_with(crate::xml::local_name(name))
            && self.name_of(&element.tag) == name
    }

    pub fn child<'a>(&self, element: &Element<'a>, name: &str) -> Option<Element<'a>> {
        element.children().find(|child| self.is(child, name))
    }

    /// The declarations that `markup` needs and the root tag lacks.
    pub fn missing(&self, root: &Tag, markup: &str) -> Vec<(String, &'static str)> {
        let prefixes =
            NAMESPACES.iter().filter_map(|(ours, uri)| Some((self.writing.get(ours)?, *uri)));
        let is_used = |prefix: &str| {
            prefix != "xml"
                && [' ', '<'].iter().any(|lead| markup.contains(&format!("{lead}{prefix}:")))
        };
        let used = prefixes
            .filter(|(prefix, _)| is_used(prefix))
            .map(|(prefix, uri)| (format!("xmlns:{prefix}"), uri));
        used.filter(|(name, _)| {
            root.attribute(name).is_none() && !declares_throughout(markup, name)
        })
        .collect()
    }
}

/// Whether every use of a prefix in the markup is inside an element that has its declaration.
fn declares_throughout(markup: &str, declaration: &str) -> bool {
    let (prefix, mut tokens) = (format!("{}:", local_name(declaration)), Tokens::new(markup));
    while let Some(token) = tokens.find(Token::opens) {
        let tag = Tag::new(markup, &token);
        if tag.attribute(declaration).is_some() {
            (token.kind == Kind::Start).then(|| tokens.skip_element(token.name));
        } else if tag
            .attributes()
            .map(|found| found.name)
            .chain([tag.name])
            .any(|name| name.starts_with(&prefix))
        {
            return false;
        }
    }
    markup.contains(declaration)
}
