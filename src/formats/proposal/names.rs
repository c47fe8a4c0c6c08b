//! Namespaces. The code speaks in fixed prefixes; this maps them to and from a file's own.
//!
//! The proposal gives one namespace for all of Freeplane's elements, and the page that maps `.mm`
//! to it uses four prefixes. So those four namespaces are read as one: `node:icon` and `map:icon`
//! are the same element, and so are `map:attributes` and `node:attributes`.

use super::pairs::{AttributeChange, AttributePairs, Pair, pair, push_attribute};
use crate::xml::{Element, Patch, Tag, local_name, namespaces};
use std::borrow::Cow;
use std::collections::BTreeMap;

macro_rules! odf {
    ($name:literal) => {
        concat!("urn:oasis:names:tc:opendocument:xmlns:", $name, ":1.0")
    };
}

pub const MIME_TYPE: &str = "application/x-freeplane";

/// What all of Freeplane's namespaces start with.
pub const FREEPLANE_NAMESPACES: &str = "http://freeplane.org/formats/2010/";
pub const MANIFEST_NAMESPACE: &str = odf!("manifest");

const NAMESPACES: [(&str, &str); 19] = [
    ("office", odf!("office")),
    ("config", odf!("config")),
    ("meta", odf!("meta")),
    ("draw", odf!("drawing")),
    ("style", odf!("style")),
    ("text", odf!("text")),
    ("fo", odf!("xsl-fo-compatible")),
    ("svg", odf!("svg-compatible")),
    ("manifest", MANIFEST_NAMESPACE),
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

/// Our prefix for every namespace that we do not know.
pub const FOREIGN: &str = "foreign";
/// Our prefix for a name that is in no namespace.
pub const UNDECLARED: &str = "undeclared";

/// Declarations past this many are looked at only with the element that has them.
const MOST_DECLARATIONS: usize = 10_000;

/// The declarations that a new root element gets.
pub fn usual_declarations() -> String {
    let declared = NAMESPACES.iter().filter(|(prefix, _)| !matches!(*prefix, "xml" | "manifest"));
    declared.map(|(prefix, uri)| format!(" xmlns:{prefix}=\"{uri}\"")).collect()
}

fn our_prefix(uri: &str) -> &'static str {
    NAMESPACES.iter().find(|(_, known)| *known == uri).map_or(FOREIGN, |(prefix, _)| prefix)
}

fn is_freeplane(prefix: &str) -> bool {
    matches!(prefix, "map" | "x-office" | "node" | "attribute")
}

/// The prefix under which a name is read: for a name of Freeplane's, the one it usually has.
fn reading_prefix<'a>(ours: &'a str, local: &str) -> &'a str {
    match local {
        _ if !is_freeplane(ours) => ours,
        "map" | "zoom" | "start-arrow" | "end-arrow" | "start-inclination" | "end-inclination"
        | "start-label" | "end-label" => "map",
        "attribute" | "value" | "restricted" | "selected" | "name-width" | "value-width" => {
            "attribute"
        }
        _ => "node",
    }
}

/// The prefix, which may be empty, and the local name.
pub fn split_name(name: &str) -> (&str, &str) {
    name.split_once(':').unwrap_or(("", name))
}

/// How one of our namespaces is written in a file.
#[derive(Clone)]
struct PrefixBinding {
    prefix: String,
    uri: &'static str,
    /// Whether the root element declared it when the file was read.
    is_on_root: bool,
}

#[derive(Clone, Default)]
pub struct Names {
    /// Our prefix for each of the file's, by its first declaration.
    reading: BTreeMap<String, &'static str>,
    writing: BTreeMap<&'static str, PrefixBinding>,
}

impl Names {
    pub fn of(text: &str) -> Self {
        let mut names = Self::default();
        names.reading.insert("xml".into(), "xml");
        let mentions = memchr::memmem::find_iter(text.as_bytes(), "xmlns").take(MOST_DECLARATIONS);
        for tag_start in mentions.filter_map(|at| text[..at].rfind('<')) {
            for declared in namespaces::declared_by(&Tag::first(&text[tag_start..])) {
                names.reading.entry(declared.prefix.to_owned()).or_insert(our_prefix(declared.uri));
            }
        }
        let declares = |ours| names.reading.values().any(|&meaning| meaning == ours);
        let has_one_namespace = declares("map") && !declares("node");
        let root = Tag::first(text);
        for (ours, uri) in NAMESPACES {
            let binding = match names.writing.get("map") {
                Some(map) if has_one_namespace && is_freeplane(ours) => {
                    Self::binding_on(&root, ours, uri)
                        .or_else(|| Self::binding_on(&root, ours, map.uri))
                        .unwrap_or_else(|| map.clone())
                }
                _ => Self::binding_on(&root, ours, uri).unwrap_or_else(|| names.unused(ours, uri)),
            };
            names.reading.insert(binding.prefix.clone(), our_prefix(binding.uri));
            names.writing.insert(ours, binding);
        }
        names
    }

    /// A prefix that the root declares for a namespace: `usual`, if that is one of several.
    fn binding_on(root: &Tag, usual: &str, uri: &'static str) -> Option<PrefixBinding> {
        let declared = namespaces::declared_by(root);
        let prefixes = declared.filter(|found| found.uri == uri).map(|found| found.prefix);
        let prefix = prefixes.filter(|prefix| !prefix.is_empty()).min_by_key(|&it| it != usual)?;
        Some(PrefixBinding { prefix: prefix.to_owned(), uri, is_on_root: true })
    }

    /// Our own prefix, with a number if the file uses it for something else.
    fn unused(&self, ours: &str, uri: &'static str) -> PrefixBinding {
        let mut prefix = ours.to_owned();
        let mut number = 1;
        while self.reading.get(&prefix).is_some_and(|&meaning| meaning != ours) {
            number += 1;
            prefix = format!("{ours}{number}");
        }
        PrefixBinding { prefix, uri, is_on_root: ours == "xml" }
    }

    /// The names inside an element, which may give a prefix another meaning.
    pub fn within(&self, element: &Element) -> Cow<'_, Self> {
        let mut names = Cow::Borrowed(self);
        if element.markup()[..element.tag.span.len()].contains("xmlns") {
            for declared in namespaces::declared_by(&element.tag) {
                let ours = our_prefix(declared.uri);
                if names.reading.get(declared.prefix) != Some(&ours) {
                    names.to_mut().reading.insert(declared.prefix.to_owned(), ours);
                }
            }
        }
        names
    }

    /// Our name for an element or attribute of the file.
    pub fn read<'a>(&self, name: &'a str) -> Cow<'a, str> {
        let (theirs, local) = split_name(name);
        let ours = reading_prefix(self.reading.get(theirs).unwrap_or(&UNDECLARED), local);
        if ours == theirs { name.into() } else { [ours, ":", local].concat().into() }
    }

    pub fn name_of<'a>(&self, element: &Element<'a>) -> Cow<'a, str> {
        self.within(element).read(element.tag.name)
    }

    /// The file's name for one of ours.
    pub fn write<'a>(&self, name: &'a str) -> Cow<'a, str> {
        let (ours, local) = split_name(name);
        match self.writing.get(ours) {
            Some(theirs) if theirs.prefix != ours => format!("{}:{local}", theirs.prefix).into(),
            _ => name.into(),
        }
    }

    /// A tag's attributes under our names, decoded, without its declarations.
    pub fn attributes<'a>(&self, tag: &Tag<'a>) -> AttributePairs<'a> {
        let real = tag.attributes().filter(|attribute| !attribute.name.starts_with("xmlns"));
        real.map(|attribute| pair(self.read(attribute.name), attribute.value())).collect()
    }

    /// The name under which a tag has one of our attributes.
    fn spelling_in<'a>(&self, tag: &Tag<'a>, name: &str) -> Option<&'a str> {
        let local = local_name(name);
        let mut present = tag.attributes().map(|attribute| attribute.name);
        present.find(|found| found.ends_with(local) && self.read(found) == name)
    }

    pub fn get(&self, tag: &Tag, name: &str) -> Option<String> {
        tag.string(self.spelling_in(tag, name)?)
    }

    /// Sets or removes one of our attributes, under the prefix that the element has for it.
    pub fn set(&self, element: &mut Patch, name: &str, value: Option<&str>) {
        let present = self.within(&element.element()).spelling_in(&element.tag(), name);
        let name = present.map_or_else(|| self.write(name).into_owned(), str::to_owned);
        element.set_or_unset(&name, value);
    }

    pub fn apply(&self, element: &mut Patch, changes: &[AttributeChange]) {
        for change in changes {
            self.set(element, &change.name, change.value.as_deref());
        }
    }

    pub fn is(&self, element: &Element, name: &str) -> bool {
        let (ours, local) = split_name(name);
        local_name(element.tag.name) == local
            && split_name(&self.name_of(element)).0 == reading_prefix(ours, local)
    }

    pub fn child<'a>(&self, element: &Element<'a>, name: &str) -> Option<Element<'a>> {
        let names = self.within(element);
        element.children().find(|child| names.is(child, name))
    }

    /// An element under the file's prefixes.
    pub fn element(&self, name: &str, pairs: &[Pair], inner: &str) -> String {
        let name = self.write(name);
        let mut out = format!("<{name}");
        for pair in pairs {
            push_attribute(&mut out, &self.write(&pair.name), &pair.value);
        }
        if inner.is_empty() { out + "/>" } else { format!("{out}>{inner}</{name}>") }
    }

    /// Gives `outer` the declarations of ours that `markup`, which is inside it, needs.
    pub fn declare(&self, outer: &mut Patch, markup: &str) {
        let used = namespaces::free_prefixes(markup);
        for PrefixBinding { prefix, uri, is_on_root } in self.writing.values() {
            let name = namespaces::declaring_attribute(prefix);
            if !is_on_root && used.contains(&**prefix) && outer.tag().attribute(&name).is_none() {
                outer.set(&name, uri);
            }
        }
    }
}
