//! Named and automatic styles: those a file has, and those that edits add to it.

use super::mapping::{Pairs, pair};
use super::names::Names;
use crate::xml::Element;
use std::collections::BTreeMap;

#[derive(Default)]
pub struct Styles {
    by_name: BTreeMap<String, StyleDefinition>,
}

/// A chain of parents is cut off here, since it may be a circle.
const MOST_PARENTS: usize = 32;

struct StyleDefinition {
    parent: Option<String>,
    properties: Pairs,
    /// The name to show, for a text style that users choose.
    title: Option<String>,
    /// The family of a style of our making, which the file may not have yet.
    our_family: Option<&'static str>,
}

impl Styles {
    /// Takes in the styles of a document or of a package's `styles.xml`.
    pub fn learn(&mut self, document: &str, names: &Names) {
        for list in Element::root(document).children() {
            let is_named = names.is(&list, "office:styles");
            if !is_named && !names.is(&list, "office:automatic-styles") {
                continue;
            }
            for style in list.children().filter(|style| names.is(style, "style:style")) {
                let get = |name| names.get(&style.tag, name);
                let Some(name) = get("style:name") else { continue };
                let is_offered = is_named && get("style:family").as_deref() != Some("graphic");
                let definition = StyleDefinition {
                    parent: get("style:parent-style-name"),
                    properties: style
                        .children()
                        .flat_map(|child| names.attributes(&child.tag))
                        .collect(),
                    title: is_offered.then(|| get("style:display-name").unwrap_or(name.clone())),
                    our_family: self.by_name.get(&name).and_then(|known| known.our_family),
                };
                self.by_name.insert(name, definition);
            }
        }
    }

    /// `inline` followed by what a style and its parents add to it.
    pub fn resolve(&self, name: Option<&str>, mut inline: Pairs) -> Pairs {
        let chain = std::iter::successors(name.and_then(|name| self.by_name.get(name)), |style| {
            self.by_name.get(style.parent.as_ref()?)
        });
        for (name, value) in chain.take(MOST_PARENTS).flat_map(|style| &style.properties) {
            if inline.iter().all(|(present, _)| present != name) {
                inline.push(pair(name, value));
            }
        }
        inline
    }

    /// The name of an automatic style with these properties. Equal styles get equal names.
    pub fn automatic(&mut self, family: &'static str, mut properties: Pairs) -> String {
        properties.sort();
        // Files hold these names, so what is hashed must keep this spelling.
        let hash = xxhash_rust::xxh3::xxh3_64(format!("{family}{properties:?}").as_bytes());
        let name = format!("fm-{:012x}", hash >> 16);
        let definition =
            StyleDefinition { parent: None, properties, title: None, our_family: Some(family) };
        self.by_name.insert(name.clone(), definition);
        name
    }

    /// The automatic styles of our making.
    pub fn automatic_styles(&self) -> impl Iterator<Item = AutomaticStyle<'_>> {
        self.by_name.iter().filter_map(|(name, style)| {
            Some(AutomaticStyle { name, family: style.our_family?, properties: &style.properties })
        })
    }

    /// Whether this is one of the text styles that users choose.
    pub fn is_named(&self, name: &str) -> bool {
        self.by_name.get(name).is_some_and(|style| style.title.is_some())
    }

    /// The named text styles, each with its title.
    pub fn named(&self) -> impl Iterator<Item = (&str, &str)> {
        self.by_name
            .iter()
            .filter_map(|(name, style)| Some((name.as_str(), style.title.as_deref()?)))
    }
}

pub struct AutomaticStyle<'a> {
    pub name: &'a str,
    family: &'static str,
    properties: &'a Pairs,
}

impl AutomaticStyle<'_> {
    pub fn element(&self, names: &Names) -> String {
        let properties =
            names.element(&format!("style:{}-properties", self.family), self.properties, "");
        let attributes = [pair("style:name", self.name), pair("style:family", self.family)];
        names.element("style:style", &attributes, &properties)
    }
}
