//! Named and automatic styles: those a file has, and those that edits add to it.

use super::mapping::{Pairs, pair};
use super::names::Names;
use crate::xml::Element;
use std::collections::BTreeMap;

#[derive(Default)]
pub struct Styles(BTreeMap<String, Style>);

struct Style {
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
            let is_list = is_named || names.is(&list, "office:automatic-styles");
            for style in list.children().filter(|style| is_list && names.is(style, "style:style")) {
                let get = |name| names.get(&style.tag, name);
                let Some(name) = get("style:name") else { continue };
                let is_offered =
                    is_named && get("style:family").is_none_or(|family| family != "graphic");
                let title = is_offered.then(|| get("style:display-name").unwrap_or(name.clone()));
                let properties =
                    style.children().flat_map(|child| names.attributes(&child.tag)).collect();
                let our_family = self.0.get(&name).and_then(|known| known.our_family);
                self.0.insert(
                    name,
                    Style { parent: get("style:parent-style-name"), properties, title, our_family },
                );
            }
        }
    }

    /// `inline` followed by what a style and its parents add to it.
    pub fn resolve(&self, name: Option<&str>, mut inline: Pairs) -> Pairs {
        let chain = std::iter::successors(name.and_then(|name| self.0.get(name)), |style| {
            self.0.get(style.parent.as_ref()?)
        });
        for property in chain.take(32).flat_map(|style| &style.properties) {
            if inline.iter().all(|(name, _)| *name != property.0) {
                inline.push(property.clone());
            }
        }
        inline
    }

    /// The name of an automatic style with these properties. Equal styles get equal names.
    pub fn automatic(&mut self, family: &'static str, mut properties: Pairs) -> String {
        properties.sort();
        let name = format!(
            "fm-{:012x}",
            xxhash_rust::xxh3::xxh3_64(format!("{family}{properties:?}").as_bytes()) >> 16
        );
        self.0.insert(
            name.clone(),
            Style { parent: None, properties, title: None, our_family: Some(family) },
        );
        name
    }

    /// Our automatic styles, each with its element.
    pub fn ours<'a>(
        &'a self,
        names: &'a Names,
    ) -> impl Iterator<Item = (&'a str, impl FnOnce() -> String)> {
        self.0.iter().filter_map(move |(name, style)| {
            let family = style.our_family?;
            Some((name.as_str(), move || {
                let properties =
                    names.element(&format!("style:{family}-properties"), &style.properties, "");
                names.element(
                    "style:style",
                    &[pair("style:name", name), pair("style:family", family)],
                    &properties,
                )
            }))
        })
    }

    /// The named text styles, each with its title.
    pub fn named(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0.iter().filter_map(|(name, style)| Some((name.as_str(), style.title.as_deref()?)))
    }
}
