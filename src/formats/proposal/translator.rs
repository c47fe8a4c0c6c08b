//! Translates the nodes of one file to `.mm` and back, with that file's prefixes and styles.

use super::carry::{self, Edited};
use super::names::Names;
use super::new_node::{self, Formatting};
use super::old_node::NodeParts;
use super::package::{self, STYLES};
use super::roles::{self, ElementRole};
use super::styles::{Inheritance, Source, Styles};
use super::{maps, registry, xhtml};
use crate::formats::package::entry_text;
use crate::outline::{Document, Entries, NodeId, Prose};
use crate::text::rich::Body;
use crate::xml::{Element, Patch, Spelling, local_name};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

#[derive(Clone)]
pub struct Proposal {
    pub(super) names: Arc<Names>,
    /// An edit can add an automatic style.
    styles: Arc<Mutex<Styles>>,
    /// Whether the text is a package's content. The files beside a single document are only files.
    pub(super) has_parts: bool,
}

impl Proposal {
    pub fn for_text(text: &str, entries: &Entries) -> Self {
        let has_parts = package::has_parts(text, entries);
        let mut styles = Styles::default();
        if has_parts && let Some(part) = entry_text(entries, STYLES) {
            styles.learn(&part, Source::OtherPart, &Names::of(&part));
        }
        Self { names: Arc::new(Names::of(text)), styles: Arc::new(Mutex::new(styles)), has_parts }
    }

    /// For a document that is in this format.
    pub(super) fn of(document: &Document) -> Self {
        let proposal = Self::for_text(document.source(), document.entries());
        proposal.learn_styles(&document.own(NodeId::DOCUMENT));
        proposal
    }

    pub(super) fn learn_styles(&self, document: &str) {
        self.styles().learn(document, Source::Document, &self.names);
    }

    pub(super) fn styles(&self) -> MutexGuard<'_, Styles> {
        self.styles.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn to_old(&self, markup: &str, inheritance: Inheritance) -> String {
        NodeParts::of(markup, &self.names, &self.styles()).to_old(inheritance)
    }

    /// With its formatting inline.
    pub(super) fn to_new(&self, markup: &str) -> String {
        new_node::translate(markup, &self.names, Formatting::Inline)
    }

    /// Edits the node's `.mm` form, and makes the same change in the node itself.
    pub(super) fn edit_as_map<T>(
        &self,
        target: &mut Patch,
        edit: impl FnOnce(&mut Patch) -> T,
    ) -> T {
        let old = self.to_old(target.text(), Inheritance::OwnOnly);
        let spelling = Spelling::default();
        let mut edited = Patch::new(&old, &spelling, "\n");
        let outcome = edit(&mut edited);
        if edited.text() != old {
            let before = self.to_new(&old);
            let after = self.to_new(edited.text());
            let node = Edited { before: &Element::root(&before), after: &Element::root(&after) };
            carry::into_node(target, node, &self.names, &mut self.styles());
        }
        outcome
    }

    /// The connectors in a node's or the document's own markup that start at another node.
    pub(super) fn remote_elements<'a>(&self, holder: &'a str) -> Vec<Element<'a>> {
        if !holder.contains("start-shape") {
            return Vec::new();
        }
        let root = Element::root(holder);
        if local_name(root.tag.name) == "node" {
            let children = roles::children_of(&root, &self.names);
            return roles::with_role(&children, ElementRole::RemoteConnector);
        }
        let maps = maps::all(&root, &self.names).into_iter();
        let in_map = |map| {
            roles::with_role(&roles::children_of(&map, &self.names), ElementRole::RemoteConnector)
        };
        maps.flat_map(in_map).collect()
    }

    /// Edits what a `.mm` map would hold beside its root, and makes the same change in `map`.
    pub(super) fn edit_registry(&self, map: &mut Patch, edit: impl FnOnce(&mut Patch)) {
        let old = self.old_map(Some(&map.element()));
        let spelling = Spelling::default();
        let mut edited = Patch::new(&old, &spelling, "\n");
        edit(&mut edited);
        let new = Edited { before: old.as_str(), after: edited.text() }.map(|old| {
            let children = registry::map_children_to_new(&Element::root(old), &self.names);
            self.names.element("map:map", &[], &children)
        });
        let new = Edited { before: &Element::root(&new.before), after: &Element::root(&new.after) };
        carry::into_element(map, new, &self.names);
    }

    /// A `.mm` map with no nodes, that has this map's registry.
    pub(super) fn old_map(&self, map: Option<&Element>) -> String {
        let children = map.map(|map| registry::map_children_to_old(map, &self.names));
        format!("<map>{}</map>", children.unwrap_or_default())
    }

    /// Changes the words of a running text in its XHTML, which keeps more than a translation
    /// would. Returns whether that could be done.
    pub(super) fn revise_prose(&self, node: &mut Patch, prose: Prose, body: &Body) -> bool {
        if prose != Prose::Text && body.source().is_empty() {
            return false;
        }
        let names = self.names.within(&node.element());
        let children = roles::children_of(&node.element(), &names);
        let Some(element) = roles::with_role(&children, ElementRole::Prose(prose)).pop() else {
            return false;
        };
        let target = Patch::new(element.markup(), node.spelling, "");
        let Some(markup) = xhtml::revised(&target, prose, body, &names) else { return false };
        node.replace(element.span, &markup);
        true
    }
}
